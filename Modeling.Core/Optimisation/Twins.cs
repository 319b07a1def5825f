namespace Modeling;

/// <summary>
/// Finds the coordinates that play the same part in different classes of a mixture, such as the two means. Where all the classes coincide,
/// those have the same slope and the same curvature, however the model is spelt.
/// </summary>
internal static class Twins
{
    /// <summary>Far from the data, the classes' shares of an observation come from huge logarithms and keep only this accuracy.</summary>
    private const double Same = 1e-6;

    /// <summary>The sets of twins, each in the order of the coordinates.</summary>
    public static int[][] Of(SearchSpace space, double[] start)
    {
        if (LocalModel.At(space, Neutral(space, start), Order.Hessian) is not { } model)
            return [];

        bool AreTwins(int i, int j)
        {
            var slopeSize = Math.Abs(model.Gradient[i]) + model.Scale[i];
            return space.DomainOf(i) == space.DomainOf(j)
                && Math.Abs(model.Scale[i] - model.Scale[j]) <= Same * model.Scale[i]
                && Math.Abs(model.Gradient[i] - model.Gradient[j]) <= Same * slopeSize;
        }

        // The classes' shares have no effect where the classes coincide, and are no twins.
        int[] effective = [.. space.Coordinates.Where(i => model.Scale[i] > Same * model.Depth)];
        var sets = effective.GroupBy(i => Array.Find(effective, j => AreTwins(j, i))).Select(set => set.ToArray());
        return [.. sets.Where(set => set.Length > 1)];
    }

    /// <summary>The point with every coordinate at zero that can be: equal means, unit scales and equal shares.</summary>
    private static double[] Neutral(SearchSpace space, double[] start)
    {
        var origin = space.Move(start, -1, start);
        if (!double.IsNaN(space.Value(origin)))
            return origin;
        var point = start;
        foreach (var i in space.Coordinates.Where(i => start[i] != 0))
        {
            var zeroed = space.MoveOne(point, i, -point[i]);
            if (!double.IsNaN(space.Value(zeroed)))
                point = zeroed;
        }
        return point;
    }
}
