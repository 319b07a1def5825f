using System.Runtime.CompilerServices;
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
        return () => Printed(Run());
    }

    /// <summary>A program that refers to this checkout, with the SDK's defaults. Its first run also builds the library.</summary>
    public static Func<double[]> SingleFile(Setting _)
    {
        var (program, data) = (Temporary("wage.cs"), Saved(ExponentialWageModel.Simulate()));
        File.WriteAllText(program, $$"""
            #:project {{CoreProject()}}
            using Modeling;
            var data = Dataset.Load(args[0]);
            var index = new Parameter("theta_hours", 0.01) * data["hours"] + new Parameter("theta_education", 0.01) * data["education"];
            Console.WriteLine(Gmm.Fit(data["wage"] - Functions.Exp(index), data.Columns("family_size", "non_labor_income", "education")));
            """);
        return () => Printed(Processes.Run("dotnet", ["run", program, data]));
    }

    private static double[] Printed(string[] lines) =>
        lines.Any(line => line.Contains("theta_hours")) ? [] : throw new InvalidOperationException("No fit was printed.");

    private static string CoreProject([CallerFilePath] string thisFile = "") =>
        Path.GetFullPath(Path.Combine(thisFile, "..", "..", "..", "Modeling.Core", "Modeling.Core.csproj"));

    private static string Saved(Dataset data)
    {
        var path = Temporary("data.csv");
        data.Save(path);
        return path;
    }

    private static string Temporary(string name)
    {
        var folder = Directory.CreateTempSubdirectory("modeling-benchmarks");
        AppDomain.CurrentDomain.ProcessExit += (_, _) => folder.Delete(recursive: true);
        return Path.Combine(folder.FullName, name);
    }
}
