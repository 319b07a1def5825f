using static Modeling.Tests.Data.Files.Tables;

namespace Modeling.Tests.Data.Files;

public class CsvLayoutTests
{
    private const string Clean = "id: 'a' 'b' 'c'; wage: 12.5 NaN -0.25; income: 1234567 950 12000";

    [Theory]
    [InlineData("id,wage,income\na,12.5,1234567\nb,,950\nc,-0.25,12000\n")]
    [InlineData("id,wage,income\r\na,12.5,1234567\rb,NA,950\nc,-0.25,12000")]
    [InlineData("id\twage\tincome\na\t12.5\t1234567\nb\t.\t950\nc\t-.25\t1.2e4\n")]
    [InlineData("id|wage|income\na|12.5|1234567\nb|NaN|950\nc|\u22120.25|+12000\n\u001A")]
    [InlineData("id;wage;income\na;12,5;1.234.567\nb;;950\nc;-0,25;12.000\n")]
    [InlineData("sep=;\nid;wage;income\na;12,5;1\u00A0234\u00A0567\nb;;950\nc;-0,25;12 000\n")]
    [InlineData("id,wage,income\na,\"12,5\",1'234'567\nb,.a,950\nc,\"-0,25\",12'000\n")]
    [InlineData("\"id\",\"wage\",\"income\"\n\"a\",\"12.5\",\"1,234,567\"\n\"b\",\"\",\"950\"\n\"c\",\"-0.25\",\"12,000\"\n")]
    [InlineData(" id , wage ,income\n a , \"12.5\" , 1234567\nb,  ,950\n\" c \",-0.25\t,12000 \n")]
    [InlineData("\n\nid,wage,income\n\na,12.5,1234567\n,,\nb,,950\n   \nc,-0.25,12000\n\n\n")]
    [InlineData("Wages\nid,wage,income\na,12.5,1234567\nb,,950\nc,-0.25,12000\n")]
    [InlineData("Wages, 1990\nid,wage,income\na,12.5,1234567\nb,,950\nc,-0.25,12000\n")]
    [InlineData("Wages, men, all states\n\nid,wage,income\na,12.5,1234567\nb,,950\nc,-0.25,12000\n")]
    [InlineData("Wages, men, all states, in dollars\nid,wage,income\na,12.5,1234567\nb,,950\nc,-0.25,12000\n")]
    [InlineData("Wages,,\nSource:,a survey,\nid,wage,income\na,12.5,1234567\nb,,950\nc,-0.25,12000\n")]
    [InlineData("Wages, men\nid;wage;income\na;12,5;1234567\nb;;950\nc;-0,25;12000\n")]
    [InlineData("# one, two, three\n# 5\" wide\nid,wage,income\na,12.5,1234567\nb,,950\nc,-0.25,12000\n")]
    [InlineData("\"\",\"id\",\"wage\",\"income\"\n\"1\",\"a\",12.5,1234567\n\"2\",\"b\",NA,950\n\"3\",\"c\",-0.25,12000\n")]
    [InlineData("\"id\",\"wage\",\"income\"\n\"1\",\"a\",12.5,1234567\n\"2\",\"b\",NA,950\n\"3\",\"c\",-0.25,12000\n")]
    [InlineData("id\twage\tincome\n1\ta\t12.5\t1234567\n2\tb\tNA\t950\n3\tc\t-0.25\t12000\n")]
    [InlineData("\"id\" \"wage\" \"income\"\n\"1\" \"a\" 12.5 1234567\n\"2\" \"b\" NA 950\n\"3\" \"c\" -0.25 12000\n")]
    [InlineData("id wage income\na 12.5 1234567\nb . 950\nc -0.25 12000\n")]
    [InlineData(",id,wage,income\n0,a,12.5,1234567\n1,b,,950\n2,c,-0.25,12000\n")]
    [InlineData("id,wage,income,\na,12.5,1234567,\nb,,950,\nc,-0.25,12000,\n")]
    [InlineData("id,wage,income\na,12.5,1234567,\nb,,950,\nc,-0.25,12000,\n")]
    [InlineData("id,wage,income,\na,12.5,1234567\nb,,950\nc,-0.25,12000\n")]
    [InlineData("id,wage,income,id\na,12.5,1234567,a\nb,,950,b\nc,-0.25,12000,c\n")]
    public void VariationsGiveTheCleanTable(string text) => Assert.Equal(Clean, Load(text).Show());

