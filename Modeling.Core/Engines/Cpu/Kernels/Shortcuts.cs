namespace Modeling;

/// <summary>Joins pairs of instructions for the interpreter, whose cost is one trip through memory for each.</summary>
internal static class Shortcuts
{
    /// <summary>A product that is read once moves into its reader, and a value that is stored goes straight to its pointer.</summary>
    public static Instruction[] Apply(Instruction[] original)
    {
        Instruction[] code = [.. original];
        var reads = new int[code.Length];
        foreach (var value in code.SelectMany(step => step.Reads))
            reads[value]++;
        bool IsProduct(int n) => reads[n] == 1 && code[n] is { Act: Act.Compute, Code: OpCode.Multiply };

        for (var n = 0; n < code.Length; n++)
        {
            var step = code[n];
            switch (step)
            {
                case { Act: Act.Compute, Code: OpCode.Add or OpCode.Multiply or OpCode.Subtract } when IsProduct(step.B):
                    code[n] = Take(step.B) with { Act = Act.WithProduct, Code = step.Code, C = step.A };
                    break;
                case { Act: Act.Compute, Code: OpCode.Add or OpCode.Multiply } when IsProduct(step.A):
                    code[n] = Take(step.A) with { Act = Act.WithProduct, Code = step.Code, C = step.B };
                    break;
                case { Act: Act.Store } when step.A == n - 1 && code[step.A].Act is Act.Compute or Act.WithProduct:
                    code[step.A] = code[step.A] with { Slot = Take(n).Slot };
                    break;
            }
        }
        return code;

        Instruction Take(int n)
        {
            (var taken, code[n]) = (code[n], new(Act.Nothing));
            return taken;
        }
    }
}
