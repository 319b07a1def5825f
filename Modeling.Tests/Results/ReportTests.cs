using System.Xml.Linq;
using static Modeling.Functions;
using static Modeling.Tests.Results.Fits;

namespace Modeling.Tests.Results;

public class ReportTests
{
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private static readonly ReportOptions Patient = new() { ProfileTime = TimeSpan.FromHours(1) };

    private static XElement Body(string page) => XElement.Parse(page[page.IndexOf("<body", StringComparison.Ordinal)..^"</html>\n".Length]);

    [Fact]
    public void AReportHoldsEverySectionAndNeedsNothingElse()
    {
        var own = new Chart("Data and fit", "x", "y") { Caption = "A <line>." }
            .WithPoints("data", [1, 2], [3, -4.5]).WithLine("fit", [1, 2], [3, -4]);
        var fit = Line with { Trace = [9, 4, 3.6] };
        var page = fit.ToReport(Patient with { Charts = [own] });
        var body = Body(page);
        Assert.Equal(["Estimates", "Diagnostics", "Convergence", "Objective profiles"], body.Elements("h2").Select(heading => heading.Value));
        Assert.Equal(
            ["Data and fit", "Parameters", "Objective", "Distance from the final objective", "a", "b"],
            body.Descendants(Svg + "title").Select(title => title.Value));
        Assert.Equal("A <line>.", body.Descendants("figcaption").Single().Value);
        Assert.Distinct(body.Descendants().Attributes("id").Select(id => id.Value));
        Assert.DoesNotMatch(@"<script|<link|src=|href=|url\((?!#)", page);
        Assert.Equal(page, InOddLocale(() => fit.ToReport(Patient with { Charts = [own] })));
    }

    [Fact]
    public void AReportSaysWhatCannotBeTrusted()
    {
        var body = Body(Unidentified.ToReport(Patient));
        Assert.StartsWith("NOT RELIABLE", body.Elements("p").First().Value);
        Assert.Contains("Directions in which the fit does not change", body.Value);
        Assert.DoesNotContain("with no warnings", body.Value);
    }

    [Fact]
    public void OnlyDerivedQuantitiesWithErrorsAreDrawn() => Assert.Equal(
        ["a b", "sum"],
        ReportCharts.Estimates(Line.WithDerived("sum", A + B).WithStatistic("huge", 1e6 * A), 0.95)
            .Select(c => string.Join(' ', c.Categories!)));

    [Fact]
    public void NamesStayTextInAReport()
    {
        var body = Body(Named(AwkwardNames).ToReport(new() { Profiles = [] }));
        Assert.DoesNotContain(body.Descendants(), element => element.Name.LocalName == "script");
        Assert.Contains("<script>x</script> & &amp;", body.Descendants(Svg + "text").Select(text => text.Value));
    }

    [Fact]
    public void AProfileIsTheRiseInTheObjectiveWithinTheLimits()
    {
        var slope = new Parameter("b", 1, Constraint.AtLeast(0.5));
        var fit = LeastSquares.Fit(Five["y"] - A - slope * Five["x"]);
        var profile = ProfileCharts.Of(fit, new() { Profiles = ["b"] }).Charts.Single().Series[0];
        Close.To([0.5, 0.8 + 3 * Math.Sqrt(0.12)], [profile.X[0], profile.X[^1]], 1e-9);
        Close.To([.. profile.X.Select(b => 10 * (b - 0.8) * (b - 0.8))], profile.Y, 1e-8, 1e-10);
    }

    [Fact]
    public void AProfileThatBeatsTheFitSaysSo()
    {
        var theta = new Parameter("theta", start: 0.05);
        var fit = MaximumLikelihood.Fit(0.02 * Cos(5 * theta) + 0.02 * theta + 0 * Five["x"]);
        Assert.Contains("only a local optimum", ProfileCharts.Of(fit, Patient).Charts.Single().Caption);
    }

