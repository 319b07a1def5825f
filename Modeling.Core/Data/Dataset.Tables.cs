namespace Modeling;

/// <summary>What a join does with a row that has no match in the other dataset.</summary>
public enum Unmatched
{
    /// <summary>The row stays, with the other dataset's columns missing.</summary>
    Keep,

    /// <summary>The row is left out.</summary>
    Drop,

    /// <summary>The join is refused, and the message names the first such row.</summary>
    Refuse,
}

/// <summary>How the rows of two datasets met in a join.</summary>
public sealed record JoinCounts
{
    internal JoinCounts(int matched, int unmatched, int unused) => (Matched, Unmatched, Unused) = (matched, unmatched, unused);

    /// <summary>The rows of the first dataset that have a match.</summary>
    public int Matched { get; }

    /// <summary>The rows of the first dataset that have none, which includes those with a missing key.</summary>
    public int Unmatched { get; }

    /// <summary>The rows of the other dataset that no row matches.</summary>
    public int Unused { get; }
}

public sealed partial class Dataset
{
    /// <summary>The counts of the last join that this dataset comes from; null if there was none.</summary>
    public JoinCounts? LastJoin => Table.LastJoin;

    /// <summary>
    /// The same rows with the columns of another dataset, each from the one row there that has the same keys. A row with no match has
    /// them missing, and is counted in <see cref="LastJoin"/>. Tensors and factors of this dataset and of the result mix.
    /// </summary>
    /// <param name="other">The dataset to look in. Two of its rows with the same keys are refused.</param>
    /// <param name="on">The columns of keys, which both datasets have. They may hold numbers, text or dates.</param>
    public Dataset Join(Dataset other, params string[] on) => Join(other, Unmatched.Keep, on);

    /// <summary>As <see cref="Join(Dataset, string[])"/>, with a choice of what becomes of the rows that have no match.</summary>
    public Dataset Join(Dataset other, Unmatched unmatched, params string[] on)
    {
        ArgumentNullException.ThrowIfNull(other);
        if (!Enum.IsDefined(unmatched))
            throw new ModelingException($"A join can Keep, Drop or Refuse the rows with no match, but has no choice {unmatched}.");
        var join = new Join(this, other, on);
        var joined = new Dataset(join.Joined(unmatched), Rows, tensors, new(factors));
        return unmatched == Unmatched.Drop ? joined.Take(join.MatchedRows) : joined;
    }

    /// <summary>
    /// Reshapes from wide to long: each row becomes one row for each year or alternative that the names of some columns spell.
    /// <c>ToLong("person", "year", "wage")</c> stacks wage1990 and wage1991 into wage. The other columns are repeated.
    /// </summary>
    /// <param name="id">A column that tells the wide rows apart, or the name of a new one that numbers them.</param>
    /// <param name="index">The name of the new column for the years or alternatives.</param>
    /// <param name="stubs">
    /// The start of the names of each set of columns: "price" for price1 and price2, or for price_car and price_bus. For other names, a *
    /// marks the year or alternative, as in "*_time", and "gdp=*" stacks the columns 1960, 1961 and so on under the name gdp.
    /// </param>
    public Dataset ToLong(string id, string index, params string[] stubs)
    {
        var reshape = new Reshape(this, id, index, stubs);
        var rows = RowsOf(reshape.Outline, null, Rows.Partition);
        return new(reshape.Outline with { Columns = reshape.Columns(rows) }, rows, [], []);
    }

    /// <summary>For choice data in long form: 1 in the row of the alternative that was chosen, and 0 in the others.</summary>
    /// <param name="choice">The column that names the chosen alternative. A value that is no alternative is refused.</param>
    /// <param name="alternative">The column that names each row's own.</param>
    public Tensor Chosen(string choice, string alternative)
    {
        var (chosen, own) = Keys.Of(new(Table, Column(choice)), new(Table, Column(alternative)));
        HashSet<double> offered = [.. own];
        foreach (var row in Enumerable.Range(0, Rows.Length).Where(row => !double.IsNaN(chosen[row]) && !offered.Contains(chosen[row])))
        {
            throw new ModelingException(
                $"{Table.Place(row)}: {Keys.Describe(Column(choice), row)} is none of the alternatives in '{alternative}', which are " +
                $"{Wording.List(Enumerable.Range(0, Rows.Length).Select(Column(alternative).LabelOf).Distinct())}.");
        }
        double[] flags = [.. chosen.Zip(own, (a, b) => double.IsNaN(a) || double.IsNaN(b) ? double.NaN : a == b ? 1 : 0)];
        return TensorOf(Numeric($"{choice} is {alternative}", flags));
    }

    /// <summary>A table of every column's kind, missing cells and range, and then what the reader decided and skipped.</summary>
    public string Describe() => Description.Of(Table, mostColumns: int.MaxValue);

    /// <summary>As <see cref="Describe"/>, for the first columns only.</summary>
    public override string ToString() => Description.Of(Table, Description.ColumnsOnScreen);
}
