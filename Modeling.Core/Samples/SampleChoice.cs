namespace Modeling;

/// <summary>
/// Chooses a model's sample: the rows that are wanted, less those that a missing value reaches, and the groups that remain.
/// </summary>
internal sealed class SampleChoice
{
    private readonly Tensor[] roots;
    private readonly Tensor[] all;
    private readonly Selection selection;
    private readonly Dictionary<Axis, Mask> rows = [];

    /// <summary>The masks of the observations that are not a dataset's rows.</summary>
    private readonly List<(Mask Mask, Sample Sample)> others = [];

    /// <param name="roots">The expressions whose missing cells drop an observation.</param>
    /// <param name="alsoRead">Expressions whose missing cells drop a row only inside a sum over rows.</param>
    /// <param name="units">For each set of observations, the axes whose elements they are.</param>
    /// <param name="selection">The rows wanted, the weights and the ids.</param>
    public SampleChoice(Tensor[] roots, Tensor[] alsoRead, Axis[][] units, Selection selection)
    {
        (all, this.selection) = ([.. roots, .. alsoRead], selection);
        var tensors = Graph.Order(all, tensor => tensor is not MissingTest);
        Reduction[] sums = [.. tensors.OfType<Reduction>()];
        Axis[] read = [.. tensors.SelectMany(tensor => tensor.Shape), .. sums.SelectMany(sum => sum.Extent.Over)];
        var axes = read.Concat(units.SelectMany(own => own));
        foreach (var axis in axes.Where(axis => axis.Kind == AxisKind.Rows && !rows.ContainsKey(axis.Original)))
            rows[axis.Original] = new([axis.Original]);
        var masks = Array.ConvertAll(units, own => own is [var only] && rows.TryGetValue(only, out var mask) ? mask : new(own));
        this.roots = [.. roots, .. IdsWithGaps(masks)];

        Masks = [.. rows.Values.Union(masks)];
        ExcludeUnwanted();
        Samples = [.. masks.Select(mask => SampleOn(mask, new(mask.Shape, selection.IsOfTable ? [] : sums)))];
        if (selection.Weights is { } weights && Array.TrueForAll(Samples, sample => sample.Weights is null))
            throw new ModelingException($"The weights need one value for each observation, and those run over {units[0].Describe()}.");

        // Dropping rows changes sums, which may empty a group that other rows read. Without sums, one round settles it.
        var hasSums = Array.Exists(sums, sum => sum.Extent.By is not null || sum.Extent.Rows is not null);
        var mayDrop = hasSums || selection.Reading.Missing.Count > 0 || Array.Exists(Masks, mask => mask.Kept is not null)
            || this.roots.Concat(all).Any(root => (root.Holds & (Modeling.Holds.Gaps | Modeling.Holds.Groups)) != 0);
        while (mayDrop && DropIncomplete())
            mayDrop = hasSums;
    }

    public Sample[] Samples { get; }

    /// <summary>One for each dataset, and one for each set of observations that are not rows.</summary>
    public Mask[] Masks { get; }

    public Mask[] Rows => [.. rows.Values];

    /// <summary>Weights and conditions decide the sample, so their own sums read all the dataset's complete rows.</summary>
    public static CompleteRows BeforeSampling(Tensor x, Selection selection)
    {
        var reading = selection.Reading.Plain();
        return new(x, masks => new SampleScope(reading, masks, [], selection.Earlier.Models, isOfTerms: false));
    }

    /// <summary>The scope of the model's terms, on the rows that are in so far.</summary>
    public Scope NewScope(Reading reading)
    {
        var masks = rows.Where(pair => pair.Value.Kept is not null).ToDictionary(pair => pair.Key, Node (pair) => pair.Value.Kept!);
        Sample[] samples = reading.SamplesOtherData ? [.. Samples, .. OtherData()] : Samples;
        return new SampleScope(reading, masks, samples, selection.Earlier.Models, isOfTerms: true) { TargetAxes = selection.TargetAxes };
    }

    private IEnumerable<Sample> OtherData() =>
        from mask in rows.Values
        where !Array.Exists(Samples, sample => sample.Links.Origin == mask.Shape[0].Origin)
        select new Sample(new(mask.Shape, []), mask, weights: null, selection);

    private IEnumerable<Tensor> IdsWithGaps(Mask[] units) =>
        from id in selection.Ids
        from axis in rows.Keys.Union(units.SelectMany(mask => mask.Shape))
        let levels = UnitLinks.OnSelectedRows(id, axis)
        where levels is { HasGaps: true }
        select new Factor(id.Name, levels).Gaps;

    private Mask MaskFor(Tensor x) =>
        Array.Find(Masks, mask => x.Shape.Length > 0 && mask.Shape.HasAll(x.Shape)) ?? throw new ModelingException(
            $"Weights and conditions on rows need one value for each observation ({Masks[^1].Shape.Describe()}) of the model's own " +
            $"dataset, but one has {x.Shape.Describe()}{(x.Shape is [{ Source: { } source }] ? $" of {source.Name}" : "")}.");

