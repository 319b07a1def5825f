using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using static Modeling.VectorArithmetic;

namespace Modeling;

/// <summary>
/// Solves D'WD a = D'v for several sets of dummies D, without forming the matrix. The largest set is taken out exactly, by subtracting
/// its groups' means. Conjugate gradients then solve for the rest. Some weights may be negative, if the matrix is not.
/// </summary>
internal sealed class DummyRegression
{
    /// <summary>A residual of this share of the sizes that were summed is their rounding.</summary>
    private const double Rounding = 1e-14;

    /// <summary>A direction with less curvature than this share of its levels' weights is one in which the dummies are collinear.</summary>
    private const double Collinear = 1e-14;

    /// <summary>Once only collinear directions are left, a residual this small is accepted, whatever was asked for.</summary>
    private const double Acceptable = 1e-7;

    /// <summary>The preconditioner lets the means take all but this share of a level's weight, so as not to magnify rounding.</summary>
    private const double LeastLeft = 1e-3;

    /// <summary>The inverse of a smaller weight overflows.</summary>
    private const double NoWeight = 1e-300;

    /// <summary>Exact arithmetic needs at most one iteration for each level. Rounding can ask for several times as many.</summary>
    private const int IterationsForLevel = 20, SpareIterations = 200;

    private readonly DummyCells cells;
    private readonly double[] weights, groupWeights, perGroupWeight, restWeights, perRestWeight, preconditioner;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DummyRegression(DummyCells cells, double[] rowWeights)
    {
        this.cells = cells;
        weights = cells.OfRows.Sums(rowWeights);
        groupWeights = cells.Groups.Sums(weights);
        perGroupWeight = Inverses(groupWeights);

        // The diagonal that the means leave is the sum of w (1 - w / W) over a level's cells, where W is the weight of a cell's group.
        var (whole, left, groups) = (new double[cells.RestCount], new double[cells.RestCount], cells.Groups.Levels);
        foreach (var levels in cells.Rest.Select(other => other.Levels))
        {
            for (var cell = 0; cell < levels.Length; cell++)
            {
                var size = Math.Abs(weights[cell]);
                whole[levels[cell]] += size;
                left[levels[cell]] += size * double.MaxNative(1 - size * perGroupWeight[groups[cell]], LeastLeft);
            }
        }
        (restWeights, perRestWeight, preconditioner) = (whole, Inverses(whole), Inverses(left));
    }

    /// <summary>The coefficients; null if the matrix is not positive where it must be, or the iteration does not converge.</summary>
    /// <param name="sums">Each cell's sum of v. It is overwritten.</param>
    /// <param name="tolerance">The residual that may remain, as a share of what the means leave of the right side.</param>
    /// <param name="start">An earlier solution, if one is near.</param>
    public DummyFit? Solve(double[] sums, double tolerance, DummyFit? start = null)
    {
        var ofGroups = cells.Groups.Sums(sums);
        var rounding = Rounding * TensorPrimitives.SumOfMagnitudes<double>(sums);
        if (!double.IsFinite(rounding) || !AreCurved(groupWeights, ofGroups, rounding))
            return null;

        var noise = Rounding * Length(RestSizes(sums));
        var leftOver = SubtractMeans(sums, ofGroups);

        // A second pass removes the rounding of the first, which no coefficients could fit.
        if (WeightedSquares(leftOver, perGroupWeight) > noise * noise)
            SubtractMeans(sums, leftOver);
        var right = cells.Rest.Aggregate(new double[cells.RestCount], (total, other) => total.Plus(1, other.Sums(sums)));
        if (!AreCurved(restWeights, right, rounding))
            return null;

        var scratch = new Scratch(sums, new double[ofGroups.Length]);
        if (Iterate(right, tolerance, noise, start?.OfRest, scratch) is not { } ofRest)
            return null;
        SumWithinGroups(ofRest, scratch);
        return new(ofGroups.Plus(-1, scratch.OfGroups).Times(perGroupWeight), ofRest);
    }

    private static double[] Inverses(double[] weights) => Array.ConvertAll(weights, weight => weight > NoWeight ? 1 / weight : 0);

