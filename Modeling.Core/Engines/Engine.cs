namespace Modeling;

/// <summary>What evaluates expressions and their derivatives. Engines hold no state, and may be shared between threads.</summary>
public abstract class Engine
{
    private protected Engine()
    {
    }

    /// <summary>The CPU engine on all cores.</summary>
    public static Engine Default { get; } = new CpuEngine();

    internal abstract Session Open();
}

/// <summary>Compiled expressions. Inputs and outputs are in the order of flattening. It may run on several threads at once.</summary>
internal abstract class Executable
{
    public abstract double[][] Run(double[][] inputs);
}
