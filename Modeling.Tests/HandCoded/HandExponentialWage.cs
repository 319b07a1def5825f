namespace Modeling.Tests.HandCoded;

/// <summary>e = wage - exp(theta_hours hours + theta_education education), with z = (family size, non-labour income, education).</summary>
internal sealed class HandExponentialWage(double[] wage, double[] hours, double[] education, double[] familySize, double[] nonLaborIncome)
    : HandInstrumentedEquation([.. wage.Select((_, i) => new[] { familySize[i], nonLaborIncome[i], education[i] })])
{
    public string[] ParameterNames { get; } = ["theta_hours", "theta_education"];

    public override double[] Residuals(double[] point)
    {
        var residuals = new double[wage.Length];
        for (var i = 0; i < wage.Length; i++)
            residuals[i] = wage[i] - MeanWage(point, i);
        return residuals;
    }

    public override double[,] Jacobian(double[] point)
    {
        var jacobian = new double[wage.Length, 2];
        for (var i = 0; i < wage.Length; i++)
        {
            var mean = MeanWage(point, i);
            jacobian[i, 0] = -mean * hours[i];
            jacobian[i, 1] = -mean * education[i];
        }
        return jacobian;
    }

    private double MeanWage(double[] point, int row) => Math.Exp(point[0] * hours[row] + point[1] * education[row]);
}
