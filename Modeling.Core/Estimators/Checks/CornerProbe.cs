namespace Modeling;

/// <summary>
/// Looks for corners in the terms of an objective, where the scores jump. Along a line through the estimates, the change in the slope
/// is the integral of the curvature plus the jumps on the way. Errors rest on the curvature alone, so the jumps must be few, or cancel,
/// as they do in a regression with a kink.
/// </summary>
/// <param name="losses">The objective's terms in the core.</param>
/// <param name="space">The parameters of all the steps.</param>
/// <param name="point">This step's estimates.</param>
/// <param name="variances">Their variances.</param>
/// <param name="corners">The parts of the model that have a corner.</param>
internal sealed class CornerProbe(Node losses, ParameterSpace space, double[] point, double[] variances, Tensor[] corners)
{
    /// <summary>The line runs this many standard errors each way. What lies further out does not bear on the errors.</summary>
    private const double Reach = 3;

    /// <summary>With this many panels, the trapezium rule misses far less than <see cref="Material"/> of a smooth curvature.</summary>
    private const int Panels = 8;

    /// <summary>A curvature that is wrong by this share makes robust errors wrong by as much.</summary>
    private const double Material = 0.15;

    /// <summary>Jumps of random signs add up to this many times the root of their sum of squares once in 2,000 fits.</summary>
    private const double BeyondChance = 3.5;

    /// <summary>The parts whose slope can jump as a parameter moves.</summary>
    public static Tensor[] Suspects(List<Tensor> written) => [.. written.Where(JumpProbe.IsKink).Union(JumpProbe.Suspects(written))];

    /// <param name="curvature">The objective's curvature at the estimates.</param>
    /// <param name="engine">What evaluates the terms.</param>
    /// <param name="partition">The parts over which the rows are spread, if any.</param>
    public IEnumerable<Finding> Findings(CurvatureFactor curvature, Engine engine, IPartition? partition)
    {
        var read = JumpProbe.ReadBy(corners, space);
        HashSet<string> names = [.. space.Parameters.Where(read.Contains).SelectMany(own => own.Elements).Select(element => element.Name)];
        int[] moved = [.. Enumerable.Range(0, point.Length).Where(at => names.Contains(space.Free[at].Name) && variances[at] > 0)];
        if (moved.Length == 0)
            return [];

        var (jumps, bend) = Along(Stride(curvature, moved), engine);
        var totals = partition.Summed(jumps.Sum(), jumps.Sum(jump => jump * jump), bend);
        var share = totals[0] / totals[2];
        if (!(Math.Abs(share) > Material && Math.Abs(totals[0]) > BeyondChance * Math.Sqrt(totals[1])))
            return [];

        string[] named = [.. moved.Select(at => space.Free[at].Name)];
        var cause = $"The objective's slope jumps as {Wording.List(named)} {(named.Length == 1 ? "moves" : "move")}, at corners of Abs, " +
            $"Max, Min or a comparison. Near the estimates, the jumps {(share > 0 ? "add" : "take away")} " +
            $"{Wording.Number(100 * Math.Abs(share), 2)}% of the curvature. Derivatives do not see them, so the errors are wrong.";
        const string Remedy = "Round the corners, as Sqrt(x * x + h * h) rounds Abs(x) for a small h, or take errors from the bootstrap.";
        return [new(FindingKind.Jump, cause, Remedy) { Parameters = named, MakesUnreliable = true }];
    }

    /// <summary>The move from the estimates to one end of the line. The other parameters follow, so that the fit stays good.</summary>
    private double[] Stride(CurvatureFactor curvature, int[] moved)
    {
        var push = new double[point.Length];
        foreach (var (at, share) in moved.Zip(VectorArithmetic.Irregular(moved.Length)))
            push[at] = share / Math.Sqrt(variances[at]);
        var way = curvature.Solve(push);

        var length = Reach / moved.Max(at => Math.Abs(way[at]) / Math.Sqrt(variances[at]));
        foreach (var (at, free) in space.Free.Index())
        {
            var room = Math.Min(point[at] - free.Constraint.Lower, free.Constraint.Upper - point[at]);
            if (room == 0)
                way[at] = 0;
            else
                length = Math.Min(length, room / 2 / Math.Abs(way[at]));
        }
        return Array.ConvertAll(way, own => length * own);
    }

    /// <summary>Each term's jumps in slope along the line, and the integral of all the terms' curvature.</summary>
    private (double[] Jumps, double Bend) Along(double[] stride, Engine engine)
    {
        Node[] directions = [.. space.Parameters.Select(parameter => new Variable("direction", parameter.Shape))];
        Node Slope(Node of) => Forward.Directional(of, space.Inputs.Zip(directions));
        var slope = Slope(losses);
        using var workspace = new Workspace(engine, space.Inputs);
        var evaluator = workspace.Compile([slope, Slope(slope)], null, directions);
        double[][] way = [.. space.ValuesAt(point.Plus(1, stride)).Zip(space.ValuesAt(point), (end, at) => end.Plus(-1, at))];
        var followers = space.Bind(point)[way.Length..];

        const double Width = 2.0 / Panels;
        var (jumps, bend) = (new double[losses.Shape.Size()], 0.0);
        for (var stop = 0; stop <= Panels; stop++)
        {
            var outputs = evaluator.Run([.. space.ValuesAt(point.Plus(stop * Width - 1, stride)), .. followers, .. way]).Nodes;
            var side = stop == 0 ? -1 : stop == Panels ? 1 : 0;
            var weight = side == 0 ? Width : Width / 2;
            for (var i = 0; i < jumps.Length; i++)
            {
                jumps[i] += side * outputs[0][i] - weight * outputs[1][i];
                bend += weight * outputs[1][i];
            }
        }
        return (jumps, bend);
    }
}
