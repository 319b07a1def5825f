using System.Globalization;
using static Modeling.Tests.Results.Fits;

namespace Modeling.Tests.Results;

public class TableTests
{
    public static TheoryData<TableFormat> Formats => [.. Enum.GetValues<TableFormat>()];

    [Fact]
    public void OneFitPrintsEveryMember() => Assert.Equal(
        """
        Wages & hours
        Two-step GMM, 100 observations, 2 free parameters.
        Equation hours: 100 observations.
        Equation wage: 60 observations (40 rows dropped for missing values).
        Converged after 3 Levenberg-Marquardt iterations: the scaled gradient is within the tolerance.
        Objective = 0.008, Log-likelihood = -120.5, AIC = 245, BIC = 250.21034.

                       Estimate  Std. error      z       p  95% lower  95% upper  Boot. 2.5%  Boot. 97.5%
        -------------------------------------------------------------------------------------------------
        a              1.500000    0.500000   3.00  0.0027   0.520018   2.479982    0.625000     2.750000
        b             -0.250000    2.000000  -0.12  0.9005  -4.169928   3.669928   -4.000000     3.500000
        -- Derived --------------------------------------------------------------------------------------
        ratio[job=1]  -6.000000         n/a
        -- Fixed ----------------------------------------------------------------------------------------
        c              0.950000
        -------------------------------------------------------------------------------------------------

        J test:     0.8, df = 1, p = 0.371
        Wald test:  2, df = 0, no p-value
        Weight:     inverse(Z'Z)
        Covariance: bootstrap

        WARNING: On a bound: b = -0.25.
        """,
        Full.ToString());

    [Fact]
    public void LeastSquaresPrintsStudentsT()
    {
        var text = new FitTable(Line) { Level = 0.9, Decimals = 3 }.ToString();
        Assert.Matches(@"Std\. error +t +p +90% lower", text);
        Assert.Matches(@"\nb +0\.800 +0\.346 +2\.31 +0\.1041 +-0\.015 +1\.615\n", text);
        Assert.Contains("3 degrees of freedom", text);
    }

    [Fact]
    public void FitsSideBySideLineUpByName()
    {
        var flat = LeastSquares.Fit(Five["gappy"] - A - B * Five["x"], new() { Fixed = new Dictionary<string, double> { ["b"] = 0 } });
        var lines = new FitTable(flat, Line.WithDerived("sum", A + B))
        {
            Headings = ["Mean", "Line"],
            Keep = ["b", "a", "sum"],
            Labels = new Dictionary<string, string> { ["b"] = "Slope" },
            Stars = true,
        }.ToString(TableFormat.Markdown).Split('\n');
        string[] expected =
        [
            "|  | Mean | Line |", "| :-- | :-: | :-: |", "| Slope | 0.000 | 0.800 |", "|  | (fixed) | (0.346) |",
            @"| a | 2.750\*\* | 3.000\*\*\* |", "|  | (0.854) | (0.490) |", "| **Derived** |  |  |", @"| sum |  | 3.800\*\*\* |", "|  |  | (0.600) |",
            "| Estimator | Least squares | Least squares |", "| Observations | 4 | 5 |", "| Rows dropped | 1 | 0 |",
        ];
        Assert.Equal(expected, lines[..expected.Length]);
    }

