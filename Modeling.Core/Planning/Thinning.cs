namespace Modeling;

/// <summary>Says whether a plan's sums can be estimated from some of its blocks, at a small share of the cost.</summary>
internal static class Thinning
{
    /// <summary>One block in this many is taken.</summary>
    public const int Stride = 16;

    /// <summary>With fewer rows left, an evaluation is so quick that the optimiser's own work matters as much.</summary>
    private const int FewestRows = 4096;

    /// <summary>Rows are often sorted, and so many blocks still cover them evenly.</summary>
    private const int FewestBlocks = 8;

    /// <summary>With fewer rows for each parameter, the optimum of those rows is far from that of all.</summary>
    private const int RowsForParameter = 20;

    /// <summary>The passes that are not thinned may do this share of the work.</summary>
    private const double OtherWork = 0.02;

    /// <summary>The passes to thin; none if that would not pay, or if a later pass needs every row or group of theirs.</summary>
    public static PlannedPass[] PassesOf(Plan plan, int parameterCount)
    {
        if (plan.Passes.MaxBy(pass => pass.Work) is not { Cuts.Axes: [var rows, ..] })
            return [];
        var passes = Array.FindAll(plan.Passes, pass => pass.Cuts.Axes.Has(rows));
        var rowsLeft = rows.Length / Stride;
        var pays = rowsLeft >= Math.Max(FewestRows, (double)RowsForParameter * parameterCount)
            && passes.Sum(pass => pass.Work) >= (1 - OtherWork) * plan.Passes.Sum(pass => pass.Work);
        bool IsBroadSum(Node result) => result is Contraction or Reduce { IsMax: false, By: [] }
            || (result is Reduce { IsMax: false } sum && RowsForParameter * Index.TargetsOf(sum.By).Volume() <= rowsLeft);
        bool OnlySums(PlannedPass pass) => Array.TrueForAll(pass.Results, result => pass.Homes[result] == Home.Total && IsBroadSum(result));
        return pays && Array.TrueForAll(passes, pass => pass.Cuts.Count >= FewestBlocks * Stride && OnlySums(pass)) ? passes : [];
    }
}
