namespace Modeling;

/// <summary>A mistake in a model, its data or its options. The message names the cause in the user's own names.</summary>
public class ModelingException : Exception
{
    /// <summary>Creates the exception with a message that names the cause.</summary>
    public ModelingException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }

    /// <summary>True when something was too large for the memory.</summary>
    internal bool IsForSize { get; init; }
}
