using Modeling.Cli;
using Modeling.Models;

namespace Modeling.Tests.Cli;

public sealed class ToolTests : ToolFolder
{
    public static TheoryData<string> ModelNames => [.. Tool.Models().Select(model => model.Name)];

    [Theory]
    [MemberData(nameof(ModelNames))]
    public void EveryModelFitsItsOwnSimulatedFile(string model)
    {
        Assert.Equal(new(0, "", ""), ToolRun.Of("simulate", model, "--seed", "2", "--output", PathOf("data.csv")));
        var (onFile, simulated) = (ToolRun.Of(model, PathOf("data.csv"), "--json"), ToolRun.Of(model, "--seed", "2", "--json"));
        Assert.Equal((0, ""), (onFile.Status, onFile.Error));
        Assert.True(onFile.Json.At("converged").GetBoolean());
        Assert.Equal(onFile.Json.At("estimates").ToString(), simulated.Json.At("estimates").ToString());
        Assert.Contains("simulated", simulated.Error);
    }

    [Theory]
    [MemberData(nameof(ModelNames))]
    public void HelpGivesColumnsAndAnExampleThatParses(string name)
    {
        var (model, help) = (Tool.Models().Single(model => model.Name == name), ToolRun.Of(name, "--help"));
        Assert.Equal((0, ""), (help.Status, help.Error));
        Assert.All(model.Columns.Select(column => column.Name).Append(model.Example), text => Assert.Contains(text, help.Output));
        Assert.Contains(name, ToolRun.Of("--help").Output);

        var command = new FitCommand(model, new(TextWriter.Null, TextWriter.Null)).Command;
        Assert.Empty(command.Parse(model.Example).Errors);
        Assert.Distinct(command.Options.Select(option => option.Name));
    }

    [Fact]
    public void PrintsItsVersion() => Assert.Matches(@"^\d+\.\d+\.\d+", ToolRun.Of("--version").Output);

    [Fact]
    public void PrintsWhatTheLibraryEstimates()
    {
        var options = new GmmOptions { Method = GmmMethod.OneStep, Covariance = Covariance.Cluster(Data.Factor("education")) };
        var (fit, run) = (new ExponentialWageModel(Data).Fit(options), OnWages("--json", "--method", "one-step", "--cluster", "education"));
        Assert.Equal(fit["theta_hours"].Value, run.Figure("theta_hours"));
        Assert.Equal(fit["theta_hours"].StandardError, run.Figure("theta_hours", "standardError"));
    }

    [Fact]
    public void RemapsAndSwapsColumns()
    {
        var text = string.Join('\n', File.ReadLines(Wages).Skip(1).Prepend("hourly pay,education,hours,family_size,non_labor_income"));
        var run = ToolRun.Of(
            "exponential-wage", "--column", "wage=Hourly Pay", "--column", "hours=education", "--column", "education=hours",
            Written("own.csv", text), "--json");
        Assert.Equal((OnWages("--json").Figure("theta_hours"), ""), (run.Figure("theta_hours"), run.Error));
        Assert.Contains("'wges'", OnWages("--column", "wges=family_size").Error);
    }

    [Fact]
    public void ALoadErrorNamesTheOptionThatSettlesIt()
    {
        var lines = File.ReadAllLines(Wages);
        lines[5] = "refused" + lines[5][lines[5].IndexOf(',')..];
        var path = Written("odd.txt", string.Join('\n', lines).Replace(',', ':').Replace('.', ','));
        ToolRun.Of("exponential-wage", path, "--separator", ":").IsRefusal("--missing-codes");
        var run = ToolRun.Of("exponential-wage", path, "--separator", ":", "--decimal-mark", ",", "--missing-codes", "refused", "--json");
        Assert.Equal(299, run.Json.At("observations").GetInt32());
        OnWages("--max-columns", "2").IsRefusal("--max-columns");
    }

    [Theory]
    [InlineData("markdown", "| theta")]
    [InlineData("latex", @"\toprule")]
    [InlineData("csv", "\"theta_hours\",")]
    [InlineData("html", "<table")]
    [InlineData("json", "\"estimates\"")]
    public void PrintsEachFormat(string format, string mark) => Assert.Contains(mark, OnWages("--format", format).Output);

    [Fact]
    public void PrintsADigestOfHundredsOfParameters()
    {
        const string Last = "pi[skill=4,job=20,year=3]";
        var digest = ToolRun.Of("skills").Output;
        Assert.InRange(digest.Split('\n').Length, 20, 130);
        Assert.All(["theta[skill=4,education=3]", "--all"], text => Assert.Contains(text, digest));
        Assert.DoesNotContain(Last, digest);
        Assert.Contains(Last, ToolRun.Of("skills", "--all").Output);
        Assert.Contains(Last, ToolRun.Of("skills", "--keep", "pi").Output);
    }

    [Fact]
    public void AMisspeltRowDoesNotLoseTheFit()
    {
        var run = OnWages("--keep", "theta_hour");
        Assert.Equal(OnWages().Output, run.Output);
        Assert.Contains("no row 'theta_hour'", run.Error);
    }

