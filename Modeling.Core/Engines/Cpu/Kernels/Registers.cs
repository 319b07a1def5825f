namespace Modeling;

internal static class Registers
{
    /// <summary>Numbers a register for each instruction that needs one, reusing those whose values are dead.</summary>
    public static (int[] Registers, int Count) Assign(Instruction[] code, Func<Instruction, bool> needsOne)
    {
        var (lastUse, registers, free, count) = (new int[code.Length], new int[code.Length], new Stack<int>(), 0);
        for (var n = 0; n < code.Length; n++)
        {
            foreach (var value in code[n].Reads)
                lastUse[value] = n;
        }
        for (var n = 0; n < code.Length; n++)
        {
            foreach (var value in code[n].Reads)
            {
                if (lastUse[value] != n || !needsOne(code[value]))
                    continue;
                free.Push(registers[value]);
                lastUse[value] = -1;
            }
            if (needsOne(code[n]))
                registers[n] = free.TryPop(out var register) ? register : count++;
        }
        return (registers, count);
    }
}
