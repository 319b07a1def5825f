using System.Text;
using Modeling.Tests.Data.Files;

namespace Modeling.Tests.Times;

public class DateTests
{
    private const double None = double.NaN;

    [Theory]
    [InlineData("2020-03-31", 20200331)]
    [InlineData("2020/3/31", 20200331)]
    [InlineData("2020-03-31T23:30:00-05:00", 20200331)]
    [InlineData("2020-03-31 09:30:00.123456789Z", 20200331)]
    [InlineData("31.03.2020", 20200331)]
    [InlineData("31. 3. 2020", 20200331)]
    [InlineData("3/31/2020 4:05 PM", 20200331)]
    [InlineData("3/31/47", 19470331)]
    [InlineData("31mar2020", 20200331)]
    [InlineData("31-Mar-20", 20200331)]
    [InlineData("Tuesday, March 31st, 2020", 20200331)]
    [InlineData("31. März 2020", 20200331)]
    [InlineData("31 de marzo de 2020", 20200331)]
    [InlineData("2020年3月31日", 20200331)]
    [InlineData("2020-03", 20200301)]
    [InlineData("03/2020", 20200301)]
    [InlineData("2020m3", 20200301)]
    [InlineData("2020M03", 20200301)]
    [InlineData("Mar-20", 20200301)]
    [InlineData("2020 MAR", 20200301)]
    [InlineData("2020Q2", 20200401)]
    [InlineData("2020-Q2", 20200401)]
    [InlineData("Q2 2020", 20200401)]
    [InlineData("2T2020", 20200401)]
    [InlineData("2Q20", 20200401)]
    [InlineData("2020K2", 20200401)]
    [InlineData("31MAR2020:16:00:00", 20200331)]
    [InlineData("2019-12-30/2020-01-05", 20191230)]
    [InlineData("2011-12", 20111201)]
    [InlineData("2012/13", 20120101)]
    [InlineData("2020h2", 20200701)]
    [InlineData("2020-W01", 20191230)]
    [InlineData("2020w2", 20200108)]
    [InlineData("20200331", 20200331)]
    public void SpellingsGiveTheirFirstDay(string cell, int expected) => Assert.Equal([expected], Days(Texts(cell)));

    [Theory]
    [InlineData("2020-02-30")]
    [InlineData("2020Q5")]
    [InlineData("2020:1")]
    [InlineData("10:30")]
    [InlineData("Nov 1")]
    [InlineData("2012-13")]
    [InlineData("unknown")]
    [InlineData("2020-03-31 25:00")]
    [InlineData("0000-00-00")]
    public void OtherCellsAreRefusedWithTheirPlace(string cell) =>
        Assert.Contains($"row 2, column 'd': '{cell}' is not a date", Refusal(() => Texts("2020-01-01", cell).Time("d")));

    [Theory]
    [InlineData("years", "2019-12-31 2020-12-31 2021-12-31 2023-12-31")]
    [InlineData("years", "1999-00 2000-01 2001-02 2003-04")]
    [InlineData("years", "2010/11 2011/12 2012/13 2014/15")]
    [InlineData("years", "2009–2010 2010–2011 2011–2012 2013–2014")]
    [InlineData("months", "2010-10 2010-11 2010-12 2011-02")]
    [InlineData("quarters", "1947-10-01 1948-01-01 1948-04-01 1948-10-01")]
    [InlineData("quarters", "2019Q4 2020Q1 2020Q2 2020Q4")]
    [InlineData("months", "2020-12-31 2021-01-29 2021-02-26 2021-04-30")]
    [InlineData("months", "Nov-99 Dec-99 Jan-00 Mar-00")]
    [InlineData("months", "31/12/1959 31/01/1960 29/02/1960 30/04/1960")]
    [InlineData("weeks", "2020-12-25 2020-12-31 2021-01-08 2021-01-22")]
    [InlineData("weeks", "2020-W52 2020-W53 2021-W01 2021-W03")]
    [InlineData("days", "2020-02-28 2020-02-29 2020-03-01 2020-03-03")]
    [InlineData("days", "2020-03-07T16:00-05:00 2020-03-08T16:00-04:00 2020-03-09T16:00-04:00 2020-03-11T16:00-04:00")]
    public void DatesShowTheirOwnStep(string step, string cells)
    {
        var data = Texts(cells.Split(' '));
        Assert.Equal($"d, in {step}", data.Time("d").ToString());
        Assert.Equal([None, 1, 2, None], data.Lag(data["x"], data.Time("d")).ToArray());
        Assert.Equal([None, 1, 2, None], data.Lag(data["x"], "d").ToArray());
    }

