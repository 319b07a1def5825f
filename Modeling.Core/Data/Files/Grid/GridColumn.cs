using System.Runtime.CompilerServices;

namespace Modeling;

/// <summary>
/// Builds one column of a grid. The first pass reads every cell as a number and notes how it is spelt. A column that only later turns out
/// to be text, or to have thousands separators that looked like decimal marks, takes a second pass.
/// </summary>
internal sealed class GridColumn
{
    private readonly GridLayout layout;
    private readonly DataSource source;
    private readonly bool verbatim;
    private readonly Cell?[] firstOfForm = new Cell?[(int)NumberForm.CommaOrThousands + 1];
    private double[] values;
    private Cell? firstTruthValue;
    private Cell? firstInexact;
    private Cell? firstZeroPadded;
    private string? whyNotNumeric;
    private bool isCodedInFirstPass;

    // What the second pass does: it codes text, multiplies cells of one form by a thousand, or compares spellings.
    private TextCoder? coder;
    private NumberForm? thousandsForm;
    private Dictionary<double, string>? spellings;

    public GridColumn(string name, int capacity, GridLayout layout, DataSource source)
    {
        (Name, this.layout, this.source) = (name, layout, source);
        values = new double[capacity + TableColumn.Slack];
        verbatim = source.Options.TextColumns.Contains(name, StringComparer.OrdinalIgnoreCase);
        if (verbatim)
            whyNotNumeric = $"{source.Name}, column {DataSource.Quote(name)}: the option TextColumns makes this column text.";
    }

    public string Name { get; }

    public bool NeedsAnotherPass =>
        (coder is not null && !isCodedInFirstPass) || thousandsForm is not null || spellings is not null;

    /// <summary>The decimal mark that the column's own cells prove, if any.</summary>
    public char? ProvenMark => (whyNotNumeric, First(NumberForm.Point), First(NumberForm.Comma)) switch
    {
        (null, not null, null) => '.',
        (null, null, not null) => ',',
        _ => null,
    };

    // This runs once per cell, and a load is over before tiered compilation has paid off.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(RowCursor row, int column, int index)
    {
        if (whyNotNumeric is not null)
        {
            if (isCodedInFirstPass)
                values[index] = Code(row.Text(column), row.Line);
            return;
        }

        if (!row.TryGetStoredNumber(column, out var value))
        {
            var cell = row.Text(column);
            var form = NumberText.Parse(cell, out value);
            var isRoutine = firstOfForm[(int)form] is not null && Math.Abs(value) < NumberText.LargestExactInteger
                && !(form == NumberForm.Whole && firstZeroPadded is null && cell is ['0', _, ..])
                && cell.Length <= source.Options.MaxCellLength && source.Missing.IsEmpty;
            if (isRoutine)
            {
                values[index] = value;
                return;
            }

            value = Examine(cell, form, value, row.Line);
            if (index == 0 && whyNotNumeric is not null)
            {
                (coder, isCodedInFirstPass) = (new TextCoder(), true);
                values[index] = Code(cell, row.Line);
                return;
            }
        }

        values[index] = source.Missing.Matches(value) ? double.NaN : value;
    }

    /// <summary>Decides what the column is, once the first pass is over.</summary>
    /// <param name="rowCount">The number of rows read.</param>
    /// <param name="markForPoints">The decimal mark to assume for a cell such as 1.234, if the rest of the file implies one.</param>
    /// <param name="markForCommas">The same for a cell such as 1,234.</param>
    public void Settle(int rowCount, char? markForPoints, char? markForCommas)
    {
        Array.Resize(ref values, rowCount + TableColumn.Slack);
        SettleDecimalMark(markForPoints, markForCommas);
        if (firstTruthValue is not null && Array.Exists(values, value => value is not (0 or 1 or double.NaN)))
            Reject(firstTruthValue, "is not a number, and other cells of the column are neither true nor false.");

        // Among fractions, a long run of digits is a large quantity and rounding it is harmless.
        var allWhole = Array.FindLastIndex(firstOfForm, cell => cell is not null) == (int)NumberForm.Whole;
        if (firstInexact is not null && allWhole)
            Reject(firstInexact, WhyNot.TooManyDigits);

        if (whyNotNumeric is not null)
            (coder, thousandsForm) = (coder ?? new TextCoder(), null);
        else if (firstZeroPadded is not null && allWhole)
            spellings = [];
    }

