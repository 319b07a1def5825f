namespace Modeling;

/// <summary>Runs a <see cref="Loop"/> on any engine.</summary>
internal sealed class LoopRunner(LoopBody body, Session session)
{
    private readonly Executable step = session.Compile(body.Inputs, body.Step);
    private readonly Executable result = session.Compile(body.Inputs, body.Result);

    /// <param name="operands">The values of the loop's operands. The states among them are replaced as the loop runs.</param>
    public double[] Run(double[][] operands)
    {
        for (var count = 0; count < body.Limit; count++)
        {
            var next = step.Run(operands);
            Array.Copy(next, operands, next.Length - 1);
            if (next[^1][0] == 0)
                break;
        }
        return result.Run(operands)[0];
    }
}
