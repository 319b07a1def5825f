using System.Runtime.CompilerServices;

namespace Modeling;

/// <summary>
/// Builds one column of a grid. The first pass reads every cell as a number and notes how it is spelt. A column that only later turns out
/// to be text, or to have thousands separators that looked like decimal marks, or that may hold identifiers, takes another pass.
/// </summary>
internal sealed class GridColumn
{
    private readonly string name;
    private readonly GridLayout layout;
    private readonly DataSource source;
    private readonly bool verbatim;
    private readonly Cell?[] firstOfForm = new Cell?[(int)NumberForm.CommaOrThousands + 1];
    private readonly IdentifierRule identifiers = new();

    // Null unless the user asked for the column to be converted.
    private readonly UnitRule? units;

    // A longer cell is examined closely. It is negative where missing codes or units call for that in every cell.
    private readonly int longestRoutineCell;

    private double[] values;
    private Cell? firstTruthValue;
    private Cell? firstInexact;
    private NumberForm? thousandsForm;
    private TextCoder? coder;
    private string? whyNotNumeric;
    private string? whyNotLevels;
    private bool hasQuotedText;
    private Pass next;

    public GridColumn(string name, int rowCount, GridLayout layout, DataSource source)
    {
        (this.name, this.layout, this.source) = (name, layout, source);
        values = new double[rowCount + TableColumn.Slack];
        units = source.Converts(name) ? new UnitRule() : null;
        longestRoutineCell = source.Missing.IsEmpty && units is null ? source.Options.MaxCellLength : -1;
        verbatim = source.Options.TextColumns.Contains(name, StringComparer.OrdinalIgnoreCase);
        if (verbatim)
            (whyNotNumeric, coder) = (source.AboutColumn(name, "the option TextColumns makes this column text."), new TextCoder());
    }

    private enum Pass
    {
        None,
        CodeText,
        ScaleThousands,
        CompareSpellings,
    }

    public bool NeedsAnotherPass => next != Pass.None;

    /// <summary>Whether the rest of a later pass matters. One number that is spelt in two ways ends the search for such.</summary>
    public bool NeedsMoreRows => next != Pass.CompareSpellings || (whyNotNumeric ?? whyNotLevels) is null;

    /// <summary>Whether the first pass met a number whose decimal mark is, or could be, a comma.</summary>
    public bool HasCommas => (First(NumberForm.Comma) ?? First(NumberForm.CommaOrThousands)) is not null;

    private bool IsAllWhole => Array.FindLastIndex(firstOfForm, cell => cell is not null) == (int)NumberForm.Whole;

    // This runs once per cell, and a load is over before tiered compilation has paid off.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(RowCursor row, int column, int index)
    {
        if (whyNotNumeric is not null)
        {
            if (coder is not null)
                values[index] = Code(row, column);
            return;
        }

        if (row.MayStoreNumbers && row.TryGetStoredNumber(column, out var value))
        {
            if (units is not null)
                CheckUnit(row.Text(column), "", value, row.Line);
            values[index] = source.Missing.Matches(value) ? double.NaN : value;
            return;
        }

        var cell = row.Text(column);
        var form = NumberText.Parse(cell, out value, out var decimals);
        var isRoutine = firstOfForm[(int)form] is not null && Math.Abs(value) < NumberText.LargestExactInteger
            && cell.Length <= longestRoutineCell;
        if (isRoutine)
        {
            identifiers.Note(cell, form, decimals);
            values[index] = value;
            return;
        }

        values[index] = Examine(cell, form, value, decimals, row.Line);

        // A column that is text from its first cell on is coded at once.
        if (index == 0 && whyNotNumeric is not null)
        {
            coder = new TextCoder();
            values[index] = Code(row, column);
        }
    }

    /// <summary>Gives the column its final length, once the number of rows is known.</summary>
    public void Resize(int rowCount) => Array.Resize(ref values, rowCount + TableColumn.Slack);

    /// <summary>Decides what the column is, once the first pass is over.</summary>
    /// <param name="marksOfFile">The decimal marks that the rest of the file implies for 1.234 and for 1,234.</param>
    public void Settle(Lazy<(char? ForPoints, char? ForCommas)> marksOfFile)
    {
        if (whyNotNumeric is null)
            SettleDecimalMark(marksOfFile);
        if (firstTruthValue is not null && Array.Exists(values, value => value is not (0 or 1 or double.NaN)))
            Reject(firstTruthValue, "is not a number, and other cells of the column are neither true nor false.");

        // Among fractions, a long run of digits is a large quantity and rounding it is harmless.
        if (firstInexact is not null && IsAllWhole && units is null)
            Reject(firstInexact, WhyNot.TooManyDigits);

        next = whyNotNumeric is not null ? PassForText()
            : thousandsForm is not null ? Pass.ScaleThousands
            : identifiers.MayMerge && units is null ? Pass.CompareSpellings
            : Pass.None;
    }

    public void ReadAgain(RowCursor row, int column, int index)
    {
        if (next == Pass.CodeText)
        {
            values[index] = Code(row, column);
        }
        else if (next == Pass.CompareSpellings)
        {
            CompareSpelling(row.Text(column), values[index], row.Line);
        }
        else if (!row.TryGetStoredNumber(column, out _) && !source.Missing.Matches(row.Text(column))
            && NumberText.Parse(units is null ? row.Text(column) : Quantity.Read(row.Text(column))?.Number, out var value) == thousandsForm)
        {
            value = Math.Round(value * 1000);
            values[index] = source.Missing.Matches(value) ? double.NaN : value;
        }
    }

