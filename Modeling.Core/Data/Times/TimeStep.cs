namespace Modeling;

/// <summary>The length of a period in <see cref="Dataset.Time"/>. A number or a <see cref="TimeSpan"/> converts to one.</summary>
public sealed class TimeStep
{
    private TimeStep(double? length, DateUnit? unit) => (Length, Unit) = (length, unit);

    /// <summary>The next time that any row has, however far away, as for trading days or the waves of a survey.</summary>
    public static TimeStep Next { get; } = new(null, null);

    /// <summary>A calendar day.</summary>
    public static TimeStep Day { get; } = new(1, DateUnit.Day);

    /// <summary>A week, from Monday to Sunday.</summary>
    public static TimeStep Week { get; } = new(1, DateUnit.Week);

    /// <summary>A calendar month. It also serves for numbers such as 202003, and for day numbers that are a month apart.</summary>
    public static TimeStep Month { get; } = new(1, DateUnit.Month);

    /// <summary>A calendar quarter. It also serves for numbers such as 20201, and for day numbers that are a quarter apart.</summary>
    public static TimeStep Quarter { get; } = new(1, DateUnit.Quarter);

    /// <summary>A calendar year.</summary>
    public static TimeStep Year { get; } = new(1, DateUnit.Year);

    /// <summary>How many units a period has; null for <see cref="Next"/>.</summary>
    internal double? Length { get; }

    /// <summary>Null for the column's own unit.</summary>
    internal DateUnit? Unit { get; }

    /// <summary>So many of the column's own units: 5 for every fifth year, or 0.25 for the quarters of a year.</summary>
    public static implicit operator TimeStep(double length) => new(Positive(length), null);

    /// <summary>A fixed length of time, for dates that have a time of day.</summary>
    public static implicit operator TimeStep(TimeSpan length) => new(Positive(length.TotalMilliseconds), DateUnit.Instant);

    /// <inheritdoc/>
    public override string ToString() => (Length, Unit) switch
    {
        (null, _) => "steps to the next time present",
        ({ } length, DateUnit.Instant) => $"steps of {TimeSpan.FromMilliseconds(length):c}",
        (1, { } unit) => unit.Plural(),
        ({ } length, var unit) => $"steps of {Wording.Number(length)} {unit?.Plural()}".TrimEnd(),
    };

    internal static TimeStep Of(double length, DateUnit unit) => new(length, unit);

    private static double Positive(double length) => length is > 0 and < double.PositiveInfinity
        ? length
        : throw new ModelingException($"A step of time must be positive, not {Wording.Number(length)}.");
}
