using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using static Modeling.Functions;

namespace Modeling;

/// <summary>
/// Most of a process's first fit is the runtime loading and compiling this library. So while the user's program reads its data, a
/// second core makes two tiny fits and throws them away. Earlier work changes no later result, so only the time differs.
/// </summary>
internal static class WarmUp
{
    /// <summary>The fewest rows and columns that take the paths of a large fit, with its unrolled loops and its matrix product.</summary>
    private const int Rows = 260, Columns = 7;

    [ModuleInitializer]
    [SuppressMessage("Usage", "CA2255", Justification = "It only starts a thread, and no call of the library is sure to come first.")]
    public static void Start()
    {
        if (Environment.ProcessorCount > 1 && Environment.GetEnvironmentVariable("MODELING_WARM_UP") != "0")
            new Thread(TryFits) { IsBackground = true, Name = "Modeling's warm-up" }.Start();
    }

    /// <summary>A probit and an exponential regression by GMM.</summary>
    public static Fit[] Fits()
    {
        double[] Wave(double pace) => [.. Enumerable.Range(1, Rows).Select(row => Math.Sin(pace * row * row))];
        string[] names = [.. Enumerable.Range(1, Columns).Select(number => $"warm-up {number}")];
        var data = Dataset.From([("y", Wave(0.5)), .. names.Select((name, at) => (name, Wave(at + 1)))]);
        var (x, y) = (data.Columns(names).WithConstant(), data["y"]);
        var index = Dot(x, new Parameter("beta", x.Axis));
        var engine = new CpuEngine { UnrollsFrom = 1 };
        return
        [
            MaximumLikelihood.Fit(Normal.LogCdf(Where(y > 0, index, -index)), new() { Engine = engine }),
            Gmm.Fit(2 + y - Exp(new Parameter("a") + new Parameter("b") * data[names[0]]), x, new() { Engine = engine }),
        ];
    }

    [SuppressMessage("Design", "CA1031", Justification = "A failure here, such as a lack of memory, must not end the user's program.")]
    private static void TryFits()
    {
        try
        {
            Fits();
            if (RuntimeFeature.IsDynamicCodeSupported)
            {
                using var emitted = Compile.Scalar(Square(new Parameter("a")), new CpuEngine { Executor = Executor.Emitted });
                emitted.Value([1]);
            }
        }
        catch (Exception)
        {
            // The user's own fit meets the same cause, if it lasts, and reports it.
        }
    }
}
