using Modeling.Tests.Estimators;
using static Modeling.Functions;
using static Modeling.Tests.Estimators.Fits;

namespace Modeling.Tests.Replication;

/// <summary>A replication reuses the compiled model. It must equal a fresh fit to a dataset made of the rows that were drawn.</summary>
public class ResampleTests
{
    private static readonly Parameter C = new("c"), D = new("d");
    private static readonly Axis Pair = new("pair", 2);

    public static TheoryData<string> Names => [.. Models.Keys];

    private static Dictionary<string, Func<Dataset, Fit>> Models => new()
    {
        ["probit"] = data => MaximumLikelihood.Fit(Probit(data)).WithDerived("effect", Mean(B * Normal.Pdf(A + B * data["z1"]), data.Rows)),
        ["least squares"] = data => LeastSquares.Fit(Residual(data), new() { SamplingWeights = data["count"] + 1 }),
        ["a total in the model"] = data => LeastSquares.Fit(data["y"] - A - B * (data["x"] - Mean(data["x"], data.Rows))),
        ["two-step GMM"] = data => Iv(data),
        ["centred GMM"] = data => Iv(data, new() { Centred = true, SamplingWeights = data["count"] + 1 }),
        ["continuously updated GMM"] = data => Iv(data, new() { Method = GmmMethod.ContinuouslyUpdated }),
        ["three-stage least squares"] = data => Gmm.Fit(
            [new("y", Residual(data), Z(data)), new("x", data["x"] - C - D * data["z1"], Z(data)) { Rows = data["d"] }],
            new() { Covariance = Covariance.Classical }),
        ["clustered GMM"] = data => Iv(data, new() { Covariance = Covariance.Cluster(data.Factor("firm")) }),
        ["GMM by unit"] = data => Iv(data, new() { Unit = data.Factor("firm"), Centred = true }),
        ["a likelihood by group"] = data => MaximumLikelihood.Fit(Sum(Probit(data), by: data.Factor("firm"))),
        ["two steps"] = data => LeastSquares.Fit(
            data["y"] - C - D * Normal.Cdf(A + B * data["z1"]), new() { After = MaximumLikelihood.Fit(Probit(data)), Rows = data["d"] })
                .WithDerived("bd", B * D),
        ["a step on a selection"] = data => data.Where(data["d"]) is var part
            ? LeastSquares.Fit(part["y"] - C - D * Normal.Cdf(A + B * part["z1"]), new() { After = MaximumLikelihood.Fit(Probit(data)) })
            : null!,
        ["minimum distance"] = data => MinimumDistance.Fit(Targets.Means(Stack(Pair, data["y"], data["y"] + data["z3"]), data.Rows), A),
    };

    [Theory]
    [MemberData(nameof(Names))]
    public void AReplicationIsAFitToTheRowsDrawn(string name)
    {
        var (sample, model) = (new Simulated(), Models[name]);
        var fit = model(sample.Data());
        var (drawn, replicate) = FirstReplication(sample, fit, recentre: false);
        var expected = model(drawn);
        Close.To([.. expected.Estimates.Concat(expected.Derived).Select(estimate => estimate.Value)], replicate, 1e-7, 1e-8);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void RecentredMomentsLoseTheirSampleMean(bool centred)
    {
        static Tensor Moments(Dataset data) => Residual(data) * Z(data);
        var (sample, options) = (new Simulated(), new GmmOptions { Weighting = Weighting.Identity, Centred = centred });
        var data = sample.Data();
        var fit = Gmm.FitMoments(Moments(data), options);
        var mean = Tensor.From(fit.Evaluate(Mean(Moments(data), data.Rows)), Z(data).Axis);
        var (drawn, replicate) = FirstReplication(sample, fit, recentre: true);
        Close.To(Gmm.FitMoments(Moments(drawn) - mean, options).Values(), replicate, 1e-8);
    }

    [Fact]
    public void RecentredTargetsHoldInTheSample()
    {
        static Tensor Both(Dataset data) => Stack(Pair, data["y"], data["y"] + data["z3"] + 1);
        var sample = new Simulated();
        var data = sample.Data();
        var fit = MinimumDistance.Fit(Targets.Means(Both(data), data.Rows), A);
        var gap = Tensor.From(fit.Evaluate(A - Mean(Both(data), data.Rows)), Pair);
        var (drawn, replicate) = FirstReplication(sample, fit, recentre: true);
        Close.To(MinimumDistance.Fit(Targets.Means(Both(drawn) + gap, drawn.Rows), A).Values(), replicate, 1e-8);
    }

    [Fact]
    public void ARowThatWasNotDrawnAddsNothingEvenIfItIsNaN()
    {
        var data = Dataset.From(("x", [0.1, 5, 6, 7]));
        var options = new BootstrapOptions();
        foreach (var fit in new[] { Minimisation.Fit(Pow(Log(data["x"] - A) - 1, 2)), LeastSquares.Fit(Log(data["x"] - A) - 1) })
        {
            using var model = new ResampledFit(fit, options);
            Close.To(6 - Math.E, model.Replicate(0, [0, 0, 4, 0], default).Values[0], 1e-8);
        }
    }

    private static (Dataset Drawn, double[] Values) FirstReplication(Simulated sample, Fit fit, bool recentre)
    {
        var options = new BootstrapOptions { Replications = 2, Seed = 7, Recentre = recentre, Scheme = BootstrapScheme.Resampling };
        using var model = new ResampledFit(fit, options);
        var draws = new Resampler(model.Population, options.Scheme, [1]).Draw(Job.SeedOf(7, 0));

        // A unit is a row or a firm. Each draw of a firm is a firm of its own.
        var size = 200 / draws.Length;
        int[] rows =
            [.. draws.SelectMany((count, unit) => Enumerable.Repeat(unit, (int)count)).SelectMany(u => Enumerable.Range(u * size, size))];
        var drawn = sample.Data(rows);
        var result = fit.Bootstrap(options);
        Assert.Equal(new(2, 0), result.Replications);
        double[] values = [.. fit.Estimates.Concat(fit.Derived).Select(estimate => result.Replicates(estimate.Name)[0])];
        return (drawn.With("firm", Tensor.From(sample["firm"], drawn.Rows)), values);
    }
}
