using static Modeling.Tests.Data.Files.Tables;
using static Modeling.Tests.Data.Files.Workbooks;

namespace Modeling.Tests.Data.Files;

public class ExcelTests
{
    [Fact]
    public void AWorkbookFromPandasIsRead() => Assert.Equal(
        "small: 1 -127 100 NaN; medium: 300 NaN 32740 -32767; large: NaN -70000 2147483620 0; single: 1.5 NaN -0.25 3; "
        + "wage: 0.1 1E+300 NaN -2.5; city: 'Zürich' NaN 'Köln' 'Zürich'; note: 'first' 'second' NaN 'first'; "
        + "level: 'low' 'élevé' NaN 'low'; day: '2020-01-31' '2020-02-01 10:30:00' NaN '1999-12-31'",
        Load(Sample("pandas.xlsx")).Show());

    [Theory]
    [InlineData("<c><v>1.234</v></c>", "1.234", null)]
    [InlineData("<c s='2'><v>3</v></c>", "3", null)]
    [InlineData("<c t='b'><v>1</v></c>", "1", null)]
    [InlineData("<c t='inlineStr'><is><r><t> 1</t></r><r><t>2,5</t></r><rPh><t>9</t></rPh></is></c>", "12.5", null)]
    [InlineData("<c><f>1+1</f><v>2</v></c>", "2", null)]
    [InlineData("<c t='str'><f>\"\"</f><v></v></c>", "NaN", null)]
    [InlineData("<c t='e'><v>#N/A</v></c>", "NaN", null)]
    [InlineData("<c t='e'><v>#REF!</v></c>", "'#REF!'", "data, sheet 'Data', row 2, column 'x': '#REF!' is a spreadsheet's error")]
    [InlineData("<c><f>1+1</f><v/></c>", "'=1+1'", "is a formula without a result")]
    [InlineData("<c s='1'><v>43861</v></c>", "'2020-01-31'", "is a date")]
    [InlineData("<c t='d'><v>2020-01-31T00:00:00</v></c>", "'2020-01-31'", "is a date")]
    [InlineData("<c><v>9007199254740993</v></c>", "'9007199254740993'", "has more digits")]
    public void CellsAreRead(string cell, string expected, string? why)
    {
        var table = Load(Make(ColumnX(cell)));
        Assert.Equal(expected, table.Show("x"));
        Assert.Contains(why ?? "numeric", table.Column("x").WhyNotNumeric ?? "numeric");
    }

    [Fact]
    public void MergedCellsRepeatTheirValue() =>
        Assert.Equal("id: 1 1 2 2; t: 2000 2001 2000 2001; y: 1.5 2.25 3.125 4; x: 1 2 3 4", Load(Sample("merged-cells.xlsx")).Show());

    [Fact]
    public void DatesMayCountFrom1904() =>
        Assert.Equal("'2020-01-31'", Load(Make(ColumnX(Number("42399", style: 1)), "date1904='1'")).Show("x"));

    [Fact]
    public void StoredNumbersAreNotTakenForThousands() =>
        Assert.Equal("1.234 1234 1.5", Load(Make(ColumnX(Number("1.234"), Text("1.234"), Text("1,5")))).Show("x"));

    [Fact]
    public void ATableMayLieAnywhereBelowATitle()
    {
        var table = Load(Make($"<row r='2'>{Text("Wages")}</row><row r='4'><c r='B4'/>{Text("a")}{Text("b")}</row>"
            + $"<row r='5'><c r='B5'/>{Number("1")}{Number("2")}</row><row r='1048576'><c r='D1048576'><v>4</v></c></row>"));
        Assert.Equal("a: 1 NaN; b: 2 4", table.Show());
        Assert.Equal([5, 1048576], table.Lines!);
    }

    [Fact]
    public void ASheetIsChosenOnlyIfItIsTheOnlyOneWithData()
    {
        (string, string)[] sheets =
            [("name='Empty'", ""), ("name='Old' state='hidden'", ColumnX(Number("1"))), ("name='Men'", ColumnX(Number("2")))];
        Assert.Equal("2", Load(Make(sheets)).Show("x"));

        var several = Make([.. sheets, ("name='Women'", ColumnX(Number("3")))]);
        Assert.Equal("data: several sheets hold data. Set the option Sheet to one of 'Men', 'Women'.", Refusal(several));
        Assert.Equal("3", Load(several, new() { Sheet = "women" }).Show("x"));
        Assert.Contains("there is no sheet 'Boys'", Refusal(several, new() { Sheet = "Boys" }));
    }

    [Fact]
    public void ASheetOfNotesIsPassedOver()
    {
        var notes = ("name='Read me'", $"<row>{Text("Wages")}</row><row>{Text("From a survey")}</row>");
        Assert.Equal("2", Load(Make([notes, ("name='Men'", ColumnX(Number("2")))])).Show("x"));
        Assert.Equal("Wages: 'From a survey'", Load(Make([notes])).Show());
        Assert.Contains("one of 'Series', 'Men'.",
            Refusal(Make([notes, ("name='Series'", $"<row>{Text("x")}</row><row>{Number("1")}</row>"), ("name='Men'", ColumnX())])));
    }

    [Fact]
    public void DamageIsRefused()
    {
        var altered = Make(ColumnX(Number("12345")));
        altered[altered.AsSpan().IndexOf("12345"u8)]++;
        Assert.Contains("checksum", Refusal(altered));
        Assert.Contains("out of order", Refusal(Make($"<row r='2'>{Text("a")}</row><row r='2'>{Number("1")}</row>")));
        Assert.Contains("not there", Refusal(Make(ColumnX("<c t='s'><v>7</v></c>"))));
        Assert.Contains("nests", Refusal(Make(ColumnX(Repeat("<a>") + Repeat("</a>")))));
        Assert.Contains("not an .xlsx workbook", Refusal(Zip(new() { ["data.csv"] = "x\n1\n" })));

        static string Repeat(string tag) => string.Concat(Enumerable.Repeat(tag, 1000));
    }
}
