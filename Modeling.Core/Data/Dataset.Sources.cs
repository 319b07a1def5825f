using System.Data;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Modeling;

public sealed partial class Dataset
{
    /// <summary>
    /// Reads a CSV, TSV, Stata, Excel or Parquet file, which may be gzipped, or standard input for "-".
    /// The format is recognised by its content.
    /// </summary>
    public static Dataset Load(string path, LoadOptions? options = null) => new(TableReader.Read(path, options));

    /// <summary>Reads the rest of a stream as it would read a file.</summary>
    /// <param name="stream">The file's contents. The stream stays open.</param>
    /// <param name="options">Settles what the contents leave open.</param>
    /// <param name="name">What messages call the dataset.</param>
    public static Dataset Load(Stream stream, LoadOptions? options = null, string name = "the stream") =>
        new(TableReader.Read(stream, name, options));

    /// <summary>A dataset from copies of arrays of one length. NaN is a missing value.</summary>
    [OverloadResolutionPriority(1)]
    public static Dataset From(params (string Name, double[] Values)[] columns) =>
        From(Array.ConvertAll(columns, column => (column.Name, (ColumnValues)column.Values)));

    /// <summary>
    /// A dataset from copies of arrays of one length, each of numbers, truth values or text:
    /// <c>Dataset.From(("wage", wages), ("job", ["clerk", "nurse"]))</c>. NaN, null and empty text are missing values.
    /// </summary>
    public static Dataset From(params (string Name, ColumnValues Values)[] columns) => new(MemoryTables.OfArrays(columns));

    /// <summary>
    /// A dataset with a row for each record, and a column for each public property or field of <typeparamref name="T"/>,
    /// which may be an anonymous type. NaN, null and empty text are missing values.
    /// </summary>
    public static Dataset From<[DynamicallyAccessedMembers(MemoryTables.Members)] T>(IEnumerable<T> records) =>
        new(MemoryTables.OfRecords(records));

    /// <summary>Reads the remaining rows of a query's result. A database null is a missing value.</summary>
    /// <param name="reader">The result. The reader stays open.</param>
    /// <param name="options">Its missing codes and limits apply.</param>
    /// <param name="name">What messages call the dataset.</param>
    public static Dataset From(IDataReader reader, LoadOptions? options = null, string name = "the data reader") =>
        new(TableReader.From(reader, name, options));

    /// <summary>
    /// Writes a CSV file that loads as the same numbers and text. The file appears whole or not at all.
    /// A name that ends in .gz is compressed, and "-" is standard output.
    /// </summary>
    public void Save(string path) => CsvWriter.Write(Table, path);

    /// <summary>
    /// Writes CSV that loads as the same numbers and text, and leaves the writer open. Text that would pass for a formula,
    /// a number or a missing value gets a leading apostrophe, which loading removes. Value labels are not written.
    /// Stata's dates are written as Stata shows them, and load as its numbers again.
    /// </summary>
    public void Save(TextWriter writer) => CsvWriter.Write(Table, writer);
}
