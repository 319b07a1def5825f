using static Modeling.Algebra;

namespace Modeling;

/// <summary>Student's t distribution.</summary>
public static class StudentT
{
    /// <summary>The standard log density.</summary>
    public static Tensor LogPdf(Tensor x, Tensor degreesOfFreedom) => Call.Of("StudentT.LogPdf", x, degreesOfFreedom, LogDensity);

    /// <summary>The log density.</summary>
    public static Tensor LogPdf(Tensor x, Tensor degreesOfFreedom, Tensor location, Tensor scale) =>
        new Call("StudentT.LogPdf", a => LogDensity((a[0] - a[2]) / a[3], a[1]) - Log(a[3]), x, degreesOfFreedom, location, scale);

    private static Node LogDensity(Node x, Node degreesOfFreedom) => StudentDensity.Log(x, Domains.DegreesOfFreedom.Of(degreesOfFreedom));
}
