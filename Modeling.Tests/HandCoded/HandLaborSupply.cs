using MathNet.Numerics.LinearAlgebra;

namespace Modeling.Tests.HandCoded;

/// <summary>
/// e = log H - mu - psi log W + psi sigma log C. Hours, wages and consumption are in levels; the instruments hold their own constant.
/// </summary>
internal sealed class HandLaborSupply(double[] hours, double[] wage, double[] consumption, double[][] instruments)
    : HandInstrumentedEquation(instruments)
{
    private readonly double[] logHours = Array.ConvertAll(hours, Math.Log);
    private readonly double[] logWage = Array.ConvertAll(wage, Math.Log);
    private readonly double[] logConsumption = Array.ConvertAll(consumption, Math.Log);

    public string[] ParameterNames { get; } = ["mu", "psi", "sigma"];

    public override double[] Residuals(double[] point)
    {
        var (mu, psi, sigma) = (point[0], point[1], point[2]);
        var residuals = new double[logHours.Length];
        for (var i = 0; i < residuals.Length; i++)
            residuals[i] = logHours[i] - mu - psi * logWage[i] + psi * sigma * logConsumption[i];
        return residuals;
    }

    public override double[,] Jacobian(double[] point)
    {
        var (psi, sigma) = (point[1], point[2]);
        var jacobian = new double[logHours.Length, 3];
        for (var i = 0; i < logHours.Length; i++)
        {
            jacobian[i, 0] = -1;
            jacobian[i, 1] = sigma * logConsumption[i] - logWage[i];
            jacobian[i, 2] = psi * logConsumption[i];
        }
        return jacobian;
    }

    /// <summary>Two-stage least squares.</summary>
    public double[] FirstStep() => ClosedForm(InstrumentProducts());

    /// <summary>Efficient GMM, weighted by the inverse of S at the first step.</summary>
    public double[] SecondStep() => ClosedForm(MomentCovariance(FirstStep()));

    /// <summary>b = (X'Z W Z'X)^-1 X'Z W Z' log H with X = (1, log W, log C); then mu = b1, psi = b2 and sigma = -b3 / b2.</summary>
    public double[] ClosedForm(double[,] inverseWeight)
    {
        var z = CreateMatrix.DenseOfRowArrays(Instruments);
        var zx = z.TransposeThisAndMultiply(CreateMatrix.DenseOfColumnArrays([.. logHours.Select(_ => 1.0)], logWage, logConsumption));
        var weighted = CreateMatrix.DenseOfArray(inverseWeight).Solve(zx).Transpose();
        var b = (weighted * zx).Solve(weighted * z.TransposeThisAndMultiply(CreateVector.Dense(logHours)));
        return [b[0], b[1], -b[2] / b[1]];
    }
}
