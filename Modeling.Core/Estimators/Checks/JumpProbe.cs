namespace Modeling;

/// <summary>
/// Looks for a jump in a model's terms near the estimates. Along a line, it compares each term's change with what its slopes at the two
/// ends account for, and then keeps the half in which more is left over. A curve's or a kink's share shrinks with the interval, and
/// a jump's does not.
/// </summary>
/// <param name="terms">The terms in the core.</param>
/// <param name="space">The parameters of all the steps.</param>
/// <param name="point">This step's estimates.</param>
/// <param name="estimates">Those of all the steps, with their errors.</param>
/// <param name="suspects">The parts of the model that can jump.</param>
internal sealed class JumpProbe(Node[] terms, ParameterSpace space, double[] point, IReadOnlyList<Estimate> estimates, Tensor[] suspects)
{
    /// <summary>The line runs this many standard errors each way. What lies further out does not bear on the errors.</summary>
    private const double Reach = 3;

    /// <summary>A few draws or nodes put their jumps far apart, although the integral that they stand for has them everywhere.</summary>
    private const double ReachWithDraws = 30;

    /// <summary>Jumps that make up less than this share of the terms' whole change move no error visibly.</summary>
    private const double Material = 1e-3;

    /// <summary>Below this share of the whole change, what is left over is a kink's, or rounding.</summary>
    private const double Vanished = 1e-7;

    /// <summary>Terms are no more accurate than this share of their size, since a solver may have made them.</summary>
    private const double Rounding = 1e-11;

    /// <summary>What survives this many halvings in a row, so a shrinking of 4,000 times, is a jump.</summary>
    private const int Survived = 12;

    /// <summary>After this many halvings, the ends of the interval are neighbouring numbers.</summary>
    private const int MostHalvings = 52;

    /// <summary>Where the model is not finite at an end, the line is cut to a quarter, so many times at most.</summary>
    private const int MostRetreats = 4;

    private readonly Node[] varying = Array.FindAll(terms, term => !term.IsDataOnly);
    private readonly double[][] centre = space.Bind(point);

    /// <summary>The parts that can jump as a parameter moves: comparisons, signs, the slopes of kinks, and users' own formulas.</summary>
    public static Tensor[] Suspects(List<Tensor> written)
    {
        static bool CanJump(Tensor x) => x switch
        {
            Comparison or UserFunction.UserCall => true,
            Call { Name: "/" } => IsKink(x.Operands[0]) || IsKink(x.Operands[1]),
            Choice => IsKink(x.Operands[0]),
            PartDerivative or ParameterDerivative => Graph.Order([x.Operands[0]]).Exists(IsKink),
            _ => false,
        };
        return [.. written.Where(tensor => !tensor.IsDataOnly && CanJump(tensor))];
    }

    public static bool IsKink(Tensor x) => !x.IsDataOnly && x switch
    {
        Extreme or Call { Name: "Abs" or "Max" or "Min" } => true,
        Call { Name: "Sqrt", Operands: [Call { Name: "Square" or "Pow" }] } => true,
        Call { Name: "Sqrt", Operands: [Call { Name: "*", Operands: [var a, var b] }] } => ReferenceEquals(a, b),
        _ => false,
    };

    /// <summary>What some parts of a model read. Fixed effects, and the unknown of a solver, move with every parameter.</summary>
    public static List<Tensor> ReadBy(Tensor[] parts, ParameterSpace space) =>
        parts.Any(part => part.Unknowns.Length > 0 || part.Holds.HasFlag(Holds.Effects))
            ? [.. space.Parameters]
            : Graph.Order(parts);

    /// <summary>Each part of a partition looks in its own rows.</summary>
    public IEnumerable<Finding> Findings(Engine engine, IPartition? partition)
    {
        var read = ReadBy(suspects, space);
        int[] candidates =
            [.. Enumerable.Range(0, space.Parameters.Length).Where(at => read.Contains(space.Parameters[at]) && Estimated(at).Any())];
        using var workspace = new Workspace(engine, space.Inputs);
        var (jumping, place) = candidates.Length == 0 ? ([], null) : Search(workspace, candidates);
        jumping = partition is null ? jumping : [.. partition.Gather(jumping).SelectMany(own => own).Distinct().Order()];
        if (jumping.Length == 0)
            return [];

        int[] rows = partition is null ? [.. place!.Where(pair => pair.Key.Kind == AxisKind.Rows).Select(pair => pair.Value + 1)] : [];
        var cause = $"The model jumps as {Wording.List(jumping.Select(at => space.Parameters[at].Name))} " +
            $"{(jumping.Length == 1 ? "moves" : "move")}{(rows is [var row, ..] ? $", for instance at row {row}" : "")}. " +
            "Derivatives do not see a jump, so the errors are wrong, and the search may have ended short of the optimum.";
        const string Remedy = "Smooth each comparison, as Normal.Cdf((c - x) / h) smooths x < c for a small h, or integrate it out.";
        string[] names = [.. jumping.SelectMany(Estimated)];
        return [new(FindingKind.Jump, cause, Remedy) { Parameters = names, Rows = rows, MakesUnreliable = true }];
    }

    private IEnumerable<string> Estimated(int parameter) =>
        space.Parameters[parameter].Elements.Select(element => element.Name).Intersect(estimates.Select(estimate => estimate.Name));

