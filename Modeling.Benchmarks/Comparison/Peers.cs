namespace Modeling.Benchmarks;

/// <summary>Runs the programs in the folder Peers, on copies of the library's data in a temporary folder.</summary>
/// <param name="folder">The folder of the skill model's script, which is not in this repository.</param>
/// <param name="python">The Python that has the peers.</param>
internal sealed class Peers(string? folder, string python) : IDisposable
{
    private readonly DirectoryInfo files = Directory.CreateTempSubdirectory("modeling-benchmarks");

    public string? Folder => folder;

    /// <summary>A job of the script with_LIBRARY.py, on the named samples.</summary>
    public Measurement? InPython(string library, string job, params string[] samples)
    {
        Array.ForEach(samples, sample => FileOf(sample));
        return Measurement.Find(Processes.Run(python, ["-B", Source($"with_{library}.py"), job, files.FullName, folder ?? ""]), job);
    }

    /// <summary>A job of the script with_LIBRARY.R, on a file or else on the sample of that name. R lies beside the Python.</summary>
    public Measurement? InR(string library, string job, string? file = null)
    {
        var rscript = Path.Combine(Path.GetDirectoryName(python) ?? "", "Rscript");
        return Measurement.Find(Processes.Run(rscript, [Source($"with_{library}.R"), job, file ?? FileOf(job)]), job);
    }

    /// <summary>The program JOB.c, built for this processor or an older one, on the sample of that name.</summary>
    public Measurement? InC(string job, string processor = "native")
    {
        var program = Path.Combine(files.FullName, job);
        Processes.Run("gcc", ["-O3", $"-march={processor}", "-ffast-math", "-fopenmp", Source($"{job}.c"), "-o", program, "-lm"]);
        return Measurement.Find(Processes.Run(program, [FileOf(job)]), job);
    }

    public void Dispose() => files.Delete(recursive: true);

    private static string Source(string name) => Path.Combine(AppContext.BaseDirectory, "Peers", name);

    private string FileOf(string sample)
    {
        var path = Path.Combine(files.FullName, $"{sample}.csv");
        if (!File.Exists(path))
            Samples.Named(sample).Save(path);
        return path;
    }
}