    [Theory]
    [InlineData("x\n1\n2\n", "x: 1 2")]
    [InlineData("x\n1,5\n2,5\n", "x: 1.5 2.5")]
    [InlineData("x\n1\n\"\"\nNA\n", "x: 1 NaN")]
    [InlineData("Title\n\nx\n1\n2\n", "x: 1 2")]
    [InlineData("Wages, 1990\nx\n1\n2\n", "x: 1 2")]
    [InlineData("a,b\nx,y\nz,w\n", "a: 'x' 'z'; b: 'y' 'w'")]
    [InlineData("a,b,c\r\r\nx,y,\r\r\nz,w,1\r\r\nv,u,2\r\r\n", "a: 'x' 'z' 'v'; b: 'y' 'w' 'u'; c: NaN 1 2")]
    [InlineData("#id,x\n1,2\n3,4\n", "#id: 1 3; x: 2 4")]
    [InlineData("#,x,y,z\n1,,,2\n2,0.5,1,3\n", "#: 1 2; x: NaN 0.5; y: NaN 1; z: 2 3")]
    [InlineData("x,\"a;b\"\n1,\"c;d\"\n", "x: 1; a;b: 'c;d'")]
    [InlineData("net pay\n1 200\n35 000\n", "net pay: 1200 35000")]
    [InlineData("full name\nAda King\nJohn Venn\n", "full name: 'Ada King' 'John Venn'")]
    [InlineData(",x\nOhio,1.5\nUtah,2\n", "rownames: 'Ohio' 'Utah'; x: 1.5 2")]
    [InlineData("\"x\"\t\"y\"\n\"Ohio\"\t1\t2\n\"Utah\"\t3\t4\n", "rownames: 'Ohio' 'Utah'; x: 1 3; y: 2 4")]
    [InlineData("country,2019,2020\nUK,1,2\n", "country: 'UK'; 2019: 1; 2020: 2")]
    [InlineData("Source,Bank,\n\nUpdated,2024-06-28,\n\nname,code,2021,2022,\nA,a,,1.5,\n", "name: 'A'; code: 'a'; 2021: NaN; 2022: 1.5")]
    [InlineData("Source,Bank,\n\nname,2021,2022\nA,1,2\nB,3,4\n", "name: 'A' 'B'; 2021: 1 3; 2022: 2 4")]
    [InlineData("a,,c\n1,2,3\n", "a: 1; column2: 2; c: 3")]
    [InlineData("x,x,x_1\n1,2,3\n", "x_2: 1; x_3: 2; x_1: 3")]
    [InlineData("wage, $;hours, weekly\n1,5;2,5\n", "wage, $: 1.5; hours, weekly: 2.5")]
    [InlineData("h,x\n5'10\",1\n6',2\n5'2\",3\n", "h: '5'10\"' '6'' '5'2\"'; x: 1 2 3")]
    [InlineData("s,x\n\"a,\"\"b\"\"\r\nc\",1\n\"A\" grade,2\n", "s: 'a,\"b\"\nc' '\"A\" grade'; x: 1 2")]
    public void AwkwardShapesAreRead(string text, string expected) => Assert.Equal(expected, Load(text).Show());

