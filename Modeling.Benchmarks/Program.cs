using System.CommandLine;
using BenchmarkDotNet.Running;
using Modeling;
using Modeling.Benchmarks;

var names = new Argument<string[]>("workloads") { Description = "What to run; all by default.", Arity = ArgumentArity.ZeroOrMore };
names.AcceptOnlyFromAmong([.. Catalogue.All.Select(workload => workload.Name)]);
var peers = new Option<DirectoryInfo?>("--peers") { Description = "The folder of skills.py, with the folder 'reference' beside it." };
var python = new Option<string>("--python")
{
    Description = "The Python that has the peers.",
    DefaultValueFactory = _ => Path.Combine("artifacts", "peers", "bin", "python"),
};
var tables =
    new Option<Table[]>("--tables") { Description = "Which tables to print; all by default.", AllowMultipleArgumentsPerToken = true };
var tool = new Option<FileInfo?>("--tool") { Description = "The installed tool to time, in place of the one built here." };
var scale = new Option<int>("--scale") { Description = "Multiplies the size of the data.", DefaultValueFactory = _ => 1 };
var seconds = new Option<double>("--seconds") { Description = "How long to repeat each workload.", DefaultValueFactory = _ => 2 };
var executor = new Option<Executor>("--executor");
var passedOn = new Argument<string[]>("arguments") { Description = "For BenchmarkDotNet, after '--'.", Arity = ArgumentArity.ZeroOrMore };

var compare =
    new Command("compare", "Runs the library and its peers on the same data, and prints Markdown.") { names, peers, python, tool, tables };
compare.SetAction(given =>
{
    using var report = new Report(new Peers(given.GetValue(peers)?.FullName, given.GetValue(python)!), given.GetValue(tool)?.FullName);
    return report.Print(Picked(given), given.GetValue(tables) is { Length: > 0 } picked ? picked : Enum.GetValues<Table>()) ? 0 : 1;
});

var measure =
    new Command("measure", "Times workloads in this process, as for a profiler.") { names, peers, tool, scale, seconds, executor };
measure.SetAction(given =>
{
    var engine = new CpuEngine { Executor = given.GetValue(executor) };
    var setting = new Setting(engine, given.GetValue(scale), given.GetValue(peers)?.FullName, given.GetValue(tool)?.FullName);
    foreach (var workload in Picked(given))
        Console.WriteLine(Measurement.Of(workload.Prepare(setting), given.GetValue(seconds)).ToLine(workload.Name));
});

var kernels = new Command("kernels", "Times the engine's kernels with BenchmarkDotNet.") { passedOn };
kernels.SetAction(given => { BenchmarkRunner.Run<KernelBenchmarks>(args: given.GetValue(passedOn)); });

var device = new Option<string>("--device") { DefaultValueFactory = _ => "cpu" };
var onTorch = new Command("torch", "Times the Torch engine beside the CPU engine and TorchSharp's autograd.") { device, scale, seconds };
onTorch.SetAction(given => TorchReport.Print(new(given.GetValue(device)!), given.GetValue(scale), given.GetValue(seconds)) ? 0 : 1);

return new RootCommand("Benchmarks of Modeling.") { compare, measure, kernels, onTorch }.Parse(args).Invoke();

Workload[] Picked(ParseResult given) =>
    [.. Catalogue.All.Where(workload => given.GetValue(names) is not { Length: > 0 } picked || picked.Contains(workload.Name))];
