namespace Modeling;

/// <summary>Regresses the columns of some tables on the dummies, all under the same weights and side by side.</summary>
/// <param name="cells">The dummies.</param>
/// <param name="workspace">Evaluates the nodes.</param>
/// <param name="weights">Each row's weight.</param>
/// <param name="tables">The weighted columns: each table runs over the rows, and perhaps over further axes.</param>
/// <param name="threads">The most columns to solve at once.</param>
internal sealed class Projections(DummyCells cells, Workspace workspace, Node weights, Node[] tables, int threads)
{
    /// <summary>Smaller regressions take less time than handing them to another thread.</summary>
    private const int FewestCellsForThreads = 5_000;

    private readonly Evaluator evaluator = workspace.Compile([weights, .. tables]);

    /// <summary>Null if a regression fails.</summary>
    /// <param name="inputs">The workspace's.</param>
    /// <param name="tolerance">As in <see cref="DummyRegression.Solve"/>.</param>
    /// <param name="near">The same at other inputs, to start from.</param>
    public Projected? At(double[][] inputs, double tolerance, Projected? near = null)
    {
        var outputs = evaluator.Run(inputs).Nodes;
        var (regression, values) = (new DummyRegression(cells, outputs[0]), outputs[1..]);
        var widths = Array.ConvertAll(values, table => table.Length / outputs[0].Length);
        var columns = widths.SelectMany((width, table) => Enumerable.Range(0, width).Select(column => (table, column, width))).ToArray();
        var fits = new DummyFit?[columns.Length];
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = cells.OfRows.Count < FewestCellsForThreads ? 1 : threads };
        Parallel.For(0, columns.Length, parallel, at =>
        {
            var (table, column, width) = columns[at];
            fits[at] = regression.Solve(cells.OfRows.Sums(values[table], column, width), tolerance, near?.Fits[at]);
        });
        if (Array.Exists(fits, fit => fit is null))
            return null;

        // The tables have been read, so their memory takes the result.
        Array.ForEach(values, table => Array.Clear(table));
        Parallel.For(0, columns.Length, parallel, at =>
        {
            var (table, column, width) = columns[at];
            cells.AddFitted(fits[at]!, -1, values[table], column, width);
        });
        return new(outputs[0], values, fits!);
    }
}

/// <summary>The result of <see cref="Projections"/>.</summary>
/// <param name="Weights">Each row's.</param>
/// <param name="Negated">Minus the fitted values, in the shapes of the tables.</param>
/// <param name="Fits">The coefficients of each column.</param>
internal sealed record Projected(double[] Weights, double[][] Negated, DummyFit[] Fits);
