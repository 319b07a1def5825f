namespace Modeling;

/// <summary>The second operand where the first is not 0, the third where it is, and NaN where it is NaN.</summary>
internal sealed class Branch() : Primitive("Where")
{
    public static readonly Branch Instance = new();

    public override bool IsCostly => false;

    public override double Evaluate(ReadOnlySpan<double> x) => x[0] switch
    {
        double.NaN => double.NaN,
        0 => x[2],
        _ => x[1],
    };

    public override Node? Slope(Node[] x, Node result, int i) => i == 0 ? null : (Node)1;

    public override Condition? ReadsWhere(Node[] x, int i) => i == 0 ? null : new(x[0], Holds: i == 1);

    public override Degree DegreeOf(Degree[] x) => x[0] == Degree.Constant ? x.Max() : Degree.Nonlinear;

    public override string Blame(Node[] x, Fault fault) =>
        fault.ValueOf is null ? $"Where selects {fault.Outcome}, as a density does outside its support" : base.Blame(x, fault);
}
