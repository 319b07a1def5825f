namespace Modeling.Tests.HandCoded;

/// <summary>A sparse matrix as a list of entries, each position at most once. A stored entry may happen to be zero.</summary>
internal sealed class SparseEntries(int rows, int columns)
{
    public int Rows => rows;

    public int Columns => columns;

    public List<(int Row, int Column, double Value)> Entries { get; } = [];

    public void Add(int row, int column, double value) => Entries.Add((row, column, value));

    public double[] Times(double[] vector)
    {
        var product = new double[rows];
        foreach (var (row, column, value) in Entries)
            product[row] += value * vector[column];
        return product;
    }

    public double[] TransposeTimes(double[] vector)
    {
        var product = new double[columns];
        foreach (var (row, column, value) in Entries)
            product[column] += value * vector[row];
        return product;
    }

    /// <summary>This matrix transposed, times another with the same rows.</summary>
    public double[,] TransposeTimes(SparseEntries other)
    {
        var product = new double[columns, other.Columns];
        var otherRows = other.Entries.ToLookup(entry => entry.Row);
        foreach (var (row, column, value) in Entries)
            foreach (var entry in otherRows[row])
                product[column, entry.Column] += value * entry.Value;
        return product;
    }

    public double[,] ToDense()
    {
        var dense = new double[rows, columns];
        foreach (var (row, column, value) in Entries)
            dense[row, column] = value;
        return dense;
    }
}
