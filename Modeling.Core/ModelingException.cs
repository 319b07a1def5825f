using System.Runtime.InteropServices;

namespace Modeling;

/// <summary>A mistake in a model, its data or its options. The message names the cause in the user's own names.</summary>
public class ModelingException : Exception
{
    /// <summary>Creates the exception with a message that names the cause.</summary>
    public ModelingException(string message, Exception? innerException = null)
        : base(message, innerException) =>
        IsOfMachine = innerException is ExternalException or OutOfMemoryException or IOException or ModelingException { IsOfMachine: true };

    /// <summary>
    /// True when a device, the memory, a disk or another rank failed, so that the same work may succeed another time. Such an error is
    /// never kept as a failed fit. An engine sets it when its device fails, unless the inner exception shows that already.
    /// </summary>
    internal bool IsOfMachine
    {
        get => field || IsForSize;
        init;
    }

    /// <summary>True when something was too large for the memory.</summary>
    internal bool IsForSize { get; init; }
}
