namespace Modeling.Benchmarks;

/// <summary>Runs the peers' scripts, each at most once, on copies of the library's data in a temporary folder.</summary>
internal sealed class Peers(string? folder, string python) : IDisposable
{
    private readonly DirectoryInfo files = Directory.CreateTempSubdirectory("modeling-benchmarks");
    private readonly Dictionary<string, string[]> printed = [];

    public string? Folder => folder;

    /// <summary>What a script of the peers' folder prints under a name. Both peers.py and peers.R read three files.</summary>
    public Measurement? FromScript(string script, string name)
    {
        if (folder is null)
            return null;
        if (!printed.TryGetValue(script, out var lines))
        {
            if (script.StartsWith("peers.", StringComparison.Ordinal))
                Write("mixture", "probit", "wage");
            var program = script.EndsWith(".R", StringComparison.Ordinal) ? "Rscript" : python;
            lines = printed[script] = Processes.Run(program, [Path.Combine(folder, script), files.FullName]);
        }
        return Measurement.Find(lines, name);
    }

    /// <summary>A job of peers_extra.py, on the named samples.</summary>
    public Measurement? FromExtra(string job, params string[] samples)
    {
        Write(samples);
        var script = Path.Combine(AppContext.BaseDirectory, "Comparison", "peers_extra.py");
        return Measurement.Find(Processes.Run(python, ["-B", script, job, files.FullName, folder ?? ""]), job);
    }

    public void Dispose() => files.Delete(recursive: true);

    private void Write(params string[] samples)
    {
        foreach (var (name, path) in samples.Select(name => (name, Path.Combine(files.FullName, $"{name}.csv"))))
        {
            if (!File.Exists(path))
                Samples.Named(name).Save(path);
        }
    }
}
