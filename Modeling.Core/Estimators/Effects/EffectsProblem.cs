using System.Runtime.CompilerServices;

namespace Modeling;

/// <summary>The effects at one value of the parameters.</summary>
/// <param name="Parameters">The values of all the parameters of the fit's space.</param>
/// <param name="Optimum">The rows' sums of effects.</param>
/// <param name="Slopes">Their slopes in the parameters, as the first tables.</param>
/// <param name="Inputs">The values of <see cref="MovingEffects.Inputs"/>.</param>
internal sealed record SolvedEffects(double[][] Parameters, EffectsOptimum Optimum, Projected Slopes, double[][] Inputs);

/// <summary>
/// Finds a model's effects at any value of its parameters, with their slopes in those. By the implicit function theorem, the slope is
/// minus the regression of l_ηθ / l_ηη on the dummies with the weights l_ηη, where l is a row's loss. Least squares takes the
/// Gauss-Newton form of both derivatives, as its errors do.
/// </summary>
internal sealed class EffectsProblem
{
    /// <summary>A linear model's regressions are solved once, and decide its digits.</summary>
    private const double ExactTolerance = 1e-11;

    /// <summary>An error in the slopes enters the gradient and the curvature only as a square, and the scores as itself.</summary>
    private const double SlopeTolerance = 1e-8;

    /// <summary>An instrument of which the effects leave less than this share of the squares is absorbed, and is set to zero.</summary>
    private const double AbsorbedInstrument = 1e-14;

    private readonly EffectsTerm term;
    private readonly Sample sample;
    private readonly Workspace workspace;
    private readonly int threads;
    private readonly int[] places;
    private readonly DummyCells cells;
    private readonly Projections slopes;
    private readonly Lazy<Evaluator> losses;
    private readonly (Evaluator Given, Projections Fitted)? instruments;

    /// <summary>What stands in for the inputs that the effects' own expressions do not read.</summary>
    private readonly double[][] unread;

    /// <param name="term">The expression that reads the effects.</param>
    /// <param name="model">It, on its sample.</param>
    /// <param name="space">The parameters.</param>
    /// <param name="workspace">Its inputs are those parameters, the inputs of the moving effects and any draws.</param>
    /// <param name="engine">Limits the threads.</param>
    public EffectsProblem(EffectsTerm term, SampledModel model, ParameterSpace space, Workspace workspace, Engine engine)
    {
        (this.term, sample, this.workspace) = (term, model.Sample, workspace);
        threads = engine is CpuEngine cpu ? cpu.Threads : Environment.ProcessorCount;
        places = Array.ConvertAll(term.Moving.Parameters, own => Array.IndexOf(space.Parameters, own));
        var zeros = term.Moving.Inputs.Select(input => input.Shape.Size()).Distinct().ToDictionary(size => size, size => new double[size]);
        unread = Array.ConvertAll(term.Moving.Inputs, input => zeros[input.Shape.Size()]);
        bool[]? isIn = sample.Kept is { } kept ? [.. kept.Values.Take(Rows.Length).Select(flag => flag != 0)] : null;
        Groupings = Array.ConvertAll(term.Effects.Groupings, grouping => isIn is null ? grouping : grouping.Only(isIn));
        cells = new(Groupings);

        var held = term.HeldIn(model);
        var (loss, moved) = (term.LossOf(held), term.SlopeOf(held));
        var slope = term.IsResidual ? held * moved : term.SlopeOf(loss);
        losses = new(() => workspace.Compile([Weighted(loss), Weighted(slope), Weighted(term.SlopeOf(slope))]));

        // An earlier step's parameters stay as they are throughout a search.
        var free = term.Moving.Parameters.Where(own => space.Coordinates.Nodes.Contains(own.Input));
        IsLinear = LinearParameters.IsAffine(term.IsResidual ? held : slope, [term.Effects.Input, .. free.Select(own => own.Input)]);
        slopes = term.IsResidual ? SlopesOf(held, moved, IsLinear ? [slope] : []) : SlopesOf(slope, 1, IsLinear ? [slope] : []);
        if (term.Moving.Instruments is var (given, _))
            instruments = (workspace.Compile([sample.Mask(given)]), new(cells, workspace, Weighted(1), [Weighted(given)], threads));
    }

    /// <summary>The factors, on the sample's rows.</summary>
    public Grouping[] Groupings { get; }

    /// <summary>True when the effects are an affine function of the parameters, so that one solution serves at every point.</summary>
    public bool IsLinear { get; }

    private Axis Rows => term.Effects.Rows;

    /// <summary>The solution; null if none is found.</summary>
    /// <param name="parameters">The values of the space's parameters.</param>
    /// <param name="draws">A resample's draws, as the only element; or nothing.</param>
    /// <param name="near">A solution at other values or draws, to start from.</param>
    public SolvedEffects? Solve(double[][] parameters, double[][] draws, SolvedEffects? near)
    {
        double[][] InputsWith(double[] sums) => [.. parameters, sums, .. unread.AsSpan(1), .. draws];
        var optimum = IsLinear ? new(unread[0], 0, []) : Minimise(sums => Evaluate(InputsWith(sums), sums), parameters, near);
        var tolerance = IsLinear ? ExactTolerance : SlopeTolerance;
        if (optimum is null || slopes.At(InputsWith(optimum.Sums), tolerance, near?.Slopes) is not { } found)
            return null;

        // In a linear model the last table is the one Newton step from zero.
        if (IsLinear)
            optimum = optimum with { Sums = found.Negated[^1] };
        if (InstrumentsLeft(InputsWith(optimum.Sums)) is not { } left)
            return null;
        double[][] inputs = [optimum.Sums, .. found.Negated.AsSpan(0, places.Length), .. places.Select(at => parameters[at]), .. left];
        return new(parameters, optimum, found, inputs);
    }

