namespace Modeling;

/// <summary>
/// An immutable, lazy, 64-bit expression over named axes. Operators and <see cref="Functions"/> build it, and broadcast by axis identity.
/// A comparison gives a tensor of ones and zeros, never a <see cref="bool"/>: branch with <see cref="Functions.Where"/>.
/// </summary>
public partial class Tensor
{
    private const int DepthLimit = 1_000_000;

    private protected Tensor(Axis[] shape, Tensor[] operands, Traits traits = Traits.None)
    {
        (Shape, Operands, Traits) = (shape, operands, traits);
        foreach (var operand in operands)
        {
            Traits |= operand.Traits;
            Depth = Math.Max(Depth, operand.Depth + 1);
        }
        if (Depth > DepthLimit)
            throw new ModelingException($"An expression is more than {DepthLimit} operations deep. Write the loop as a sum over an axis.");
    }

    /// <summary>The axes in the order of flattening: rows first, then as declared, with the last running fastest.</summary>
    public IReadOnlyList<Axis> Axes => Array.AsReadOnly(Shape);

    /// <summary>The one axis that is not a dataset's rows, such as the columns of <c>data.Columns(...)</c>.</summary>
    public Axis Axis => Array.FindAll(Shape, axis => axis.Kind != AxisKind.Rows) is [var only]
        ? only
        : throw new ModelingException($"Axis needs a tensor with one axis besides rows, but this one has {Shape.Describe()}.");

    internal Axis[] Shape { get; }

    internal Tensor[] Operands { get; }

    internal Traits Traits { get; }

    internal bool IsDataOnly => (Traits & Traits.Varies) == 0;

    /// <summary>The axes along which this node combines or moves its operands' elements.</summary>
    internal virtual Axis[] Couples => [];

    private int Depth { get; }

    /// <summary>Reads the tensor at each row's levels, as in <c>pi[job]</c> or <c>p[size, own, rival]</c>.</summary>
    public Tensor this[params Factor[] factors]
    {
        get
        {
            foreach (var factor in factors)
                Require(factor.Axis, $"Factor '{factor.Name}'");
            if (factors.DistinctBy(factor => factor.Axis).Count() < factors.Length)
                throw new ModelingException($"Two of the factors {Wording.List(factors.Select(f => f.Name))} index the same axis.");
            return Gather.Of(this, Array.ConvertAll(factors, factor => factor.Index));
        }
    }

    /// <summary>The slice at a label that exactly one axis has, as in <c>beta["education"]</c>.</summary>
    public Tensor this[string label] => Array.FindAll(Shape, axis => axis.Kind != AxisKind.Rows && axis.Find(label) >= 0) switch
    {
        [var axis] => this[axis, label],
        [] when Shape.Count(axis => axis.Kind != AxisKind.Rows) == 1 => this[Axis, label],
        [] => throw new ModelingException($"No axis of this tensor ({Shape.Describe()}) has the label '{label}'."),
        var axes => throw new ModelingException($"The label '{label}' is on {axes.Describe()}. Name the axis: tensor[axis, label]."),
    };

    /// <summary>The slice at one label of an axis.</summary>
    public Tensor this[Axis axis, string label] => At(axis, axis.PositionOf(label));

    /// <summary>A constant.</summary>
    public static implicit operator Tensor(double value) => new Constant(value);

    /// <summary>A copy of numbers, listed with the last of <paramref name="axes"/> running fastest. NaN is a missing value.</summary>
    public static Tensor From(IReadOnlyList<double> values, params Axis[] axes)
    {
        var shape = Shapes.Of(axes);
        if (shape.Length < axes.Length)
            throw new ModelingException($"The axes {axes.Describe()} repeat one. Use an alias for its second appearance.");
        if (values.Count != shape.Size())
            throw new ModelingException($"A tensor over {axes.Describe()} needs {shape.Size()} values, not {values.Count}.");
        return new Data($"values over {axes.Describe()}", shape, Shapes.Rearrange([.. values], axes, shape));
    }

    /// <summary>The slice at a position of an axis, counted from zero.</summary>
    public Tensor At(Axis axis, int position)
    {
        Require(axis, "A slice");
        if ((uint)position >= axis.Length)
            throw new ModelingException($"Axis '{axis}' has no position {position}: it runs from 0 to {axis.Length - 1}.");
        return Gather.Of(this, [Index.Constant(position, axis)]);
    }

    /// <summary>The same values along an alias. If the tensor has the alias already, this takes the diagonal.</summary>
    public Tensor Rename(Axis from, Axis to)
    {
        Require(from, "Rename");
        RequireAliases(from, to);
        return Gather.Rename(this, [from], [to]);
    }

    /// <summary>Exchanges two aliases: the transpose of a matrix, or a state as the rival sees it.</summary>
    public Tensor Swap(Axis first, Axis second)
    {
        RequireAliases(first, second);
        return Gather.Rename(this, [first, second], [second, first]);
    }

    /// <summary>These columns after a column of ones labelled "constant".</summary>
    public Tensor WithConstant()
    {
        var columns = Shape.All(axis => axis.Kind == AxisKind.Rows) ? null : Axis;
        if (columns is null || columns.Find("constant") >= 0)
            throw new ModelingException("WithConstant needs named columns, as from data.Columns(...), with no 'constant' among them.");
        var slices = Enumerable.Range(0, columns.Length).Select(position => At(columns, position));
        return new Stack(ColumnAxes.Labelled(["constant", .. columns.Labels]), [1, .. slices]);
    }

    /// <inheritdoc/>
    public override string ToString() => $"tensor over {Shape.Describe()}";

    /// <summary>The same operation on other operands of the same shapes.</summary>
    internal virtual Tensor With(Tensor[] operands) => this;

    /// <summary>True when the two nodes do the same to their operands. Leaves match only themselves.</summary>
    internal virtual bool DoesSameAs(Tensor other) => ReferenceEquals(this, other);

    internal virtual int OperationHash() => GetHashCode();

    internal void Require(Axis axis, string what)
    {
        if (Shape.Has(axis))
            return;
        var hint = Shape.Any(own => own.Name == axis.Name) ? $" Its '{axis}' is a different axis of the same name." : "";
        throw new ModelingException($"{what} needs the axis '{axis}', but the tensor has {Shape.Describe()}.{hint}");
    }

    private static void RequireAliases(Axis first, Axis second)
    {
        if (first.Original != second.Original)
            throw new ModelingException($"Axes '{first}' and '{second}' are not aliases. Make one from the other with Alias.");
    }
}

/// <summary>What lies beneath a node.</summary>
[Flags]
internal enum Traits
{
    None = 0,

    /// <summary>A variable: the value changes between evaluations.</summary>
    Varies = 1,

    /// <summary>A placeholder of an enclosing solve.</summary>
    Placeholder = 2,

    /// <summary>A missing cell, or a factor with gaps.</summary>
    Gaps = 4,
}
