using System.Text.Json;

namespace Modeling.Tests.Estimators;

/// <summary>Turns one textbook case, and the options of its fits, into calls of the public API.</summary>
internal sealed class TextbookCase
{
    private readonly JsonElement description;
    private readonly Dataset data;
    private readonly Dictionary<string, Tensor> known = [];

    public TextbookCase(JsonElement description)
    {
        this.description = description;
        data = Dataset.Load(Reference.PathOf("textbook", Text(description, "data")!));
        foreach (var (name, start) in description.At("parameters").EnumerateArray().Zip(Numbers(description.At("start"))))
            known[name.GetString()!] = new Parameter(name.GetString()!, start);
        foreach (var part in Maybe(Model, "let")?.EnumerateObject() ?? Enumerable.Empty<JsonProperty>())
            known[part.Name] = Formula(part.Value);
    }

    private JsonElement Model => description.At("model");

    public static JsonElement? Maybe(JsonElement? element, string key) =>
        element is { } at && at.TryGetProperty(key, out var value) ? value : null;

    public static string? Text(JsonElement? element, string key) => Maybe(element, key)?.ToString();

    public static double[] Numbers(JsonElement array) => [.. array.EnumerateArray().Select(number => number.GetDouble())];

    public Tensor Formula(JsonElement text) => new TextbookFormula(text.GetString()!, data, known).Read();

    public Fit Fit(JsonElement? options, JsonElement errors) => Text(description, "kind") switch
    {
        "gmm" => FitMoments(options, errors),
        "ml" => MaximumLikelihood.Fit(Formula(Model.At("loglik")), Options(options, errors)),
        "least_squares" => LeastSquares.Fit(Formula(Model.At("residual")), Options(options, errors)),
        _ => FitDistance(),
    };

    private Covariance CovarianceOf(JsonElement kind) => Text(kind, "type") switch
    {
        "hessian" => Covariance.Hessian,
        "opg" => Covariance.OuterProduct,
        "classical" or "homoskedastic" => Covariance.Classical,
        "robust" => Covariance.Robust,
        "hac" => Covariance.Hac(HacKernel.Bartlett, kind.At("lags").GetInt32() + 1),
        _ => kind.At("by").EnumerateArray().Select(name => data.Factor(name.GetString()!)).ToArray() is var by
            ? Covariance.Cluster(by[0], by.ElementAtOrDefault(1))
            : null!,
    };

    private FitOptions Options(JsonElement? options, JsonElement errors)
    {
        var weights = Text(options, "weight") is { } column ? data[column] : null;
        var isSampling = Text(errors, "weights") == "sampling";
        return new()
        {
            Covariance = CovarianceOf(errors),
            SmallSample = Text(errors, "type") == "classical" || Text(errors, "factor") is not (null or "1")
                ? SmallSample.Full
                : SmallSample.None,
            FrequencyWeights = isSampling ? null : weights,
            SamplingWeights = isSampling ? weights : null,
        };
    }

    private Fit FitMoments(JsonElement? options, JsonElement errors)
    {
        var instruments = Functions.Columns([.. Model.At("instruments").EnumerateArray().Select(z => (z.GetString()!, Formula(z)))]);
        Equation[] equations =
            [.. Model.At("residuals").EnumerateArray().Select((e, i) => new Equation($"equation {i + 1}", Formula(e), instruments))];
        var s = Maybe(options, "S")!.Value;
        return Gmm.Fit(equations, new()
        {
            Method = Text(options, "method") switch
            {
                "one_step" => GmmMethod.OneStep,
                "two_step" => GmmMethod.TwoStep,
                "iterated" => GmmMethod.Iterated,
                _ => GmmMethod.ContinuouslyUpdated,
            },
            Weighting = Text(options, "initial_weight") == "identity" ? Weighting.Identity : Weighting.Instruments,
            Covariance = CovarianceOf(s),
            Centred = Maybe(s, "centred")?.GetBoolean() ?? false,
            Errors = Text(errors, "type") switch
            {
                "sandwich" => GmmErrors.Sandwich,
                "last_weight" => GmmErrors.LastWeight,
                _ => GmmErrors.UpdatedWeight,
            },
        });
    }

    private Fit FitDistance()
    {
        var values = Numbers(Model.At("target"));
        var (axis, covariance) = (new Axis("coefficient", values.Length), new double[values.Length, values.Length]);
        foreach (var (i, row) in Model.At("target_covariance").EnumerateArray().Index())
        {
            foreach (var (j, entry) in Numbers(row).Index())
                covariance[i, j] = entry;
        }
        return MinimumDistance.Fit(
            Targets.Of(Tensor.From(values, axis), covariance), Functions.Stack(
                axis, [.. Model.At("implied").EnumerateArray().Select(Formula)]));
    }
}
