namespace Modeling.Models;

public sealed partial class SearchModel
{
    /// <summary>The parameters with which <see cref="Simulate"/> draws.</summary>
    public static IReadOnlyDictionary<string, double> Truth { get; } =
        new OrderedDictionary<string, double> { ["h"] = 0.185, ["delta"] = 0.0076, ["mu"] = 2.9, ["sigma"] = 0.6, ["wstar"] = 9 };

    /// <summary>A cross-section in the plain layout. As in the CPS, a quarter of the workers are asked their wage.</summary>
    public static Dataset Simulate(int persons = 20_000, int seed = 1)
    {
        Sampler.Count(persons, "person");
        var (random, h, error) = (new Sampler(seed), Truth["h"], new SearchOptions().ErrorDeviation);
        double Weeks() => Math.Round(Math.Floor(Math.Log(1 - random.Uniform()) / Math.Log(1 - h)) * 52 / 12);
        double Offer() => Math.Exp(random.Normal(Truth["mu"], Truth["sigma"]));
        double Accepted() => Offer() is var offer && offer > Truth["wstar"] ? offer : Accepted();
        double Measured() => Accepted() * Math.Exp(random.Normal(0, error));

        var employed = Sampler.Draw(persons, () => random.Uniform() < h / (h + Truth["delta"]) ? 1 : 0);
        var weeks = Array.ConvertAll(employed, works => works == 1 ? double.NaN : Weeks());
        var wage = Array.ConvertAll(employed, works => works == 1 && random.Uniform() < 0.25 ? Measured() : double.NaN);
        return Dataset.From(("employed", employed), ("duration_weeks", weeks), ("wage", wage));
    }
}
