using System.Globalization;

namespace Modeling;

/// <summary>Spells the numbers in a table.</summary>
internal static class Numerals
{
    public const string StarsNote = "* p < 0.1, ** p < 0.05, *** p < 0.01";

    private static readonly PrintedCell Absent = PrintedCell.Words("n/a");

    /// <summary>The usual decimals, with more or fewer to keep the significant digits within limits; far from 1, an exponent.</summary>
    public static PrintedCell Rounded(double value, int decimals, int fewestDigits, int mostDigits)
    {
        if (!double.IsFinite(value) || value == 0)
            return Fixed(value, decimals);
        var whole = (int)Math.Floor(Math.Log10(Math.Abs(value))) + 1;
        return whole is < -4 or > 10
            ? Scientific(value, Math.Max(fewestDigits, 3))
            : Fixed(value, Math.Max(Math.Clamp(decimals, fewestDigits - whole, mostDigits - whole), 0));
    }

    public static PrintedCell Fixed(double value, int decimals) => double.IsNaN(value) ? Absent
        : double.IsInfinity(value) ? PrintedCell.Words(value > 0 ? "infinity" : "-infinity")
        : Math.Abs(value) >= 1e12 ? Scientific(value, 4)
        : new(value.ToString($"F{decimals}", CultureInfo.InvariantCulture) is var text && text.AsSpan().ContainsAnyInRange('1', '9')
            ? text
            : text.TrimStart('-'));

    public static PrintedCell PValue(double? p, int decimals) =>
        p < Math.Pow(10, -decimals) ? new($"<{Fixed(Math.Pow(10, -decimals), decimals).Text}") : Fixed(p ?? double.NaN, decimals);

    public static int StarsOf(FitTable table, Fit fit, Estimate estimate) =>
        table.Stars && fit.IsReliable ? estimate.PValue switch { < 0.01 => 3, < 0.05 => 2, < 0.1 => 1, _ => 0 } : 0;

    private static PrintedCell Scientific(double value, int digits) =>
        new(value.ToString($"0.{new string('0', digits - 1)}e+00", CultureInfo.InvariantCulture));
}
