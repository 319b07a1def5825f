namespace Modeling.Torch.Tests;

/// <summary>TorchSharp's autograd, run on the evaluation of the value alone, shares no rule with the library's derivatives.</summary>
public class AutogradTests
{
    private static readonly Dataset Data = Examples.Panel(60);

    private static readonly Dictionary<string, Func<Tensor, Tensor, Tensor>> Models = new()
    {
        ["primitives"] = (a, b) =>
            Sin(a * Data["x"]) * Cos(b) + Atan(a / b) * Pow(2 + Data["z"] * a, b) - Sqrt(Abs(a - 3)) * Log(b + Exp(a)),
        ["special functions"] = (a, b) =>
            LogGamma(3 + a * Data["x"]) * Erf(b * Data["z"]) + Softplus(a * b) * Tanh(a) + Normal.Cdf(b * Data["x"] + a),
        ["branches"] = (a, b) => Where(Data["y"] > a, Exp(a * b), Max(Square(a), b * Data["x"])),
        ["indexed parameters"] = (a, _) =>
            Exp(a * new Parameter("pi", Data.Factor("job").Axis, start: 0.2)[Data.Factor("job")] * Data["x"]),
        ["random effects"] = (_, _) => Examples.RandomEffects(Data),
        ["long logit"] = (_, _) => Examples.LongLogit(Data),
        ["linear solve"] = (a, b) =>
        {
            var row = new Axis("state", 3);
            var column = row.Alias("next");
            var matrix = 3 * (row.Values == column.Values) + Sin(a * row.Values + b * Square(column.Values));
            return Square(Solve(matrix, Exp(b * row.Values), over: column)) + LogDeterminant(matrix, column);
        },
        ["fixed point"] = (a, b) => FixedPoint(v => 0.3 * Cos(a * v) + b * Data["x"], start: 0, options: new() { PlainIteration = true }),
    };

    public static TheoryData<string> Names => [.. Models.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void GivesOurGradientAndHessian(string name)
    {
        var scalar = Examples.Total(Models[name](new Parameter("a", start: 0.4), new Parameter("b", start: 0.7)));
        var engine = new TorchEngine { ChunkSize = 100 };
        using var ours = Compile.Scalar(scalar, engine);
        using var session = engine.Open();
        using var scope = torch.NewDisposeScope();

        var core = Lowering.Whole(scalar);
        var parameters = ParameterSpace.ParametersOf(core);
        var point = torch.tensor(ours.Start, requires_grad: true);
        var parts = point.split([.. parameters.Select(parameter => (long)parameter.Shape.Size())]);
        var executable = (TorchExecutable)session.Compile(new ParameterSpace(parameters).Inputs, core);
        var value = executable.Run(i => new(parts[i].view(default(Extent).Of(parameters[i].Shape)), parameters[i].Shape))[0].Values;
        var gradient = torch.autograd.grad([value], [point], retain_graph: true, create_graph: true)[0];
        var hessian =
            ours.Start.SelectMany((_, i) => torch.autograd.grad([gradient[i]], [point], retain_graph: true)[0].data<double>().ToArray());

        Agreement.Check([.. gradient.data<double>()], ours.Gradient(ours.Start), "gradient");
        Agreement.Check([.. hessian], [.. ours.Hessian(ours.Start).Cast<double>()], "Hessian");
    }
}
