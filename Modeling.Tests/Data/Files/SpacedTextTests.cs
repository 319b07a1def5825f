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