    private void ExcludeUnwanted()
    {
        foreach (var condition in selection.Conditions)
            RequireKnown(condition, mayBeEstimated: false);
        if (selection.Weights is { } weights)
            RequireKnown(weights, mayBeEstimated: !selection.AreFrequencies);

        Tensor[] conditions = [.. selection.Conditions, .. selection.Weights is null ? [] : new[] { selection.Weights != 0 }];
        foreach (var own in conditions.GroupBy(MaskFor))
        {
            var wanted = BeforeSampling(own.Aggregate((a, b) => a & b), selection)
                .ValuesOver(own.Key.Shape, "A weight or a condition on rows", selection.Earlier.Bind);
            own.Key.Exclude(at => wanted[at] == 0);
            own.Key.Drop(at => double.IsNaN(wanted[at]));
        }
    }

    private void RequireKnown(Tensor x, bool mayBeEstimated)
    {
        var parameters = x.IsDataOnly ? [] : ParameterSpace.ParametersOf(Lowering.Whole(x));
        var elements = parameters.SelectMany(parameter => parameter.Elements);
        if (elements.FirstOrDefault(element => !mayBeEstimated || !selection.Earlier.Values.ContainsKey(element.Name)) is { } unknown)
        {
            throw new ModelingException(
                $"Weights and conditions on rows must come from the data alone, with no parameter, but one reads '{unknown.Name}'. " +
                "Only SamplingWeights may read parameters, and only those of an earlier step, which is given as After.");
        }
    }

    private Sample SampleOn(Mask mask, UnitLinks links)
    {
        var wanted = selection.Weights is null ? null : MaskFor(selection.Weights);
        var group = Array.Find(links.Groups, group => wanted is not null && group.Shape.SameAs(wanted.Shape));
        var weights = wanted == mask || group is not null ? new UnitWeights(selection, wanted!, group) : null;
        var sample = new Sample(links, mask, weights, selection);
        if (!rows.ContainsValue(mask))
            others.Add((mask, sample));
        return sample;
    }

    /// <summary>One round, which gives true if anything left the sample.</summary>
    private bool DropIncomplete()
    {
        var lowering = new Lowering(NewScope(selection.Reading.Plain()));
        var hasChanged = false;
        foreach (var (dataset, incomplete) in lowering.MissingInSample.IncompleteRows(roots, all))
        {
            if (rows.TryGetValue(dataset, out var mask))
                hasChanged |= mask.Drop(Holds(incomplete, mask));
        }
        foreach (var (mask, sample) in others.Where(other => other.Mask.Shape.Length > 0))
            hasChanged |= NarrowGroups(mask, sample.Links, lowering);
        return hasChanged;
    }

    private bool NarrowGroups(Mask units, UnitLinks links, Lowering lowering)
    {
        // A group that has lost all its rows is no observation. It is not counted, for its rows were.
        var hasChanged = false;
        if (units.Shape is [var groups] && lowering.GroupsLeft(all, groups) is { } left)
            hasChanged |= units.Exclude(Holds(!left, units));
        if (Array.Exists(links.Groups, group => rows[group.Shape[0].Original].Kept is not null))
            hasChanged |= units.Exclude(Emptied(links.Groups));

        foreach (var root in roots.Where(root => root.Shape.HasAll(units.Shape) || !root.Shape.Any(axis => axis.Kind == AxisKind.Rows)))
        {
            if (lowering.MissingInSample.Of(root) is { } missing)
                hasChanged |= units.Drop(Holds(Algebra.Any(missing, missing.Shape.Without(units.Shape))!, units));
        }

        // The rows of a group that is out are out of every sum.
        foreach (var group in units.Kept is null ? [] : links.Groups)
            hasChanged |= rows[group.Shape[0].Original].Exclude(row => group.Values[row] >= 0 && !units.Has(group.Values[row]));
        return hasChanged;
    }

    /// <summary>
    /// The groups that had rows and have none in the sample. One that never had a row stays, for its sums are truly zero.
    /// </summary>
    private Func<int, bool> Emptied(Index[] links)
    {
        var (had, has) = (new bool[links[0].Target.Length], new bool[links[0].Target.Length]);
        foreach (var link in links)
        {
            var mask = rows[link.Shape[0].Original];
            foreach (var (row, group) in link.Values.Index().Where(pair => pair.Item >= 0))
                (had[group], has[group]) = (true, has[group] || mask.Has(row));
        }
        return group => had[group] && !has[group];
    }

    private Func<int, bool> Holds(Node condition, Mask over)
    {
        var values = Elementwise.Broadcast(selection.Earlier.Bind(condition), over.Shape).OwnValues();
        return at => values[at] != 0;
    }
}
