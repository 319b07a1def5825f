namespace Modeling;

/// <summary>What a model's tensors and the core's nodes have in common, so that one walk and one printer serve both.</summary>
internal interface IExpression<T>
    where T : class, IExpression<T>
{
    Axis[] Shape { get; }

    T[] Operands { get; }

    /// <summary>True when the printed form needs parentheses to stand beside an operator.</summary>
    bool IsInfix { get; }

    /// <summary>The printed form, given those of the operands.</summary>
    string Print(Printed[] operands);
}

/// <summary>The text of an operand.</summary>
internal readonly record struct Printed(string Text, bool IsInfix)
{
    /// <summary>The text as it stands beside an operator.</summary>
    public string Tight => IsInfix ? $"({Text})" : Text;

    public static string Call(string name, Printed[] operands, params string[] more) =>
        $"{name}({string.Join(", ", operands.Select(operand => operand.Text).Concat(more))})";

    public static string Operator(string sign, Printed[] operands) =>
        operands is [var only] ? sign + only.Tight : $"{operands[0].Tight} {sign} {operands[1].Tight}";

    public override string ToString() => Text;
}
