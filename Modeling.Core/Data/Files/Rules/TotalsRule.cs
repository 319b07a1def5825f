using System.Collections.Frozen;

namespace Modeling;

/// <summary>
/// Finds a row of totals at the foot of a table. Its label occurs nowhere above, and one of three things is so: its numbers are the sums
/// or the means of their columns, its label is a word below years or codes, or its label is a word for a total.
/// </summary>
internal sealed class TotalsRule(Grid grid, GridLayout layout, DataSource source)
{
    // A total may be followed by a mean and a count.
    private const int MostSummaryRows = 3;

    // That 1 and 2 are followed by 3 proves nothing. A sum counts from three terms on, or if four digits of it agree.
    private const int FewestTerms = 3;
    private const int TellingDigits = 4;

    // Where values differ only in their last digits, as prices do, the first digits of every one agree with the mean's.
    private const int TellingDigitsOfMeans = 6;

    // Published totals are rounded apart from their terms. A larger discrepancy than this share would let chance matches in.
    private const double RoundingShare = 0.002;

    // A table may be sorted from large to small, so a total need only reach this share of what the first rows lead one to expect.
    private const double LeastShareOfExpected = 0.02;

    // These catch what the sums cannot: tables of two rows, and totals of rates.
    private static readonly FrozenSet<string> Words = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase,
        "total", "totals", "grand total", "sum", "mean", "average", "overall", "all", "gesamt", "insgesamt", "summe", "zusammen",
        "ensemble", "totale", "totaal", "totalt", "i alt", "yhteensä", "razem", "ogółem", "celkem", "összesen", "toplam", "итого",
        "всего", "合計", "合计", "总计", "總計", "합계");

    /// <summary>The position of the first row of totals among a table's last rows, if there is one.</summary>
    /// <param name="last">The last rows.</param>
    /// <param name="rowsBefore">How many rows of data come before them.</param>
    public int? Find(List<SampleRow> last, long rowsBefore)
    {
        int? first = null;
        for (var at = last.Count - 1; at >= Math.Max(0, last.Count - MostSummaryRows); at--)
        {
            var isAtFoot = at == (first ?? last.Count) - 1;
            if (layout.Names.Length > 1 && rowsBefore + at > 1 && layout.Fits(last[at]) && IsTotal(last[at], rowsBefore + at, isAtFoot))
                first = at;
        }

        return first;
    }

    private static bool StartsWithDigit(ReadOnlySpan<char> cell) => cell is [>= '0' and <= '9', ..];

    // Among codes in capitals, ALL is the Albanian lek.
    private static bool IsWordForTotal(string label, List<SampleRow> above)
    {
        const int CodeLength = 3;
        var isCode = label.Length == CodeLength && above.TrueForAll(row => row.Label.Length == CodeLength) && label.All(char.IsUpper);
        return !isCode && Words.Contains(label.TrimEnd(':', '*', ' '));
    }

    private bool IsTotal(SampleRow row, long rowsAbove, bool isAtFoot)
    {
        var sample = layout.Sample.FindAll(other => other.Line < row.Line && layout.Fits(other));
        var hasLabel = !NumberText.IsNumber(row.Label)
            && !MissingCodes.IsUsualAmongNumbers(row.Label) && !source.Missing.Matches(row.Label);
        var isNamed = IsWordForTotal(row.Label, sample);
        var isAmongCodes = isAtFoot && hasLabel && row is { LabelColumn: 0, Numbers: > 0 } && !row.Label.Any(char.IsDigit)
            && !source.Options.TextColumns.Contains(layout.NameOf(0), StringComparer.OrdinalIgnoreCase)
            && sample.TrueForAll(other => StartsWithDigit(other.Cells[0]));
        ColumnSum[] sums = [.. PossibleSums(row, sample, rowsAbove)];
        if (!isNamed && !isAmongCodes && sums.Length == 0)
            return false;

        var (isLabelRepeated, allAreCodes) = ScanAbove(row, sums);
        if (hasLabel && isLabelRepeated)
            return false;
        if (isNamed || (isAmongCodes && allAreCodes))
            return true;

        // A mean lies among the other values, so one may agree by chance. All the row's numbers must, and in a telling number of digits.
        var areMeans = (hasLabel || row.LabelColumn > 0) && sums.Length == row.Numbers && Array.TrueForAll(sums, sum => sum.MatchesMean);
        if (areMeans && sums.Where(sum => sum.Varies).Sum(sum => sum.Digits) >= TellingDigitsOfMeans)
            return true;

        // Without a label, or a gap in its place, only a row in which every number is a sum stands out.
        var matches = Array.FindAll(sums, sum => sum.Matches);
        var convincing = matches.Count(sum => sum.Terms >= FewestTerms);
        if (!hasLabel && row.LabelColumn == 0)
            return isAtFoot && convincing > 1 && convincing == row.Numbers;
        return Array.Exists(matches, sum => sum.Digits >= TellingDigits) || (isAtFoot && convincing > 0 && 2 * convincing >= row.Numbers);
    }

    // Adding up a long table takes a pass of its own, so its first rows rule out the columns in which the number is far too small.
    private static IEnumerable<ColumnSum> PossibleSums(SampleRow row, List<SampleRow> sample, long rowsAbove)
    {
        var scale = Math.Max(1, LeastShareOfExpected * rowsAbove / Math.Max(1, sample.Count));
        for (var column = 0; column < row.Cells.Length; column++)
        {
            if (!NumberText.IsNumber(row.Cells[column]))
                continue;
            var sum = new ColumnSum(column, row.Cells[column]);
            var terms = sample.ConvertAll(other => Readings.Of(other.Cells[column]));
            var couldBeThousands = terms.TrueForAll(term => double.IsInteger(term.WithThousands));
            var isLargeEnough = Reaches(sum.Total.WithDecimals, terms.Select(term => term.WithDecimals))
                || (couldBeThousands && Reaches(sum.Total.WithThousands, terms.Select(term => term.WithThousands)));
            if (rowsAbove <= sample.Count || isLargeEnough)
                yield return sum;
        }

        bool Reaches(double total, IEnumerable<double> terms) => terms.Sum(Math.Abs) is > 0 and var size && Math.Abs(total) >= scale * size;
    }

    private (bool IsLabelRepeated, bool AllAreCodes) ScanAbove(SampleRow candidate, ColumnSum[] sums)
    {
        var (isRepeated, allAreCodes) = (false, true);
        using var rows = grid.Open();
        while (layout.MoveToData(rows) && rows.Line < candidate.Line)
        {
            layout.CheckWidth(rows, source);
            var label = rows.Text(candidate.LabelColumn);
            isRepeated |= label.SequenceEqual(candidate.Label);
            allAreCodes &= StartsWithDigit(label);
            foreach (var sum in sums)
                sum.Add(rows.Text(sum.Column));
        }

        return (isRepeated, allAreCodes);
    }

    /// <summary>A cell under both readings of 1,234, since the decimal mark is not yet known. Anything but a number counts as 0.</summary>
    private readonly record struct Readings(double WithDecimals, double WithThousands)
    {
        public static Readings Of(ReadOnlySpan<char> cell) => NumberText.Parse(cell, out var value) switch
        {
            NumberForm.NotANumber => default,
            NumberForm.PointOrThousands or NumberForm.CommaOrThousands => new(value, Math.Round(1000 * value)),
            _ => new(value, value),
        };
    }

    private sealed class ColumnSum(int column, string stated)
    {
        private Readings sum;
        private long numbers;

        public int Column => column;

        public Readings Total { get; } = Readings.Of(stated);

        /// <summary>The stated total's significant digits.</summary>
        public int Digits => string.Concat(stated.Where(char.IsAsciiDigit)).Trim('0').Length;

        /// <summary>How many cells were not zero.</summary>
        public long Terms { get; private set; }

        /// <summary>Whether any number differs from the stated one.</summary>
        public bool Varies { get; private set; }

        public bool Matches => Terms > 1 && Agrees(divisor: 1, roundings: Terms);

        public bool MatchesMean => numbers >= FewestTerms && Agrees(divisor: numbers, roundings: 1);

        public void Add(ReadOnlySpan<char> cell)
        {
            var term = Readings.Of(cell);
            sum = new(sum.WithDecimals + term.WithDecimals, sum.WithThousands + term.WithThousands);
            Terms += term.WithDecimals == 0 ? 0 : 1;
            if (!NumberText.IsNumber(cell))
                return;
            numbers++;
            Varies |= term != Total;
        }

        private bool Agrees(long divisor, long roundings) =>
            Agree(sum.WithDecimals / divisor, Total.WithDecimals, roundings)
            || Agree(sum.WithThousands / divisor, Total.WithThousands, roundings);

        // Rounding moves each term by at most half a unit of its last digit. A spreadsheet shows fifteen digits of an exact sum.
        private bool Agree(double found, double total, long roundings)
        {
            const int MostDigits = 12;
            var lastDigit = Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(total))) + 1 - Math.Min(Digits, MostDigits));
            return total != 0 && Math.Abs(found - total) <= Math.Min(roundings * lastDigit / 2, RoundingShare * Math.Abs(total));
        }
    }
}
