namespace Modeling;

/// <summary>
/// Gives each row a level on an axis. <c>pi[job]</c> reads a tensor through a factor; <c>Sum(x, by: job)</c> goes the other way.
/// </summary>
public sealed class Factor
{
    /// <summary>A map between any two axes, such as each state's successor.</summary>
    /// <param name="over">The axis whose elements get a level.</param>
    /// <param name="levels">The axis of levels.</param>
    /// <param name="positions">Each element's position on <paramref name="levels"/>, from zero; -1 is missing.</param>
    public Factor(Axis over, Axis levels, IReadOnlyList<int> positions)
        : this(levels.Name, new Index([over], [.. positions], levels))
    {
        if (positions.Count != over.Length)
            throw new ModelingException($"A factor over '{over}' needs {over.Length} positions, not {positions.Count}.");
        foreach (var position in positions.Where(position => position < -1 || position >= levels.Length))
            throw new ModelingException($"Axis '{levels}' has no position {position}: it runs from 0 to {levels.Length - 1}.");
    }

    internal Factor(string name, Index index) => (Name, Index) = (name, index);

    /// <summary>The name of the column or columns that the factor comes from.</summary>
    public string Name { get; }

    /// <summary>The axis of levels.</summary>
    public Axis Axis => Index.Target;

    /// <summary>The axis whose elements have a level: a dataset's rows, as a rule.</summary>
    public Axis Over => Index.Shape[0];

    /// <summary>Each element's position on <see cref="Axis"/>, from zero; -1 is missing.</summary>
    public IReadOnlyList<int> Positions => Array.AsReadOnly(Index.Values);

    internal Index Index { get; }

    internal Grouping Grouping => new(Index.Values, Axis.Length);

    /// <summary>A tensor that is missing wherever the factor is.</summary>
    internal Tensor Gaps => new Numbers((Data)Axis.Ordinals, mayHaveGaps: false)[this];

    /// <summary>1 where the level is <paramref name="label"/>, 0 where it is another, and missing where there is none.</summary>
    public Tensor Is(string label) => Axis.Is(label)[this];

    /// <summary>The same levels on an alias of <see cref="Axis"/>.</summary>
    public Factor On(Axis alias) => alias.Original == Axis.Original
        ? new(Name, Index.Onto(alias))
        : throw new ModelingException($"Axis '{alias}' is not an alias of '{Axis}', the levels of factor '{Name}'.");

    /// <summary>The level of each group, for a factor that is constant within groups: each person's county, say.</summary>
    public Factor Per(Factor group)
    {
        if (group.Over != Over)
            throw new ModelingException($"Factors '{Name}' and '{group.Name}' come from different datasets.");
        if (Index.Per(group.Index) is { } levels)
            return new(Name, levels);
        var pairs = group.Index.Values.Zip(Index.Values).Where(pair => pair.First >= 0 && pair.Second >= 0).Distinct();
        var mixed = pairs.CountBy(pair => pair.First).First(count => count.Value > 1).Key;
        throw new ModelingException($"'{Name}' is not constant within '{group.Name}': it changes at {group.Axis.Describe(mixed)}.");
    }

    /// <summary>One level for each combination of levels that occurs, labelled like "job=1,year=2006".</summary>
    public static Factor Cross(params Factor[] factors)
    {
        if (factors.Length == 0 || factors.Any(factor => factor.Over != factors[0].Over))
            throw new ModelingException("Factor.Cross needs one or more factors of one dataset.");
        return factors.Aggregate(Pair);
    }

    /// <inheritdoc/>
    public override string ToString() => Name;

    private static Factor Pair(Factor first, Factor second)
    {
        var width = second.Axis.Length;
        long[] keys = [.. first.Index.Values.Zip(second.Index.Values, (a, b) => (a | b) < 0 ? -1 : (long)a * width + b)];

        // Where the levels of both are common to all the parts of the rows, so are their combinations.
        var ofLevels = first.Axis.Partition ?? second.Axis.Partition;
        var cells = (ofLevels is null ? first.Over.Partition : null).Union(Array.FindAll(keys, key => key >= 0).Distinct().ToArray());
        IEnumerable<string> PartsOf(int cell) =>
            first.Axis.PartsAt((int)(cells[cell] / width)).Concat(second.Axis.PartsAt((int)(cells[cell] % width)));
        string[] labels = [.. cells.Select((_, cell) => string.Join(',', PartsOf(cell)))];
        var axis = new Axis($"{first.Name} x {second.Name}", cells.Length, AxisKind.Levels, labels)
        {
            HasBareLabels = true,
            PartsOfLabel = PartsOf,
            Partition = ofLevels,
        };
        return new(axis.Name, new Index([first.Over], Array.ConvertAll(keys, key => key < 0 ? -1 : Array.BinarySearch(cells, key)), axis));
    }
}
