namespace Modeling;

/// <summary>Runs a <see cref="Loop"/> on any engine.</summary>
internal sealed class LoopRunner(LoopBody body, Session session)
{
    private readonly Executable step = session.Compile(body.Inputs, body.Step);
    private readonly Executable result = session.Compile(body.Inputs, body.Result);

    /// <param name="operands">The values of the loop's operands. The states among them are replaced as the loop runs.</param>
    public double[] Run(double[][] operands)
    {
        step.Repeat(operands, body.Limit);
        return result.Run(operands)[0];
    }
}
