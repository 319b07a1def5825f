namespace Modeling;

/// <summary>The fixed effects of one estimation, from its start to its report.</summary>
internal sealed class SolvingOut
{
    private readonly EffectsTerm term;
    private readonly SampledModel model;
    private readonly Workspace workspace;
    private readonly EffectsPath path;
    private readonly SolvedEffects? atStart;
    private readonly Lock gate = new();
    private AbsorbedParameters? inResamples;

    /// <param name="setup">Has the term that reads the effects.</param>
    /// <param name="model">That term on its sample.</param>
    /// <param name="space">The parameters, before any is found to be absorbed.</param>
    /// <param name="workspace">The estimation's.</param>
    public SolvingOut(Setup setup, SampledModel model, ParameterSpace space, Workspace workspace)
    {
        (term, this.model, this.workspace) = (setup.Effects!, model, workspace);
        Problem = new(term, model, space, workspace, setup.Options.Engine);
        double[][] draws = setup.Options.Resampling is { } resampling ? [resampling.Original] : [];
        var start = space.ValuesAt(space.Start);
        path = new(Problem, draws, origin: null, isOriginOwn: false);
        atStart = path.At(start);
        if (atStart is null && Problem.IsFiniteAtZero(start, draws))
        {
            throw new ModelingException(
                $"No optimum of {term.Effects.Print([])} was found at the starting values. The objective must be smooth in the effects, " +
                "and curve towards an optimum in each. Try other starting values, or write the effects as a Parameter.");
        }

        var search = new EffectsPath(Problem, draws, atStart, isOriginOwn: true);
        double[][] Bind(double[] point) => [.. space.ValuesAt(point), .. search.InputsAt(space.ValuesAt(point)), .. draws];
        Absorbed = setup.Options.Absorbed ?? (atStart is null || space.Count == 0
            ? []
            : new AbsorbedParameters(term, model, space, Problem, workspace).Near(space.Start, Bind)
                .Select(at => space.Free[at].Name).ToHashSet());
    }

    public EffectsProblem Problem { get; }

    /// <summary>The names of the parameters that the effects absorb.</summary>
    public IReadOnlySet<string> Absorbed { get; }

    /// <summary>The inputs that follow from the parameters, along the estimation's own search.</summary>
    public Followers Followers => new(term.Moving.Inputs, path.InputsAt);

    public EffectsPath NewPath(double[][] draws) => new(Problem, draws, atStart, isOriginOwn: draws.Length == 0);

    /// <summary>The free parameters that the effects absorb under other inputs.</summary>
    public int[] AbsorbedNear(double[] point, Func<double[], double[][]> bind, ParameterSpace space)
    {
        if (space.Count == 0)
            return [];
        lock (gate)
            inResamples ??= new(term, model, space, Problem, workspace);
        return inResamples.Near(point, bind);
    }

    public FittedEffects Fitted(ParameterSpace space, double[] point, Covariance covariance)
    {
        var parameters = space.ValuesAt(point);
        var solved = path.At(parameters);
        var sums = solved is null ? Problem.InputsAt(double.NaN)[0] : Problem.Extrapolated(solved, parameters);

        // A row whose term does not read the effects does not make its levels count.
        var bears = solved is null ? null : Array.ConvertAll(solved.Slopes.Weights, weight => weight != 0);
        var groupings = Array.ConvertAll(Problem.Groupings, grouping => bears is null ? grouping : grouping.Only(bears));
        bool IsNested(Factor factor) => Array.Exists(covariance.Clusters, clusters => model.Sample.AreWithin(factor, clusters));
        return new(term.Effects, groupings, model.Sample, sums)
        {
            Count = new(term.Effects.Factors, groupings, IsNested),
            Absorbed = space.All.Where(element => Absorbed.Contains(element.Name)).ToDictionary(one => one.Name, one => one.Value),
        };
    }

    public IEnumerable<Finding> Findings(ParameterSpace space)
    {
        string[] absorbed = [.. space.All.Select(element => element.Name).Where(Absorbed.Contains)];
        if (absorbed.Length > 0)
        {
            yield return new(
                FindingKind.Absorbed,
                $"Not estimated, since {term.Effects.Print([])} absorbs the value, alone or with the parameters before it: " +
                $"{Wording.List(absorbed)}.",
                "Leave out the constant, and any regressor that varies only with these factors.")
            { Parameters = absorbed };
        }
        if (atStart?.Optimum.Drifting is [_, ..] drifting)
        {
            yield return new(
                FindingKind.NoFiniteEstimate,
                $"The fixed effects tend to infinity on {Wording.Count(drifting.Length, "row")}, first row {drifting[0] + 1}, through a " +
                "combination of several factors. The estimates are those of the limit, but those rows still count as observations.",
                "Leave them out with Rows.")
            { Rows = [.. drifting.Select(row => row + 1)] };
        }
    }
}
