using static Modeling.Functions;

namespace Modeling.Tests.Tensors.Distributions;

/// <summary>A public function of a distribution at many points, with its derivatives as a fit would take them.</summary>
internal sealed class Evaluated
{
    private readonly int count;
    private readonly double[] gradient;
    private readonly SparseMatrix hessian;

    public Evaluated(string name, double[][] points)
    {
        count = points.Length;
        var axis = new Axis("point", count);
        Parameter[] arguments = [.. points[0].Select((_, i) => new Parameter($"x{i}", axis))];
        double[] flat = [.. arguments.SelectMany((_, i) => points.Select(point => point[i]))];
        var f = Apply(name, arguments);

        using var values = Compile.Vector(f, arguments);
        using var total = Compile.Scalar(Sum(f, axis), arguments);
        Values = values.Value(flat);
        (_, gradient, hessian) = total.ValueGradientAndHessian(flat);
    }

    public double[] Values { get; }

    /// <summary>Calls a function by a name such as Gamma.LogCdf.</summary>
    public static Tensor Apply(string name, params Tensor[] arguments)
    {
        var parts = name.Split('.');
        var type = typeof(Normal).Assembly.GetType($"Modeling.{parts[0]}")!;
        return (Tensor)type.GetMethod(parts[1], [.. arguments.Select(_ => typeof(Tensor))])!.Invoke(null, [.. arguments])!;
    }

    public double Slope(int point, int i) => gradient[i * count + point];

    public double Curvature(int point, int i, int j) => hessian[i * count + point, j * count + point];
}
