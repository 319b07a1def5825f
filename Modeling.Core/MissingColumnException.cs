namespace Modeling;

/// <summary>A dataset or a file was asked for a column that it does not have.</summary>
public sealed class MissingColumnException : ModelingException
{
    internal MissingColumnException(string column, string message)
        : base(message) => Column = column;

    /// <summary>The name that was asked for.</summary>
    public string Column { get; }
}
