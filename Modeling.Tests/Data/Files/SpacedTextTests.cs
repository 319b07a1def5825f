using static Modeling.Tests.Data.Files.Tables;

namespace Modeling.Tests.Data.Files;

/// <summary>Text in columns, as R, NumPy, Fortran and people write it.</summary>
public class SpacedTextTests
{
    [Theory]
    [InlineData("  wage  educ\n  3.10    11\n 13.00     8\n")]
    [InlineData("\uFEFF  wage  educ  \r\n  3.100   11 \r\n\r\n 13.000    8   \r\n")]
    [InlineData("Wages of young men\n\nwage educ\n3.1 11\n13 8\nSource: a survey of 1976\n")]
    [InlineData("# wage educ\n3.1e+00 1.1e+01\n1.3e+01 8.0e+00\n")]
    [InlineData("# Drawn at random, twice\n# wage educ\n3.1 11\n13 8\n# end\n")]
    [InlineData("Source: survey\nYear: 1976\nwage\teduc\n3.1\t11\n13\t8\n")]
    [InlineData("Table 1\n\n wage  educ\n ----  ----\n  3.1    11\n 13.0     8\n")]
    [InlineData("# wage,educ\n3.1,11\n13,8\n")]
    [InlineData("\"wage\" \"educ\"\n\"1\" 3.1 11\n\"2\" 13 8\n")]
    [InlineData("\"wage\" \"educ\"\n\"1\" 3,1 11\n\"2\" 13,0 8\n")]
    [InlineData("  wage educ\n1  3.1   11\n2 13.0    8\n")]
    [InlineData("   wage  educ\n0   3.1    11\n1  13.0     8\n")]
    public void VariationsGiveTheSameTable(string text) => Assert.Equal("wage: 3.1 13; educ: 11 8", Load(text).Show());

    [Theory]
    [InlineData("\"id\" \"wage\"\n1 250\n2 310.5\n", "id: 1 2; wage: 250 310.5")]
    [InlineData("id  wage\n1   250\n2   310\n", "id: 1 2; wage: 250 310")]
    [InlineData("\"x\"\n\"1\" 5\n\"2\" 6\n", "x: 5 6")]
    [InlineData("\"a\" \"b\"\n\"u\" \"x,  y\" \"z\"\n\"v\" \"\" \"w\"\n", "rownames: 'u' 'v'; a: 'x,  y' NaN; b: 'z' 'w'")]
    [InlineData("city       net pay\nNew York   12\nRome       9\n", "city: 'New York' 'Rome'; net pay: 12 9")]
    [InlineData("name   job\nAda    clerk\nBo     nurse\n", "name: 'Ada' 'Bo'; job: 'clerk' 'nurse'")]
    [InlineData("a b\n2 1.5 x\n7 2.5 y\n", "rownames: 2 7; a: 1.5 2.5; b: 'x' 'y'")]
    [InlineData("road\nRoute 66\nRoute 1\n", "road: 'Route 66' 'Route 1'")]
    [InlineData("# of children,age\n1,30\n", "# of children: 1; age: 30")]
    public void AwkwardShapesAreRead(string text, string expected) => Assert.Equal(expected, Load(text).Show());

    [Theory]
    [InlineData("                  t   y\n2020-01-01 16:00:00 1.5\n")]
    [InlineData("                    t    y\n0 2020-01-01 16:00:00  1.5\n")]
    [InlineData("\"t\" \"y\"\n2020-01-01 16:00:00 1.5\n")]
    [InlineData("\"t\" \"y\"\n\"1\" 2020-01-01 16:00:00 1.5\n")]
    public void ATimestampUnderOneNameIsOneCell(string text) => Assert.Equal("t: '2020-01-01 16:00:00'; y: 1.5", Load(text).Show());

    [Theory]
    [InlineData("d t y\n2020-01-01 16:00 1.5\n")]
    [InlineData("           d     t   y\n1 2020-01-01 16:00 1.5\n")]
    [InlineData("\"d\" \"t\" \"y\"\n\"1\" 2020-01-01 \"16:00\" 1.5\n")]
    public void ADateAndATimeUnderTwoNamesAreTwoCells(string text) =>
        Assert.Equal("d: '2020-01-01'; t: '16:00'; y: 1.5", Load(text).Show());

    [Theory]
    [InlineData(
        "id                t   y\n 1 2020-01-01 16:00 1.5\n 2              NaN 2.5\n",
        "id: 1 2; t: '2020-01-01 16:00' NaN; y: 1.5 2.5")]
    [InlineData("\"id\" \"t\"\n1 2020-01-01 16:00\n", "id: 1; t: '2020-01-01 16:00'")]
    [InlineData("           d    y\n0 2019-10-31  1.5\n1 2019-11-30  2.5\n", "d: '2019-10-31' '2019-11-30'; y: 1.5 2.5")]
    [InlineData("       c y\nSan Jose 1\nSan Remo 2\n", "c: 'San Jose' 'San Remo'; y: 1 2")]
    [InlineData("               t        c y\n2020-01-01 16:00 San Jose 1\n", "t: '2020-01-01 16:00'; c: 'San Jose'; y: 1")]
    public void TheFirstWordsFindTheirOwnColumn(string text, string expected) => Assert.Equal(expected, Load(text).Show());