    /// <summary>Ends a later pass, which may have shown the column to be text.</summary>
    public void EndPass() => next = whyNotNumeric is null ? Pass.None : PassForText();

    public TableColumn Build()
    {
        var column = new TableColumn(name, values, coder?.Labels, whyNotNumeric) { WhyNotLevels = whyNotLevels, Remark = Remark() };
        return coder is not null && layout.HasTextMarks && !verbatim && !hasQuotedText ? SavedDates.Restored(column) : column;
    }

    // A comma in a number, or a point that parts thousands, could have been read in another way.
    private string? Remark()
    {
        var example = thousandsForm is { } form ? First(form) : First(NumberForm.Comma) ?? First(NumberForm.CommaOrThousands);
        if (whyNotNumeric is not null || example is null)
            return null;
        var reading = thousandsForm is null ? "a decimal comma" : "a separator of thousands";
        return $"In {DataSource.Quote(name)}, {DataSource.Quote(example.Text)} is read with {reading}.";
    }

    private Pass PassForText()
    {
        if (coder is not null)
            return Pass.None;
        coder = new TextCoder();
        return Pass.CodeText;
    }

    private double Code(RowCursor row, int column)
    {
        var mayBeMarked = layout.HasTextMarks && !verbatim && row.IsQuoted(column);
        hasQuotedText |= mayBeMarked;
        var cell = row.Text(column);
        source.CheckCellLength(cell.Length, row.Line, name);
        var isMissing = source.Missing.Matches(cell) || (!verbatim && MissingCodes.IsUsual(cell));
        return isMissing ? double.NaN : coder!.Code(mayBeMarked ? TextMark.Remove(cell) : cell);
    }

    private double Examine(ReadOnlySpan<char> cell, NumberForm form, double value, int decimals, int line)
    {
        source.CheckCellLength(cell.Length, line, name);
        if (source.Missing.Matches(cell))
            return double.NaN;
        if (units is not null && Quantity.Read(cell) is { } quantity)
        {
            form = NumberText.Parse(quantity.Number, out value, out decimals);
            CheckUnit(cell, quantity.Unit, value, line);
            cell = quantity.Number;
        }

        if (form == NumberForm.NotANumber)
            return ParseWord(cell, line);

        firstOfForm[(int)form] ??= new Cell(line, cell.ToString());
        identifiers.Note(cell, form, decimals);
        if (double.IsInfinity(value))
            Reject(new Cell(line, cell.ToString()), WhyNot.Infinite);
        if (form == NumberForm.Whole && firstInexact is null && !NumberText.IsExact(cell, value))
        {
            firstInexact = new Cell(line, cell.ToString());
            identifiers.NoteInexact();
        }

        return source.Missing.Matches(value) ? double.NaN : value;
    }

    private void CheckUnit(ReadOnlySpan<char> cell, string unit, double value, int line)
    {
        if (!source.Missing.Matches(value) && units!.Conflict(cell, unit, value) is { } earlier)
        {
            Reject(new Cell(line, cell.ToString()), $"does not have the same unit as {DataSource.Quote(earlier)}, so the column cannot "
                + "be converted. If one of them stands for a missing value, list it in the option MissingCodes.");
        }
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

    // The option decides, or else the column's own cells, or else the rest of the file.
    private void SettleDecimalMark(Lazy<(char? ForPoints, char? ForCommas)> marksOfFile)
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

        var own = stated ?? (point is not null ? '.' : comma is not null ? ',' : null);
        var withComma = First(NumberForm.CommaOrThousands);
        if (First(NumberForm.PointOrThousands) is { } withPoint)
        {
            // Beside 1,234 in the same column, 1.234 cannot rely on the habits of comma-separated files.
            var mark = own ?? (withComma is null ? marksOfFile.Value.ForPoints : marksOfFile.Value.ForCommas);
            SettleForm(NumberForm.PointOrThousands, withPoint, mark);
        }

        if (withComma is not null)
            SettleForm(NumberForm.CommaOrThousands, withComma, own ?? marksOfFile.Value.ForCommas);
    }

    private void SettleForm(NumberForm form, Cell first, char? mark)
    {
        if (mark == (form == NumberForm.PointOrThousands ? '.' : ','))
            return;

        thousandsForm = form;
        if (mark is null)
        {
            Reject(first, $"could be {first.Text.Remove(first.Text.Length - 4, 1)} or a number with three decimals. "
                + "Set the option DecimalMark to '.' or ','.");
        }
    }

    // Nobody writes one quantity as both 007 and 7, but 1.1 beside 1.10 may be either two codes or one price.
    private void CompareSpelling(ReadOnlySpan<char> cell, double value, int line)
    {
        if (double.IsNaN(value) || !NeedsMoreRows || identifiers.OtherSpelling(cell, value) is not { } other)
            return;

        var place = source.Place(line, name);
        var fact = $"and '{other}' are the same number spelt differently";
        if (IsAllWhole)
        {
            whyNotNumeric = WhyNot.Message(place, cell, $"{fact}, so the column can serve only as an identifier. {WhyNot.Convert}");
            return;
        }

        whyNotLevels = WhyNot.Message(place, cell, $"{fact}. Name the column in the option TextColumns if they are different levels, "
            + "or in the option NumberColumns if they are one.");
    }

    private Cell? First(NumberForm form) => firstOfForm[(int)form];

    private void Reject(Cell cell, string reason) => whyNotNumeric ??= WhyNot.Message(source.Place(cell.Line, name), cell.Text, reason);

    private sealed record Cell(int Line, string Text);
}
