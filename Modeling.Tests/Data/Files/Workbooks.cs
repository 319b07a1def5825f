using System.IO.Compression;

namespace Modeling.Tests.Data.Files;

/// <summary>Writes small workbooks from the XML of their rows. Style 1 is a date, and style 2 a number with a quoted unit.</summary>
internal static class Workbooks
{
    private const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
    private const string Package = "http://schemas.openxmlformats.org/package/2006";
    private const string Relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const string ContentType = "application/vnd.openxmlformats-officedocument.spreadsheetml";

    public static string Text(string text) => $"<c t='inlineStr'><is><t>{text}</t></is></c>";

    public static string Number(string number, int style = 0) => $"<c s='{style}'><v>{number}</v></c>";

    /// <summary>The rows of a column called x, next to one of ones.</summary>
    public static string ColumnX(params string[] cells) =>
        $"<row>{Text("one")}{Text("x")}</row>" + string.Concat(cells.Select(cell => $"<row>{Number("1")}{cell}</row>"));

    public static byte[] Make(string rows, string properties = "") => Make([("name='Data'", rows)], properties);

    public static byte[] Make((string Attributes, string Rows)[] sheets, string properties = "")
    {
        var parts = new Dictionary<string, string>
        {
            ["[Content_Types].xml"] = $"<Types xmlns='{Package}/content-types'>"
                + "<Default Extension='rels' ContentType='application/vnd.openxmlformats-package.relationships+xml'/>"
                + $"<Default Extension='xml' ContentType='{ContentType}.worksheet+xml'/>"
                + $"<Override PartName='/xl/workbook.xml' ContentType='{ContentType}.sheet.main+xml'/>"
                + $"<Override PartName='/xl/styles.xml' ContentType='{ContentType}.styles+xml'/></Types>",
            ["_rels/.rels"] = Links(Link("book", "officeDocument", "xl/workbook.xml")),
            ["xl/_rels/workbook.xml.rels"] =
                Links(Link("styles", "styles", "styles.xml") + Each(i => Link($"s{i}", "worksheet", $"sheet{i}.xml"))),
            ["xl/workbook.xml"] = $"<workbook {Main} xmlns:r='{Relationships}'><workbookPr {properties}/><sheets>"
                + Each(i => $"<sheet {sheets[i].Attributes} sheetId='{i + 1}' r:id='s{i}'/>") + "</sheets></workbook>",
            ["xl/styles.xml"] = $"<styleSheet {Main}><numFmts><numFmt numFmtId='164' formatCode='[Red]0.0 \"days\"'/></numFmts>"
                + "<cellXfs><xf numFmtId='0'/><xf numFmtId='14'/><xf numFmtId='164'/></cellXfs></styleSheet>",
        };
        for (var i = 0; i < sheets.Length; i++)
            parts[$"xl/sheet{i}.xml"] = $"<worksheet {Main}><sheetData>{sheets[i].Rows}</sheetData></worksheet>";
        return Zip(parts);

        string Each(Func<int, string> element) => string.Concat(Enumerable.Range(0, sheets.Length).Select(element));
    }

    public static byte[] Zip(Dictionary<string, string> parts)
    {
        var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, contents) in parts)
            {
                var entry = archive.CreateEntry(name, CompressionLevel.NoCompression);
                entry.LastWriteTime = new DateTime(2020, 1, 1);
                using var writer = new StreamWriter(entry.Open());
                writer.Write(contents);
            }
        }

        return bytes.ToArray();
    }

    private static string Links(string links) => $"<Relationships xmlns='{Package}/relationships'>{links}</Relationships>";

    private static string Link(string id, string type, string target) =>
        $"<Relationship Id='{id}' Type='{Relationships}/{type}' Target='{target}'/>";
}
