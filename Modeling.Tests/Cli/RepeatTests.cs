using Modeling.Models;

namespace Modeling.Tests.Cli;

public sealed class RepeatTests : ToolFolder
{
    [Fact]
    public void TheErrorsAreTheBootstrapsForAnyNumberOfThreads()
    {
        var clustered = new GmmOptions { Covariance = Covariance.Cluster(Data.Factor("education")) };
        var fit = new ExponentialWageModel(Data).Fit(clustered).Bootstrap(new() { Replications = 40, Seed = 7 });
        foreach (var threads in new[] { "1", "3" })
        {
            var run = OnWages("--bootstrap", "40", "--cluster", "education", "--seed", "7", "--threads", threads, "--json");
            Assert.Equal((0, fit["theta_hours"].StandardError), (run.Status, run.Figure("theta_hours", "standardError")));
        }
    }

    [Theory]
    [InlineData("skills", "beta[job=1]")]
    [InlineData("skills-v2", "beta[job=1]")]
    [InlineData("labor-supply", "sigma")]
    public void ManyStartsAndABootstrapKeepTheEstimate(string model, string name)
    {
        ToolRun.Of("simulate", model, "--size", model == "labor-supply" ? "300" : "6", "--output", PathOf("data.csv"));
        var plain = ToolRun.Of(model, PathOf("data.csv"), "--json");
        var repeated = ToolRun.Of(model, PathOf("data.csv"), "--starts", "3", "--bootstrap", "20", "--json");
        Assert.Equal(0, repeated.Status);
        Close.To(plain.Figure(name), repeated.Figure(name), 1e-7);
        Assert.NotEqual(plain.Figure(name, "standardError"), repeated.Figure(name, "standardError"));
        Assert.InRange(repeated.Figure(name, "standardError") / plain.Figure(name, "standardError"), 0.5, 2);
    }

    [Fact]
    public void ManyStartsRescueABadOne()
    {
        string[] bad = ["--initial", "theta_hours=-3", "--json"];
        Assert.Equal(1, OnWages(bad).Status);
        var run = OnWages([.. bad, "--starts", "30"]);
        Assert.Equal(0, run.Status);
        Close.To(OnWages("--json").Figure("theta_hours"), run.Figure("theta_hours"), 1e-7);
    }

    [Fact]
    public void AnInterruptedBootstrapPrintsTheFitAndResumes()
    {
        string[] line = ["exponential-wage", Wages, "--starts", "2", "--bootstrap", "400", "--threads", "1", "--json"];
        string[] kept = [.. line, "--checkpoint", PathOf("kept")];
        using var interrupt = new CancellationTokenSource();
        using var watcher = new Watcher("bootstrap", interrupt);
        var cut = ToolRun.Of(
            terminal => terminal with { Error = watcher, ShowsProgress = true, WatchForInterrupt = () => interrupt.Token }, kept);
        Assert.Equal((1, OnWages("--json").Figure("theta_hours")), (cut.Status, cut.Figure("theta_hours")));
        Assert.Contains("bootstrap was interrupted", cut.Json.At("warnings").ToString());

        Assert.Equal(ToolRun.Of(line), ToolRun.Of(kept));
        ToolRun.Of([.. kept, "--seed", "2"]).IsRefusal("seed");
    }

    /// <summary>Interrupts as soon as the progress line shows some words.</summary>
    private sealed class Watcher(string words, CancellationTokenSource interrupt) : StringWriter
    {
        public override void Write(string? value)
        {
            if (value?.Contains(words) == true)
                interrupt.Cancel();
        }
    }
}
