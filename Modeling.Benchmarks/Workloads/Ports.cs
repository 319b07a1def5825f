using Modeling.Models;
using Modeling.Tests.HandCoded;
using static Modeling.Functions;

namespace Modeling.Benchmarks;

/// <summary>Derivatives of the documented models that work row by row, each beside the plain C# that the tests check it against.</summary>
internal static class Ports
{
    private static readonly double[] WagePoint = [0.04, 0.11], LaborPoint = [2.9, 0.6, 1.8], RoyPoint = [0.1, 0.4, 0.7];
    private static readonly double[] SearchPoint = [0.18, 0.01, 2.8, 0.65, 8.5];

    public static Func<double[]> Wage(Setting setting)
    {
        var data = ExponentialWageModel.Simulate(Samples.Rows);
        var model = new ExponentialWageModel(data);
        return MomentJacobian(Mean(model.Residual * model.Instruments, data.Rows), WagePoint, setting);
    }

    public static Func<double[]> WageByHand()
    {
        var model = HandWage();
        return () => [.. model.MomentJacobian(WagePoint).Cast<double>()];
    }

    public static Func<double[]> WageXi(Setting setting)
    {
        var f = Compile.Vector(new ExponentialWageModel(ExponentialWageModel.Simulate(Samples.Rows)).Residual, setting.Engine);
        return () => [f.Jacobian(WagePoint)[Samples.Rows - 1, 1]];
    }

    public static Func<double[]> WageXiByHand()
    {
        var model = HandWage();
        return () => [model.Jacobian(WagePoint)[Samples.Rows - 1, 1]];
    }

    public static Func<double[]> LaborSupply(Setting setting)
    {
        var data = LaborSupplyModel.Simulate(Samples.Rows);
        var residual = new LaborSupplyModel(data).Equation.Residual;
        return MomentJacobian(Mean(residual * data.Columns("z1", "z2", "z3").WithConstant(), data.Rows), LaborPoint, setting);
    }

    public static Func<double[]> LaborSupplyByHand()
    {
        var data = LaborSupplyModel.Simulate(Samples.Rows);
        var model = new HandLaborSupply(data.Array("hours"), data.Array("wage"), data.Array("consumption"), data.ByRow("z1", "z2", "z3"));
        return () => [.. model.MomentJacobian(LaborPoint).Cast<double>()];
    }

    public static Func<double[]> Roy(Setting setting)
    {
        var data = RoyModel.Simulate(Samples.Rows);
        return Hessian(Mean(new RoyModel(data).LogLikelihood, data.Rows), RoyPoint, setting);
    }

    public static Func<double[]> RoyByHand()
    {
        var data = RoyModel.Simulate(Samples.Rows);
        var model = new HandProbit([.. data.Array("d").Select(d => d > 0)], data.ByRow("x", "z"), ["constant", "x", "z"]);
        return () => [.. model.Hessian(RoyPoint).Cast<double>()];
    }

    public static Func<double[]> Search(Setting setting)
    {
        var data = SearchModel.Simulate(Samples.Rows);
        return Hessian(Mean(new SearchModel(data).LogLikelihood, data.Rows), SearchPoint, setting);
    }

    public static Func<double[]> SearchByHand()
    {
        var data = SearchModel.Simulate(Samples.Rows);
        double[] months = [.. data.Array("duration_weeks").Select(weeks => Math.Round(weeks * 12 / 52))];
        var model = new HandSearch([.. data.Array("employed").Select(works => works > 0)], months, data.Array("wage"));
        return () => [.. model.Hessian(SearchPoint).Cast<double>()];
    }

    private static HandExponentialWage HandWage()
    {
        var data = ExponentialWageModel.Simulate(Samples.Rows);
        return new(
            data.Array("wage"), data.Array("hours"), data.Array("education"), data.Array("family_size"), data.Array("non_labor_income"));
    }

    private static double[] Array(this Dataset data, string column) => data[column].ToArray();

    private static double[][] ByRow(this Dataset data, params string[] columns) =>
        [.. data.Columns(columns).WithConstant().ToArray().Chunk(columns.Length + 1)];

    private static Func<double[]> MomentJacobian(Tensor moments, double[] point, Setting setting)
    {
        var f = Compile.Vector(moments, setting.Engine);
        return () => [.. f.Jacobian(point).ToArray().Cast<double>()];
    }

    private static Func<double[]> Hessian(Tensor likelihood, double[] point, Setting setting)
    {
        var f = Compile.Scalar(likelihood, setting.Engine);
        return () => [.. f.Hessian(point).Cast<double>()];
    }
}