    /// <summary>False if a level has a negative weight, or has none although something pulls at it.</summary>
    private static bool AreCurved(double[] weights, double[] pulls, double rounding)
    {
        for (var level = 0; level < weights.Length; level++)
        {
            if (!(weights[level] > NoWeight) && (!(weights[level] >= -NoWeight) || Math.Abs(pulls[level]) > rounding))
                return false;
        }
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double WeightedSquares(double[] values, double[] weights)
    {
        var sum = 0.0;
        for (var at = 0; at < values.Length; at++)
            sum += values[at] * weights[at] * values[at];
        return sum;
    }

    private double Length(double[] residual) => Math.Sqrt(WeightedSquares(residual, perRestWeight));

    /// <summary>For each level of the rest, the sum of the sizes of its cells' values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] RestSizes(double[] ofCells)
    {
        var sizes = new double[cells.RestCount];
        foreach (var levels in cells.Rest.Select(other => other.Levels))
        {
            for (var cell = 0; cell < levels.Length; cell++)
                sizes[levels[cell]] += Math.Abs(ofCells[cell]);
        }
        return sizes;
    }

    /// <summary>Takes the groups' means out of the cells' sums, given the groups' sums, and gives what is left of those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] SubtractMeans(double[] sums, double[] ofGroups)
    {
        var (groups, own, means, left) = (cells.Groups.Levels, weights, ofGroups.Times(perGroupWeight), new double[ofGroups.Length]);
        for (var cell = 0; cell < sums.Length; cell++)
        {
            sums[cell] -= own[cell] * means[groups[cell]];
            left[groups[cell]] += sums[cell];
        }
        return left;
    }

    private double[]? Iterate(double[] right, double tolerance, double noise, double[]? start, Scratch scratch)
    {
        var (solution, residual, image) = (new double[right.Length], right, new double[right.Length]);
        var size = Length(right);
        if (start is not null)
        {
            Multiply(start, image, scratch);
            if (right.Plus(-1, image) is var nearer && Length(nearer) < size)
                (solution, residual) = ([.. start], nearer);
        }

        var (direction, lastProduct) = (new double[right.Length], 1.0);
        for (var left = SpareIterations + (long)IterationsForLevel * right.Length; left > 0; left--)
        {
            if (Length(residual) <= Math.Max(tolerance * size, noise))
                return solution;
            var product = WeightedSquares(residual, preconditioner);
            var carried = product / lastProduct;
            for (var at = 0; at < direction.Length; at++)
                direction[at] = preconditioner[at] * residual[at] + carried * direction[at];
            lastProduct = product;

            Multiply(direction, image, scratch);
            var curvature = Inner(direction, image);
            if (!(curvature > Collinear * WeightedSquares(direction, restWeights)))
                break;
            AddScaled(solution, product / curvature, direction);
            AddScaled(residual, -product / curvature, image);
        }
        return Length(residual) <= Acceptable * size ? solution : null;
    }

    /// <summary>Gives each cell the sum of its coefficients among the rest, and each group the weighted sum of those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumWithinGroups(double[] coefficients, Scratch scratch)
    {
        var (ofCells, ofGroups, groups, own) = (scratch.OfCells, scratch.OfGroups, cells.Groups.Levels, weights);
        Array.Clear(ofGroups);
        if (cells.Rest.Length == 0)
            return;
        var (last, hasSeveral) = (cells.Rest[^1].Levels, cells.Rest.Length > 1);
        if (hasSeveral)
            Array.Clear(ofCells);
        foreach (var other in cells.Rest.AsSpan(..^1))
            other.AddTo(ofCells, coefficients);
        for (var cell = 0; cell < ofCells.Length; cell++)
        {
            var value = hasSeveral ? ofCells[cell] + coefficients[last[cell]] : coefficients[last[cell]];
            ofCells[cell] = value;
            ofGroups[groups[cell]] += own[cell] * value;
        }
    }

    /// <summary>R'W M R times some coefficients, where R has the dummies of the rest and M subtracts the groups' means.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply(double[] coefficients, double[] image, Scratch scratch)
    {
        var (ofCells, means, groups, own) = (scratch.OfCells, scratch.OfGroups, cells.Groups.Levels, weights);
        SumWithinGroups(coefficients, scratch);
        TensorPrimitives.Multiply<double>(means, perGroupWeight, means);
        Array.Clear(image);
        foreach (var other in cells.Rest)
        {
            var levels = other.Levels;
            for (var cell = 0; cell < ofCells.Length; cell++)
                image[levels[cell]] += own[cell] * (ofCells[cell] - means[groups[cell]]);
        }
    }

    /// <summary>The working memory of one solution, so that several can run side by side.</summary>
    private sealed record Scratch(double[] OfCells, double[] OfGroups);
}
