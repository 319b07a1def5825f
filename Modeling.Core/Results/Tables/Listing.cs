namespace Modeling;

internal enum EntryKind
{
    Estimate,
    Derived,
    Fixed,
}

/// <summary>One name in a table, and what each fit has for it; null where a fit has nothing.</summary>
internal sealed record ListingEntry(string Name, (EntryKind Kind, Estimate Estimate)?[] ByFit)
{
    /// <summary>A parameter that any fit estimates is listed among the estimates.</summary>
    public EntryKind Kind => ByFit.Min(found => found?.Kind)!.Value;

    /// <summary>The name with no index.</summary>
    public string Family => Name.IndexOf('[') is > 0 and var at ? Name[..at] : Name;
}

/// <summary>Chooses and orders the estimates that a table shows.</summary>
internal sealed class Listing
{
    /// <summary>How many elements of a summarised parameter are still shown.</summary>
    private const int Examples = 3;

    private readonly FitTable table;
    private readonly HashSet<ListingEntry> hidden = [];

    public Listing(FitTable table)
    {
        this.table = table;
        var byName = new OrderedDictionary<string, ListingEntry>();
        foreach (var (at, fit) in table.Fits.Index())
        {
            var found = fit.Estimates.Select(estimate => (EntryKind.Estimate, estimate))
                .Concat(fit.Derived.Select(estimate => (EntryKind.Derived, estimate)))
                .Concat(fit.Fixed.Select(pair => (EntryKind.Fixed, new Estimate(pair.Key, pair.Value, double.NaN))));
            foreach (var (kind, estimate) in found)
            {
                byName.TryAdd(estimate.Name, new(estimate.Name, new (EntryKind, Estimate)?[table.Fits.Length]));
                byName[estimate.Name].ByFit[at] ??= (kind, estimate);
            }
        }

        var families = byName.Values.ToLookup(entry => entry.Family);
        ModelingException Unknown(string name, IEnumerable<string> known) =>
            new($"The table has no row '{name}'. The nearest names are {Wording.Nearest(name, known.Distinct())}.");
        if ((table.Labels?.Keys ?? []).Concat(table.LatexLabels?.Keys ?? []).FirstOrDefault(name => !byName.ContainsKey(name)) is { } unknown)
            throw Unknown(unknown, byName.Keys);
        IEnumerable<ListingEntry> Named(string name) => families.Contains(name) ? families[name]
            : byName.TryGetValue(name, out var entry) ? [entry]
            : throw Unknown(name, families.Select(family => family.Key).Concat(byName.Keys));
        Entries = [.. (table.Keep?.SelectMany(Named).Distinct() ?? families.SelectMany(family => family)).OrderBy(entry => entry.Kind)];
        Shorten(table.MaxRows ?? int.MaxValue);
    }

    public ListingEntry[] Entries { get; }

    public bool HasPercentiles => Entries.SelectMany(entry => entry.ByFit).Any(found => found?.Estimate.PercentileInterval is not null);

    /// <summary>Says so if the table is shortened.</summary>
    public Note[] Notes => hidden.Count == 0
        ? []
        : [new("Rows shown", $"{Entries.Length - hidden.Count} of {Entries.Length}. {table.HowToSeeAll}".TrimEnd())];

    /// <summary>The sections of estimates, derived quantities and fixed parameters.</summary>
    /// <param name="rowsOf">Gives an entry's rows. The first gets its label.</param>
    /// <param name="describe">Says what is in a stretch of hidden elements of one parameter.</param>
    public IEnumerable<PrintedSection> Sections(Func<ListingEntry, PrintedCell[][]> rowsOf, Func<ListingEntry[], string> describe) =>
        Entries.GroupBy(entry => entry.Kind, (kind, entries) =>
        {
            var rows = new List<PrintedRow>();
            var lastShown = entries.Where(entry => !hidden.Contains(entry))
                .GroupBy(entry => entry.Family).ToDictionary(g => g.Key, g => g.Last());
            var left = entries.Where(hidden.Contains).ToLookup(entry => entry.Family);
            foreach (var entry in entries.Where(entry => !hidden.Contains(entry)))
            {
                var cells = rowsOf(entry);
                rows.Add(new(LabelOf(entry), cells[0]) { LatexLabel = table.LatexLabels?.GetValueOrDefault(entry.Name) });
                rows.AddRange(cells.Skip(1).Select(more => new PrintedRow("", more)));
                if (lastShown[entry.Family] == entry && left[entry.Family].ToArray() is { Length: > 0 } rest)
                    rows.Add(new($"... {rest.Length} more of {entry.Family}{describe(rest)}"));
            }
            if (left.Where(family => !lastShown.ContainsKey(family.Key)).ToArray() is { Length: > 0 } unseen)
                rows.Add(new($"... {unseen.Sum(family => family.Count())} more: {Wording.List(unseen.Select(family => family.Key), 6)}"));
            return new PrintedSection(kind == EntryKind.Estimate ? "" : kind.ToString(), [.. rows]);
        });

    public string LabelOf(ListingEntry entry) => table.Labels?.GetValueOrDefault(entry.Name) ?? entry.Name;

    // The longest parameters go first, since a model's few structural ones matter more than its many effects.
    private void Shorten(int most)
    {
        if (Entries.Length <= most)
            return;
        foreach (var family in Entries.GroupBy(entry => (entry.Kind, entry.Family)).OrderByDescending(family => family.Count()))
        {
            if (family.Count() > Math.Max(Examples + 1, Entries.Length - hidden.Count > most ? 0 : most / 4))
                hidden.UnionWith(family.Skip(Examples));
        }
        hidden.UnionWith([.. Entries.Where(entry => !hidden.Contains(entry)).Skip(most)]);
    }
}
