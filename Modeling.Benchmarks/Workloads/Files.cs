using Modeling.Models;

namespace Modeling.Benchmarks;

/// <summary>Workloads that begin from a file.</summary>
internal static class Files
{
    public static Func<double[]> LoadCsv(Setting _)
    {
        var path = Saved(Samples.Named("probit"));
        return () => Dataset.Load(path) is var data ? data["x9"].At(data.Rows, data.Rows.Length - 1).ToArray() : [];
    }

    public static Func<double[]> ColdTool(Setting setting)
    {
        string[] arguments = ["exponential-wage", Saved(ExponentialWageModel.Simulate())];
        string[] Run() => setting.Tool is null ? Processes.RunBeside("Modeling.Cli", arguments) : Processes.Run(setting.Tool, arguments);
        return () => Run().Any(line => line.Contains("theta_hours")) ? [] : throw new InvalidOperationException("The tool gave no fit.");
    }

    private static string Saved(Dataset data)
    {
        var folder = Directory.CreateTempSubdirectory("modeling-benchmarks");
        AppDomain.CurrentDomain.ProcessExit += (_, _) => folder.Delete(recursive: true);
        var path = Path.Combine(folder.FullName, "data.csv");
        data.Save(path);
        return path;
    }
}
