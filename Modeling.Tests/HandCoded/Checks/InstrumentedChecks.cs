using System.Text.Json;
using MathNet.Numerics.LinearAlgebra;

namespace Modeling.Tests.HandCoded.Checks;

/// <summary>Checks that every instrumented equation shares.</summary>
internal static class InstrumentedChecks
{
    public static void MatchDifferences(HandInstrumentedEquation model, double[] point)
    {
        CentralDifferences.MatchJacobian(model.Residuals, point, model.Jacobian(point));
        CentralDifferences.MatchJacobian(model.Moments, point, model.MomentJacobian(point));
    }

    /// <summary>The first step's objective g'Wg and its gradient 2 G'Wg, with W = inverse(mean(z z')).</summary>
    public static void MatchFirstObjective(HandInstrumentedEquation model, string[] names, JsonElement expected)
    {
        var point = expected.At("point").Named(names);
        var moments = CreateVector.Dense(model.Moments(point));
        var weighted = CreateMatrix.DenseOfArray(model.InstrumentProducts()).Solve(moments);
        expected.At("objective").Matches(moments * weighted);
        expected.At("gradient").Matches(names, 2 * weighted * CreateMatrix.DenseOfArray(model.MomentJacobian(point)));
    }

    /// <summary>A Gauss-Newton step leaves both stored estimates where they are, and (G'S^-1 G)^-1 / N gives the stored errors.</summary>
    public static void MatchBothSteps(HandInstrumentedEquation model, string[] names, JsonElement expected)
    {
        var (first, second) = (expected.At("step1_estimate").Values(names), expected.At("estimate").Values(names));
        expected.At("step1_estimate").Matches(names, Step(model, first, model.InstrumentProducts()));
        expected.At("estimate").Matches(names, Step(model, second, model.MomentCovariance(first)));

        var g = CreateMatrix.DenseOfArray(model.MomentJacobian(second));
        var information = g.Transpose() * CreateMatrix.DenseOfArray(model.MomentCovariance(second)).Solve(g);
        expected.At("se").Matches(names, (information.Inverse() / model.Residuals(second).Length).Diagonal().PointwiseSqrt());
    }

    private static Vector<double> Step(HandInstrumentedEquation model, double[] point, double[,] inverseWeight)
    {
        var g = CreateMatrix.DenseOfArray(model.MomentJacobian(point));
        var weighted = CreateMatrix.DenseOfArray(inverseWeight).Solve(g).Transpose();
        return CreateVector.Dense(point) - (weighted * g).Solve(weighted * CreateVector.Dense(model.Moments(point)));
    }
}
