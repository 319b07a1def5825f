using static Modeling.VectorArithmetic;

namespace Modeling;

/// <summary>
/// A singular Hessian leaves higher derivatives to decide, as at 0 for x^3, or for a mixture whose components coincide.
/// So the point is pushed along its null space both ways, and a short search shows whether it settles lower.
/// </summary>
internal sealed class Kick(Search search, LocalModel model)
{
    /// <summary>The push moves no parameter by more than this share of its reach, so that none changes sign.</summary>
    private const double Strength = 0.5;

    /// <summary>A push that raises the objective by more than this share has left the neighbourhood, and is shortened.</summary>
    private const double LargestRise = 1e-2;

    // Ten quarterings leave a millionth of the push, whose cube is below rounding.
    private const double Shortening = 4;
    private const int MostShortenings = 10;

    // The short search need only show whether it gets lower.
    private const int Iterations = 40;
    private const double Tolerance = 1e-6;

    private readonly double[] _units = search.Units(model);
    private readonly Level _level = new(model);

    private SearchSpace Space => search.Space;

    /// <summary>A point that is clearly lower than the model's; null if neither push leads to one.</summary>
    public double[]? LowerPoint()
    {
        var push = Push();
        return LowerAlong(push) ?? LowerAlong(push.Scaled(-1));
    }

    /// <summary>Where rounding has made the Hessian indefinite, the null space is unknown and every coordinate is pushed.</summary>
    private double[] Push()
    {
        var flat = model.FlatDirections;
        var weights = Irregular(Space.Size + (flat?.Count ?? 0));
        var push = new double[Space.Size];
        foreach (var i in Space.Coordinates.Where(i => flat is null || model.IsInert(i)))
            push[i] = weights[i] * Reach(i);
        foreach (var (k, direction) in flat?.Index() ?? [])
            AddScaled(push, weights[Space.Size + k] / RelativeSize(direction), direction);
        return push.Scaled(Strength / RelativeSize(push));
    }

    private double Reach(int i) => Math.Max(Math.Abs(model.Point[i]), model.Value == 0 ? 1 : model.Depth / _units[i]);

    private double RelativeSize(double[] vector) => Space.Coordinates.Max(i => Math.Abs(vector[i]) / Reach(i));

    private double[]? LowerAlong(double[] push)
    {
        var (point, value) = Pushed(push);
        if (value > model.Value + _level.Tolerance && model.MovedTo(point) is { } pushed)
        {
            var aside = search.Aside(point, value, Iterations, Tolerance);
            Descent.ToStoppingRule(aside, pushed);
            (point, value) = (aside.Latest.Point, aside.Latest.Value);
        }
        return _level.IsClearlyBelow(value) && !Scatter.Explains(Space, point, value - model.Value) ? point : null;
    }

    private (double[] Point, double Value) Pushed(double[] push)
    {
        for (var count = 1; ; count++)
        {
            var point = Space.Move(model.Point, 1, push);
            var value = Space.Value(point);
            if (count == MostShortenings || value <= model.Value + LargestRise * Math.Abs(model.Value))
                return (point, value);
            push = push.Scaled(1 / Shortening);
        }
    }
}
