namespace Modeling;

/// <summary>What two runs must share if their outcomes are to be mixed.</summary>
/// <param name="Task">What is done, in words, with every setting that changes the outcomes.</param>
/// <param name="Seed">Decides the draws.</param>
/// <param name="Model">A fingerprint of the model as it was written, and of its data.</param>
/// <param name="Estimates">
/// A fingerprint of computed numbers, which another machine or release may round otherwise. If only this differs, outcomes are compared.
/// </param>
internal sealed record RunIdentity(string Task, int Seed, string Model, string Estimates)
{
    /// <summary>The lines of a checkpoint's header, after its signature.</summary>
    public string[] Lines =>
    [
        $"task: {Task.ReplaceLineEndings(" ")}",
        $"seed: {Wording.Number(Seed, 10)}",
        $"model and data: {Model}",
        $"estimates: {Estimates}",
    ];
}
