namespace Modeling.Tests.Support;

/// <summary>Asserts |actual - expected| &lt;= absolute + relative * |expected|. A NaN never passes.</summary>
internal static class Close
{
    public static void To(double expected, double actual, double relative, double absolute = 0, string what = "value")
    {
        if (!(actual == expected || Math.Abs(actual - expected) <= absolute + relative * Math.Abs(expected)))
            Assert.Fail($"{what}: expected {expected:R}, got {actual:R}");
    }

    public static void To(IReadOnlyList<double> expected, IReadOnlyList<double> actual, double relative, double absolute = 0, string what = "value")
    {
        Assert.Equal(expected.Count, actual.Count);
        for (var i = 0; i < expected.Count; i++)
            To(expected[i], actual[i], relative, absolute, $"{what}[{i}]");
    }

    public static void To(double[,] expected, double[,] actual, double relative, double absolute = 0, string what = "value")
    {
        Assert.Equal((expected.GetLength(0), expected.GetLength(1)), (actual.GetLength(0), actual.GetLength(1)));
        for (var i = 0; i < expected.GetLength(0); i++)
            for (var j = 0; j < expected.GetLength(1); j++)
                To(expected[i, j], actual[i, j], relative, absolute, $"{what}[{i},{j}]");
    }
}
