using static Modeling.Tests.Data.Files.Tables;
using static Modeling.Tests.Data.Files.Workbooks;

namespace Modeling.Tests.Data.Files;

/// <summary>Totals, notes and sources below a table.</summary>
public class FooterTests
{
    private const string States = "state,pop,rate\nA,5,0.5\nB,1,0.25\nC,7,0.5\n";

    [Theory]
    [InlineData("Source: census")]
    [InlineData("Source: census,,")]
    [InlineData("Quelle:,Statistisches Bundesamt,")]
    [InlineData("資料：国勢調査,,")]
    [InlineData("\n* provisional,,\n(a) Estimates,,\nAll rights reserved,,")]
    [InlineData("__________\n© Statistics Office 2024")]
    [InlineData(",,\n,,\nData from database: World Development Indicators,,\nLast Updated: 06/28/2024,,")]
    [InlineData("Figures may not add up because they were rounded,,")]
    [InlineData("Source: census, 2020, table 3, part 2")]
    [InlineData("# written by a script")]
    public void NotesAreLeftOut(string notes) => Assert.Equal(Load(States).Show(), Load(States + notes).Show());

    [Theory]
    [InlineData("Samanlagt,13,0.4", "totals")]
    [InlineData("Whole country,13,\n\nSource: census,,", "totals")]
    [InlineData(",13,1.25", "totals")]
    [InlineData("Insgesamt,99,0.1", "totals")]
    [InlineData("Total,13,1.25\nShare,1,1", "totals")]
    [InlineData("Fonte Istat,,", "a note")]
    [InlineData("Source,Census,", "a note")]
    [InlineData("\nUpdated,2024,", "a note")]
    [InlineData("\nNotes,,", "a note")]
    [InlineData("Notes,,\n* provisional,,", "a note")]
    [InlineData("Source: census,2020,3", "a note")]
    public void ADoubtfulRowIsRefusedWithTheLineToStopAt(string foot, string doubt)
    {
        Assert.Matches($"{doubt}.* Set the option LastLine to 4 to leave it out", Refusal(States + foot));
        Assert.Equal(3, Load(States + foot, new() { LastLine = 4 }).RowCount);
    }

    [Theory]
    [InlineData("year,x\n2020,5\n2021,6\nMoyenne,5.5\n")]
    [InlineData("id;x\na;1.200\nb;954\nalle;2.154\nQuelle: Amt\nStand: 2020")]
    [InlineData("id,x\na,1204.6\nb,950.3\nc,77.4\nall,2232.4\n")]
    [InlineData("x,y\n1,20\n5,30\n2,45\n8,95\n")]
    [InlineData("firm,year,x,y\na,2020,10.5,12\nb,2020,20.5,30\nc,2020,33,19\nKeskiarvo,2020,21.33,20.3\n")]
    [InlineData("firm,x\na,10.5\nb,\nc,20.5\nd,33\n\n,21.33333333\n")]
    public void TotalsAreKnownByTheirShape(string text) => Assert.Contains("looks like a row of totals", Refusal(text));

    [Theory]
    [InlineData("id,x\na,1\nb,2\nc,3\n")]
    [InlineData("id,x\na,1\nb,2\nc,\n")]
    [InlineData("id,x\nChad,\nPeru,2\nNew Zealand,\n")]
    [InlineData("id,x\nChad,1\nPeru,2\nNew Zealand,NA\n")]
    [InlineData("film,x\nAlien,1\nHeat,2\nStar Wars: A New Hope,5\n")]
    [InlineData("film,x\nAlien: Covenant,1\nHeat,2\nTron: Legacy,\n")]
    [InlineData("sex,x\nTotal,3\nMen,1\nTotal,4\n")]
    [InlineData("currency,x\nUSD,1\nEUR,2\nALL,9\n")]
    [InlineData("id,x\n1,5\n2,6\n3A,7\n")]
    public void ALastRowThatIsAnObservationIsKept(string text) => Assert.Equal(3, Load(text).RowCount);

    [Theory]
    [InlineData("id,year,x\na,2021,1\nb,2021,2\nc,2021,3\nd,2021,2\n")]
    [InlineData("id,x\na,101.25\nb,101.75\nc,101.5\nd,101.5\n")]
    public void ALastRowThatIsAverageByChanceIsKept(string text) => Assert.Equal(4, Load(text).RowCount);

    [Fact]
    public void TheFootOfALongTableIsJudgedWhateverIsRead()
    {
        var rows = Enumerable.Range(0, 5000).Select(i => $"town{i},{i % 97},{i % 2}\n");
        var table = "name,pop,coastal\n" + string.Concat(rows);
        var total = $"everywhere,{Enumerable.Range(0, 5000).Sum(i => i % 97)},\n";
        const string Note = "Source: census,,\n";
        LoadOptions[] ways = [new(), new() { Columns = ["coastal"] }, new() { Share = new(0, 2, null) }, new() { Share = new(1, 2, null) }];
        foreach (var options in ways)
        {
            Assert.Contains("LastLine to 5001", Refusal(table + total + Note, options));
            Assert.Equal(Load(table, options).Show(), Load(table + Note + string.Concat(Enumerable.Repeat(",,\n", 3000)), options).Show());
        }
    }

    [Fact]
    public void NotesAndBlankLinesDoNotCountTowardsTheLimitOnCells()
    {
        const string Noted = States + "\n\nSource: census\n";
        Assert.Equal(Load(States).Show(), Load(Noted, new() { MaxCells = 9 }).Show());
        Assert.Contains("MaxCells", Refusal(Noted, new() { MaxCells = 8 }));
    }

    [Fact]
    public void ThreadsReportTheFirstBadCellUnlessTheShapeIsBad()
    {
        // Enough cells for each column to have a thread.
        var lines = Enumerable.Repeat("1,2", 300_000).Prepend("a,b").ToArray();
        var options = new LoadOptions { MaxCellLength = 5 };
        lines[200_000] = "1,1234567";
        lines[200_001] = "1234567,2";
        Assert.Contains("line 200001, column 'b'", Refusal(string.Join('\n', lines), options));

        lines[250_000] = "1";
        Assert.Contains("line 250001, column 'b': the row has 1 cell", Refusal(string.Join('\n', lines), options));
    }

    [Fact]
    public void ASheetFollowsTheSameRules()
    {
        static string Row(string label, string number) => $"<row>{Text(label)}{Number(number)}</row>";
        var table = $"<row>{Text("state")}{Text("pop")}</row>" + Row("A", "5") + Row("B", "1") + Row("C", "7");
        var note = $"<row/><row>{Text("Source: census")}</row>";
        Assert.Equal("state: 'A' 'B' 'C'; pop: 5 1 7", Load(Make(table + note)).Show());
        Assert.Contains("row 5, column 'state': 'Kokku' looks like a row of totals", Refusal(Make(table + Row("Kokku", "13") + note)));
    }
}
