namespace Modeling.Tests.Optimisation;

/// <summary>An objective written as a formula or as residuals. It records where it was evaluated.</summary>
internal sealed class JetObjective : Objective
{
    private readonly Func<Jet[], Jet>? _formula;
    private readonly Func<Jet[], IEnumerable<Jet>>? _residuals;

    private JetObjective(Func<Jet[], Jet>? formula, Func<Jet[], IEnumerable<Jet>>? residuals, int[] linear) =>
        (_formula, _residuals, LinearCoordinates) = (formula, residuals, linear);

    public override bool IsSumOfSquares => _residuals is not null;

    public override IReadOnlyList<int> LinearCoordinates { get; }

    /// <summary>Each evaluation's point and order; null for a value alone.</summary>
    public List<(double[] Point, Order? Order)> Calls { get; } = [];

    public static JetObjective Of(Func<Jet[], Jet> formula) => new(formula, null, []);

    public static JetObjective OfResiduals(Func<Jet[], IEnumerable<Jet>> residuals, params int[] linear) => new(null, residuals, linear);

    public Minimum Minimise(double[] start, Algorithm algorithm = Algorithm.Automatic, Interval[]? domain = null) =>
        Minimise(start, new OptimiserOptions { Algorithm = algorithm }, domain);

    public Minimum Minimise(double[] start, OptimiserOptions options, Interval[]? domain = null) =>
        Optimiser.Minimise(this, start, domain ?? [.. start.Select(_ => Interval.Unbounded)], options);

    public override double Value(double[] point)
    {
        Calls.Add(([.. point], null));
        var x = Jet.Variables(point, withDerivatives: false);
        return _formula?.Invoke(x).Value ?? _residuals!(x).Sum(r => r.Value * r.Value) / 2;
    }

    public override Expansion Expand(double[] point, Order order)
    {
        Calls.Add(([.. point], order));
        var (x, size) = (Jet.Variables(point, withDerivatives: true), point.Length);
        var zero = new Jet(0, new double[size], new double[size * size]);
        if (_formula is not null)
        {
            var f = zero + _formula(x);
            return new Expansion(f.Value, f.Gradient, order == Order.Hessian ? new Curvature(null, Sparse(size, f.Hessian)) : null);
        }

        var residuals = _residuals!(x).Select(r => zero + r).ToArray();
        var values = Array.ConvertAll(residuals, r => r.Value);
        var root = Sparse(size, [.. residuals.SelectMany(r => r.Gradient)]);
        var rest = order == Order.Hessian ? Sparse(size, Jet.Sum(residuals.Select(r => r.Value * r)).Hessian) : null;
        var value = values.Sum(r => r * r) / 2;
        return order == Order.Gradient
            ? new Expansion(value, root.TransposeTimes(values))
            : new Expansion(value, root.TransposeTimes(values), new Curvature(root, rest)) { Pull = Pull };

        double[] Pull(double[] other) =>
            root.TransposeTimes([.. _residuals(Jet.Variables(other, withDerivatives: false)).Select(r => r.Value)]);
    }

    private static SparseMatrix Sparse(int columns, double[] values) =>
        SparseMatrix.From(new Matrix(values.Length / columns, columns, values));
}
