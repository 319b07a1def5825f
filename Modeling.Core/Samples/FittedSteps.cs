namespace Modeling;

/// <summary>The steps of an estimator so far: each one's models on their samples, and the values that they gave the parameters.</summary>
/// <param name="Steps">The first step comes first. A step has a model for each of its equations.</param>
/// <param name="Values">Every element's estimate or fixed value, by name; NaN for one that no row reached.</param>
internal sealed record FittedSteps(SampledModel[][] Steps, IReadOnlyDictionary<string, double> Values)
{
    public static FittedSteps None { get; } = new([], new Dictionary<string, double>());

    /// <summary>The parameters of all the steps, as their models declared them.</summary>
    public Parameter[] Parameters { get; init; } = [];

    public SampledModel[] Models { get; } = [.. Steps.SelectMany(step => step)];

    public Sample[] Samples => [.. Models.SelectMany(model => model.Samples)];

    /// <summary>The elements that could not be estimated.</summary>
    public HashSet<string> Missing => field ??= [.. Values.Where(pair => double.IsNaN(pair.Value)).Select(pair => pair.Key)];

    /// <summary>The reductions in some expressions that none of these steps' models holds.</summary>
    public Reduction[] NewSumsIn(params Tensor[] roots) =>
        [.. Reduction.In(roots).Where(sum => !Array.Exists(Models, model => model.Holds(sum)))];

    /// <summary>A node with these steps' values in place of its parameters.</summary>
    public Node Bind(Node x) => x.IsDataOnly
        ? x
        : new ParameterSpace(ParameterSpace.ParametersOf(x), (_, element) => element with { Value = Values[element.Name] }).AtStart(x);

    /// <summary>
    /// The scope of a quantity that is derived from the fit. Each dataset is read as the last step that used it did: on the rows that
    /// any of that step's equations kept.
    /// </summary>
    public Scope ScopeOfDerived(Reading reading)
    {
        var (masks, samples, seen) = (new Dictionary<Axis, Node>(), new List<Sample>(), new HashSet<Axis>());
        foreach (var step in Enumerable.Reverse(Steps))
        {
            var own = step.SelectMany(model => model.Samples).Where(sample => !sample.Links.Datasets.Any(seen.Contains));
            samples.AddRange([.. own.OrderBy(sample => sample.Links.Groups.Length > 0)]);
            foreach (var dataset in step.SelectMany(model => model.Rows).GroupBy(mask => mask.Shape[0]).Where(all => seen.Add(all.Key)))
            {
                if (dataset.All(mask => mask.Kept is not null))
                    masks[dataset.Key] = dataset.Select(Node? (mask) => mask.Kept).Aggregate(Algebra.Either)!;
                else if (dataset.Key.Partition is not null)
                    masks[dataset.Key] = AllOf(dataset.Key);
            }
        }
        return new SampleScope(reading, masks, [.. samples], Models, isOfTerms: false);
    }

    // Another part may have lost rows, and all the parts must count the same things.
    private static Data AllOf(Axis rows) => new("the sample", [rows], [.. Enumerable.Repeat(1.0, rows.Length)]);
}
