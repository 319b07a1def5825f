using Modeling.Cli;

namespace Modeling.Tests.Cli;

/// <summary>How the tool reads its file.</summary>
public sealed class ReadingTests : ToolFolder
{
    // A filter is code, so no command line can give one.
    public static TheoryData<string> LoadOptionNames =>
        [.. typeof(LoadOptions).GetProperties().Select(property => property.Name).Where(name => name != nameof(LoadOptions.ColumnFilter))];

    [Theory]
    [MemberData(nameof(LoadOptionNames))]
    public void EveryLoadOptionHasAFlagThatMessagesName(string option)
    {
        var flag = Advice.FlagFor(option);
        Assert.Contains(flag, new DataOptions().All.Select(known => known.Name));
        Assert.Equal($"Set the option {flag}.", Advice.On(new ModelingException($"Set the option {option}.")));
    }

    [Fact]
    public void OnlyTheNamesOfOptionsBecomeFlags() => Assert.Equal(
        "LastLine.csv, column 'the LastLine': set the option --separator, --header-line or --last-line.",
        Advice.On(new ModelingException("LastLine.csv, column 'the LastLine': set the option Separator, HeaderLine or LastLine.")));

    [Fact]
    public void AWarningIsFollowedByTheFlagsForItsRemedy()
    {
        Assert.Contains("--max-iterations", ToolRun.Of("exponential-wage", Wages, "--max-iterations", "1").Error);
        Assert.Equal("", ToolRun.Of("exponential-wage", Wages).Error);
    }

    [Fact]
    public void ARowOfUnitsIsSkippedByTheFlagThatTheMessageNames()
    {
        var lines = File.ReadAllLines(Wages);
        var path = Written("units.csv", string.Join('\n', [lines[0], "EUR,per week,years,persons,EUR", .. lines[1..]]));
        ToolRun.Of("exponential-wage", path).IsRefusal("--first-line to 3");
        AssertSameFit(path, "--first-line", "3");
    }

    [Fact]
    public void CurrenciesAreConvertedByTheFlagThatTheMessageNames()
    {
        var lines = File.ReadAllLines(Wages);
        var path = Written("dollars.txt", string.Join("\n$", lines).Replace(",", "   "));
        ToolRun.Of("exponential-wage", path).IsRefusal("--number-columns");
        AssertSameFit(path, "--number-columns", "wage", "--separator", "space");
    }

    [Theory]
    [MemberData(nameof(ToolTests.ModelNames), MemberType = typeof(ToolTests))]
    public void AModelReadsOnlyItsOwnColumns(string model)
    {
        // A cell past the limit stops the load, if its column is read.
        var lines = ToolRun.Of("simulate", model).Output.TrimEnd().Split('\n');
        var widened = lines.Select((line, at) => $"{line},{(at == 1 ? new string('x', 99) : "other")}");
        var path = Written("wide.csv", string.Join('\n', widened));
        string[] command = [model, path, "--max-cell-length", "50", "--max-iterations", "0"];
        Assert.NotEqual(Tool.BadInput, ToolRun.Of(command).Status);
        ToolRun.Of([.. command, "--cluster", "other"]).IsRefusal("--max-cell-length");
    }

    [Theory]
    [InlineData("Age", true)]
    [InlineData("log(pay)", true)]
    [InlineData("pay", true)]
    [InlineData("Z12", true)]
    [InlineData("z", false)]
    [InlineData("zip", false)]
    public void NeedsLookInsideTerms(string column, bool isNeeded) =>
        Assert.Equal(isNeeded, new ColumnNeeds("age^2", "log(pay)^2") { Numbered = ["z"] }.Includes(column));

    [Fact]
    public void AMissingColumnIsComparedWithAllOfTheFiles()
    {
        var path = Written("own.csv", File.ReadAllText(Wages).Replace("\"wage\"", "\"wages\""));
        ToolRun.Of("exponential-wage", path).IsRefusal("The nearest names are wages");
        OnWages("--columns", "wage,hours").IsRefusal("Add it to the option --columns");
    }

    [Fact]
    public void AFileIsDescribedWithTheFlagsThatSettleIt()
    {
        var path = Written("days.csv", "day,pay\n01/02/2020,$5\n01/03/2020,$6\n");
        var open = ToolRun.Of("describe", path);
        Assert.Equal(Tool.Success, open.Status);
        Assert.Contains("--date-order to DayMonthYear or MonthDayYear", open.Output);
        Assert.Contains("--number-columns", open.Output);

        var settled = ToolRun.Of("describe", path, "--date-order", "DayMonthYear", "--number-columns", "pay").Output;
        Assert.Contains("'01/03/2020' is read as 2020-03-01", settled);
        Assert.Contains("5 to 6", settled);
        ToolRun.Of("describe").IsRefusal("Name a file");
    }

    private void AssertSameFit(string path, params string[] options) => Assert.Equal(
        OnWages("--json").Figure("theta_hours"),
        ToolRun.Of(["exponential-wage", path, "--json", .. options]).Figure("theta_hours"));
}
