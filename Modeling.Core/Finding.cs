namespace Modeling;

/// <summary>Something that a reader must know before using a fit's numbers. Its text is one of the fit's warnings.</summary>
public sealed record Finding
{
    /// <summary>Enough rows to find the pattern in the data, and few enough to print.</summary>
    internal const int MostRows = 10;

    internal Finding(FindingKind kind, string cause, string remedy) => (Kind, Cause, Remedy) = (kind, cause, remedy);

    /// <summary>What kind of trouble it is. Test this, since the words may change.</summary>
    public FindingKind Kind { get; }

    /// <summary>What was found, in the model's own names.</summary>
    public string Cause { get; internal init; }

    /// <summary>What to do about it. It is empty for a warning that came as plain text.</summary>
    public string Remedy { get; }

    /// <summary>The names of the estimates concerned.</summary>
    public IReadOnlyList<string> Parameters { get; internal init; } = [];

    /// <summary>The first rows concerned, ten at most, counted from 1 as in messages.</summary>
    public IReadOnlyList<int> Rows { get; internal init => field = [.. value.Take(MostRows)]; } = [];

    /// <summary>True when a fit with this finding is not reliable.</summary>
    public bool MakesUnreliable { get; internal init; }

    /// <inheritdoc/>
    public bool Equals(Finding? other) => other is not null
        && (Kind, Cause, Remedy, MakesUnreliable) == (other.Kind, other.Cause, other.Remedy, other.MakesUnreliable)
        && Parameters.SequenceEqual(other.Parameters)
        && Rows.SequenceEqual(other.Rows);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Kind, Cause);

    /// <summary>The cause, and then the remedy.</summary>
    public override string ToString() => Remedy == "" ? Cause : $"{Cause} {Remedy}";
}