    [Theory]
    [InlineData("       city   y\n   New York 1.5\nLos Angeles 2.0\n", "")]
    [InlineData("         city   y\n1    New York 1.5\n2 Los Angeles 2.0\n", "")]
    [InlineData(" id        city   y\n  1    New York 1.5\n  2 Los Angeles 2.0\n", "id: 1 2; ")]
    [InlineData("\uFEFFid        city   y\r\n 1    New York 1.5\r\n 2 Los Angeles 2.0\r\n", "id: 1 2; ")]
    [InlineData(
        "           d         city    y\n0 2020-01-01     New York  1.5\n1 2020-01-02  Los Angeles  2.0\n",
        "d: '2020-01-01' '2020-01-02'; ")]
    public void CellsEndWhereTheirNamesDo(string text, string before) =>
        Assert.Equal($"{before}city: 'New York' 'Los Angeles'; y: 1.5 2", Load(text).Show());

    [Fact]
    public void RowNumbersMayGrowLongerBelowTheSample()
    {
        var rows = Enumerable.Range(0, 1200).Select(row => $"{row,-4} New York {row % 7}\n");
        var table = Load("         city y\n" + string.Concat(rows));
        Assert.Equal(["New York"], table.Column("city").Labels!.Values);
        Assert.Equal(Enumerable.Range(0, 1200).Select(row => row % 7.0), table.Column("y").Values[..table.RowCount]);
    }

    [Fact]
    public void TimestampsStayWholeThroughALongFile()
    {
        string[] times = [.. Enumerable.Range(0, 5000).Select(minute => TypedColumn.Spell(new DateTime(2020, 1, 1).AddMinutes(minute)))];
        var table = Load("t y\n" + string.Concat(times.Select((time, row) => $"{time} {row}\n")));
        Assert.Equal(string.Join(' ', times.Select(time => $"'{time}'")), table.Show("t"));
    }

    [Fact]
    public void ANameThatCouldBelongToEitherOfTwoColumnsIsAskedAbout()
    {
        const string Stamped = "a b y\n1 2020-01-01 16:00 1.5\n";
        Assert.Contains("HeaderLine to 0 and FirstLine to 2", Refusal(Stamped));
        Assert.Equal("1.5", Load(Stamped, new() { HeaderLine = 0, FirstLine = 2 }).Show("column4"));

        const string Indexed = "      y\nid     \n1   1.5\n2   2.5\n";
        Assert.Contains("'id' could name the values below it, or the labels", Refusal(Indexed));
        Assert.Equal("y: 1.5 2.5", Load(Indexed, new() { HeaderLine = 1, FirstLine = 3 }).Show());
    }

    [Theory]
    [InlineData(" ")]
    [InlineData(",")]
    [InlineData("\t")]
    public void RsBackslashesEscapeQuotes(string separator)
    {
        var text = """
            "job"|"wage"
            "1"|"say \"hi\""|1.5
            "2"|"5\" disk"|2
            "3"|"a\b"|3
            """;
        Assert.Equal("""job: 'say "hi"' '5" disk' 'a\b'; wage: 1.5 2 3""", Load(text.Replace("|", separator)).Show());
    }

    [Fact]
    public void ABackslashMayEndACellOfCsv() => Assert.Equal(@"path: 'C:\data\' 'D:\'; x: 1 2", Load("""
        path,x
        "C:\data\",1
        "D:\",2
        """).Show());

    [Fact]
    public void WithoutAHeaderTheOptionIsNeeded()
    {
        const string Text = "     3.1      11\n      13       8\n";
        Assert.Contains("HeaderLine", Refusal(Text));
        Assert.Equal("column1: 3.1 13; column2: 11 8", Load(Text, new() { HeaderLine = 0 }).Show());
        Assert.Equal("column1: 3.1 13; column2: 11 8", Load("# three lines of numbers\n" + Text, new() { HeaderLine = 0 }).Show());
    }

    [Fact]
    public void CellsThatCouldBeThousandsAreAskedAbout()
    {
        const string Text = "id wage\n1 250\n2 310\n";
        Assert.Contains("line 2: '1 250' could be 2 cells, or one number", Refusal(Text));
        Assert.Equal("id: 1 2; wage: 250 310", Load(Text, new() { Separator = ' ' }).Show());
        Assert.Equal("id wage: 1250 2310", Load(Text, new() { Separator = ';' }).Show());
    }

    [Fact]
    public void ABlankCellIsNeverClosedUp()
    {
        Assert.Contains("line 3, column 'c': the row has 2 cells", Refusal(" a  b  c\n 1  2  3\n 4     6\n 7  8  9\n"));
        Assert.Equal("a: 1 4; b: 2 NaN; c: 3 6", Load("a b c\n1 2 3\n4  6\n", new() { Separator = ' ' }).Show());
    }
}
