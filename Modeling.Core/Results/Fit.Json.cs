namespace Modeling;

public sealed partial record Fit
{
    private const int MostPrintedWithCovariance = 50;
    private const int MostSavedWithCovariance = 5000;

    /// <summary>For a fit from a file, the lengths of the axes along which its sample left out or weighted some elements.</summary>
    internal int[] LostAxes { get; init; } = [];

    /// <summary>Reads what <see cref="Save"/> or <see cref="ToJson"/> wrote: the whole result, though not the model or its data.</summary>
    public static Fit Load(string path) => FitFile.Read(path);

    /// <summary>As <see cref="Load"/>, from text.</summary>
    public static Fit FromJson(string json) => FitFile.Parse(System.Text.Encoding.UTF8.GetBytes(json), "The JSON");

    /// <summary>The fit as one JSON object. A number that does not exist is null.</summary>
    /// <param name="withCovariance">Whether to include the covariance. By default it is included for up to 50 estimates.</param>
    public string ToJson(bool? withCovariance = null)
    {
        using var text = new StringWriter();
        FitWriter.Write(this, text, withCovariance ?? Estimates.Count <= MostPrintedWithCovariance);
        return text.ToString();
    }

    /// <summary>Writes the fit as JSON to a file, which appears whole or not at all.</summary>
    /// <param name="path">The file.</param>
    /// <param name="withCovariance">Whether to include the covariance. By default it is included for up to 5,000 estimates.</param>
    public void Save(string path, bool? withCovariance = null)
    {
        if (Path.GetExtension(path).ToUpperInvariant() is ".TXT" or ".MD" or ".TEX" or ".CSV" or ".HTML" or ".HTM" or ".GZ")
            throw new ModelingException($"{path}: a fit is saved as JSON, so end the name in .json. For a table, use FitTable.Save.");
        AtomicFile.Write(path, stream =>
        {
            using var text = new StreamWriter(stream, bufferSize: 1 << 16);
            FitWriter.Write(this, text, withCovariance ?? Estimates.Count <= MostSavedWithCovariance);
            text.Write('\n');
        });
    }
}
