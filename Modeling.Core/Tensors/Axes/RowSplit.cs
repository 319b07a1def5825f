using System.Runtime.InteropServices;
using System.Text;

namespace Modeling;

/// <summary>The processes among which a dataset's rows are split. Every one of them must make the same calls, in the same order.</summary>
internal abstract class RowSplit
{
    [ThreadStatic]
    private static RowSplit? met;

    public abstract int Rank { get; }

    /// <summary>The split that some axis has, if any.</summary>
    public static RowSplit? Of(Axis[] axes) => Array.Find(axes, axis => axis.Split is not null)?.Split;

    /// <summary>The split of any rows that the expressions read.</summary>
    public static RowSplit? Of(Tensor[] roots) =>
        Graph.Order(roots).Select(node => Of(node is Reduce reduce ? reduce.Space : node.Shape)).FirstOrDefault(split => split is not null);

    /// <summary>Does some work. If the ranks exchange anything in it, then from there on a failure on one is a failure on all.</summary>
    public static T Together<T>(Func<T> work)
    {
        var outer = met;
        met = null;
        try
        {
            var result = work();
            met?.Meet();
            return result;
        }
        catch (Exception error)
        {
            met?.Announce(error);
            throw;
        }
        finally
        {
            met = outer ?? met;
        }
    }

    public static ModelingException Refusal(string what, string remedy) =>
        new($"{what} is not possible when rows are split across ranks. {remedy}");

    /// <summary>Waits for the other ranks.</summary>
    public abstract void Meet();

    /// <summary>Replaces each value with its sum over the ranks, which has the same bits on all.</summary>
    public abstract void Sum(double[] values);

    /// <summary>What each rank gives, in their order.</summary>
    public abstract byte[][] Gather(ReadOnlySpan<byte> own);

    public T[][] Gather<T>(T[] own)
        where T : unmanaged =>
        Array.ConvertAll(Gather(MemoryMarshal.AsBytes(own.AsSpan())), bytes => MemoryMarshal.Cast<byte, T>(bytes).ToArray());

    public string[] Gather(string own) =>
        Array.ConvertAll(Gather((ReadOnlySpan<byte>)Encoding.UTF8.GetBytes(own)), Encoding.UTF8.GetString);

    /// <summary>The values that any rank has, in ascending order.</summary>
    public long[] Union(long[] own) => [.. Gather(own).SelectMany(values => values).Distinct().Order()];

    /// <summary>Throws on every rank unless all give the same text.</summary>
    public void RequireSame(string own, string message)
    {
        if (Gather(own).Any(other => other != own))
            throw new ModelingException(message);
    }

    /// <summary>Makes the other ranks throw, wherever they wait, unless they know of the error already.</summary>
    protected abstract void Announce(Exception error);

    protected void NoteExchange() => met = this;
}