    [Fact]
    public void AGivenStepOverrulesThem()
    {
        double[] Lags(TimeStep step, params string[] cells) =>
            Texts(cells) is var data ? data.Lag(data["x"], data.Time("d", step: step)).ToArray() : [];
        Assert.Equal([None, 1, 2], Lags(TimeStep.Next, "2021-01-07", "2021-01-08", "2021-01-11"));
        Assert.Equal([None, 1, None], Lags(TimeStep.Quarter, "2021-03-31", "2021-04-01", "2021-10-01"));
        Assert.Equal([None, 1, None], Lags(5, "1990-07-01", "1995-07-01", "2005-07-01"));
        Assert.Equal([None, 1, 2],
            Lags(TimeSpan.FromHours(1), "2020-11-01 01:00-04:00", "2020-11-01 01:00-05:00", "2020-11-01 02:00-05:00"));
        Assert.Contains("needs a step", Refusal(() => Texts("2020-11-01 00:00", "2020-11-01 01:00").Time("d")));
    }

    [Fact]
    public void DayAndMonthAreNeverGuessed()
    {
        const string Open = "d,x\n01/02/2020,1\n01/03/2020,2\n";
        Assert.Contains("line 2, column 'd': '01/02/2020' could be 2020-02-01 or 2020-01-02", Refusal(() => Load(Open).Time("d")));
        Assert.Contains("DateOrder", Refusal(() => Texts("31/12/19").Dates("d")));
        Assert.Contains("same order", Refusal(() => Texts("31/12/2019", "12/31/2019").Dates("d")));
        Assert.Equal([20200201, 20200301], Days(Load(Open, new() { DateOrder = DateOrder.DayMonthYear })));
        Assert.Equal([20200102, 20200103], Days(Load(Open, new() { DateOrder = DateOrder.MonthDayYear })));

        // One telling row decides for the column, also once it has been left out.
        var chosen = Load(Open + "13/03/2020,3\n").Take([0, 1]);
        Assert.Equal([20200201, 20200301], Days(chosen));
        Assert.Equal([20200201, 20200301], Days(Reloaded(chosen)));
        Assert.Equal(["01/02/2020", "01/03/2020"], Reloaded(Load(Open)).Factor("d").Axis.Labels);
    }

    [Fact]
    public void AFiscalYearStandsForTheYearInWhichItStarts()
    {
        var data = Texts("2002-03", "2003-04", "2004-05");
        Assert.Equal([0, 1, 1], (data.Dates("d") >= "2003-04").ToArray());
        Assert.Equal([20030101], Days(Reloaded(data.Take([1]))));
        Assert.Equal([None, 1, None], data.Join(Texts("2003-04").Rename("x", "z"), "d")["z"].ToArray());
        Assert.Contains("Nor does any other row match", Refusal(() => Texts("2003-02-14").Join(data.Rename("x", "z"), "d")));
    }

    [Fact]
    public void ExcelsNumbersAreDatesWhereTheyCanBeNoOthers()
    {
        var data = Load("d,x\n25569,1\n43921.75,2\n,3\n");
        Assert.Equal([19700101, 20200331, None], Days(data));
        Assert.Equal(0.75, (data.Dates("d") - "2020-03-31").ToArray()[1]);
        Assert.Contains("'21945' is not a date", Refusal(() => Load("d\n21945\n").Dates("d")));
    }

    [Theory]
    [InlineData("D", 18261, 20191231)]
    [InlineData("W", 2610, 20191230)]
    [InlineData("M", 599, 20191201)]
    [InlineData("Q", 199, 20191001)]
    [InlineData("Y", 49, 20190101)]
    public void PandasPeriodsKeepTheirNumbersAndAreDates(string column, double number, double first)
    {
        var loaded = Dataset.Load(new MemoryStream(Tables.Sample("periods.parquet")), new() { Columns = ["x", column] });
        Assert.Equal(number, loaded[column].ToArray()[0]);
        foreach (var data in new[] { loaded, Reloaded(loaded) })
        {
            Assert.Equal(first, Days(data.Rename(column, "d"))[0]);
            Assert.Equal([None, 1, 2, None], data.Lag(data["x"], data.Time(column)).ToArray());
        }
    }

    [Fact]
    public void PeriodsOfAnotherCalendarAreNotTakenForYears()
    {
        var data = Dataset.Load(new MemoryStream(Tables.Sample("periods.parquet")));
        Assert.Contains("'W-FRI' serve as numbers, but not as dates", Refusal(() => data.Dates("W-FRI")));
        Assert.Equal([None, 1, 2, None], data.Lag(data["x"], data.Time("W-FRI")).ToArray());
    }

    [Fact]
    public void PlainValuesRefuseALagThatFindsNoRow()
    {
        var data = Load("d,x\n43739,1\n43770,2\n43800,3\n");
        Assert.Contains("step: TimeStep.Month", Refusal(() => data.Lag(data["x"], data.Time("d")).ToArray()));
        Assert.Equal([None, 1, 2], data.Lag(data["x"], data.Time("d", step: TimeStep.Month)).ToArray());
    }

