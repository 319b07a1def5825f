using TorchSharp;

namespace Modeling.Benchmarks;

/// <summary>
/// Prints the table of docs/engines.md: the Torch engine beside the CPU engine, and on the mixture beside TorchSharp's autograd.
/// </summary>
internal static class TorchReport
{
    /// <summary>False if the results disagree.</summary>
    public static bool Print(TorchEngine engine, int scale, double seconds)
    {
        (string Name, Func<Setting, Func<double[]>> Prepare)[] workloads =
            [("mixture", Hessians.Mixture), ("quadrature", Hessians.SearchByQuadrature), ("mixed-logit", Hessians.MixedLogit)];
        Console.WriteLine($"{Environment.ProcessorCount} cores; libtorch on {engine.Device}, {torch.get_num_threads()} threads; ms.\n");
        Console.WriteLine("| Workload | CPU engine | Torch engine | TorchSharp's autograd |\n|---|---|---|---|");
        var sound = true;
        foreach (var (name, prepare) in workloads)
        {
            var cpu = Measurement.Of(prepare(new(Engine.Default, scale)), seconds);
            string Cell(Func<double[]> job)
            {
                var measured = Measurement.Of(job, seconds);
                var agrees = measured.Figures.Zip(cpu.Figures).All(pair => Math.Abs(pair.First / pair.Second - 1) <= 1e-10);
                sound &= agrees;
                return agrees ? $"{measured.Milliseconds:F1}" : "disagree";
            }

            var ours = Cell(prepare(new(engine, scale)));
            var autograd = name == "mixture" ? Cell(MixtureByAutograd(engine.Device, scale)) : "";
            Console.WriteLine($"| {name} | {cpu.Milliseconds:F1} | {ours} | {autograd} |");
        }
        return sound;
    }

    // One reverse pass gives the gradient, and one more each row of the Hessian.
    private static Func<double[]> MixtureByAutograd(torch.Device device, int scale)
    {
        var y = torch.tensor(Samples.Mixture(Samples.Rows * scale)["y"].ToArray(), device: device);
        return () =>
        {
            using var scope = torch.NewDisposeScope();
            double[] start = [0.1, 0.2, 1.8, -0.1, -0.5];
            var p = torch.tensor(start, device: device, requires_grad: true);
            var (w, a, b) = (p[0].sigmoid(), (-p[3]).exp(), (-p[4]).exp());
            var density = w * a * (-0.5 * ((y - p[1]) * a).square()).exp() + (1 - w) * b * (-0.5 * ((y - p[2]) * b).square()).exp();
            var gradient = torch.autograd.grad([density.log().mean()], [p], retain_graph: true, create_graph: true)[0];
            var hessian = torch.stack([.. start.Select((_, i) => torch.autograd.grad([gradient[i]], [p], retain_graph: true)[0])]).cpu();
            return [hessian[0, 0].item<double>(), hessian[0, 1].item<double>()];
        };
    }
}
