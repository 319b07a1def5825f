using System.Data;
using System.Text;
using static Modeling.Tests.Data.Files.Tables;

namespace Modeling.Tests.Data.Files;

public class ColumnChoiceTests
{
    [Theory]
    [InlineData("pandas-114.dta")]
    [InlineData("pandas-119.dta")]
    [InlineData("pandas.xlsx")]
    [InlineData("duckdb-types.parquet")]
    [InlineData("pyarrow-types.parquet")]
    [InlineData("pyarrow-year-index.parquet")]
    public void EachColumnAloneIsAsItIsAmongTheOthers(string sample) => AssertEachAlone(Sample(sample));

    [Theory]
    [InlineData("x;y;z\n1.234;0,5;a\n2.500;1,25;b\n")]
    [InlineData("x,x,x_1,y,y\n1,2,3,4,4\n")]
    [InlineData(",a,,b\nu,1,2,\nv,,3,4\n")]
    public void SoIsEachColumnOfText(string text) => AssertEachAlone(Encoding.UTF8.GetBytes(text));

    [Fact]
    public void SoIsEachColumnOfALongSheet()
    {
        var cells = Enumerable.Range(0, 900).Select(i => i % 50 == 7 ? "" : Workbooks.Number($"{i}"));
        AssertEachAlone(Workbooks.Make(Workbooks.ColumnX([.. cells])));
    }

    [Fact]
    public void ColumnsKeepTheFilesOrderAndJoinThoseOfTheFilter()
    {
        var options = new LoadOptions { Columns = ["WAGE", "id"], ColumnFilter = name => name.StartsWith('z') };
        Assert.Equal("id: 1; z1: 3; wage: 4", Load("id,age,z1,wage\n1,2,3,4\n", options).Show());
    }

    [Fact]
    public void ADataReaderTakesTheOption()
    {
        using var table = new DataTable { Columns = { { "x", typeof(int) }, { "y", typeof(string) } }, Rows = { { 1, "5%" } } };
        using var reader = table.CreateDataReader();
        Assert.Equal("y: 5", TableReader.From(reader, options: new() { Columns = ["y"], NumberColumns = ["y"] }).Show());
    }

    [Fact]
    public void NamesThatCannotBeMetAreRefused()
    {
        const string Text = "wage,x,x\n1,2,3\n";
        Assert.Contains("Columns names 'wgae', but there is no such column. The nearest names are wage", Refusal(Text, Only("wgae")));
        Assert.Contains("The nearest names are x_1, x_2", Refusal(Text, Only("x")));
        Assert.Contains("NumberColumns names 'y'", Refusal(Text, new() { NumberColumns = ["y"] }));
        Assert.Contains("both", Refusal(Text, new() { NumberColumns = ["wage"], TextColumns = ["Wage"] }));
        Assert.Contains("none of them null", Refusal(Text, new() { Columns = null! }));
    }

    [Fact]
    public void MessagesKnowOfTheColumnsThatWereNotRead()
    {
        var data = new Dataset(Load("wage,hours\n1,2\n", Only("wage")));
        Assert.Contains("was not read. Add it to the option Columns", Assert.Throws<ModelingException>(() => data["Hours"]).Message);
        Assert.Contains("nearest names are hours", Assert.Throws<MissingColumnException>(() => data["huors"]).Message);
        Assert.Contains("not read: hours", data.ToString());
    }

    [Theory]
    [InlineData("pandas-118.dta")]
    [InlineData("pandas.xlsx")]
    public void LimitsOnCellsCountOnlyWhatIsRead(string sample) =>
        Assert.Equal("small: 1 -127 100 NaN", Load(Sample(sample), Only("small") with { MaxCells = 4, MaxCellLength = 8 }).Show());

    [Fact]
    public void ColumnsThatAreNotReadTakeNoMemory()
    {
        const int Rows = 20_000, Columns = 200;
        var header = string.Join(',', Enumerable.Range(0, Columns).Select(i => $"x{i}"));
        var row = "\n" + string.Join(',', Enumerable.Repeat("15", Columns));
        var text = Encoding.UTF8.GetBytes(header + string.Concat(Enumerable.Repeat(row, Rows)));
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Equal(Rows, Load(text, Only("x7")).RowCount);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, sizeof(double) * Rows * Columns / 3);
    }

    [Fact]
    public void ALargeGzipFileIsReadByWayOfTheDisk()
    {
        var row = $"1.5,{new string('a', 10_000)}\n";
        var table = Load(Gzip(Encoding.UTF8.GetBytes("x,long\n" + string.Concat(Enumerable.Repeat(row, 3500)))), Only("x"));
        Assert.Equal(Enumerable.Repeat(1.5, 3500), Assert.Single(table.Columns).Values[..table.RowCount]);
    }

    private static LoadOptions Only(string column) => new() { Columns = [column] };

    private static void AssertEachAlone(byte[] file)
    {
        var whole = Load(file);
        Assert.All(whole.Columns, column =>
        {
            var alone = Load(file, Only(column.Name));
            Assert.Equal($"{column.Name}: {whole.Show(column.Name)}", alone.Show());
            Assert.Equal(column.WhyNotNumeric, alone.Columns[0].WhyNotNumeric);
        });
    }
}
