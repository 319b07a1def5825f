using System.Globalization;
using System.Xml;
using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Spreadsheet;

namespace Modeling;

/// <summary>Finds what a cell holds, by way of the workbook's shared strings and number formats.</summary>
internal sealed class CellValueReader
{
    private const int DaysFrom1900To1904 = 1462;
    private const int FirstDayOfYear10000 = 2_958_466;

    private readonly string[] sharedStrings;
    private readonly bool[] styleIsDate;
    private readonly int epoch;

    public CellValueReader(WorkbookPart workbook)
    {
        sharedStrings = workbook.SharedStringTablePart is { } part ? [.. PartElements.Of<SharedStringItem>(part).Select(PlainText)] : [];
        epoch = workbook.Workbook?.WorkbookProperties?.Date1904?.Value == true ? DaysFrom1900To1904 : 0;

        var styles = workbook.WorkbookStylesPart?.Stylesheet;
        var custom = new Dictionary<uint, bool>();
        foreach (var format in styles?.NumberingFormats?.Elements<NumberingFormat>() ?? [])
            custom[format.NumberFormatId?.Value ?? 0] = ShowsDate(format.FormatCode?.Value ?? "");
        var formats = styles?.CellFormats?.Elements<CellFormat>().Select(style => style.NumberFormatId?.Value ?? 0) ?? [];
        styleIsDate = [.. formats.Select(id => custom.GetValueOrDefault(id, IsBuiltInDate(id)))];
    }

    /// <summary>The cell's text, or null and its number. Errors such as #REF! and dates are text.</summary>
    public (string? Text, double Number) Read(Cell cell)
    {
        var stored = cell.CellValue?.Text ?? "";
        return cell.DataType?.InnerText switch
        {
            "inlineStr" when cell.InlineString is { } inline => (PlainText(inline), 0),
            "str" when cell.CellValue is not null => (stored, 0),
            _ when stored.Length == 0 => (cell.CellFormula is { } formula ? $"={formula.Text}" : "", 0),
            "s" => (sharedStrings.ElementAtOrDefault(int.Parse(stored, CultureInfo.InvariantCulture))
                ?? throw new InvalidDataException($"cell {cell.CellReference} refers to text that is not there"), 0),
            "b" => (stored is "1" or "true" ? "TRUE" : "FALSE", 0),
            "d" => (stored.Replace("T00:00:00", "").Replace('T', ' '), 0),
            null or "n" => ReadNumber(stored, styleIsDate.ElementAtOrDefault((int)(cell.StyleIndex?.Value ?? 0))),
            _ => (stored, 0),
        };
    }

    private static bool IsBuiltInDate(uint format) =>
        format is (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 45 and <= 47) or (>= 50 and <= 58);

    // Letters in quotes, in brackets or after an escape are shown as they are.
    private static bool ShowsDate(string format)
    {
        for (var at = 0; at < format.Length; at++)
        {
            if (format[at] is '"' or '[')
                at = Math.Max(at, format.IndexOf(format[at] == '[' ? ']' : '"', at + 1));
            else if (format[at] is '\\' or '_' or '*')
                at++;
            else if (char.ToLowerInvariant(format[at]) is 'y' or 'm' or 'd' or 'h' or 's')
                return true;
        }

        return false;
    }

    // Phonetic guides are left out. Control characters are stored as _x000D_ and the like.
    private static string PlainText(OpenXmlElement item)
    {
        var text = string.Concat(item.Descendants<Text>().Where(run => run.Parent is not PhoneticRun).Select(run => run.Text));
        return text.Contains("_x00", StringComparison.Ordinal) ? XmlConvert.DecodeName(text).ReplaceLineEndings("\n") : text;
    }

    private (string? Text, double Number) ReadNumber(string stored, bool isDate)
    {
        // What a double cannot hold is passed on as written, for the rules of the grid to refuse.
        var form = NumberText.Parse(stored, out var number);
        if (!double.IsFinite(number) || (form == NumberForm.Whole && !NumberText.IsExact(stored, number)))
            return (stored, 0);
        if (!isDate || number < 0 || number + epoch >= FirstDayOfYear10000 - 1)
            return (null, number);

        // Excel counts a 29 February 1900 that never was.
        var time = DateTime.FromOADate(number + epoch + (number + epoch < 60 ? 1 : 0));
        return (number < 1 ? time.ToString("HH:mm:ss.FFF", CultureInfo.InvariantCulture) : TypedColumn.Spell(time), 0);
    }
}
