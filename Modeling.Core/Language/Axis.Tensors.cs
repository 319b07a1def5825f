namespace Modeling;

public sealed partial class Axis
{
    private Data? numbers;

    /// <summary>The labels as numbers: a tensor along this axis.</summary>
    public Tensor Values
    {
        get
        {
            if (Kind == AxisKind.Rows)
                Partition.Forbid(WholeAxisNeed.Numbering);
            return new Numbers(numbers ??= new(Name, [this], LabelNumbers()));
        }
    }

    /// <summary>A tensor along this axis that is 1 at <paramref name="label"/> and 0 elsewhere.</summary>
    public Tensor Is(string label) => new Numbers((Data)Ordinals, mayHaveGaps: false) == PositionOf(label);
}
