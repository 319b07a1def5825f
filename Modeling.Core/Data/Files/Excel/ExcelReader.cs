using System.Xml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Spreadsheet;

namespace Modeling;

/// <summary>Reads one worksheet of an .xlsx workbook.</summary>
internal static class ExcelReader
{
    public static Table Read(Stream stream, DataSource source)
    {
        var (sheet, grid) = ReadSheet(stream, source);
        return GridReader.Read(grid, sheet).Noting("Read as an Excel workbook.");
    }

    private static (DataSource Sheet, Grid Grid) ReadSheet(Stream stream, DataSource source)
    {
        try
        {
            WorkbookArchive.Check(stream, source);
            using var document = SpreadsheetDocument.Open(stream, isEditable: false);
            var workbook = document.WorkbookPart ?? throw source.Damaged("Excel", "it has no workbook");
            var values = new CellValueReader(workbook);
            var (name, part) = Choose(workbook, source);
            var sheet = source with { Name = $"{source.Name}, sheet {DataSource.Quote(name)}" };
            return (sheet, SheetCells.Read(part, values, sheet));
        }
        catch (Exception e) when (e is InvalidDataException or XmlException or OpenXmlPackageException or FormatException
            or OverflowException or ArgumentException or InvalidOperationException or NotSupportedException
            or EndOfStreamException)
        {
            throw source.Damaged("Excel", e.Message, e);
        }
    }

    private static (string Name, WorksheetPart Part) Choose(WorkbookPart workbook, DataSource source)
    {
        var all = new List<(string Name, WorksheetPart Part, bool IsVisible)>();
        foreach (var sheet in workbook.Workbook?.Sheets?.Elements<Sheet>() ?? [])
        {
            if (workbook.GetPartById(sheet.Id?.Value ?? "") is WorksheetPart part)
                all.Add((sheet.Name?.Value ?? "", part, sheet.State is null || sheet.State.Value == SheetStateValues.Visible));
        }

        var wanted = source.Options.Sheet;
        var candidates = all.FindAll(sheet => wanted is null
            ? sheet.IsVisible && HasCells(sheet.Part)
            : sheet.Name.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase));
        if (candidates.Count > 1 && wanted is null && candidates.FindAll(sheet => !IsProse(sheet.Part)) is [_, ..] tables)
            candidates = tables;
        if (candidates is [var only])
            return (only.Name, only.Part);

        var cause = wanted is not null ? $"there is no sheet {DataSource.Quote(wanted)}"
            : candidates.Count == 0 ? "no visible sheet holds data"
            : "several sheets hold data";
        var names = (candidates.Count == 0 ? all : candidates).Select(sheet => DataSource.Quote(sheet.Name));
        throw source.Error($"{cause}. Set the option Sheet to one of {string.Join(", ", names)}.");
    }

    private static bool HasCells(WorksheetPart sheet) => PartElements.Of<Cell>(sheet).Any(IsFilled);

    // A cover or a page of notes has one piece of text in a row, and no numbers.
    private static bool IsProse(WorksheetPart sheet) => PartElements.Of<Row>(sheet)
        .All(row => row.Elements<Cell>().Where(IsFilled).ToList() is [] or [{ DataType.InnerText: "s" or "inlineStr" }]);

    private static bool IsFilled(Cell cell) => cell.CellValue is not null || cell.InlineString is not null || cell.CellFormula is not null;
}