    [Fact]
    public void YearlyDatesOfWhichTwoLieCloseAreToldTheirStep()
    {
        var data = Texts("2015-12-31", "2016-12-31", "2017-12-31", "2018-06-30", "2019-06-30");
        Assert.Contains("step: TimeStep.Year", Refusal(() => data.Lag(data["x"], data.Time("d")).ToArray()));
        Assert.Equal([None, 1, 2, 3, 4], data.Lag(data["x"], data.Time("d", step: TimeStep.Year)).ToArray());
    }

    [Fact]
    public void TextThatIsNoTimeIsToldTheSpellings() =>
        Assert.Contains("'spring' is not a date. Dates are written as in", Refusal(() => Texts("spring", "autumn").Time("d")));

    [Fact]
    public void TwoDigitYearsStayInOneRun() =>
        Assert.Equal([19350101, 19590101, 19790101, 20010101], Days(Texts("Jan-35", "Jan-59", "Jan-79", "Jan-01")));

    [Fact]
    public void ADateStandsForItsWholePeriod()
    {
        var data = Texts("2019-12-31", "2020-01-01", "2020-03-31 18:00", "2020-04-01", "NaT");
        var dates = data.Dates("d");
        Assert.Equal([0, 1, 1, 0, None], (dates == "2020Q1").ToArray());
        Assert.Equal([1, 1, 1, 0, None], (dates <= new DateOnly(2020, 3, 31)).ToArray());
        Assert.Equal([0, 0, 0, 1, None], (dates > "2020m3").ToArray());
        Assert.Equal([1, 0, 0, 0, None], (dates < "2020").ToArray());
        Assert.Equal([-1, 0, 90.75, 91, None], (dates - "1 January 2020").ToArray());
        Assert.Equal([2, 3, 2, 3, None], dates.DayOfWeek.ToArray());
        Assert.Equal([2, 3, 4], data.Where(dates >= new DateTime(2020, 1, 1))["x"].ToArray());
        Assert.Contains("could be several", Refusal(() => dates < "01/02/2020"));
        Assert.Contains("data.Dates", Refusal(() => data["d"]));
    }

    [Theory]
    [InlineData("day", 21884, "months")]
    [InlineData("month", 719, "months")]
    [InlineData("clock", 1890777600000, "months")]
    [InlineData("quarter", -1, "quarters")]
    [InlineData("week", 3119, "weeks")]
    [InlineData("half", 119, "half-years")]
    public void StatasDatesKeepTheirNumbersAlsoWhenSaved(string column, double first, string step)
    {
        var loaded = Dataset.Load(new MemoryStream(Tables.Sample("dates.dta")));
        foreach (var data in new[] { loaded, Reloaded(loaded) })
        {
            Assert.Equal(first, data[column].ToArray()[0]);
            Assert.Equal(loaded[column].ToArray(), data[column].ToArray());
            Assert.Equal($"{column}, in {step}", data.Time(column).ToString());
            Assert.Equal([None, 1, 2, None], data.Lag(data["x"], data.Time(column)).ToArray());
            Assert.Equal(column == "quarter" ? [1959, 1960, 1960, None] : [2019, 2020, 2020, None], data.Dates(column).Year.ToArray());
        }
    }

    [Theory]
    [InlineData("fixed", "2019-11-30 23:00:00")]
    [InlineData("utc", "2019-12-01")]
    [InlineData("tokyo", "2019-11-30 15:00:00")]
    public void ParquetsInstantsFollowTheCalendarOfTheirZone(string column, string firstLevel)
    {
        var loaded = Dataset.Load(new MemoryStream(Tables.Sample("zones.parquet")));
        Assert.Equal(firstLevel, loaded.Factor(column).Axis.Labels[0]);
        if (column == "tokyo" && !TimeZoneInfo.TryFindSystemTimeZoneById("Asia/Tokyo", out _))
            Assert.Contains("Asia/Tokyo", Refusal(() => loaded.Dates(column)));
        else
            Assert.All([loaded, Reloaded(loaded)], data => Assert.Equal([12, 1, 2, None], data.Dates(column).Month.ToArray()));
    }

    [Fact]
    public void TextThatLooksLikeStatasDatesStaysText() =>
        Assert.Equal(["2020m1", "2020m2"], Reloaded(Texts("2020m1", "2020m2")).Factor("d").Axis.Labels);

    private static Dataset Texts(params string[] cells) =>
        Dataset.From(("d", cells), ("x", cells.Select((_, row) => row + 1.0).ToArray()));

    private static Dataset Load(string text, LoadOptions? options = null) =>
        Dataset.Load(new MemoryStream(Encoding.UTF8.GetBytes(text)), options);

    private static Dataset Reloaded(Dataset data)
    {
        var text = new StringWriter();
        data.Save(text);
        return Load(text.ToString());
    }

    private static double[] Days(Dataset data) =>
        data.Dates("d") is var dates ? (10_000 * dates.Year + 100 * dates.Month + dates.Day).ToArray() : [];

    private static string Refusal(Func<object> call) => Assert.Throws<ModelingException>(call).Message;
}
