using System.Text;
using Modeling.Tests.Data.Files;
using static Modeling.Functions;

namespace Modeling.Tests.Data;

public class TableTests
{
    private const double None = double.NaN;

    private static readonly Dataset People =
        Load("id,state,year,wage\n1,NY,2001,10\n2,CA,2001,11\n3,TX,2001,12\n4,NY,2002,13\n5,,2002,14\n");
    private static readonly Dataset States =
        Load("year,state,tax,party\n2002,NY,3,b\n2001,CA,2,a\n2001,NY,1,a\n2002,CA,4,b\n2002,,9,c\n2002,,9,c\n");

    [Fact]
    public void AJoinLooksUpEachRowAndCountsTheRest()
    {
        var joined = People.Join(States, "state", "year");
        Assert.Equal(["id", "state", "year", "wage", "tax", "party"], joined.ColumnNames);
        Assert.Equal([11, 13, None, 16, None], (People["wage"] + joined["tax"]).ToArray());
        Assert.Equal([0, 0, -1, 1, -1], joined.Factor("party").Positions);
        Assert.Equal((3, 2, 3), (joined.LastJoin!.Matched, joined.LastJoin.Unmatched, joined.LastJoin.Unused));
        Assert.Contains("2 with none (the first has state = 'TX' and year = 2001)", joined.ToString());

        Assert.Equal([1, 2, 4], People.Join(States, Unmatched.Drop, "state", "year")["id"].ToArray());
        Assert.Contains("line 4: no row of data has state = 'TX'", Refusal(() => People.Join(States, Unmatched.Refuse, "state", "year")));
    }

    [Fact]
    public void AKeyInSinglePrecisionMeetsTheDecimalThatItStandsFor()
    {
        float[] codes = [1.1f, 2.2f, 2001.03125f];
        var stored = Dataset.From(codes.Select((code, at) => new { code, z = at }));
        Assert.Equal([1, 0, 2, None], Load("code\n2.2\n1.1\n2001.03125\n1.1000001\n").Join(stored, "code")["z"].ToArray());
    }

    [Fact]
    public void CodesAreNotDescribedAsNumbersWithAUnit() => Assert.DoesNotContain("NumberColumns", Load("firm\nf01\nf02\n").Describe());

    [Fact]
    public void DoubtfulJoinsAreRefused()
    {
        Assert.Contains("line 4: state = 'NY' is also in line 2", Refusal(() => People.Join(States, "state")));
        Assert.Contains("Both datasets have state and year", Refusal(() => People.Join(States)));
        Assert.Contains("Nor does any other", Refusal(() => People.Join(Load("state,x\nny,1\n"), "state")));
        Assert.Contains("holds numbers", Refusal(() => People.Join(Load("id,x\n1,1\nb,2\n"), "id")));
        Assert.Contains("wage = 11, but its match in data has wage = 7", Refusal(() => People.Join(Load("id,wage\n1,10\n2,7\n"), "id")));
        Assert.Equal(5, People.Join(Load("id,wage,x\n1,10,0\n2,11,0\n"), "id").ColumnNames.Count);
    }

    [Fact]
    public void KeysMeetByWhatTheyStandFor()
    {
        var stata = Dataset.Load(new MemoryStream(Tables.Sample("dates.dta")));
        Assert.Equal([None, 7, 8, None], stata.Join(Load("month,z\n2020-02,8\n2020-01,7\n"), "month")["z"].ToArray());
        Assert.Equal([5, 6, 6, None], stata.Join(Load("day,z\n2019Q4,5\n2020Q1,6\n"), "day")["z"].ToArray());
        Assert.Equal([2, 1], Load("d\n31.12.2020\n30.12.2020\n").Join(Load("d,z\n2020-12-30,1\n2020-12-31,2\n"), "d")["z"].ToArray());
        Assert.Equal([1, None], Load("k\n1001-01\n1001-13\n").Join(Load("k,z\n1001-01,1\n1001-02,2\n"), "k")["z"].ToArray());
        Assert.Contains("DateOrder", Refusal(() => Load("d\n01/02/2020\n").Join(Load("d,z\n2020-01-02,1\n"), "d")));

        var labelled = Dataset.Load(new MemoryStream(Tables.Sample("foreign-110.dta")));
        var job = labelled.Table.Columns.First(column => column is { Labels: not null, WhyNotNumeric: null });
        var names = Dataset.From((job.Name, [job.Labels![2], job.Labels[1]]), ("code", [2, 1]));
        Assert.Equal(labelled[job.Name].ToArray(), labelled.Join(names, job.Name)["code"].ToArray());
        var swapped = new Dictionary<double, string> { [1] = job.Labels[2], [2] = job.Labels[1] };
        var encodedAnew = new Dataset(new Table("other", 2, [Dataset.Numeric(job.Name, [1, 2]) with { Labels = swapped }]));
        Assert.Contains("number their labels differently", Refusal(() => labelled.Join(encodedAnew, job.Name)));
    }

    [Fact]
    public void OneTableJoinedTwiceGivesTwoColumns()
    {
        var countries = Load("country,gdp\na,2\nb,3\n");
        Dataset As(string role) => countries.Rename("country", role).Rename("gdp", $"gdp_{role}");
        var trade = Load("from,to\na,b\nb,a\n").Join(As("from"), "from").Join(As("to"), "to");
        Assert.Equal([3, 2], Derivative(trade["gdp_from"] * trade["gdp_to"], trade["gdp_from"]).ToArray());
    }

