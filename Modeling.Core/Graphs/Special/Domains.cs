namespace Modeling;

/// <summary>What each parameter of a distribution may be. An impossible one must not give a plausible number.</summary>
internal static class Domains
{
    public static readonly Operation Deviation = NotNegative("a standard deviation");

    public static readonly Operation Mean = NotNegative("a Poisson mean");

    public static readonly Operation Rate = NotNegative("a rate");

    public static readonly Operation Scale = Positive("a scale");

    public static readonly Operation DegreesOfFreedom = Positive("the degrees of freedom");

    private static Domain NotNegative(string name) => new(name, "0 or more", x => x >= 0);

    private static Domain Positive(string name) => new(name, "positive", x => x > 0);

    /// <summary>The identity where a condition holds, and NaN elsewhere.</summary>
    private sealed class Domain(string name, string requirement, Func<Node, Node> holds) : FormulaOperation($"{name} ")
    {
        public override Node Of(params Node[] operands) =>
            operands[0] is Constant && holds(operands[0]) is Constant { Value: 1 } ? operands[0] : base.Of(operands);

        public override Node Expand(Node[] x) => Branch.Instance.Of(holds(x[0]), x[0], double.NaN);

        public override Node Slope(Node[] x, Node result, int i) => 1;

        public override string Blame(Node[] x, Fault fault) => fault.ValueOf is { } valueOf
            ? $"{Name}must be {requirement}, not {Wording.Number(valueOf(x[0]))}"
            : $"{Name}must be {requirement}{(x[0] is Constant given ? $", not {Wording.Number(given.Value)}" : "")}";
    }
}
