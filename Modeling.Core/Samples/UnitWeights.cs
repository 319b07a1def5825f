namespace Modeling;

/// <summary>The given weights of a sample's units. Weights of rows carry over to the groups that are a model's observations.</summary>
internal sealed class UnitWeights
{
    /// <summary>Weights that an earlier step's estimates give the rows of one group may differ by their rounding.</summary>
    private const double SameWeight = 1e-12;

    private readonly Tensor weights;
    private readonly Func<Reading, Scope> scope;
    private readonly Data? usable;
    private readonly Index[] representatives = [];

    /// <param name="selection">Has the weights.</param>
    /// <param name="wanted">The rows or units that they run over, of which only those that are wanted are checked.</param>
    /// <param name="group">For weights of rows, the observation of each row, unless the rows are the observations.</param>
    public UnitWeights(Selection selection, Mask wanted, Index? group)
    {
        weights = selection.Weights!;
        var complete = SampleChoice.BeforeSampling(weights, selection);
        scope = reading => new SampleScope(reading, complete.Masks, [], selection.Earlier.Models, isOfTerms: false);
        var core = new Lowering(complete.Scope).Of(weights);
        var values = Elementwise.Broadcast(selection.Earlier.Bind(core), wanted.Shape).ToArray();
        int[] used = [.. Enumerable.Range(0, values.Length).Where(wanted.Has)];
        Check(values, used, wanted.Shape, selection.AreFrequencies);

        double[] flags = [.. values.Select((_, at) => wanted.Has(at) ? 1.0 : 0)];
        double[] positive = [.. values.Select((weight, at) => wanted.Has(at) ? weight : 1)];
        usable = core.IsDataOnly ? null : new("the weighted rows", wanted.Shape, flags);
        if (group is null)
        {
            Values = new("the weights", wanted.Shape, positive);
            return;
        }
        var rows = OneRowOfEach(group, values, used);
        representatives = [new([group.Target], Array.ConvertAll(rows, row => Math.Max(row, 0)), wanted.Shape[0])];
        Values = new("the weights", [group.Target], Array.ConvertAll(rows, row => row < 0 ? 1 : values[row]));
    }

    /// <summary>The weights as numbers, at any earlier step's estimates. They are positive also outside the sample.</summary>
    public Data Values { get; }

    /// <summary>The weights as a function of the earlier steps' parameters, if they read any.</summary>
    public Node In(Reading reading) =>
        usable is null ? Values : Gather.Of(Algebra.Where(usable, new Lowering(scope(reading)).Of(weights), 1), representatives);

    private static void Check(double[] values, int[] used, Axis[] shape, bool areFrequencies)
    {
        const string Others = "(others are SamplingWeights)";
        foreach (var at in used)
        {
            if (values[at] < 0 || double.IsInfinity(values[at]))
                throw Refusal("Weights must be finite and not negative", shape, at, values);
            if (areFrequencies && values[at] % 1 > 0)
                throw Refusal($"Frequency weights count observations, so they must be whole numbers {Others}", shape, at, values);
        }
    }

    /// <summary>A wanted row of each group, or -1.</summary>
    private static int[] OneRowOfEach(Index group, double[] values, int[] used)
    {
        var rows = new int[group.Target.Length];
        Array.Fill(rows, -1);
        foreach (var row in used.Where(row => group.Values[row] >= 0))
        {
            ref var first = ref rows[group.Values[row]];
            if (first < 0)
                first = row;
            if (Math.Abs(values[first] - values[row]) > SameWeight * values[row])
            {
                var rule = $"The observations are the levels of '{group.Target}', so the weights must be constant within each";
                throw Refusal(rule, group.Shape, row, values);
            }
        }
        return rows;
    }

    private static ModelingException Refusal(string rule, Axis[] shape, int at, double[] values) =>
        new($"{rule}, but {shape.NameAt("weight", at)} is {Wording.Number(values[at])}.");
}