    [Fact]
    public void APanelGoesFromWideToLong()
    {
        var wide = Load("wage10,wage9,id,wage_mean,income,inc_09,job9,job10\n2,1,7,1.5,50,5,a,b\n4,3,8,3.5,60,6,b,\n");
        var table = wide.ToLong("id", "wave", "wage", "inc", "job").Table;
        Assert.Equal(
            "id: 7 7 8 8; wave: 9 10 9 10; wage: 1 2 3 4; inc: 5 NaN 6 NaN; job: 'a' 'b' 'b' NaN; " +
            "wage_mean: 1.5 1.5 3.5 3.5; income: 50 50 60 60",
            table.Show());
        Assert.Contains("No column gave inc for 10, so it is missing there.", table.Notes);
    }

    [Theory]
    [InlineData("name,2001,2002", "gdp=*", "2001 2002")]
    [InlineData("name,2001 [YR2001],2002 [YR2002]", "gdp=* [YR*]", "2001 2002")]
    [InlineData("name,gdp.car,gdp.bus", "gdp", "'car' 'bus'")]
    [InlineData("name,car_gdp,bus_gdp", "*_gdp", "'car' 'bus'")]
    [InlineData("name,GDP2020Q1,GDP2020Q2", "gdp", "'2020Q1' '2020Q2'")]
    public void AStubMarksTheLabel(string header, string stub, string labels) =>
        Assert.Equal($"name: 'x' 'x'; j: {labels}; gdp: 1.5 2.5", Load($"{header}\nx,1.5,2.5\n").ToLong("name", "j", stub).Table.Show());

    [Fact]
    public void ChoiceDataInLongFormGiveTheBinaryLogit()
    {
        var random = new Random(1);
        double[] Prices() => [.. Enumerable.Range(0, 80).Select(_ => random.NextDouble())];
        var (car, bus) = (Prices(), Prices());
        var choices = car.Zip(bus, (a, b) => a - b + random.NextDouble() < 0.5 ? "car" : "bus").ToArray();
        var wide = Dataset.From(("choice", choices), ("price_car", car), ("price_bus", bus), ("price_ln_car", car), ("price_ln_bus", bus));
        var b = new Parameter("b");
        var gap = b * (wide["price_car"] - wide["price_bus"]);
        var binary = MaximumLikelihood.Fit(LogLogistic(Where(wide.Factor("choice").Is("car"), gap, -gap)));

        var data = wide.ToLong("trip", "mode", "price", "price_ln");
        var (trip, utility) = (data.Factor("trip"), b * data["price"]);
        var conditional = MaximumLikelihood.Fit(Sum(data.Chosen("choice", "mode") * utility, trip) - LogSumExp(utility, trip));
        Close.To([binary["b"].Value, binary["b"].StandardError], [conditional["b"].Value, conditional["b"].StandardError], 1e-8);
    }

    [Fact]
    public void DoubtfulReshapesAreRefused()
    {
        var wide = Load("id,pick,x1,x2,y01,y_1\n1,2,5,6,0,0\n1,3,7,8,0,0\n");
        Assert.Contains("line 3: id = 1 is also in line 2", Refusal(() => wide.ToLong("id", "j", "x")));
        Assert.Contains("matches the stub 'z'", Refusal(() => wide.ToLong("case", "j", "z")));
        Assert.Contains("two columns called 'pick'", Refusal(() => wide.ToLong("case", "pick", "x")));
        Assert.Contains("Both 'y01' and 'y_1'", Refusal(() => wide.ToLong("case", "j", "y")));
        Assert.Contains("line 3: pick = 3 is none of the alternatives", Refusal(() => wide.ToLong("case", "j", "x").Chosen("pick", "j")));
    }

    [Fact]
    public void PrintingShowsTheColumnsAndWhatTheReaderDecided()
    {
        var data = Load("Survey of pay\n\nday;pay;job;hours\n31.01.2020;1,5;a;38\n01.02.2020;;b;n.k.\n02.02.2020;2,25;a;40\nQuelle: Amt\n");
        string[] expected =
        [
            "data: 3 rows of day, pay, job and hours",
            "",
            "Column  Kind     Missing  Range",
            "day     dates          0  31.01.2020 to 02.02.2020",
            "pay     numbers        1  1.5 to 2.25",
            "job     text           0  'a' and 'b'",
            "hours   text           0  '38', '40' and 'n.k.'",
            "",
            "Read as text in utf-8, with cells parted by ';'.",
            "The names are in line 3, and the data are in lines 4 to 6.",
            "Skipped: lines 1 to 2 above the names and line 7 below the data.",
            "In 'day', '02.02.2020' is read as 2020-02-02.",
            "In 'pay', '1,5' is read with a decimal comma.",
            "data, line 5, column 'hours': 'n.k.' is not a number. If it stands for a missing value, list it in the option MissingCodes.",
        ];
        Assert.Equal(expected, data.ToString().Split('\n'));
    }

    [Fact]
    public void TextsThatLookAlikeArePointedOut() =>
        Assert.EndsWith("In 'firm', 'Acme' and 'ACME.' are different levels.", Load("firm,x\nAcme,1\nACME.,2\nBolt,7\n").ToString());

    [Fact]
    public void OnlyDescribingListsEveryColumnOfAWideDataset()
    {
        var data = Dataset.From([.. Enumerable.Range(1, 50).Select(at => ($"x{at}", new double[] { at }))]);
        Assert.DoesNotContain("x50", data.ToString());
        Assert.Contains("x50", data.Describe());
    }

    private static Dataset Load(string text) => Dataset.Load(new MemoryStream(Encoding.UTF8.GetBytes(text)), name: "data");

    private static string Refusal(Func<object> call) => Assert.Throws<ModelingException>(call).Message;
}