    public void ReadAgain(RowCursor row, int column, int index)
    {
        var cell = row.Text(column);
        if (coder is not null)
        {
            values[index] = Code(cell, row.Line);
        }
        else if (spellings is not null)
        {
            CompareSpelling(new Cell(row.Line, cell.ToString()), values[index]);
        }
        else if (!row.TryGetStoredNumber(column, out _) && !source.Missing.Matches(cell)
            && NumberText.Parse(cell, out var value) == thousandsForm)
        {
            value = Math.Round(value * 1000);
            values[index] = source.Missing.Matches(value) ? double.NaN : value;
        }
    }

    /// <summary>Ends a later pass, and returns the column unless it needs one more.</summary>
    public TableColumn? Finish()
    {
        if (whyNotNumeric is null || coder is not null)
            return new TableColumn(Name, values, coder?.Labels, whyNotNumeric);
        (coder, spellings) = (new TextCoder(), null);
        return null;
    }

    private double Code(ReadOnlySpan<char> cell, int line)
    {
        source.CheckCellLength(cell.Length, line, Name);
        var isMissing = source.Missing.Matches(cell) || (!verbatim && MissingCodes.IsUsual(cell));
        return isMissing ? double.NaN : coder!.Code(verbatim ? cell : TextMark.Remove(cell));
    }

    private double Examine(ReadOnlySpan<char> cell, NumberForm form, double value, int line)
    {
        source.CheckCellLength(cell.Length, line, Name);
        if (source.Missing.Matches(cell))
            return double.NaN;
        if (form == NumberForm.NotANumber)
            return ParseWord(cell, line);

        firstOfForm[(int)form] ??= new Cell(line, cell.ToString());
        if (double.IsInfinity(value))
            Reject(new Cell(line, cell.ToString()), WhyNot.Infinite);
        if (form == NumberForm.Whole && firstInexact is null && !NumberText.IsExact(cell, value))
            firstInexact = new Cell(line, cell.ToString());
        if (form == NumberForm.Whole && cell is ['0', _, ..])
            firstZeroPadded ??= new Cell(line, cell.ToString());
        return value;
    }

    private double ParseWord(ReadOnlySpan<char> cell, int line)
    {
        var isTrue = cell.Equals("true", StringComparison.OrdinalIgnoreCase);
        if (isTrue || cell.Equals("false", StringComparison.OrdinalIgnoreCase))
        {
            firstTruthValue ??= new Cell(line, cell.ToString());
            return isTrue ? 1 : 0;
        }

        if (!MissingCodes.IsUsualAmongNumbers(cell))
            Reject(new Cell(line, cell.ToString()), WhyNot.For(cell, layout.LineBelowSubheading(line)));
        return double.NaN;
    }

    private void SettleDecimalMark(char? markForPoints, char? markForCommas)
    {
        var (point, comma) = (First(NumberForm.Point), First(NumberForm.Comma));
        var stated = source.Options.DecimalMark;
        if (stated is not null && (stated == '.' ? comma : point) is { } against)
        {
            Reject(against, $"is not a number when the option DecimalMark is '{stated}'.");
        }
        else if (point is not null && comma is not null)
        {
            var (earlier, later) = point.Line < comma.Line ? (point, comma) : (comma, point);
            Reject(later, $"does not have the same decimal mark as '{earlier.Text}' in {source.LineWord} {earlier.Line}.");
        }

        var own = stated ?? ProvenMark;
        var mixed = First(NumberForm.PointOrThousands) is not null && First(NumberForm.CommaOrThousands) is not null;
        SettleForm(NumberForm.PointOrThousands, '.', own ?? (mixed ? markForCommas : markForPoints));
        SettleForm(NumberForm.CommaOrThousands, ',', own ?? markForCommas);
    }

    private void SettleForm(NumberForm form, char written, char? mark)
    {
        if (First(form) is not { } cell || mark == written)
            return;

        thousandsForm = form;
        if (mark is null)
        {
            Reject(cell, $"could be {cell.Text.Remove(cell.Text.Length - 4, 1)} or a number with three decimals. "
                + "Set the option DecimalMark to '.' or ','.");
        }
    }

    // Months written 01 to 12 are numbers. Identifiers 007 and 7 are not the same one.
    private void CompareSpelling(Cell cell, double value)
    {
        if (!double.IsNaN(value) && !spellings!.TryAdd(value, cell.Text) && spellings[value] != cell.Text)
            Reject(cell, $"and '{spellings[value]}' are the same number spelt differently, so the column can serve only as an identifier.");
    }

    private Cell? First(NumberForm form) => firstOfForm[(int)form];

    private void Reject(Cell cell, string reason) => whyNotNumeric ??= WhyNot.Message(source.Place(cell.Line, Name), cell.Text, reason);

    private sealed record Cell(int Line, string Text);
}
