namespace Modeling.Tests.Laws;

/// <summary>An expression that prints itself, and can be built on any panel. Parts with the same text are the same part.</summary>
internal sealed class Part(string text, Func<Scope, Tensor> build, params Part[] operands)
{
    public string Text => text;

    public bool HoldsParameter => IsParameter || operands.Any(operand => operand.HoldsParameter);

    /// <summary>This part, and all those within it.</summary>
    public IEnumerable<Part> All => operands.SelectMany(operand => operand.All).Prepend(this);

    /// <summary>The parts within it whose value in one row reaches its value in another.</summary>
    public IEnumerable<Part> Combined => operands.SelectMany(operand => CombinesRows ? operand.All : operand.Combined);

    public bool CombinesRows { get; init; }

    public bool IsCoefficient => IsParameter && this != JobEffect;

    private bool IsParameter { get; init; }

    public static Part JobEffect { get; } = new("pi[job]", scope => scope.JobEffects[scope.Factor("job")]) { IsParameter = true };

    public static Part Column(string name) => new(name, scope => scope.Data[name]);

    public static Part Coefficient(string name) => new(name, scope => scope.Coefficient(name)) { IsParameter = true };

    public static Part operator +(Part a, Part b) => new($"({a} + {b})", s => s.Either(s[a] + s[b], s[b] - -s[a]), a, b);

    public static Part operator *(Part a, Part b) => new($"{a} * {b}", s => s.Either(s[a] * s[b], -s[b] * -s[a]), a, b);

    public static Part operator *(double k, Part a) => new($"({k} {a})", s => s.Either(k * s[a], s[a] / (1 / k)), a);

    public Tensor Build(Scope scope) => build(scope);

    public override string ToString() => text;
}
