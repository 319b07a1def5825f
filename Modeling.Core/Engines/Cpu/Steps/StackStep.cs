namespace Modeling;

/// <summary>Interleaves the parts of a <see cref="Stack"/> whose new axis fills the lanes.</summary>
internal sealed class StackStep : Step
{
    private readonly Storage.Entry result;
    private readonly (Storage.Entry Entry, int[] Sources)[] parts;

    public StackStep(Stack stack, Storage storage)
    {
        var outer = Layouts.Outer(stack.Shape);
        result = storage[stack];
        parts = Array.ConvertAll(stack.Operands, part => (storage[part], Shapes.Offsets(outer, Layouts.Of(part.Shape))));
    }

    public override unsafe void Run(nint[] regions)
    {
        var stacked = (double*)regions[result.Region] + result.Offset;
        for (var position = 0; position < parts.Length; position++)
        {
            var (entry, sources) = parts[position];
            var part = (double*)regions[entry.Region] + entry.Offset;
            for (var i = 0; i < sources.Length; i++)
                stacked[i * parts.Length + position] = part[sources[i]];
        }
    }
}
