using System.Data;
using static Modeling.Tests.Data.Files.Tables;

namespace Modeling.Tests.Data.Files;

public class SourceTests
{
    [Fact]
    public void ArraysAreCopied()
    {
        double[] y = [1, double.NaN, double.PositiveInfinity];
        var data = Dataset.From(("y", y), ("job", [7.0, 9.0, 7]));
        y[0] = 5;
        Assert.Equal("y: 1 NaN Infinity; job: 7 9 7", data.Table.Show());
    }

    [Fact]
    public void ArraysOfDifferentTypesMix()
    {
        double[] wages = [1.5, double.NaN];
        int?[] ages = [null, 40];
        var data = Dataset.From(("wage", wages), ("age", ages), ("job", ["NA", null]), ("union", [true, false]), ("x", [1, 2.5]));
        Assert.Equal("wage: 1.5 NaN; age: NaN 40; job: 'NA' NaN; union: 1 0; x: 1 2.5", data.Table.Show());
        Assert.Contains("row 1, column 'job': 'NA' is stored as text", Failure(() => data["job"]));
        Assert.Equal(["a", "b"], Dataset.From(("job", ["b", "a", "b"])).Factor("job").Axis.Labels);
    }

    [Fact]
    public void ArraysThatMakeNoTableAreRefused()
    {
        Assert.Contains("'b' has 1 value, but 'a' has 2", Failure(() => Dataset.From(("a", [1, 2]), ("b", ["x"]))));
        Assert.Contains("'a' is listed twice", Failure(() => Dataset.From(("a", [1]), ("a ", [2]))));
        Assert.Contains("2 dimensions", Failure(() => Dataset.From(("a", new double[2, 2]))));
        Assert.Contains("a name for each", Failure(() => Dataset.From((" ", [1]))));
        Assert.Contains("at least one column", Failure(() => Dataset.From()));
        Assert.Contains("no rows", Failure(() => Dataset.From(("a", []))));
    }

    [Fact]
    public void RecordsGiveAColumnForEachMember()
    {
        Worker[] workers = [new("a", 1.5m, DayOfWeek.Monday) { Age = 30 }, new("b", null, DayOfWeek.Friday)];
        Assert.Equal("Id: 'a' 'b'; Wage: 1.5 NaN; Day: 'Monday' 'Friday'; Age: 30 0", Dataset.From(workers).Table.Show());
        Assert.Equal("i: 1 2; even: 0 1", Dataset.From(Enumerable.Range(1, 2).Select(i => new { i, even = i % 2 == 0 })).Table.Show());
    }

    [Fact]
    public void RecordsWithoutNamedMembersAreRefused()
    {
        Assert.Contains("no named members", Failure(() => Dataset.From(new List<(double Wage, int Age)> { (1, 2) })));
        Assert.Contains("no named members", Failure(() => Dataset.From(new List<double> { 1 })));
        Assert.Contains("no named members", Failure(() => Dataset.From(new List<double[]> { new double[2] })));
        Assert.Contains("row 1: the record is null", Failure(() => Dataset.From(new Worker?[1])));
    }

    [Fact]
    public void StreamsAndDataReadersTakeOptionsAndAName()
    {
        var options = new LoadOptions { MissingCodes = ["-99"] };
        using var table = new DataTable { Columns = { { "x", typeof(int) } }, Rows = { 1, -99 } };
        using var reader = table.CreateDataReader();
        using var stream = new MemoryStream("x\n1\n-99\n"u8.ToArray());
        Dataset[] both = [Dataset.From(reader, options, "survey"), Dataset.Load(stream, options, "survey")];
        Assert.All(both, data => Assert.Equal(("survey", "x: 1 NaN"), (data.Name, data.Table.Show())));
    }

    [Fact]
    public void AHeaderInAnotherCaseIsFound() => Assert.True(new Dataset(Load("WAGE\n1\n")).Has("wage"));

    private static string Failure(Func<object> action) => Assert.Throws<ModelingException>(action).Message;

    private sealed record Worker(string Id, decimal? Wage, DayOfWeek Day)
    {
        public int Age;

        public char this[int at] => Id[at];
    }
}