    /// <summary>True when the model is finite with every effect at zero.</summary>
    public bool IsFiniteAtZero(double[][] parameters, double[][] draws) =>
        Evaluate([.. parameters, .. unread, .. draws], unread[0]).IsFinite;

    /// <summary>Inputs that give every row the same sum of effects, which does not move.</summary>
    public double[][] InputsAt(double sum) => [[.. Enumerable.Repeat(sum, Rows.Length)], .. unread.AsSpan(1)];

    /// <summary>The rows' sums of effects at other values of the parameters, to first order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Extrapolated(SolvedEffects solved, double[][] parameters)
    {
        double[] sums = [.. solved.Optimum.Sums];
        foreach (var (table, place) in solved.Slopes.Negated.Zip(places))
        {
            var move = parameters[place].Plus(-1, solved.Parameters[place]);
            for (var row = 0; row < sums.Length; row++)
            {
                for (var column = 0; column < move.Length; column++)
                    sums[row] += table[row * move.Length + column] * move[column];
            }
        }
        return sums;
    }

    /// <summary>The workspace's inputs with the effects held still.</summary>
    public double[][] Still(double[][] inputs, int parameterCount) => WithSlopes(inputs, parameterCount, unread[1..]);

    /// <summary>The same with the slopes that minimise the sum of weight * (dx/dθ)², as the expected information needs.</summary>
    public double[][] UnderInformation(double[][] inputs, int parameterCount, Node x, Node weight)
    {
        var held = term.Moving.Held(x);
        var projections = SlopesOf(held, term.Moving.Held(weight) * term.SlopeOf(held), [], isWeighted: true);
        var found = projections.At(inputs, ExactTolerance) ?? throw new ModelingException(
            $"The expected information says nothing of some of {term.Effects.Print([])}. Ask for another covariance.");
        return WithSlopes(inputs, parameterCount, found.Negated);
    }

    private double[][] WithSlopes(double[][] inputs, int parameterCount, double[][] tables)
    {
        double[][] changed = [.. inputs];
        Array.Copy(tables, 0, changed, parameterCount + 1, places.Length);
        return changed;
    }

    private Node Weighted(Node x) => Elementwise.Broadcast(sample.Weighted(x), [Rows]);

    /// <summary>The regressions of factor * dx/dθ under the weights factor * dx/dη, and of some further columns.</summary>
    private Projections SlopesOf(Node x, Node factor, Node[] further, bool isWeighted = false)
    {
        var outcomes = x.Shape.Without([Rows]);
        Node Summed(Node each) => isWeighted ? Elementwise.Broadcast(Reduce.Sum(each, outcomes), [Rows]) : Weighted(each);
        Node Cross(Parameter own) =>
            Summed(factor * Forward.Dense(x, own.Input, own.Shape, Array.ConvertAll(own.Shape, axis => axis.HiddenAlias())));
        Node[] tables = [.. term.Moving.Parameters.Select(Cross), .. further.Select(Summed)];
        return new(cells, workspace, Summed(factor * term.SlopeOf(x)), tables, threads);
    }

    private RowLosses Evaluate(double[][] inputs, double[] sums)
    {
        var outputs = losses.Value.Run(inputs).Nodes;
        return new(sums, outputs[0], outputs[1], outputs[2]);
    }

    private EffectsOptimum? Minimise(Func<double[], RowLosses> evaluate, double[][] parameters, SolvedEffects? near)
    {
        var newton = new EffectsNewton(Groupings, cells, evaluate);
        EffectsOptimum? From(double[] sums, bool isNear) => evaluate(sums) is { IsFinite: true } start ? newton.From(start, isNear) : null;
        return near is null
            ? From(unread[0], isNear: false)
            : From(Extrapolated(near, parameters), isNear: true) ?? From(near.Optimum.Sums, isNear: false);
    }

    /// <summary>What the effects leave of the instruments, as the only element; nothing if there are none; null on failure.</summary>
    private double[][]? InstrumentsLeft(double[][] inputs)
    {
        if (instruments is not var (evaluator, projections))
            return [];
        if (projections.At(inputs, ExactTolerance) is not { Weights: var weights, Negated: [var left] })
            return null;
        var (given, width) = (evaluator.Run(inputs).Nodes[0], left.Length / Rows.Length);
        VectorArithmetic.AddScaled(left, 1, given);
        for (var column = 0; column < width; column++)
        {
            if (Squares(left, column) > AbsorbedInstrument * Squares(given, column))
                continue;
            for (var at = column; at < left.Length; at += width)
                left[at] = 0;
        }
        return [left];

        double Squares(double[] table, int column)
        {
            var sum = 0.0;
            for (var row = 0; row < weights.Length; row++)
                sum += weights[row] * table[row * width + column] * table[row * width + column];
            return sum;
        }
    }
}
