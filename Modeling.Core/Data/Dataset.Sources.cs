namespace Modeling;

public sealed partial class Dataset
{
    /// <summary>Reads a file, or standard input for "-". The format is recognised by its content.</summary>
    public static Dataset Load(string path, LoadOptions? options = null) => new(TableReader.Read(path, options));

    /// <summary>A dataset from copies of arrays of one length. NaN is a missing value.</summary>
    public static Dataset From(params (string Name, double[] Values)[] columns)
    {
        _ = ColumnAxes.Labelled(Array.ConvertAll(columns, column => column.Name));
        var (first, count) = (columns[0].Name, columns[0].Values.Length);
        foreach (var (name, values) in columns.Where(column => column.Values.Length != count))
            throw new ModelingException($"Column '{name}' has {values.Length} values, but '{first}' has {count}.");
        var source = $"the dataset of {Wording.List(columns.Select(column => column.Name), 3)}";
        return new(new Table(source, count, [.. columns.Select(c => Numeric(c.Name, c.Values))]));
    }
}
