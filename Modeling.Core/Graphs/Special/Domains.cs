using System.Globalization;

namespace Modeling;

/// <summary>What each parameter of a distribution may be. An impossible one must not give a plausible number.</summary>
internal static class Domains
{
    public static readonly Operation Deviation = NotNegative("a standard deviation");

    /// <summary>The same in a log density, which takes its logarithm.</summary>
    public static readonly Operation LoggedDeviation = new Domain("a standard deviation", "0 or more", x => x >= 0, isLogged: true);

    public static readonly Operation PoissonMean = NotNegative("a Poisson mean");

    public static readonly Operation Mean = NotNegative("a negative binomial mean");

    public static readonly Operation Rate = NotNegative("a rate");

    public static readonly Operation Width = NotNegative("the width of an interval");

    public static readonly Operation Dispersion = FiniteAndNotNegative("a dispersion");

    public static readonly Operation Trials = FiniteAndNotNegative("the number of trials");

    public static readonly Operation Scale = Positive("a scale");

    public static readonly Operation DegreesOfFreedom = Positive("the degrees of freedom");

    public static readonly Operation Shape = new Domain("a shape", "positive and finite", x => (x > 0) & (x < double.PositiveInfinity));

    public static readonly Operation Probability = new Domain("a probability", "from 0 to 1", x => (x >= 0) & (x <= 1));

    public static readonly Operation Correlation = new Domain("a correlation", "from -1 to 1", x => Algebra.Abs(x) <= 1);

    public static readonly Operation Pivot = new Domain("each pivot of a covariance matrix", "positive, for it to be definite", x => x > 0);

    /// <summary>Closer tails leave under ten digits in their difference. Only shapes of about this size bring them so close.</summary>
    public static readonly Operation TailGap =
        new Domain("the gap between the log tails of a wide interval", "1e-6 or more", x => x >= 1e-6);

    /// <summary>True for an expression that lies from 0 to 1 whatever its operands are.</summary>
    public static bool IsProbability(Node x) =>
        x is Elementwise { Operation: var operation } && (operation == Exponentials.Logistic || operation == NormalTails.Cdf);

    private static Domain NotNegative(string name) => new(name, "0 or more", x => x >= 0);

    private static Domain FiniteAndNotNegative(string name) =>
        new(name, "finite and 0 or more", x => (x >= 0) & (x < double.PositiveInfinity));

    private static Domain Positive(string name) => new(name, "positive", x => x > 0);

    /// <summary>The identity where a condition holds, and NaN elsewhere.</summary>
    private sealed class Domain(string name, string requirement, Func<Node, Node> holds, bool isLogged = false)
        : FormulaOperation($"{name} ")
    {
        public override Node Of(params Node[] operands) => AlwaysHolds(operands[0]) ? operands[0] : base.Of(operands);

        public override Node Expand(Node[] x) => Branch.Instance.Of(holds(x[0]), x[0], double.NaN);

        public override Node Slope(Node[] x, Node result, int i) => 1;

        public override string Blame(Node[] x, Fault fault)
        {
            var given = x[0] is Constant constant ? constant.Value : fault.ValueOf?.Invoke(x[0]);
            var rule = $"{Name}must be {requirement}";
            if (given is not { } value)
                return rule;

            // A value just outside the domain must not be rounded into it.
            var shown = Wording.Number(value);
            if (Holds(double.Parse(shown, CultureInfo.InvariantCulture)))
                shown = value.ToString(CultureInfo.InvariantCulture);
            return isLogged ? $"Log({shown}) is NaN, and {rule}" : $"{rule}, not {shown}";
        }

        // Every domain is an interval, so it holds a range if it holds the ends.
        private bool AlwaysHolds(Node x) => x switch
        {
            Constant constant => Holds(constant.Value),
            Elementwise { Operation: NaturalExponential } => Holds(0) && Holds(double.PositiveInfinity),
            _ => IsProbability(x) && Holds(0) && Holds(1),
        };

        private bool Holds(double x) => holds(x) is Constant { Value: 1 };
    }
}
