using System.Numerics;
using Kernels = Modeling.Transcendentals<System.Numerics.Vector<double>, Modeling.NarrowVectors>;

namespace Modeling.Tests.Engines;

/// <summary>The portable kernels, which no other test reaches on a machine with AVX-512.</summary>
public class NarrowVectorTests
{
    private static readonly double[] Points =
    [
        0, -0.0, 1, -1, double.Epsilon, 1e-310, double.MaxValue,
            double.PositiveInfinity, double.NegativeInfinity, double.NaN, 709.78, -745.1,
        .. Enumerable.Range(-800, 1600).Select(i => i * 0.973).SelectMany(x => new[] { x, Math.Exp(x), 1 + x / 800 }),
    ];

    [Fact]
    public unsafe void ExpAndLogAgreeWithTheScalarFunctions()
    {
        foreach (var point in Points)
        {
            Vector<double> x = new(point), exp, log;
            Kernels.Exp(&x, &exp, 1);
            Kernels.Log(&x, &log, 1);
            if (!exp[0].Equals(Math.Exp(point)))
                Close.To(Math.Exp(point), exp[0], 2.3e-16, double.Epsilon, $"Exp({point})");
            if (!log[0].Equals(Math.Log(point)))
                Close.To(Math.Log(point), log[0], 2.3e-16, what: $"Log({point})");
        }
    }

    [Fact]
    public void ConditionsAgreeWithTheScalarRules()
    {
        foreach (var (a, b) in Points[..10].SelectMany(_ => Points[..10], (a, b) => (a, b)))
        {
            Vector<double> x = new(a), y = new(b);
            Node[] expected = [(Node)a < b, (Node)a <= b, (Node)a == b, (Node)a & b, Branch.Instance.Of(a, b, 7)];
            Vector<double>[] actual =
            [
                NarrowVectors.Less(x, y), NarrowVectors.LessOrEqual(x, y), NarrowVectors.Equal(x, y), NarrowVectors.And(x, y),
                NarrowVectors.Select(x, y, new(7)),
            ];
            Assert.Equal(expected.Select(folded => (folded as Constant)?.Value ?? double.NaN), actual.Select(vector => vector[0]));
        }
    }
}
