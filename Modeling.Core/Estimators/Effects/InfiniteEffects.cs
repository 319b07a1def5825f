namespace Modeling;

/// <summary>
/// Finds the rows whose sum of effects is infinite at the optimum, as it is for a person whose binary outcome never changes. It needs
/// no knowledge of the distribution: it looks at how each row's loss behaves as that sum grows or falls without end.
/// </summary>
internal sealed class InfiniteEffects
{
    /// <summary>Two losses that differ by less than this share of their size, or of 1, are the same to rounding.</summary>
    private const double Same = 1e-10;

    /// <summary>The other parameters move by about this share of their size, or of 1, to see whether a limit depends on them.</summary>
    private const double Nudge = 0.01;

    /// <summary>Sums of effects that reach beyond the units of any data. They are dense where an index of probabilities lies.</summary>
    private static readonly double[] Ladder =
        [-1e100, -1e32, -1e16, -1e8, -1e4, -500, -100, -30, -8, -2, 0, 2, 8, 30, 100, 500, 1e4, 1e8, 1e16, 1e32, 1e100];

    private readonly EffectsTerm term;
    private readonly ParameterSpace space;
    private readonly Evaluator losses;
    private readonly int rows;

    private InfiniteEffects(EffectsTerm term, Node loss, ParameterSpace space, Workspace workspace)
    {
        (this.term, this.space, rows) = (term, space, term.Effects.Rows.Length);
        var everywhere = new Variable("the sum of effects", []);
        Dictionary<Node, Node> replaced = new() { [term.Effects.Input] = Elementwise.Broadcast(everywhere, term.Effects.Shape) };
        losses = workspace.Compile(Graph.Rewrite([loss], node => !node.IsDataOnly, node => node, replaced), null, everywhere);
    }

    /// <summary>The rows, counted from zero.</summary>
    public static int[] RowsOf(EffectsTerm term, SampledModel model, Setup setup)
    {
        var held = term.HeldIn(model);
        if (term.IsResidual && LinearParameters.IsAffine(held, [term.Effects.Input]))
            return [];

        // A resample's draws are no part of this question.
        var loss = term.LossOf(setup.Reading.Plain().Lower(term.Written, model));
        var space = setup.SpaceOf([held]);
        using var workspace = new Workspace(setup.Options.Engine, space.Inputs);
        return new InfiniteEffects(term, loss, space, workspace).Find(model.Sample);
    }

    /// <summary>A condition that holds on all rows but the infinite ones.</summary>
    public static Tensor Excluding(int[] infinite, Effects effects, Sample sample)
    {
        if (infinite.Length == Enumerable.Range(0, effects.Rows.Length).Count(sample.Has))
        {
            throw new ModelingException(
                $"No observation is left: {effects.Print([])} is infinite on every row, as when no group's outcome varies.");
        }
        double[] isFinite = [.. Enumerable.Repeat(1.0, effects.Rows.Length)];
        Array.ForEach(infinite, row => isFinite[row] = 0);
        return new Numbers(new("the rows with finite effects", effects.Shape, isFinite));
    }

    private static bool AreSame(double a, double b) => Math.Abs(a - b) <= Same * Math.Max(1, Math.Min(Math.Abs(a), Math.Abs(b)));

    private int[] Find(Sample sample)
    {
        bool[] isIn = [.. Enumerable.Range(0, rows).Select(sample.Has)];
        var (rising, falling) = (Limits(Enumerable.Reverse(Ladder), isIn), Limits(Ladder, isIn));
        var (mayRise, mayFall) = (Array.ConvertAll(rising, IsFound), Array.ConvertAll(falling, IsFound));
        if (!mayRise.Contains(true) && !mayFall.Contains(true))
            return [];

        int[] infinite = [.. Separated(isIn, mayRise, mayFall).Order()];
        RequireNoInformation([.. infinite.Select(row => (row, mayRise[row] ? rising[row]!.Value : falling[row]!.Value))]);
        return infinite;

        static bool IsFound(Limit? limit) => limit is not null;
    }

    private double[] LossesAt(double[] point, double sum) => losses.Run([.. space.Bind(point), [sum]]).Nodes[0];

    /// <summary>
    /// For each row whose loss never rises towards the first end of a ladder, and levels off there, its limit. A loss that is not a
    /// number says nothing, since a formula may overflow.
    /// </summary>
    private Limit?[] Limits(IEnumerable<double> ladder, bool[] isIn)
    {
        var (limits, latest, isLevel) = (new Limit?[rows], new double[rows], new bool[rows]);
        var open = Enumerable.Range(0, rows).Where(row => isIn[row]).ToList();
        foreach (var sum in ladder.TakeWhile(_ => open.Count > 0))
        {
            var values = LossesAt(space.Start, sum);
            open.RemoveAll(row => !double.IsNaN(values[row]) && !Continues(row, values[row], sum));
        }
        var found = new Limit?[rows];
        foreach (var row in open.Where(row => isLevel[row]))
            found[row] = limits[row];
        return found;

        bool Continues(int row, double loss, double sum)
        {
            var before = latest[row];
            latest[row] = loss;
            if (limits[row] is null)
            {
                limits[row] = new(sum, loss);
                return double.IsFinite(loss);
            }
            if (isLevel[row])
                return loss >= before || AreSame(loss, before);
            return isLevel[row] = AreSame(loss, before);
        }
    }

    /// <summary>Each pair of factors is tried until none loses a row. That finds all such rows for one or two factors.</summary>
    private List<int> Separated(bool[] isIn, bool[] mayRise, bool[] mayFall)
    {
        Grouping[] groupings = term.Effects.Groupings is [var only] ? [only, Grouping.Constant(rows)] : term.Effects.Groupings;
        var pairs = groupings.SelectMany((_, at) => groupings.Skip(at + 1), (first, second) => (first, second)).ToArray();
        var separated = new List<int>();
        for (int at = 0, unchanged = 0; unchanged < pairs.Length; at = (at + 1) % pairs.Length)
        {
            int[] found = [.. new LevelGraph(pairs[at].first.Only(isIn), pairs[at].second).Separable(mayRise, mayFall)];
            Array.ForEach(found, row => isIn[row] = false);
            separated.AddRange(found);
            unchanged = found.Length > 0 ? 1 : unchanged + 1;
        }
        return separated;
    }

    /// <summary>A row may be dropped only if its limit says nothing of the other parameters. In a model of two parts it may.</summary>
    private void RequireNoInformation((int Row, Limit Limit)[] infinite)
    {
        var moved = space.Free.Zip(VectorArithmetic.Irregular(space.Count), (free, share) =>
            free.Constraint.Beside(free.Value, Nudge * share * Math.Max(1, Math.Abs(free.Value))));
        foreach (var alike in infinite.GroupBy(one => one.Limit.Sum))
        {
            var values = LossesAt([.. moved], alike.Key);
            foreach (var (row, _) in alike.Where(one => double.IsFinite(values[one.Row]) && !AreSame(values[one.Row], one.Limit.Loss)))
            {
                throw new ModelingException(
                    $"{term.Effects.Print([])} is infinite at row {row + 1}, but that row cannot be dropped, because its term still " +
                    "depends on other parameters. Fit the part of the model that has the effects on its own.");
            }
        }
    }

    /// <summary>The furthest sum of effects at which a row's loss is a number, and that loss.</summary>
    private readonly record struct Limit(double Sum, double Loss);
}