    [Fact]
    public void HundredsOfParametersGetADigest()
    {
        var fit = WithEffects(150).Fit;
        Assert.Contains("... 147 more of alpha, values ", fit.ToString());
        Assert.Contains("4 of 151. ToString(TableFormat.Text) prints them all.", fit.ToString());
        Assert.DoesNotContain("alpha[group=150]", fit.ToString());
        Assert.All(Enum.GetValues<TableFormat>(), format => Assert.Contains("alpha[group=150]", fit.ToString(format)));
        Assert.Contains(@"\begin{longtable}", fit.ToString(TableFormat.Latex));

        var scalars = Line with { Derived = [.. Enumerable.Range(1, 200).Select(i => new Estimate($"d{i}", i, 1))] };
        Assert.Contains("... 102 more: d99, d100", scalars.ToString());
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void AnUnreliableFitSaysSo(TableFormat format)
    {
        var warned = Line.WithWarning("Zebra crossing.", unreliable: true);
        foreach (var table in new FitTable[] { new(warned), new(warned) { Compact = true, MaxRows = 1, Keep = ["a"] }, new(Line, warned) })
        {
            Assert.Contains("NOT RELIABLE", table.ToString(format));
            Assert.Contains("Zebra crossing.", table.ToString(format));
        }
        Assert.DoesNotContain("NOT RELIABLE", new FitTable(Line, Line).ToString(format));
    }

    [Fact]
    public void AnEarlierStepThatFailedIsNotCalledConverged()
    {
        var text = new FitTable(Line with { Converged = false, IsReliable = false }) { Stars = true }.ToString();
        Assert.Contains("Not converged", text);
        Assert.DoesNotContain("3.000000*", text);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void EveryLocalePrintsTheSame(TableFormat format)
    {
        var extreme = Line with { Derived = [new("tiny", -1.5e-12, 2e-13), new("huge", -4e20, 1e9), new("none", double.NaN, double.NaN)] };
        foreach (var table in new FitTable[] { new(Full), new(extreme) { Level = 0.995 }, new(Full, extreme, Unidentified) })
            Assert.Equal(table.ToString(format), InOddLocale(() => table.ToString(format)));
    }

    [Theory]
    [InlineData(0.5, "0.500000")]
    [InlineData(-0.00012345678, "-0.0001235")]
    [InlineData(1234567.891, "1234567.9")]
    [InlineData(-3.2e-9, "-3.200e-09")]
    [InlineData(6e22, "6.000e+22")]
    [InlineData(-0.0, "0.000000")]
    [InlineData(double.PositiveInfinity, "infinity")]
    public void NoNumberLosesItsLeadingDigits(double value, string expected) =>
        Assert.Contains($"| d | {expected} |", (Line with { Derived = [new("d", value, 1)] }).ToString(TableFormat.Markdown));

    [Fact]
    public void CsvKeepsEveryDigitInColumnsOfNumbers()
    {
        var rows = EscapingTests.Cells(new FitTable(Line, Full).ToString(TableFormat.Csv));
        double At(string name, string column) =>
            double.Parse(rows.First(row => row[1] == name)[Array.IndexOf(rows[0], column)], CultureInfo.InvariantCulture);

        Assert.All(rows, row => Assert.Equal(rows[0].Length, row.Length));
        Assert.Equal((Line["b"].Value, Line["b"].StandardError), (At("b", "(1) value"), At("b", "(1) std_error")));
        Assert.Equal((Line["b"].ConfidenceInterval().Lower, -4), (At("b", "(1) lower"), At("b", "(2) boot_lower")));
        Assert.Equal((0.8, 0.371, 60), (At("J", "(2) statistic"), At("J", "(2) p_value"), At("wage", "(2) value")));
    }

    [Fact]
    public void AFilesEndingSetsItsFormat() => InFolder(folder =>
    {
        var table = new FitTable(Line);
        foreach (var (ending, format) in "txt md TEX csv html".Split(' ').Zip(Enum.GetValues<TableFormat>()))
        {
            table.Save(Path.Join(folder, $"table.{ending}"));
            Assert.Equal(table.ToString(format) + "\n", File.ReadAllText(Path.Join(folder, $"table.{ending}")));
        }
        Assert.Contains(".tex", Refusal(() => table.Save(Path.Join(folder, "table.docx"))));
    });

    [Fact]
    public void BadOptionsAreNamed()
    {
        Assert.Contains("at least one fit", Refusal(() => _ = new FitTable()));
        Assert.Contains("2 fits", Refusal(() => _ = new FitTable(Line, Full) { Headings = ["one"] }));
        Assert.Contains("95", Refusal(() => _ = new FitTable(Line) { Level = 95 }));
        Assert.Contains("Decimals", Refusal(() => _ = new FitTable(Line) { Decimals = -1 }));
        Assert.Contains("MaxRows", Refusal(() => _ = new FitTable(Line) { MaxRows = 0 }));
        Assert.Contains("nearest names are ratio", Refusal(() => new FitTable(Full) { Keep = ["ration"] }.ToString()));
        Assert.Contains("'z'", Refusal(() => new FitTable(Line) { Labels = new Dictionary<string, string> { ["z"] = "Z" } }.ToString()));
    }
}
