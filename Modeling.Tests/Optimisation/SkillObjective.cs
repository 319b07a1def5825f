using System.Text.Json;
using Modeling.Tests.HandCoded;
using Modeling.Tests.HandCoded.Checks;

namespace Modeling.Tests.Optimisation;

/// <summary>The hand-coded skill model as a sum of squares: the whitened moments r, with |r|^2 = N^2 Q.</summary>
internal sealed class SkillObjective : Objective
{
    private readonly HandSkillEquations _model;
    private readonly SparseMatrix _instrumentsByRow;
    private readonly Whitener _whitener;

    public SkillObjective(HandSkillEquations model)
    {
        _model = model;
        var instruments = Sparse(model.Instruments);
        _instrumentsByRow = instruments.Transpose();
        _whitener = Whitener.Of(instruments.Gram());
    }

    public override bool IsSumOfSquares => true;

    public override IReadOnlyList<int> LinearCoordinates =>
        [.. Enumerable.Range(0, Names.Length).Where(i => Is(Names[i], "pi") || Is(Names[i], "gamma"))];

    public string[] Names => _model.ParameterNames;

    public static SkillObjective Of(JsonElement stored)
    {
        var file = new ReferenceColumns("skills", stored.GetProperty("data").GetString()!);
        double[][] Indexes(string prefix) => file.Regressors([.. Enumerable.Range(1, 4).Select(k => prefix + k)]);
        var data = new SkillArrays(
            file.Integers("job"), file.Integers("education"), file.Integers("year"),
            Indexes("s"), Indexes("dlns"), Indexes("z"), file.Has("emp") ? file["emp"] : null);
        return new SkillObjective(stored.GetProperty("model").GetString() == "v2"
            ? new HandSkillsV2(data)
            : new HandSkills(data, referenceSkill: stored.GetProperty("options").GetProperty("pi_reference").GetBoolean()));
    }

    public Minimum Minimise(double[]? start = null, bool isBounded = true, OptimiserOptions? options = null)
    {
        var domain = Array.ConvertAll(
            Names, name => isBounded && Is(name, "theta") ? Interval.Unbounded with { Lower = 0 } : Interval.Unbounded);
        return Optimiser.Minimise(this, start ?? _model.NeutralStart(), domain, options ?? new OptimiserOptions());
    }

    public double Q(double value) => 2 * value / Math.Pow(_model.RowNames.Length, 2);

    public override double Value(double[] point) => Moments(point).Sum(r => r * r) / 2;

    public override Expansion Expand(double[] point, Order order)
    {
        var (moments, xi) = (Moments(point), _model.Jacobian(point));
        var root = _whitener.Apply(_instrumentsByRow.Times(Sparse(xi)));
        var rest = order == Order.Hessian
            ? SecondDerivatives(point, xi, _instrumentsByRow.TransposeTimes(_whitener.ApplyTranspose(moments)))
            : null;
        return new Expansion(moments.Sum(r => r * r) / 2, root.TransposeTimes(moments), new Curvature(root, rest))
        {
            Pull = other => root.TransposeTimes(Moments(other)),
        };
    }

    private static bool Is(string name, string kind) => name.StartsWith(kind, StringComparison.Ordinal);

    private static SparseMatrix Sparse(SparseEntries entries) => SparseMatrix.FromEntries(entries.Rows, entries.Columns, entries.Entries);

    private double[] Moments(double[] point) => _whitener.Apply(_instrumentsByRow.Times(_model.Residuals(point)));

    /// <summary>Xi is affine in each theta, and in all the betas at once since a row has only one. So differences are exact.</summary>
    private SparseMatrix SecondDerivatives(double[] point, SparseEntries xi, double[] weights)
    {
        var (isTheta, isBeta) = (Array.ConvertAll(Names, name => Is(name, "theta")), Array.ConvertAll(Names, name => Is(name, "beta")));
        var betaOfRow = xi.Entries.Where(entry => isBeta[entry.Column]).ToDictionary(entry => entry.Row, entry => entry.Column);
        var entries = new List<(int, int, double)>();
        foreach (var theta in Enumerable.Range(0, Names.Length).Where(i => isTheta[i]))
            AddDifferences(i => i == theta, _ => theta);
        AddDifferences(i => isBeta[i], row => betaOfRow[row]);
        var half = SparseMatrix.FromEntries(Names.Length, Names.Length, entries);
        return half.Plus(half.Transpose());

        void AddDifferences(Func<int, bool> moves, Func<int, int> movedInRow)
        {
            var moved = _model.Jacobian([.. point.Select((x, i) => moves(i) ? x + 1 : x)]);
            foreach (var (before, after) in xi.Entries.Zip(moved.Entries))
                if (after.Value != before.Value && !isTheta[before.Column])
                    entries.Add((movedInRow(before.Row), before.Column, weights[before.Row] * (after.Value - before.Value)));
        }
    }
}
