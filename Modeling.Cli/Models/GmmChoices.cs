namespace Modeling.Cli;

/// <summary>The options of the models that one equation's GMM estimates.</summary>
internal sealed class GmmChoices
{
    private readonly Option<string> method = Declare.Choice(
        "--method", "How often the weight is updated.", "two-step", "one-step", "iterated", "cue");

    private readonly Option<string> firstWeight = Declare.Choice(
        "--first-weight", "The weight of the first step: inverse(Z'Z/n), or the identity.", "2sls", "identity");

    public Option[] Options => [method, firstWeight];

    public GmmOptions Read(Request request) => request.Apply(new GmmOptions
    {
        Method = request.Value(method) switch
        {
            "one-step" => GmmMethod.OneStep,
            "iterated" => GmmMethod.Iterated,
            "cue" => GmmMethod.ContinuouslyUpdated,
            _ => GmmMethod.TwoStep,
        },
        Weighting = request.Value(firstWeight) == "identity" ? Weighting.Identity : Weighting.Instruments,
    });
}
