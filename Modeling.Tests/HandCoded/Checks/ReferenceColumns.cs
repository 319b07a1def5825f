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

    private ReferenceColumns(string[] header, string[][] rows) => (this.header, this.rows) = (header, rows);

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

    public ReferenceColumns Where(string name, Func<double, bool> keep)
    {
        var values = this[name];
        return new ReferenceColumns(header, [.. rows.Where((_, i) => keep(values[i]))]);
    }

    /// <summary>The named columns, or the terms that the reference derives from them, indexed [row][column].</summary>
    public double[][] Regressors(params string[] names)
    {
        var columns = names.Select(Term).ToArray();
        return [.. rows.Select((_, i) => columns.Select(column => column[i]).ToArray())];
    }

    private double[] Term(string name) => name switch
    {
        "constant" or "1" => [.. rows.Select(_ => 1.0)],
        "experience2" => [.. this["experience"].Select(years => years * years)],
        "log_hwage" => Array.ConvertAll(this["hwage"], Math.Log),
        _ => this[name],
    };
}
