using System.Globalization;

namespace Modeling.Tests.HandCoded.Checks;

/// <summary>The numeric columns of a reference file. An empty field is NaN.</summary>
internal sealed class ReferenceColumns
{
    private readonly string[] header;
    private readonly string[][] rows;

    public ReferenceColumns(string model, string file)
    {
        var lines = File.ReadLines(Reference.PathOf(model, file)).Select(line => line.Split(',')).ToArray();
        (header, rows) = (lines[0], lines[1..]);
    }

    public double[] this[string name]
    {
        get
        {
            var at = Array.IndexOf(header, name);
            return [.. rows.Select(row => row[at] == "" ? double.NaN : double.Parse(row[at], CultureInfo.InvariantCulture))];
        }
    }

    public bool Has(string name) => header.Contains(name);

    public int[] Integers(string name) => [.. this[name].Select(value => (int)value)];

    /// <summary>The named columns, indexed [row][column].</summary>
    public double[][] Rows(params string[] names)
    {
        var columns = names.Select(name => this[name]).ToArray();
        return [.. rows.Select((_, i) => columns.Select(column => column[i]).ToArray())];
    }
}