    [Fact]
    public void ProfilesAreBoundedAndTheirAbsenceIsExplained()
    {
        var large = WithEffects(120).Fit;
        Assert.Equal(["b", .. Enumerable.Range(1, 5).Select(g => $"alpha[group={g}]")],
            ProfileCharts.Of(large, Patient).Charts.Select(c => c.Title));
        var hurried = large.ToReport(new() { ProfileTime = TimeSpan.Zero });
        Assert.Contains("There was no time for b, ", hurried);
        Assert.Contains("All 121 rows", hurried);
        Assert.Contains("a saved fit does not hold", Fit.FromJson(large.ToJson()).ToReport());
        Assert.Contains("did not converge", (Line with { Converged = false }).ToReport());
        Assert.Contains("not a free parameter", Refusal(() => Line.ToReport(new() { Profiles = ["z"] })));
    }

    [Fact]
    public void AChartPutsItsPointsInProportionAndLeavesGaps()
    {
        var chart = new Chart("T", "x", "y").WithPoints("p", [0, 1, 2, 4], [0, 10, double.NaN, 40])
            .WithLine("p", [0, 1, 2, 3, 4], [0, 1, double.NaN, 3, 4]);
        var svg = XElement.Parse(chart.ToSvg());
        var dots = svg.Descendants(Svg + "ellipse").Select(dot => (X: (double)dot.Attribute("cx")!, Y: (double)dot.Attribute("cy")!)).ToArray();
        Assert.Equal(3, dots.Length);
        Close.To([4, 4], [(dots[2].X - dots[0].X) / (dots[1].X - dots[0].X), (dots[2].Y - dots[0].Y) / (dots[1].Y - dots[0].Y)], 1e-3);
        Assert.True(dots[2].X > dots[0].X && dots[2].Y < dots[0].Y);
        Assert.Equal(2, svg.Descendants(Svg + "polyline").Count(line => line.ToString().Contains("rgb(0,114,178)")));
    }

    [SeededProperty]
    public void AnyNumbersCanBeDrawn(int seed, bool isLogarithmic)
    {
        var random = new Random(seed);
        double[] awkward = [0, 1, 1 + 1e-15, 1 + 1e-11, -3, 1e-320, 1e-140, 1e149, -1e149, 1e308, double.NaN, double.PositiveInfinity];
        var count = random.Next(4);
        double[] Some() => random.GetItems(awkward, count);
        var chart = new Chart("", "", "") { IsLogarithmic = isLogarithmic }.WithBand("a", Some(), Some(), Some())
            .WithPoints("b", Some(), Some());
        Assert.DoesNotMatch("NaN|Infinity", chart.ToSvg());
        Assert.InRange(chart.ToSvg().Length, 500, 50_000);
    }

    [Fact]
    public void FilesAreWrittenAndBadChartsRefused() => InFolder(folder =>
    {
        var chart = new Chart("Line", "x", "y").WithEstimates("fit", [-2, -1, 0, 1, 2], Line.DeriveEach("y", A + B * Five["x"]));
        Close.To(3 + 3.182446305 * Math.Sqrt(0.24), chart.Series[0].Upper[2], 1e-8);
        chart.Save(Path.Join(folder, "line.svg"));
        Line.SaveReport(Path.Join(folder, "report.html"), Patient);
        Assert.Equal(Svg + "svg", XElement.Load(Path.Join(folder, "line.svg")).Name);
        Assert.Equal(Line.ToReport(Patient), File.ReadAllText(Path.Join(folder, "report.html")));
        Assert.Contains(".svg", Refusal(() => chart.Save(Path.Join(folder, "line.png"))));
        Assert.Contains("2 values of x but 1 of y", Refusal(() => chart.WithLine("short", [1, 2], [1])));
        Assert.Contains("0 by 0", Refusal(() => chart.ToSvg(0, 0)));
    });
}
