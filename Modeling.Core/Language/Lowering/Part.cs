namespace Modeling;

/// <summary>Every use of a part in an expression, as the user wrote it, and also through the columns that were computed from it.</summary>
internal sealed class Part
{
    private readonly HashSet<Tensor> uses = [];
    private readonly HashSet<Tensor> readers = [];

    /// <param name="f">The expression.</param>
    /// <param name="x">The part. If it is a slice, it is also used wherever the whole is.</param>
    public Part(Tensor f, Tensor x)
    {
        (var whole, Direction) = Unsliced(x);
        var search = new Search(this, whole, x.Shape);
        search.Through(f, column: null);
        if (uses.Count == 0 && whole.Operands.Length > 0 && search.HasSeenAllOf(whole))
        {
            throw new ModelingException(
                "The expression does not hold the part that it is differentiated in, although it holds what that is made of. " +
                "Give the part a name, and write the expression with that name.");
        }
    }

    /// <summary>How far each element of a use moves when the part moves by 1.</summary>
    public Node Direction { get; }

    public bool Is(Tensor tensor) => uses.Contains(tensor);

    public bool IsReadBy(Tensor tensor) => readers.Contains(tensor);

    /// <summary>What a slice was taken from, and 1 at the slice. A slice of a stack is the part that was put there.</summary>
    private static (Tensor Whole, Node Direction) Unsliced(Tensor x)
    {
        var slices = new List<Slice>();
        while (true)
        {
            if (x is Slice { Along.Kind: not AxisKind.Rows } slice)
            {
                slices.Add(slice);
                x = slice.Operands[0];
            }
            else if (x is Stacking stack && slices.FindLast(one => one.Along == stack.Along) is { } pick
                && stack.Operands[pick.Position] is { IsNumber: false } part
                && slices.TrueForAll(one => ReferenceEquals(one, pick) || part.Shape.Has(one.Along)))
            {
                slices.Remove(pick);
                x = part;
            }
            else
            {
                return (x, slices.Aggregate((Node)1, (direction, one) => direction * (one.Along.Ordinals == one.Position)));
            }
        }
    }

    /// <param name="part">Receives what is found.</param>
    /// <param name="wanted">The tensor to look for.</param>
    /// <param name="own">The axes along which each element of the expression may read only its own element of the part.</param>
    private sealed class Search(Part part, Tensor wanted, Axis[] own)
    {
        private readonly Sameness sameness = new();
        private readonly HashSet<Tensor> seen = [];

        /// <summary>Looks through an expression, or through the formula of a column.</summary>
        public void Through(Tensor root, Column? column)
        {
            foreach (var tensor in Graph.Order([root], tensor => !seen.Contains(tensor) && tensor is not MissingTest))
            {
                seen.Add(tensor);
                if (IsWanted(tensor, isInFormula: column is not null))
                    part.uses.Add(tensor);
                else if (Reads(tensor))
                    RequireElementwise(tensor, column);
                else
                    continue;
                part.readers.Add(tensor);
            }
        }

        public bool HasSeenAllOf(Tensor whole)
        {
            var leaves = Graph.Order([whole]).Where(tensor => tensor.Operands.Length == 0 && !tensor.IsNumber);
            return seen.Select(sameness.ClassOf).ToHashSet().IsSupersetOf(leaves.Select(sameness.ClassOf));
        }

        // A formula may run over the rows that the part's own were selected from.
        private bool IsWanted(Tensor tensor, bool isInFormula) =>
            sameness.ClassOf(tensor) == sameness.ClassOf(wanted) && (isInFormula || tensor.Shape.SameAs(wanted.Shape));

        private bool Reads(Tensor tensor)
        {
            if (tensor is not Column { Definition.Formula: var formula } column)
                return Array.Exists(tensor.Operands, part.readers.Contains);
            Through(formula, column);
            return part.readers.Contains(formula);
        }

        private void RequireElementwise(Tensor reader, Column? column)
        {
            bool IsOwn(Axis axis) => own.Has(axis) || (column is not null && own.Any(other => other.Origin == axis.Origin));
            if (Array.FindAll(reader.Couples, IsOwn) is not { Length: > 0 } coupled)
                return;
            throw new ModelingException(column is null
                ? $"The expression combines the elements of x along {coupled.Describe()}, so it has no derivative element by element. " +
                    "Differentiate before summing, or in a parameter."
                : $"The column '{column.Name}' was computed by combining the elements of x along {coupled.Describe()}, so it has no " +
                    $"derivative element by element. Differentiate in '{column.Name}' itself, or write its formula with a plain " +
                    "number or a column of your own in place of the sum or the lag.");
        }
    }
}
