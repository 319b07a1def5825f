namespace Modeling;

/// <summary>What an estimator's first expression is.</summary>
internal enum TermKind
{
    LogLikelihood,

    /// <summary>A term of a sum that is minimised.</summary>
    Loss,

    /// <summary>A residual of least squares.</summary>
    Residual,

    /// <summary>The residual of GMM's only equation. The dummies are their own instruments, so the effects minimise its squares.</summary>
    Instrumented,

    /// <summary>Anything that cannot have fixed effects.</summary>
    Other,
}

/// <summary>The one expression of a model that reads fixed effects. Each of its rows reads only its own sum of them.</summary>
internal sealed class EffectsTerm
{
    /// <summary>The effects' slope is stored, evaluated and copied into an engine, for about three points at a time.</summary>
    private const int BytesForSlope = 8 * sizeof(double);

    private const string AsParameter = "Write these effects as a Parameter along the factor's Axis.";

    private EffectsTerm(Effects effects, Tensor written, TermKind kind)
    {
        (Written, Kind) = (written, kind);
        var parameters = ParameterSpace.ParametersOf(Lowering.Literally(written));
        RequireFew(parameters, effects);
        Moving = new(effects, parameters);
    }

    public Tensor Written { get; }

    public TermKind Kind { get; }

    public MovingEffects Moving { get; }

    public Effects Effects => Moving.Effects;

    public bool IsResidual => Kind is TermKind.Residual or TermKind.Instrumented;

    /// <summary>The term of a model that has fixed effects; null for any other. It refuses every use that cannot be solved out.</summary>
    /// <param name="roots">The user's expressions, with the term first.</param>
    /// <param name="kind">What that is.</param>
    /// <param name="options">The user's options.</param>
    public static EffectsTerm? In(Tensor[] roots, TermKind kind, FitOptions options)
    {
        if (options.After?.Effects is not null)
        {
            throw new ModelingException(
                $"A fit with FixedEffects cannot be an earlier step, because its errors leave out the effects' own noise. {AsParameter}");
        }
        Tensor[] others = [.. roots.Skip(1), .. new[] { options.Rows, options.FrequencyWeights, options.SamplingWeights }.OfType<Tensor>()];
        Effects[] all = [.. Effects.Readers([roots[0], .. others]).OfType<Effects>()];
        if (all is not [var effects, ..])
            return null;
        if (kind == TermKind.Other)
            throw Refusal(effects, "works in least squares, in a likelihood and in GMM with one equation, and this is none of those.");
        if (all.Length > 1)
        {
            throw new ModelingException(
                $"A model may have one sum of fixed effects, but this one has {Wording.List(all.Select(one => one.Print([])))}. If they " +
                "add up in one index, give all the factors to one call of FixedEffects, and keep its result in a variable. " +
                "Otherwise write all but one as a Parameter along the factor's Axis.");
        }
        if (Effects.Readers(others).Count > 0)
            throw new ModelingException($"{effects.Print([])} cannot be in an instrument, a weight or a choice of rows.");

        var term = kind == TermKind.LogLikelihood ? Totals.TermsOf(roots[0]) : roots[0];
        RequireRowByRow(term, effects);
        if (kind == TermKind.Instrumented)
            RequireLinear(term, effects, roots[1..]);
        return new(effects, term, kind);
    }

    /// <summary>The derivative of each row of a node in its own sum of effects.</summary>
    public Node SlopeOf(Node x) => Forward.Directional(x, [(Effects.Input, 1)]);

    /// <summary>The term in the core, with the effects as numbers of their own.</summary>
    public Node HeldIn(SampledModel model) => Moving.Held(model.Lower(Written));

    /// <summary>What the effects minimise, for each row of the term.</summary>
    public Node LossOf(Node term) => IsResidual ? 0.5 * (term * term) : Kind == TermKind.LogLikelihood ? -term : term;

    private static ModelingException Refusal(Effects effects, string cause) => new($"{effects.Print([])} {cause} {AsParameter}");

    private static void RequireRowByRow(Tensor term, Effects effects)
    {
        if (effects.Rows.Partition is not null)
            throw new ModelingException($"{effects.Print([])} needs all the rows in one process. Do not split the dataset.");
        foreach (var reader in Effects.Readers(term))
        {
            if (reader is Solver)
                throw Refusal(effects, "cannot be solved out from inside a Root or a FixedPoint.");
            if (Array.Exists(reader.Couples, axis => axis.Original == effects.Rows.Original))
            {
                var how = reader is Reduction ? "a sum or a mean across rows" : "a lag, or another look at other rows,";
                throw Refusal(effects, $"can be solved out only if each row's term reads its own effects, but {how} reads them.");
            }
        }
        if (!term.Shape.SameAs(effects.Shape))
            throw Refusal(effects, $"needs one term for each row, but the model's terms have {term.Shape.Describe()}.");
    }

    private static void RequireLinear(Tensor residual, Effects effects, Tensor[] instruments)
    {
        var core = Lowering.Literally(residual);
        var slope = Forward.Directional(core, [(effects.Input, 1)]);
        var isConstant = Graph.Order([slope]).TrueForAll(node => node is not (Data or Variable));
        if (!isConstant || !LinearParameters.IsAffine(core, [effects.Input]))
            throw Refusal(effects, "works in GMM only when it is added to the residual or subtracted from it.");
        if (!Array.TrueForAll(instruments, instrument => instrument.IsDataOnly))
            throw Refusal(effects, "works in GMM only with instruments that come from the data alone.");
    }

    private static void RequireFew(Parameter[] parameters, Effects effects)
    {
        if (Array.Find(parameters, own => own.Shape.Any(axis => axis.Kind == AxisKind.Rows)) is { } ofRows)
            throw new ModelingException($"A model with FixedEffects cannot have a parameter for each row, as '{ofRows.Name}' is.");
        var count = parameters.Sum(own => own.Shape.Volume());
        if (MemoryLimit.IsExceededBy(count * effects.Rows.Length * BytesForSlope))
        {
            throw new ModelingException(
                $"Solving out {effects.Print([])} takes a column of {effects.Rows.Length} rows for each of {count} parameters, which " +
                $"does not fit in memory. If '{parameters.MaxBy(own => own.Shape.Volume())!.Name}' is a set of effects, give its factor " +
                "to FixedEffects too.");
        }
    }
}
