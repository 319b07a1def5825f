namespace Modeling;

/// <summary>What evaluates expressions and their derivatives. Engines hold no state, and may be shared between threads.</summary>
/// <remarks>When its device fails, an engine throws a <see cref="ModelingException"/>, which ends a run of replications.</remarks>
public abstract class Engine
{
    private protected Engine()
    {
    }

    /// <summary>The CPU engine on all cores.</summary>
    public static Engine Default { get; } = new CpuEngine();

    /// <summary>How many fits are worth running on it at once. Replications start that many threads by default.</summary>
    internal virtual int Workers => Environment.ProcessorCount;

    internal abstract Session Open();
}

/// <summary>Compiled expressions. Inputs and outputs are in the order of flattening. It may run on several threads at once.</summary>
internal abstract class Executable
{
    public abstract double[][] Run(double[][] inputs);

    /// <summary>Gives the first <paramref name="count"/> outputs, and lends the others to a reader, which may save their copying.</summary>
    public virtual double[][] Run(double[][] inputs, int count, OutputReader read)
    {
        var outputs = Run(inputs);
        for (var i = count; i < outputs.Length; i++)
            read(i - count, outputs[i], null);
        return outputs[..count];
    }

    /// <summary>The same with its sums over rows estimated from a small share of them; null where that is not on offer.</summary>
    /// <param name="parameterCount">The number of parameters that those rows must identify.</param>
    public virtual Executable? Thinned(int parameterCount) => null;

    /// <summary>Puts the outputs in place of the first inputs, again and again until one further output is 0.</summary>
    public virtual void Repeat(double[][] inputs, int limit)
    {
        for (var count = 0; count < limit; count++)
        {
            var next = Run(inputs);
            Array.Copy(next, inputs, next.Length - 1);
            if (next[^1][0] == 0)
                return;
        }
    }
}

/// <summary>Reads an output. Its elements lie in the order of flattening, or else at the offsets in <paramref name="order"/>.</summary>
internal delegate void OutputReader(int number, ReadOnlySpan<double> values, int[]? order);
