namespace Modeling;

/// <summary>
/// A column of dates, from <see cref="Dataset.Dates"/>, or one date to compare it with: <c>data.Dates("day") >= "2020-03-01"</c>.
/// A date stands for its whole day, month, quarter or year. It is less than another if it ends before that begins, and equal if they
/// overlap, so <c>dates == "2020Q1"</c> holds for every day of that quarter. Comparisons give tensors, missing where a date is.
/// </summary>
public sealed class Dates
{
    private const double MicrosecondsPerDay = TimeSpan.MicrosecondsPerDay;

    /// <summary>Gives a number of each date as a tensor, under a name for messages.</summary>
    private readonly Func<string, Func<Date, double>, Tensor> map;

    private readonly string name;

    internal Dates(string name, Func<string, Func<Date, double>, Tensor> map) => (this.name, this.map) = (name, map);

    private Dates(string name, Date date)
        : this(name, (_, number) => number(date))
    {
    }

    /// <summary>The year, such as 2020.</summary>
    public Tensor Year => field ??= map($"year of {name}", date => date.Start.Year);

    /// <summary>The quarter, from 1 to 4.</summary>
    public Tensor Quarter => field ??= map($"quarter of {name}", date => (date.Start.Month + 2) / 3);

    /// <summary>The month, from 1 to 12. That of a quarter or a year is its first.</summary>
    public Tensor Month => field ??= map($"month of {name}", date => date.Start.Month);

    /// <summary>The day of the month, from 1.</summary>
    public Tensor Day => field ??= map($"day of {name}", date => date.Start.Day);

    /// <summary>The day of the week, from 1 for Monday to 7 for Sunday.</summary>
    public Tensor DayOfWeek => field ??= map($"weekday of {name}", date => ((int)date.Start.DayOfWeek + 6) % 7 + 1);

    /// <summary>The first microsecond of each date.</summary>
    private Tensor Start => field ??= map(name, date => Microseconds(date.Start));

    /// <summary>The first microsecond after it.</summary>
    private Tensor End => field ??= map(name, EndOf);

    /// <summary>A date such as "2020-03-31", "31 March 2020", "2020m3", "2020Q1" or "2020".</summary>
    public static implicit operator Dates(string date)
    {
        ArgumentNullException.ThrowIfNull(date);
        var text = date.Trim();
        return new DateRule([text], stated: null).Read(text) is { } only
            ? new(text, only)
            : throw new ModelingException($"'{text}' is no date, or could be several. Write it as 2020-03-31, 2020m3 or 2020Q1.");
    }

    /// <summary>One day.</summary>
    public static implicit operator Dates(DateOnly day) => day.ToDateTime(TimeOnly.MinValue);

    /// <summary>One instant or, at midnight, the whole day.</summary>
    public static implicit operator Dates(DateTime time) =>
        new(TypedColumn.Spell(time), new Date(time, time.TimeOfDay == TimeSpan.Zero ? DateUnit.Day : DateUnit.Instant));

    /// <summary>The number of days from the start of <paramref name="b"/> to that of <paramref name="a"/>.</summary>
    public static Tensor operator -(Dates a, Dates b) => (a.Start - b.Start) / MicrosecondsPerDay;

    /// <summary>1 where <paramref name="a"/> ends before <paramref name="b"/> begins.</summary>
    public static Tensor operator <(Dates a, Dates b) => a.End <= b.Start;

    /// <summary>1 where <paramref name="a"/> begins after <paramref name="b"/> ends.</summary>
    public static Tensor operator >(Dates a, Dates b) => b < a;

    /// <summary>1 where <paramref name="a"/> begins before <paramref name="b"/> ends.</summary>
    public static Tensor operator <=(Dates a, Dates b) => a.Start < b.End;

    /// <summary>1 where <paramref name="a"/> ends after <paramref name="b"/> begins.</summary>
    public static Tensor operator >=(Dates a, Dates b) => b <= a;

    /// <summary>1 where the two overlap.</summary>
    public static Tensor operator ==(Dates a, Dates b) => (a <= b) & (b <= a);

    /// <summary>1 where the two do not overlap.</summary>
    public static Tensor operator !=(Dates a, Dates b) => !(a == b);

    /// <summary>True only for the same object. To compare the dates, use ==.</summary>
    public override bool Equals(object? obj) => ReferenceEquals(this, obj);

    /// <inheritdoc/>
    public override int GetHashCode() => name.GetHashCode(StringComparison.Ordinal);

    /// <inheritdoc/>
    public override string ToString() => name;

    private static double Microseconds(DateTime time) => (time - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond;

    private static double EndOf(Date date) => date.Unit == DateUnit.Instant
        ? Math.BitIncrement(Microseconds(date.Start))
        : Microseconds(date.Unit.Start(date.Unit.Count(date.Start) + 1) ?? DateTime.MaxValue);
}
