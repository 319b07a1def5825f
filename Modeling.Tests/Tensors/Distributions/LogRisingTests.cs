namespace Modeling.Tests.Tensors.Distributions;

public class LogRisingTests
{
    // a, d, and then the value and its first three derivatives in a, from mpmath.
    public static TheoryData<double, double, double[]> Cases => new()
    {
        { 1e-30, 1e-40, [-9.9999999995e-11, 9.999999999e+19, -1.9999999997e+50, 5.9999999988e+80] },
        { 1e-08, 3, [-17.7275335483924, 100000001.5, -1e+16, 2e+24] },
        { 0.3, -0.07, [0.280396464411297, -1.09697129545249, 7.88267890649055, -90.4916238142538] },
        { 0.3, -0.2999, [8.114484663816, -9997.07452696241, 99999989.3993512, -1999999999927.79] },
        { 1, 1e-12, [-5.7721566490071e-13, 1.64493406684702e-12, -2.40411380631594e-12, 6.49393940225439e-12] },
        { 2.5, 0.6, [0.502692212800943, 0.258369804225065, -0.110262255913724, 0.0933356747337456] },
        { 9.9, 2.4, [5.66180350287236, 0.227218083694757, -0.0215878713828242, 0.00411652325066884] },
        { 10, -2.5, [-5.26746324332274, -0.304995104820634, 0.0374495610150181, -0.0092554175658426] },
        { 37, 1e-09, [3.5973435319068e-09, 2.73955470023824e-11, -7.50469078327273e-13, 4.11138820666513e-14] },
        { 100000000.0, 3, [55.2620422618571, 2.99999997e-08, -2.99999994e-16, 5.99999982000001e-24] },
        { 1e+16, 0.5, [18.4206807439524, 5e-17, -5e-33, 1e-48] },
        { 1e+16, -9000000000000000.0, [-3.24874838484137e+17, -2.30258509299405, 9e-16, -9.90000000000001e-31] },
        { 1e+60, 7, [967.085739057499, 7e-60, -7e-120, 1.4e-179] },
        { 1e+300, 2, [1381.55105579643, 2e-300, 0, 0] },
        { 5, 0, [0, 0, 0, 0] },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void KeepsItsDigitsWithThreeDerivatives(double a, double d, double[] expected)
    {
        var start = Tensor.From([a], new Axis("point", 1));
        Tensor f = Call.Of("LogRising", start, d, GammaFunctions.LogRising);
        foreach (var value in expected)
        {
            Close.To(value, f.ToArray()[0], 1e-13);
            f = Functions.Derivative(f, start);
        }
    }

    [Fact]
    public void IsNaNWhereLogGammaIs()
    {
        foreach (var (a, d) in new (double, double)[] { (-1, 0.1), (-1, 3), (2, -3), (0, 0), (double.NaN, 1) })
            Assert.Equal([double.NaN], Call.Of("LogRising", a, d, GammaFunctions.LogRising).ToArray());
    }

    [Theory]
    [InlineData(1e12, -1.4189385332051727)]
    [InlineData(1e16, -1.4189385332046728)]
    [InlineData(double.PositiveInfinity, -1.4189385332046728)]
    public void StudentTTendsToTheNormal(double degreesOfFreedom, double expected) =>
        Close.To(expected, StudentT.LogPdf(1, degreesOfFreedom).ToArray()[0], 1e-15);
}
