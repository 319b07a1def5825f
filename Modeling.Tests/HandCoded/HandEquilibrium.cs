using MathNet.Numerics.LinearAlgebra;

namespace Modeling.Tests.HandCoded;

/// <summary>
/// The symmetric entry-exit equilibrium of one market type x at all five phi: v = T(v, phi), from v = 0 by 100 damped steps and then
/// Newton's method. A state is 2a + r, and the value of choice d in a state is v[4d + state]. With q = p(r, a),
/// T = d (phi0 + phi1 x - phi2 q - phi3 (1 - a)) + (1 - d) phi4 a + beta (q V(d, 1) + (1 - q) V(d, 0)).
/// </summary>
internal sealed class HandEquilibrium
{
    private const int States = 4, Unknowns = 8, Phis = 5;

    private readonly double x;
    private readonly double[] phi;
    private readonly double discount;
    private readonly Vector<double> v = CreateVector.Dense<double>(Unknowns);
    private Matrix<double>? slopes;

    public HandEquilibrium(double x, double[] phi, double discount = 0.95)
    {
        (this.x, this.phi, this.discount) = (x, phi, discount);
        for (var step = 0; step < 100; step++)
            v = (v + Map()) / 2;
        for (var step = 0; step < 100; step++)
        {
            var change = IdentityMinusMapJacobian().Solve(Map() - v);
            v += change;
            // Convergence is quadratic, so after a step this small only rounding error is left.
            if (change.InfinityNorm() <= 1e-10 * (1 + v.InfinityNorm()))
                return;
        }
        throw new InvalidOperationException($"Newton's method found no equilibrium for x = {x}.");
    }

    // dv/dphi = (I - dT/dv)^-1 dT/dphi.
    private Matrix<double> Slopes => slopes ??= IdentityMinusMapJacobian().Solve(CreateMatrix.DenseOfRowArrays(PerUnknown(PayoffTerms)));

    public static int State(int own, int rival) => 2 * own + rival;

    /// <summary>v1 - v0, the log odds of operating.</summary>
    public double LogOdds(int state) => v[States + state] - v[state];

    public double Probability(int state) => 1 / (1 + Math.Exp(-LogOdds(state)));

    /// <summary>V = log(exp v0 + exp v1).</summary>
    public double Value(int state) => Math.Max(v[state], v[States + state]) + Math.Log(1 + Math.Exp(-Math.Abs(LogOdds(state))));

    /// <summary>p (1 - p), the derivative of p in the log odds.</summary>
    public double Variance(int state) => Probability(state) / (1 + Math.Exp(LogOdds(state)));

    public double LogOddsSlope(int state, int k) => Slopes[States + state, k] - Slopes[state, k];

    public double ProbabilitySlope(int state, int k) => Variance(state) * LogOddsSlope(state, k);

    /// <summary>
    /// The second derivative of every state's log odds in phi_k and phi_l. Differentiating v = T twice gives (I - dT/dv) v_kl = R,
    /// where R holds the terms that contain first derivatives of v only.
    /// </summary>
    public double[] LogOddsCurvature(int k, int l)
    {
        double ValueBend(int state) => Variance(state) * LogOddsSlope(state, k) * LogOddsSlope(state, l);
        double ValueSlope(int state, int j) => Slopes[state, j] + Probability(state) * LogOddsSlope(state, j);
        double RivalEffectSlope(int d, int j) => discount * (ValueSlope(State(d, 1), j) - ValueSlope(State(d, 0), j)) - (j == 2 ? d : 0);

        var remainder = PerUnknown((d, a, r) =>
        {
            var rival = State(r, a);
            var q = Probability(rival);
            return (1 - 2 * q) * ValueBend(rival) * RivalEffect(d)
                + ProbabilitySlope(rival, k) * RivalEffectSlope(d, l)
                + ProbabilitySlope(rival, l) * RivalEffectSlope(d, k)
                + discount * (q * ValueBend(State(d, 1)) + (1 - q) * ValueBend(State(d, 0)));
        });
        var second = IdentityMinusMapJacobian().Solve(CreateVector.Dense(remainder));
        return [.. Enumerable.Range(0, States).Select(state => second[States + state] - second[state])];
    }

    // Evaluates a function of (d, a, r) in the order of v.
    private static T[] PerUnknown<T>(Func<int, int, int, T> function) =>
        [.. Enumerable.Range(0, Unknowns).Select(i => function(i / 4, i / 2 % 2, i % 2))];

    // The payoff is linear in phi, with these coefficients, which are therefore dT/dphi.
    private double[] PayoffTerms(int d, int a, int r) => d == 1 ? [1, x, -Probability(State(r, a)), a - 1, 0] : [0, 0, 0, 0, a];

    // dT/dq for choice d.
    private double RivalEffect(int d) => discount * (Value(State(d, 1)) - Value(State(d, 0))) - d * phi[2];

    private Vector<double> Map() => CreateVector.Dense(PerUnknown((d, a, r) =>
    {
        var q = Probability(State(r, a));
        var terms = PayoffTerms(d, a, r);
        var total = discount * (q * Value(State(d, 1)) + (1 - q) * Value(State(d, 0)));
        for (var k = 0; k < Phis; k++)
            total += terms[k] * phi[k];
        return total;
    }));

    // v enters T through q, with dq = q (1 - q) (dv1 - dv0), and through V, with dV = p dv1 + (1 - p) dv0.
    private Matrix<double> IdentityMinusMapJacobian() => CreateMatrix.DenseOfRowArrays(PerUnknown((d, a, r) =>
    {
        var row = new double[Unknowns];
        row[States * d + State(a, r)] = 1;
        var rival = State(r, a);
        var throughRival = RivalEffect(d) * Variance(rival);
        row[States + rival] -= throughRival;
        row[rival] += throughRival;
        for (var rivalChoice = 0; rivalChoice < 2; rivalChoice++)
        {
            var next = State(d, rivalChoice);
            var weight = discount * (rivalChoice == 1 ? Probability(rival) : 1 - Probability(rival));
            row[States + next] -= weight * Probability(next);
            row[next] -= weight * (1 - Probability(next));
        }
        return row;
    }));
}