    [Fact]
    public void FixesAnElementByItsName()
    {
        var run = ToolRun.Of("skills", "--fix", "beta[job=2]=0.25", "--initial", "beta=0.5", "--max-iterations", "0", "--json");
        Assert.Equal(0.5, run.Figure("beta[job=1]"));
        Assert.DoesNotContain(run.Json.At("estimates").EnumerateArray(), estimate => estimate.At("name").GetString() == "beta[job=2]");
    }

    [Fact]
    public void ASavedFitServesAsAStart()
    {
        Assert.Contains("theta_hours", OnWages("--method", "one-step", "--save", PathOf("fit.json")).Output);
        var again = OnWages("--method", "one-step", "--start", PathOf("fit.json"), "--max-iterations", "0", "--json");
        Assert.Equal((0, Fit.Load(PathOf("fit.json"))["theta_hours"].Value), (again.Status, again.Figure("theta_hours")));
        OnWages("--start", Wages).IsRefusal("wages.csv");
        ToolRun.Of("labor-supply", "--start", PathOf("fit.json")).IsRefusal("none of this model's parameters");
    }

    [Theory]
    [InlineData("exponential-wage", "Wages and the model")]
    [InlineData("labor-supply", "Labour supply at constant consumption")]
    [InlineData("skills", "Substitution within jobs")]
    [InlineData("skills-v2", "The weight of each skill")]
    public void AReportHasTheModelsOwnPicture(string model, string title)
    {
        Assert.Equal(1, ToolRun.Of(model, "--max-iterations", "0", "--report", PathOf("fit.html")).Status);
        Assert.Contains(title, File.ReadAllText(PathOf("fit.html")));
    }

    [Fact]
    public void RefusesAFileThatItCouldNotWriteBeforeFitting()
    {
        OnWages("--save", Wages).IsRefusal("ends in .json");
        OnWages("--report", PathOf("absent/fit.html")).IsRefusal("folder does not exist");
        var misnamed = Written("wages.json", File.ReadAllText(Wages));
        ToolRun.Of("exponential-wage", misnamed, "--save", misnamed).IsRefusal("would overwrite the data");
    }

    [Fact]
    public void AnUnconvergedFitIsPrintedWithStatusOne()
    {
        var run = OnWages("--max-iterations", "1", "--json");
        Assert.Equal((1, false), (run.Status, run.Json.At("converged").GetBoolean()));
        Assert.NotEmpty(run.Json.At("warnings").EnumerateArray());
    }

    [Theory]
    [MemberData(nameof(ModelNames))]
    public void AnInterruptPrintsTheBestPointSoFar(string model)
    {
        var run = ToolRun.Of(terminal => terminal with { WatchForInterrupt = () => new(canceled: true) }, model, "--json");
        Assert.Equal((1, false), (run.Status, run.Json.At("converged").GetBoolean()));
        Assert.Contains("cancelled", run.Json.At("warnings").ToString());
    }

    [Fact]
    public void ShowsProgressOnATerminalOnly()
    {
        var (watched, piped) = (ToolRun.Of(terminal => terminal with { ShowsProgress = true }, "exponential-wage", Wages), OnWages());
        Assert.Matches(@"^\rsearch: iteration 1, .*\r +\r$", watched.Error);
        Assert.Equal((watched.Output, ""), (piped.Output, piped.Error));
    }

    [Theory]
    [InlineData("", "Usage")]
    [InlineData("skill", "no model 'skill'")]
    [InlineData("--json", "Name a model")]
    [InlineData("simulate", "Name a model")]
    [InlineData("simulate skills --size 0", "--size takes a whole number")]
    [InlineData("simulate skills --size 700000", "--size can be at most")]
    [InlineData("skills --jsno", "no option --jsno")]
    [InlineData("skills a.csv b.csv", "b.csv")]
    [InlineData("skills absent.csv", "absent.csv")]
    [InlineData("skills @absent", "@absent")]
    [InlineData("skills --sheet one", "no file was given")]
    [InlineData("skills --format pdf", "markdown")]
    [InlineData("skills --format csv --json", "not both")]
    [InlineData("skills --seed", "--seed")]
    [InlineData("skills --threads many", "--threads takes a whole number")]
    [InlineData("skills --bootstrap 1", "from 2 up")]
    [InlineData("skills --checkpoint kept", "goes with")]
    [InlineData("skills --fix beta", "NAME=VALUE")]
    [InlineData("skills --fix beta=x", "needs a number")]
    [InlineData("skills --fix bta=1", "no parameter 'bta'")]
    [InlineData("skills --initial theta=-1", "cannot start at -1")]
    [InlineData("skills --cluster firm", "no column 'firm'")]
    [InlineData("skills-v2 --instruments as-written", "not identified")]
    public void RefusesBadUsage(string line, string cause) =>
        ToolRun.Of(line.Split(' ', StringSplitOptions.RemoveEmptyEntries)).IsRefusal(cause);

    [Theory]
    [MemberData(nameof(ModelNames))]
    public void RefusesAFileOfAnotherKind(string model)
    {
        ToolRun.Of(model, Written("empty.csv", "")).IsRefusal("empty.csv");
        ToolRun.Of(model, Written("other.csv", "a,b\n1,2\n")).IsRefusal("other.csv");
    }
}
