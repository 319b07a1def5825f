using static Modeling.Functions;

namespace Modeling.Models;

/// <summary>The choices of <see cref="ExponentialWageModel"/>. A column may also be <c>constant</c>, <c>log(x)</c> or <c>x^2</c>.</summary>
public sealed record ExponentialWageOptions
{
    /// <summary>The columns in the exponent. Each has a parameter named like <c>theta_hours</c>.</summary>
    public IReadOnlyList<string> Regressors { get; init; } = ["hours", "education"];

    /// <summary>The instruments, exogenous regressors included.</summary>
    public IReadOnlyList<string> Instruments { get; init; } = ["family_size", "non_labor_income", "education"];

    /// <summary>True for wage = exp(x'theta) (1 + e), in place of an error that is added.</summary>
    public bool MultiplicativeError { get; init; }
}

/// <summary>wage = exp(theta_hours hours + theta_education education) + e, with E[z e] = 0.</summary>
public sealed class ExponentialWageModel
{
    /// <summary>Builds the model on the column <c>wage</c> and those that the options name.</summary>
    public ExponentialWageModel(Dataset data, ExponentialWageOptions? options = null)
    {
        options ??= new();
        var regressors = NamedColumns.Of(data, options.Regressors, "regressor");
        Theta = [.. regressors.Select(x => new Parameter($"theta_{x.Name}"))];
        ExpectedWage = Exp(regressors.Zip(Theta, (x, theta) => theta * x.Values).Aggregate((sum, term) => sum + term));
        Residual = options.MultiplicativeError ? data["wage"] / ExpectedWage - 1 : data["wage"] - ExpectedWage;
        Instruments = Columns(NamedColumns.Of(data, options.Instruments, "instrument"));
    }

    /// <summary>The parameters with which <see cref="Simulate"/> draws.</summary>
    public static IReadOnlyDictionary<string, double> Truth { get; } =
        new Dictionary<string, double> { ["theta_hours"] = 0.05, ["theta_education"] = 0.1 };

    /// <summary>One coefficient for each regressor.</summary>
    public IReadOnlyList<Parameter> Theta { get; }

    /// <summary>exp(x'theta).</summary>
    public Tensor ExpectedWage { get; }

    /// <summary>e, for each row.</summary>
    public Tensor Residual { get; }

    /// <summary>z, for each row.</summary>
    public Tensor Instruments { get; }

    /// <summary>Workers whose hours share a shock with their wage, so that least squares is biased.</summary>
    public static Dataset Simulate(int workers = 2000, int seed = 1)
    {
        Sampler.Count(workers, "worker");
        var random = new Sampler(seed);
        var education = Sampler.Draw(workers, () => random.Integer(8, 20));
        var familySize = Sampler.Draw(workers, () => random.Integer(1, 5));
        var income = Sampler.Draw(workers, () => random.Normal(20_000, 5000));
        var (hours, wage) = (new double[workers], new double[workers]);
        for (var i = 0; i < workers; i++)
        {
            double ExpectedWage(double worked) => Math.Exp(Truth["theta_hours"] * worked + Truth["theta_education"] * education[i]);
            var (planned, shock) = (40 + 2 * familySize[i] - 0.001 * income[i], random.Normal());
            hours[i] = planned + 3 * shock;
            wage[i] = ExpectedWage(hours[i]) + 0.2 * ExpectedWage(planned) * (0.8 * shock + 0.6 * random.Normal());
        }
        return Dataset.From(
            ("wage", wage), ("hours", hours), ("education", education), ("family_size", familySize), ("non_labor_income", income));
    }

    /// <summary>Estimates by GMM, in two steps unless the options say otherwise.</summary>
    public Fit Fit(GmmOptions? options = null) => Gmm.Fit(Residual, Instruments, options) with { Title = "Exponential wage equation" };
}
