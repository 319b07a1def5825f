namespace Modeling;

/// <summary>Joins pairs of instructions that the processor does as one, for either executor.</summary>
internal static class Peepholes
{
    public static Instruction[] Apply(Instruction[] original)
    {
        var code = Array.ConvertAll(original, step => Joined(step, original));
        var isRead = new bool[code.Length];
        for (var n = code.Length - 1; n >= 0; n--)
        {
            if (code[n].Act == Act.Compute && !isRead[n])
                code[n] = new(Act.Nothing);
            foreach (var value in code[n].Reads)
                isRead[value] = true;
        }
        return code;
    }

    private static Instruction Joined(Instruction step, Instruction[] code)
    {
        if (step.A < 0 || code[step.A] is not { Act: Act.Compute } first)
            return step;

        // A comparison that chooses a branch need never become the number 1 or 0.
        Instruction Choosing(OpCode choice) => new(Act.Compute, choice, first.A, first.B, step.B, step.C);
        return (step.Act, step.Code, first.Code) switch
        {
            (Act.Total, _, OpCode.Multiply) => step with { A = first.A, B = first.B },
            (Act.Compute, OpCode.MultiplyAdd, OpCode.Negate) => step with { Code = OpCode.NegatedMultiplyAdd, A = first.A },
            (Act.Compute, OpCode.Select, OpCode.Less) => Choosing(OpCode.SelectLess),
            (Act.Compute, OpCode.Select, OpCode.LessOrEqual) => Choosing(OpCode.SelectLessOrEqual),
            (Act.Compute, OpCode.Select, OpCode.Equal) => Choosing(OpCode.SelectEqual),
            _ => step,
        };
    }
}
