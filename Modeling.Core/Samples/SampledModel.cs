namespace Modeling;

/// <summary>One equation or likelihood, as it was written, together with the sample that it is fitted on.</summary>
internal sealed class SampledModel
{
    private readonly SampleChoice choice;
    private readonly Selection selection;
    private readonly Lazy<HashSet<Tensor>> held;

    /// <param name="roots">The expressions whose missing cells drop an observation.</param>
    /// <param name="units">For each set of observations, the axes whose elements they are. Only a total has several.</param>
    /// <param name="selection">The rows wanted, the weights and the ids.</param>
    /// <param name="alsoRead">Expressions whose missing cells drop a row only inside a sum over rows.</param>
    public SampledModel(Tensor[] roots, Axis[][] units, Selection selection, params Tensor[] alsoRead)
    {
        (Tensors, this.selection) = ([.. roots, .. alsoRead], selection);
        choice = new(roots, alsoRead, units, selection);
        held = new(() => [.. Graph.Order(Tensors)]);
        if (choice.Masks.Any(mask => mask.Shape.Partition() is not null))
            PartialSums.RequireNone(Array.ConvertAll(Tensors, Lower), WholeAxisNeed.TotalInModel);

        Dropped = (int)choice.Masks.Sum(mask => mask.Shape.Partition().Summed(mask.Dropped)[0]);
        if (Array.Exists(Samples, sample => sample.Count == 0))
            throw NothingLeft();
    }

    /// <summary>The expressions, as the user wrote them.</summary>
    public Tensor[] Tensors { get; }

    /// <summary>The same, with the conditions on rows and the weights.</summary>
    public Tensor[] AllRead => [.. Tensors, .. selection.Conditions, selection.Weights ?? 1];

    public Sample[] Samples => choice.Samples;

    /// <summary>The sample of a model that has one set of observations.</summary>
    public Sample Sample => Samples.Single();

    /// <summary>For each dataset that the model reads, the rows that are in.</summary>
    public Mask[] Rows => choice.Rows;

    /// <summary>How many wanted rows or units have a missing value.</summary>
    public int Dropped { get; }

    /// <summary>The models of earlier steps.</summary>
    public SampledModel[] Earlier => selection.Earlier.Models;

    /// <summary>The reductions that read this model's own sample, and not an earlier step's.</summary>
    public Reduction[] OwnSums => field ??= selection.Earlier.NewSumsIn(Tensors);

    /// <summary>The axes along which the sample leaves out or weights some elements.</summary>
    public IEnumerable<Axis> UnevenAxes => choice.Masks.Where(mask => mask.Kept is not null).SelectMany(mask => mask.Shape)
        .Concat(Samples.Where(sample => sample.Weights is not null).SelectMany(sample => sample.Links.Datasets.Concat(sample.Units)));

    /// <summary>True when the model holds this very tensor.</summary>
    public bool Holds(Tensor tensor) => held.Value.Contains(tensor);

    /// <summary>A tensor in the core, as it stands in this model's terms.</summary>
    public Node Lower(Tensor tensor) => selection.Reading.Lower(tensor, this);

    public Scope NewScope(Reading reading) => choice.NewScope(reading);

    /// <summary>Which of a dataset's rows are in; null if the model does not read it.</summary>
    public Mask? RowsOf(Axis dataset) => Array.Find(Rows, mask => mask.Shape[0] == dataset.Original);

    /// <summary>False if the two are known to hold different rows. Of separate datasets, only the counts can be compared.</summary>
    public bool MayMatch(SampledModel other)
    {
        if (Array.Exists(Rows, mask => mask.Shape.Partition() is not null))
            return true;
        if (Array.FindAll(Rows, mask => other.RowsOf(mask.Shape[0]) is not null) is { Length: > 0 } shared)
            return Array.TrueForAll(shared, mask => mask.IsSameAs(other.RowsOf(mask.Shape[0])!));
        var hasFrequencies = Samples.Concat(other.Samples).Any(sample => sample.AreFrequencies);
        return hasFrequencies || Rows is not [var own] || other.Rows is not [var theirs] || CountOf(own) == CountOf(theirs);
    }

    private static int CountOf(Mask mask) => Enumerable.Range(0, mask.Shape.Size()).Count(mask.Has);

    private ModelingException NothingLeft()
    {
        if (Dropped == 0)
            return new($"No observation is left: the rows asked for, or the positive weights, select none.{StepMisfit.Explain(AllRead)}");
        var tensors = Graph.Order(AllRead);
        var columns = tensors.Where(tensor => tensor.Operands.Length == 0 && tensor.Holds.HasFlag(Modeling.Holds.Gaps))
            .Select(leaf => leaf.Print([]).Trim('\'')).Concat(selection.Ids.Where(id => id.Index.HasGaps).Select(id => id.Name))
            .Distinct().DefaultIfEmpty("a factor or a lag");
        var advice = tensors.Exists(tensor => tensor is Lag && tensor.Holds.HasFlag(Modeling.Holds.Groups))
            ? " A lag of a sum or a mean by group needs the rows that the lag itself drops. Compute that sum or mean first, with With."
            : StepMisfit.Explain(AllRead);
        return new($"No observation is left: {Wording.Count(Dropped, "row")} had a missing value in {Wording.List(columns)}.{advice}");
    }
}
