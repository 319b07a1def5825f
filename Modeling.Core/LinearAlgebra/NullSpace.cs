using static Modeling.VectorArithmetic;

namespace Modeling;

/// <summary>
/// A readable basis of a null space, in reduced echelon form from the last index back.
/// Each direction is 1 at its own dependent index, and 0 at the dependent indexes of the others.
/// </summary>
/// <param name="Dependent">Ascending: the indexes that are combinations of earlier ones.</param>
/// <param name="Directions">One for each dependent index, in natural units.</param>
internal sealed record NullSpace(int[] Dependent, double[][] Directions)
{
    /// <summary>
    /// An index is named only if it carries this share of a direction; removing a slighter one would leave the rest nearly dependent.
    /// </summary>
    private const double Substantial = 1e-4;

    private const double Rounding = 1e-8;

    /// <param name="basis">Any basis, in natural units.</param>
    /// <param name="scale">The units in which entries are compared.</param>
    public static NullSpace Of(IEnumerable<double[]> basis, double[] scale)
    {
        var open = basis.Select(direction => Tidy(direction.Times(scale), 0)).ToList();
        var done = new List<(int Index, double[] Direction)>();
        for (var index = scale.Length - 1; open.Count > 0 && index >= 0; index--)
        {
            var pivot = open.MaxBy(direction => Math.Abs(direction[index]))!;
            if (Math.Abs(pivot[index]) < Substantial)
                continue;
            open.Remove(pivot);
            foreach (var direction in open.Concat(done.Select(pair => pair.Direction)))
            {
                if (Math.Abs(direction[index]) > 1e-15)
                {
                    AddScaled(direction, -direction[index] / pivot[index], pivot);
                    Tidy(direction, 0);
                }
                direction[index] = 0;
            }
            done.Add((index, pivot));
        }
        done.Reverse();
        return new NullSpace(
            [.. done.Select(pair => pair.Index)], [.. done.Select(pair => InNaturalUnits(pair.Direction, pair.Index, scale))]);
    }

    private static double[] InNaturalUnits(double[] direction, int index, double[] scale)
    {
        var own = direction[index];
        Tidy(direction, Rounding)[index] = own;
        var natural = direction.Over(scale);
        var unit = natural[index];
        return Array.ConvertAll(natural, entry => entry == 0 ? 0 : entry / unit);
    }

    /// <summary>Brings the largest entry to size 1, and clears those below <paramref name="negligible"/>.</summary>
    private static double[] Tidy(double[] direction, double negligible)
    {
        var largest = 0.0;
        foreach (var entry in direction)
            largest = Math.Max(largest, Math.Abs(entry));
        for (var i = 0; i < direction.Length; i++)
            direction[i] = Math.Abs(direction[i]) <= negligible * largest ? 0 : direction[i] / largest;
        return direction;
    }
}
