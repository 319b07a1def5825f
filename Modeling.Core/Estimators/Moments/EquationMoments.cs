namespace Modeling;

/// <summary>One equation on its sample, with a position among the moments for each instrument.</summary>
internal sealed class EquationMoments
{
    private readonly Equation equation;
    private readonly MovingEffects? effects;
    private readonly List<(Tensor Values, Index Positions)> blocks = [];

    /// <summary>Appends the names of the equation's moments to <paramref name="names"/>.</summary>
    public EquationMoments(Equation equation, Selection selection, List<string> names)
    {
        (this.equation, effects) = (equation, selection.Reading.Effects);
        var what = equation.Name == "" ? "The residual" : $"The residual of '{equation.Name}'";
        Shape = equation.Residual.Shape;
        foreach (var block in equation.Instruments.Blocks)
            Shape = Shape.Union(Array.FindAll(block.Selected.Shape, axis => axis.Kind == AxisKind.Rows));
        var units = Sample.UnitsOf(Shape, what);
        if (units is not [{ Kind: AxisKind.Rows or AxisKind.Levels }])
        {
            throw new ModelingException(
                $"{what} has {Shape.Describe()}, so it has no observations from which to estimate S. " +
                "Give the moments of each row or unit, " +
                "unsummed; or use MinimumDistance with their covariance.");
        }

        Model = new([.. equation.Roots], [units], selection);
        foreach (var block in equation.Instruments.Blocks)
            blocks.Add((block.Selected, Number(block, names)));
    }

    public string Name => equation.Name;

    public SampledModel Model { get; }

    public Sample Sample => Model.Sample;

    public Tensor Written => equation.Residual;

    public Node Residual => Model.Lower(Written);

    /// <summary>The residual's axes.</summary>
    public Axis[] Shape { get; }

    /// <summary>Those of them that are not the observations'.</summary>
    public Axis[] Others => Shape.Without(Sample.Units);

    public IEnumerable<Node> Terms => blocks.Select(block => Model.Lower(block.Values)).Prepend(Residual).Select(Sample.Mask);

    /// <summary>The sums of weight * instrument * residual / n, taken as far as the positions allow.</summary>
    public IEnumerable<(Node Sums, Index Positions)> Parts(double n)
    {
        (Node, Index) Summed(Node instruments, Index positions)
        {
            var sums = Reduce.Sum(Sample.Weighted(Residual * instruments), Shape.Without(positions.Shape));
            return (Elementwise.Broadcast(sums / n, positions.Shape), positions);
        }
        return effects?.Instruments is var (_, left)
            ? [Summed(left, Index.Flat(left.Shape.Without(Shape)))]
            : blocks.Select(block => Summed(Model.Lower(block.Values), block.Positions));
    }

    /// <summary>z'l for each residual, with any fixed effects taken out of z.</summary>
    public Node Combination(Variable multipliers, Reading reading)
    {
        var combination = blocks
            .Select(block => Reduce.Sum(
                Coordinates.Read(multipliers, block.Positions, reading.Lower(block.Values, Model)), block.Positions.Shape.Without(Shape)))
            .Aggregate((a, b) => a + b);
        return effects?.OutOfInstruments(combination, multipliers) ?? combination;
    }

    /// <summary>Each residual's share of l'g, given its z'l.</summary>
    public Node Share(Node combination, double n, Reading reading) =>
        reading.Weighted(Sample, reading.Lower(Written, Model) / n * combination);

    /// <summary>Gives a position to each combination of a cell and the other axes' labels that occurs in the sample.</summary>
    private Index Number(InstrumentBlock block, List<string> names)
    {
        var units = Sample.Units;
        foreach (var axis in block.Pooled.Where(axis => !Others.Has(axis)))
            throw new ModelingException($"Instruments are pooled over '{axis}', but the residual has {Shape.Describe()}.");
        var labelled = Shape.Union(block.Selected.Shape).Without([.. units, .. block.Pooled]);
        var cell = block.By.Length == 0 ? null : Sample.Links.LevelsOf(Factor.Cross(block.By));
        cell = cell?.Onto(cell.Target.HiddenAlias());
        var table = cell is null ? labelled : labelled.Union([cell.Target]);

        var occurs = Sample.Mask(block.Condition is null ? 1 : Model.Lower(block.Condition) != 0);
        var counts = block is { By: [], Condition: null } ? null
            : Elementwise.Broadcast(Reduce.Sum(occurs, Shape.Without(labelled), cell is null ? [] : [cell]), table).ToArray();
        var layout = ColumnAxes.Arrange(table, Written, block.Values);
        var positions = new int[table.Size()];
        foreach (var (number, at) in Shapes.Offsets(layout, table).Index())
        {
            positions[at] = counts is null || counts[at] > 0 ? names.Count : -1;
            if (positions[at] >= 0)
                names.Add((Name == "" ? "" : $"{Name}: ") + NameOf(block, layout, number));
        }

        // The target is a stand-in: users of the index move it onto their own axis.
        var index = new Index(table, positions, Axis.Hidden("moment", Math.Max(names.Count, 1)));
        return cell is null ? index : index.Through([cell]);
    }

    private static string NameOf(InstrumentBlock block, Axis[] table, int at)
    {
        var labels = string.Join(',', table.Zip(table.Coordinates(at), (axis, position) => axis.Describe(position)));
        if (block.Name is not null)
            return $"{block.Name}[{labels}]";
        var name = block.Values switch
        {
            Column column => column.Name,
            Numbers numbers => numbers.Name,
            _ => block.Values.IsNumber ? "constant" : "instrument",
        };
        return labels == "" ? name : block.Values is Column or Numbers { Shape.Length: 1 } ? $"{name}[{labels}]" : labels;
    }
}