    [Theory]
    [InlineData("a,b,c\n1,2,3\n4,5\n6,7,8\n", "data, line 3, column 'c': the row has 2 cells, but the header in line 1 has 3")]
    [InlineData("a,b\n1,2\n1,234,5\n3,4\n", "data, line 3, column 3: the row has 3 cells")]
    [InlineData("a,b\n1,2\n1,234,\n3,4\n", "data, line 3, column 3: the row has 3 cells")]
    [InlineData("a,b\n1,5,3\n2,5,4\n", "data, line 2, column 3")]
    [InlineData("a,b\n1,2,\n1,234,5\n3,4,\n", "data, line 3, column 3")]
    [InlineData("a,b,c\n1,2\n3,4\n", "data, line 2, column 'c'")]
    [InlineData("a,b\n1,\"x\n2,y\n", "data, line 2, column 2: '\"x 2,y' opens a quote")]
    [InlineData("a,b\n1,\"x\n2,\"y\"\n", "opens a quote")]
    [InlineData("a,b\n1,2\n3,\"4", "data, line 3, column 2")]
    [InlineData("1.5,2\n3,4\n", "HeaderLine")]
    [InlineData("a,b\n", "no data below the header in line 1")]
    [InlineData("#\n", "no data below the header in line 1")]
    [InlineData("\n \n", "there are no data")]
    [InlineData("", "the file is empty")]
    [InlineData("id,x\na,1\nb,2\nTotal,3\n", "line 4, column 'id': 'Total' looks like a row of totals. Set the option LastLine to 3")]
    [InlineData("id,x\na,1\nb,2\nc\n", "LastLine")]
    public void BrokenShapesAreRefused(string text, string expected) => Assert.Contains(expected, Refusal(text));

    [Fact]
    public void OptionsSettleTheLayout()
    {
        Assert.Equal("column1: 1.5 3; column2: 2 4", Load("1.5,2\n3,4\n", new() { HeaderLine = 0 }).Show());
        Assert.Equal("a: 1; b: 2", Load("x,y\na,b\n1,2\nnote\n", new() { HeaderLine = 2, LastLine = 3 }).Show());
        Assert.Equal("a: 'x y'; b: 2", Load("a b\n\"x y\" 2\n", new() { Separator = ' ' }).Show());
        Assert.Equal(3, Load("id,x\na,1\nb,2\nTotal,3\n", new() { LastLine = 4 }).RowCount);
        Assert.Contains("line 9: the option HeaderLine", Refusal("a,b\n1,2\n", new() { HeaderLine = 9 }));
        Assert.Contains("DecimalMark is ';'", Refusal("a\n1\n", new() { DecimalMark = ';' }));
    }

    [Fact]
    public void ARowOfUnitsPointsToTheOptionThatSkipsIt()
    {
        const string Text = "wage,hours\nUSD,weekly\n\n1.5,40\n2,35\n";
        Assert.EndsWith("set the option FirstLine to 4.", Load(Text).Column("wage").WhyNotNumeric);
        Assert.Equal("wage: 1.5 2; hours: 40 35", Load(Text, new() { FirstLine = 4 }).Show());
        Assert.Equal("column1: 1; column2: 2", Load("A title\n1;2\n", new() { HeaderLine = 0, FirstLine = 2 }).Show());
        Assert.Contains("no data from line 9 on", Refusal(Text, new() { FirstLine = 9 }));
        Assert.Contains("line 1: these seem to be the column names", Refusal(Text, new() { FirstLine = 1 }));
    }

    [Fact]
    public void LinesCountTitlesBlankRowsAndBreaksInsideCells() =>
        Assert.Equal([3, 6, 7], Load("Title\r\ns,x\r\n\"two\r\nlines\",1\r\n\r\nb,2\rc,3").Lines!);

    [Fact]
    public void ALargeFileKeepsEveryCellAndLine()
    {
        const int Rows = 130_000;
        var rows = Enumerable.Range(0, Rows).Select(i => $"{i},\"a,\"\"{i % 7}\",{i % 3}\" tall,{(i == Rows - 1 ? "late" : "01")}\r\n");
        var text = "i,quoted,stray,word\r\n" + string.Concat(rows);
        var table = Load(text);

        Assert.Equal(Enumerable.Range(2, Rows), table.Lines!);
        Assert.Equal(Enumerable.Range(0, Rows).Select(i => (double)i), table.Column("i").Values[..Rows]);
        Assert.Equal(Enumerable.Range(0, 7).Select(i => $"a,\"{i}"), table.Column("quoted").Labels!.Values);
        Assert.Equal(["0\" tall", "1\" tall", "2\" tall"], table.Column("stray").Labels!.Values);
        Assert.Equal(["01", "late"], table.Column("word").Labels!.Values);
        Assert.Contains($"line {Rows + 2}, column 'quoted'", Refusal(text + "1\r\n"));
    }
}
