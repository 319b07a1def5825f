using System.Diagnostics;

namespace Modeling;

/// <summary>What users are told when they ask for something that split rows cannot give.</summary>
internal static class Refusals
{
    private const string OwnOnly = "Each rank has only its own.";
    private const string ComputeFirst = "If it has no parameter, compute it first, with ToArray or With.";

    public static ModelingException Of(string what, string remedy) =>
        new($"{what} is not possible when rows are split across ranks. {remedy}");

    public static ModelingException Of(WholeAxisNeed need, string subject) => need switch
    {
        WholeAxisNeed.Numbering => Of("Numbering the rows", "Use a column of the data."),
        WholeAxisNeed.Alias => Of($"An alias of '{subject}'", "Each rank could pair only its own."),
        WholeAxisNeed.OwnDraws =>
            Of("Giving each unit its own draws", "They would depend on the number of ranks. Share one set, or use quadrature."),
        WholeAxisNeed.Lag => Of("A lag", "Take it within units that each stay on one rank, by naming their column with by:."),
        WholeAxisNeed.Join => Of("Looking up rows in a split dataset", "Load the dataset that Join is given whole on every rank."),
        WholeAxisNeed.Picking => Of("Picking one row or group, or solving an equation across them,", OwnOnly),
        WholeAxisNeed.OwnParameter =>
            Of($"A parameter for each row or group, as '{subject}' is,", $"{OwnOnly} Difference such effects out."),
        WholeAxisNeed.TotalInModel => Of("A sum over all rows in a model", ComputeFirst),
        WholeAxisNeed.TotalInFunction => Of("A sum over all rows in a compiled function", ComputeFirst),
        WholeAxisNeed.GroupSum => Of($"A sum by '{subject}' in a model", $"Keep each level's rows on one rank, with by: \"{subject}\"."),
        WholeAxisNeed.ResultForEach => Of("This estimator", "It needs a result for each row."),
        WholeAxisNeed.EstimateForEach =>
            Of($"An estimate for each {subject}", "Take a Mean or a Sum, or use Evaluate for this rank's own."),
        WholeAxisNeed.OneModel => new(
            "The ranks have different models: their parameters, starts or constants differ. When rows are split, a number that goes " +
            "into the model must come from all of them, as Mean(x, data.Rows).ToArray() does, and not from one rank's own."),
        WholeAxisNeed.SameMoments =>
            new("The ranks have different moments. Instruments cannot be dummies for the groups that rows are split by."),
        WholeAxisNeed.WholeStep => Of("A fit with one step on whole data", "Split the data of every step, or of none."),
        WholeAxisNeed.WholeEquation => Of("An equation on whole data", "Split the data of every equation, or of none."),
        WholeAxisNeed.Hac => Of("A HAC covariance", "It needs the whole series in order."),
        WholeAxisNeed.CentredWindmeijer => Of("Windmeijer's correction of a centred S", "Leave S uncentred, or use Sandwich errors."),
        WholeAxisNeed.ClassicalMoments => Of("A classical S", "Use the robust or clustered one."),
        WholeAxisNeed.MicrodataTargets =>
            Of("Minimum distance on microdata", "Write its moments for GMM, or compute the targets first, with ToArray."),
        WholeAxisNeed.UpdatingWithClusters =>
            Of("Continuous updating with clusters that span ranks", $"Keep each on one rank, with by: \"{subject}\"."),
        WholeAxisNeed.WindmeijerWithClusters =>
            Of("Windmeijer's correction with clusters that span ranks", $"Keep each on one rank, with by: \"{subject}\"."),
        WholeAxisNeed.SimulationNoise => Of("Counting the noise of simulation", "Take many more draws, or load all the data."),
        WholeAxisNeed.SampledData => Of("Counting the sampling of the data", "Estimate the quantity as a later step, by GMM."),
        WholeAxisNeed.Replication =>
            Of(subject, "Load all the data on every rank, with Dataset.Load; the replications are then spread over the ranks."),
        _ => throw new UnreachableException($"{need} has no message."),
    };
}
