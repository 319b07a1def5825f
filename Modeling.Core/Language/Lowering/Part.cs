namespace Modeling;

/// <summary>
/// Every use of a part in an expression, as the user wrote it, and also through the columns that were computed from it. A sum or a lag in
/// the formula of such a column is data: centring x does not change its marginal effect.
/// </summary>
internal sealed class Part
{
    private readonly HashSet<Tensor> uses = [];
    private readonly HashSet<Tensor> readers = [];
    private readonly List<Column> columns = [];

    /// <param name="f">The expression.</param>
    /// <param name="x">The part. If it is a slice, it is also used wherever the whole is.</param>
    public Part(Tensor f, Tensor x)
    {
        (var whole, Direction) = Unsliced(x);
        var search = new Search(this, whole, x.Shape);
        search.Through(f, isInFormula: false);
        search.RequireElementwise(f);
        if (uses.Count == 0)
            search.RequireUnrelated();
    }

    /// <summary>How far each element of a use moves when the part moves by 1.</summary>
    public Node Direction { get; }

    /// <summary>The computed columns through which the part is read, each followed by its formula.</summary>
    public IEnumerable<Tensor> Formulas => columns.SelectMany(column => new[] { column, column.Definition!.Formula });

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

        /// <summary>The tensors that combine elements of the part, with the axes along which they do.</summary>
        private readonly Dictionary<Tensor, Axis[]> combining = [];

        /// <summary>Looks through an expression, or through the formula of a column.</summary>
        public void Through(Tensor root, bool isInFormula)
        {
            // A formula may run over the rows that the part's own were selected from.
            bool IsOwn(Axis axis) => own.Has(axis) || (isInFormula && own.Any(other => other.Origin == axis.Origin));
            foreach (var tensor in Graph.Order([root], tensor => !seen.Contains(tensor) && tensor is not MissingTest))
            {
                seen.Add(tensor);
                var isUse = IsAlike(tensor) && (isInFormula || tensor.Shape.SameAs(wanted.Shape));
                if (isUse)
                    part.uses.Add(tensor);
                else if (!Reads(tensor))
                    continue;

                if (!isUse && Array.FindAll(tensor.Couples, IsOwn) is { Length: > 0 } coupled)
                    combining[tensor] = coupled;
                else
                    part.readers.Add(tensor);
            }
        }

        public void RequireElementwise(Tensor f)
        {
            if (Graph.Order([f], tensor => tensor is not MissingTest && !part.Is(tensor)).Find(combining.ContainsKey) is { } found)
            {
                throw new ModelingException(
                    $"The expression combines the elements of x along {combining[found].Describe()}, so it has no derivative element by " +
                    "element. Differentiate before summing, or in a parameter. To hold a sum or a lag fixed, make it a column, with With.");
            }
        }

        /// <summary>An expression that does not hold the part has the derivative 0, unless it holds it in disguise.</summary>
        public void RequireUnrelated()
        {
            if (seen.Any(IsAlike))
            {
                throw new ModelingException(
                    "The expression reads the part that it is differentiated in on another selection of the rows. " +
                    "Take both from the same dataset.");
            }
            var leaves = Graph.Order([wanted]).Where(tensor => tensor.Operands.Length == 0 && !tensor.IsNumber);
            if (wanted.Operands.Length > 0 && seen.Select(sameness.ClassOf).ToHashSet().IsSupersetOf(leaves.Select(sameness.ClassOf)))
            {
                throw new ModelingException(
                    "The expression does not hold the part that it is differentiated in, although it holds what that is made of. " +
                    "Give the part a name, and write the expression with that name.");
            }
        }

        private bool IsAlike(Tensor tensor) => sameness.ClassOf(tensor) == sameness.ClassOf(wanted);

        private bool Reads(Tensor tensor)
        {
            if (tensor is not Column { Definition.Formula: var formula } column)
                return Array.Exists(tensor.Operands, part.readers.Contains);
            Through(formula, isInFormula: true);
            if (!part.readers.Contains(formula))
                return false;
            part.columns.Add(column);
            return true;
        }
    }
}
