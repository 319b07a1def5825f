using static Modeling.Functions;
using static Modeling.Tests.Meaning.Plain;

namespace Modeling.Tests.Times;

public class LagTests
{
    private const double None = double.NaN;

    private static readonly Parameter Rho = new("rho");

    public static TheoryData<string, double[], double> Misfits => new()
    {
        { "day numbers of months", Make(60, i => DayNumber(new DateTime(2018, 1, 1).AddMonths(i))), 1 },
        { "day numbers under a lag of 31", Make(60, i => DayNumber(new DateTime(2018, 1, 1).AddMonths(i))), 31 },
        { "day numbers under a lag of 365", Make(40, i => DayNumber(new DateTime(1970, 1, 1).AddYears(i))), 365 },
        { "yyyymm", Make(60, i => 201801 + i / 12 * 100 + i % 12), 1 },
        { "yyyymm under a lag of 12", Make(60, i => 201801 + i / 12 * 100 + i % 12), 12 },
        { "yyyymm under a lead", Make(60, i => 201801 + i / 12 * 100 + i % 12), -1 },
        { "yyyyq", Make(60, i => 19901 + i / 4 * 10 + i % 4), 1 },
        { "yyyyww", Make(104, i => 201801 + i / 52 * 100 + i % 52), 1 },
        { "yyyymmdd", Make(84, i => 20210101 + i / 28 * 100 + i % 28), 1 },
        { "rounded twelfths", Make(60, i => Math.Round(2018 + i / 12.0, 4)), 1 / 12.0 },
        { "biennial", Make(30, i => 1960 + 2 * i), 1 },
        { "yearly and then biennial", Make(40, i => i < 30 ? 1968 + i : 1997 + 2 * (i - 29)), 1 },
        { "trading days", Make(60, i => 22000 + i / 5 * 7 + i % 5), 1 },
    };

    [Fact]
    public void ALagFollowsPeriodsInAnyOrder()
    {
        var data = Dataset.From(("id", [2, 1, 1, 2, 1, None, 2]), ("t", [3, 4, 1, 2, 2, 3, None]), ("x", [1, 2, 4, 8, 16, 32, 64]));
        var time = data.Time("t", within: data.Factor("id"));
        Assert.Equal([8, None, None, None, 4, None, None], data.Lag(data["x"], time).ToArray());
        Assert.Equal([None, None, 16, 1, None, None, None], data.Lead(data["x"], time).ToArray());
        Assert.Equal([None, -14, None, None, None, None, None], data.Difference(data["x"], time, by: 2).ToArray());
    }

    [Fact]
    public void ALagHasOneIdentityHoweverItsTimeIsGiven()
    {
        var data = Series(Make(9, i => i * i % 11 + 11 * i));
        string Print(Tensor x) => new Fingerprint().Add([x]).ToString();
        Assert.Equal(Print(data.Lag(data["y"], "t", by: 12)), Print(data.Lag(data["y"], data.Time("t"), by: 12)));
    }

    [Fact]
    public void AGivenStepCountsThePeriods()
    {
        (double[] Times, TimeStep Step)[] cases =
        [
            ([1962, 1967, 1972, 1982], 5),
            ([2000.75, 2001, 2001.25, 2001.75], 0.25),
            ([2000.92, 2001, 2001.08, 2001.25], 1 / 12.0),
            ([2000.92, 2001, 2001.08, 2001.25], TimeStep.Month),
            ([200012, 200101, 200102, 200104], TimeStep.Month),
            ([20004, 20011, 20012, 20014], TimeStep.Quarter),
            ([20000228, 20000229, 20000301, 20000303], TimeStep.Day),
            ([21915, 21946, 21975, 22036], TimeStep.Month),
            ([1999, 2000, 2001, 2003], TimeStep.Year),
            ([1.7e12, 1.7e12 + 6e4, 1.7e12 + 12e4, 1.7e12 + 24e4], 6e4),
        ];
        foreach (var (times, step) in cases)
        {
            var data = Dataset.From(("t", times), ("x", [1, 2, 3, 4]));
            Assert.Equal([None, 1, 2, None], data.Lag(data["x"], data.Time("t", step: step)).ToArray());
        }
    }

    [Fact]
    public void TheNextTimeIsOneThatAnyUnitHas()
    {
        var data = Dataset.From(("id", [1, 1, 1, 2, 2]), ("t", [1990, 1991, 1997, 1990, 1997]), ("x", [1, 2, 3, 4, 5]));
        Assert.Equal([None, 1, 2, None, None], data.Lag(data["x"], data.Time("t", data.Factor("id"), TimeStep.Next)).ToArray());
    }

    [Fact]
    public void UnitsMayBeOutOfPhase()
    {
        var data = Dataset.From(("id", [1, 1, 2, 2]), ("t", [2001, 2003, 2002, 2004]), ("x", [1, 2, 3, 4]));
        Assert.Equal([None, 1, None, 3], data.Lag(data["x"], data.Time("t", data.Factor("id"), step: 2)).ToArray());
    }