    /// <summary>The parameters in which the terms jump, and an element that does.</summary>
    private (int[] Jumping, Element? Place) Search(Workspace workspace, int[] candidates)
    {
        Node[] directions = [.. candidates.Select(at => new Variable("direction", space.Parameters[at].Shape))];
        var slopes = varying.Select(term => Forward.Directional(term, candidates.Select(at => space.Inputs[at]).Zip(directions)));
        var evaluator = workspace.Compile([.. varying, .. slopes], null, directions);
        var (starts, ends) = (Ends(side: -1), Ends(side: 1));

        Element? Moving(params int[] moved)
        {
            double[][] from = [.. centre.Select((own, at) => moved.Contains(at) ? starts[at] : own)];
            double[][] way = [.. centre.Select((own, at) => moved.Contains(at) ? ends[at].Plus(-1, starts[at]) : new double[own.Length])];
            return Along(t => new(t, evaluator.Run([.. from.Zip(way, (x, d) => x.Plus(t, d)), .. candidates.Select(at => way[at])]).Nodes));
        }

        if (Moving(candidates) is not { } place)
            return ([], null);
        var alone = candidates.Length == 1 ? [] : Array.FindAll(candidates, at => Moving(at) is not null);
        return (alone.Length > 0 ? alone : candidates, place);
    }

    /// <summary>Every parameter's values at one end of the line. It stays within their ranges.</summary>
    private double[][] Ends(int side)
    {
        var reach = suspects.Any(suspect => suspect.Shape.Any(axis => axis.Kind == AxisKind.Nodes)) ? ReachWithDraws : Reach;

        // With no error to go by, an estimate moves by half its size.
        double Stride(Estimate own) => double.IsNaN(own.StandardError) ? Math.Max(Math.Abs(own.Value), 1) / 2 : reach * own.StandardError;

        // Unequal shares keep the moves of several elements from cancelling in an index.
        var shares = VectorArithmetic.Irregular(estimates.Count).Select(share => Math.CopySign(0.75, share) + share / 4);
        var moves = estimates.Zip(shares).ToDictionary(pair => pair.First.Name, pair => pair.Second * Stride(pair.First));

        double[] EndOf(Parameter parameter, double[] values)
        {
            var move = parameter.Map(element => moves.GetValueOrDefault(element.Name) is var own && double.IsFinite(own) ? side * own : 0);
            var (lower, upper) = (parameter.Map(element => element.Constraint.Lower), parameter.Map(element => element.Constraint.Upper));
            return [.. values.Select((x, i) => move[i] == 0 ? x : Math.Clamp(x + move[i], (lower[i] + x) / 2, (upper[i] + x) / 2))];
        }
        return [.. space.Parameters.Zip(centre, EndOf)];
    }

    /// <summary>An element that jumps somewhere from t = 0 to t = 1; null if none is found.</summary>
    private Element? Along(Func<double, Stop> at)
    {
        var (left, right) = (at(0), at(1));
        for (var retreat = 0; retreat < MostRetreats && !double.IsFinite(Unexplained(left, right)); retreat++)
            (left, right) = (at(0.5 - (0.5 - left.Time) / 4), at(0.5 + (right.Time - 0.5) / 4));
        var change = Total(left, right, (a, b, _) => b - a);
        var floor = Vanished * change + Rounding * Total(left, right, (a, _, _) => a);
        var (unexplained, survived) = (Unexplained(left, right), 0);
        if (!(unexplained > Material * change))
            return null;

        var mark = unexplained;
        for (var halving = 0; halving < MostHalvings && unexplained > floor; halving++)
        {
            if (survived == Survived)
                return Largest(left, right);
            var middle = at((left.Time + right.Time) / 2);
            var (first, second) = (Unexplained(left, middle), Unexplained(middle, right));
            (left, right, unexplained) = first > second ? (left, middle, first) : (middle, right, second);
            (mark, survived) = unexplained > mark / 2 ? (mark, survived + 1) : (unexplained, 0);
        }
        return null;
    }

    private double Unexplained(Stop left, Stop right) => Total(left, right, (a, b, explained) => b - a - explained);

    private double Total(Stop left, Stop right, Func<double, double, double, double> of) =>
        Enumerable.Range(0, varying.Length).Sum(term => Each(term, left, right, of).Sum());

    private Element Largest(Stop left, Stop right)
    {
        IEnumerable<double> Gaps(int term) => Each(term, left, right, (a, b, explained) => b - a - explained);
        var worst = Enumerable.Range(0, varying.Length).MaxBy(term => Gaps(term).Max());
        return Element.At(varying[worst].Shape, Gaps(worst).Index().MaxBy(gap => gap.Item).Index);
    }

    /// <summary>The size of a function of each element's two values, and of the change that the trapezium rule gives it.</summary>
    private IEnumerable<double> Each(int term, Stop left, Stop right, Func<double, double, double, double> of)
    {
        var (before, after) = (left.Outputs[term], right.Outputs[term]);
        var (firstSlopes, lastSlopes) = (left.Outputs[varying.Length + term], right.Outputs[varying.Length + term]);
        var half = (right.Time - left.Time) / 2;
        return Enumerable.Range(0, varying[term].Shape.Size())
            .Select(i => Math.Abs(of(before[i], after[i], half * (firstSlopes[i] + lastSlopes[i]))));
    }

    /// <summary>A place on the line, with the terms there and then their slopes.</summary>
    private sealed record Stop(double Time, double[][] Outputs);
}
