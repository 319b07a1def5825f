namespace Modeling.Tests.HandCoded;

/// <summary>One residual per row with E[z e] = 0. The instruments are indexed [row][instrument].</summary>
internal abstract class HandInstrumentedEquation(double[][] instruments)
{
    protected double[][] Instruments => instruments;

    public abstract double[] Residuals(double[] point);

    /// <summary>The derivatives of the residuals, indexed [row, parameter].</summary>
    public abstract double[,] Jacobian(double[] point);

    /// <summary>g = mean(z e).</summary>
    public double[] Moments(double[] point)
    {
        var residuals = Residuals(point);
        var moments = new double[instruments[0].Length];
        for (var i = 0; i < residuals.Length; i++)
            for (var m = 0; m < moments.Length; m++)
                moments[m] += instruments[i][m] * residuals[i] / residuals.Length;
        return moments;
    }

    /// <summary>G = mean(z de'), indexed [moment, parameter].</summary>
    public double[,] MomentJacobian(double[] point)
    {
        var jacobian = Jacobian(point);
        var mean = new double[instruments[0].Length, point.Length];
        for (var i = 0; i < instruments.Length; i++)
            for (var m = 0; m < instruments[i].Length; m++)
                for (var k = 0; k < point.Length; k++)
                    mean[m, k] += instruments[i][m] * jacobian[i, k] / instruments.Length;
        return mean;
    }

    /// <summary>mean(z z'), whose inverse is the weight of two-stage least squares.</summary>
    public double[,] InstrumentProducts() => MeanProducts([.. instruments.Select(_ => 1.0)]);

    /// <summary>S = mean(e^2 z z'), uncentred.</summary>
    public double[,] MomentCovariance(double[] point) => MeanProducts(Residuals(point));

    private double[,] MeanProducts(double[] scale)
    {
        var count = instruments[0].Length;
        var mean = new double[count, count];
        for (var i = 0; i < scale.Length; i++)
            for (var m = 0; m < count; m++)
                for (var n = 0; n < count; n++)
                    mean[m, n] += scale[i] * scale[i] * instruments[i][m] * instruments[i][n] / scale.Length;
        return mean;
    }
}