    [Fact]
    public void BadTimesAreRefusedByName()
    {
        var data = Dataset.From(
            ("id", [7, 7, 7]), ("t", [2001, 2001, 2002]), ("q", [1, 1.25, 1.5]), ("far", [1, 2, double.PositiveInfinity]));
        static string Refusal(Func<object> call) => Assert.Throws<ModelingException>(call).Message;
        Assert.Contains("t = 2001 for id=7", Refusal(() => data.Lag(data["q"], data.Time("t", data.Factor("id")))));
        Assert.Contains("q = 1.25 follows 1", Refusal(() => data.Time("q")));
        Assert.Contains("steps of 2", Refusal(() => data.Time("t", step: 2)));
        Assert.Contains("infinite", Refusal(() => data.Time("far")));
        Assert.Contains("positive", Refusal(() => data.Time("t", step: 0)));
        Assert.Contains("does not come from", Refusal(() => data.Lag(data["q"], data.Take([0, 2]).Time("t"))));
    }

    [Theory]
    [MemberData(nameof(Misfits))]
    public void StepsThatDoNotFitAreNamed(string kind, double[] times, double by)
    {
        var data = Series(times);
        AssertNamed(kind, () => Fit(data, data.Lag(data["y"], "t", by: by)));
        var later = data.With("lag", data.Lag(data["y"], "t", by: by)).Take([.. Enumerable.Range(1, times.Length - 1)]);
        AssertNamed(kind, () => Fit(later, later["lag"]));
        if (double.IsInteger(by))
            AssertNamed(kind, () => Fit(data, data.Lag(data["y"], data.Time("t"), (int)by)));
    }

    [Theory]
    [InlineData(1.0, new double[] { 21915, 21946, 21975, 22006 })]
    [InlineData(1 / 12.0, new[] { 2020, 2020.0834, 2020.1666, 2020.25 })]
    public void PlainValuesRefuseANamedTimeThatGivesNoRowALag(double by, double[] times)
    {
        var data = Series(times);

        Assert.Contains("TimeStep.Month", Assert.Throws<ModelingException>(() => data.Lag(data["y"], "t", by: by).ToArray()).Message);
    }

    [Fact]
    public void TheAdviceMendsTheLag()
    {
        var data = Series(Make(60, i => 201801 + i / 12 * 100 + i % 12));
        var finding = Assert.Single(Fit(data, data.Lag(data["y"], "t")).Findings);
        Assert.Equal([13, 25, 37, 49], finding.Rows);
        Assert.Contains("TimeStep.Month", finding.Remedy);
        Assert.Contains("201812 to 201901", Assert.Throws<ModelingException>(() => data.Lag(data["y"], data.Time("t")).ToArray()).Message);
        Assert.Contains("201812 to 201901", Assert.Throws<ModelingException>(() => data.Lag(data["y"], "t").ToArray()).Message);
        Assert.Equal(5, data.Lag(data["y"], data.Time("t", step: 1)).ToArray().Count(double.IsNaN));

        var mended = Fit(data, data.Lag(data["y"], data.Time("t", step: TimeStep.Month)));
        Assert.Equal(59, mended.Observations);
        AssertQuiet(mended);
        AssertQuiet(Fit(data, data.Lag(data["y"], data.Time("t", step: 1))));
        AssertQuiet(Fit(data, data.Lag(data["y"], "t", by: 100)));
        AssertQuiet(LeastSquares.Fit(data["y"] - Rho * data.Lag(data["y"], "t"), new() { Rows = data["t"] < 201900 }));
    }

    [Fact]
    public void OrdinaryGapsAreNotNamed()
    {
        var random = new Random(1);
        for (var round = 0; round < 300; round++)
        {
            var (units, periods, first) = (round % 3 * 10 + 1, random.Next(8, 60), random.GetItems([1, 1960, 21000], 1)[0]);
            var absent = 0.4 * random.NextDouble();
            int[] cells =
                [.. Enumerable.Range(0, units * periods).Where(cell => round % 10 == 0 ? cell % 7 != 3 : random.NextDouble() > absent)];
            var data = Dataset.From(
                ("id", Make(cells.Length, i => cells[i] / periods)), ("t", Make(cells.Length, i => first + cells[i] % periods)));
            var lag = (Lag)data.Lag(data["t"], "t", data.Factor("id"), by: 1 + round % 2);
            Assert.True(StepMisfit.Of(lag) is null, $"{StepMisfit.Of(lag)?.Cause}: {string.Join(' ', cells)}");
        }
    }

    [Fact]
    public void ALagBeyondEveryHistoryIsNamed()
    {
        var data = Series(Make(5, i => i));
        Assert.Contains("9 earlier in 't'", Assert.Throws<ModelingException>(() => Fit(data, data.Lag(data["y"], "t", by: 9))).Message);
        Assert.Contains("'t'", Assert.Throws<ModelingException>(() => data.Where(!IsMissing(data.Lag(data["y"], "t", by: 9)))).Message);
    }

    private static double DayNumber(DateTime day) => (day - new DateTime(1960, 1, 1)).Days;

    private static Dataset Series(double[] times) => Dataset.From(("t", times), ("y", Make(times.Length, i => U(1, i))));

    private static Fit Fit(Dataset data, Tensor lag) => LeastSquares.Fit(data["y"] - Rho * lag);

    private static void AssertNamed(string kind, Func<Fit> fit)
    {
        string message;
        try
        {
            message = string.Concat(fit().Findings.Where(finding => finding.Kind == FindingKind.TimeSteps));
        }
        catch (ModelingException refusal)
        {
            message = refusal.Message;
        }
        Assert.True(message.Contains("steps of 't'", StringComparison.Ordinal), $"{kind}: {message}");
    }
}
