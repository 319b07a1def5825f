namespace Modeling;

/// <summary>
/// The processes of a program that mpirun or srun started. Each runs the whole program and gets the same results, and only the first
/// keeps its standard output. Replications spread over them by themselves. A program that runs alone is one rank, and needs no MPI.
/// </summary>
public static class Ranks
{
    /// <summary>This process's number, from 0.</summary>
    public static int Rank => Launcher.Rank;

    /// <summary>How many processes there are.</summary>
    public static int Count => Launcher.Count;

    /// <summary>
    /// This process's number among those on its own host, from 0. An engine that is given no particular GPU takes the one with this
    /// number, counting round. Processes that run apart from MPI have one too.
    /// </summary>
    public static int LocalRank => Launcher.LocalRank;

    /// <summary>True on the one rank that should write files and messages.</summary>
    public static bool IsFirst => Rank == 0;

    /// <summary>
    /// This rank's share of a file's rows. Fits, sums and factors on it are those of the whole file. Of a text file only the share is
    /// ever held in memory; other formats are read whole first.
    /// </summary>
    /// <param name="path">A file that every rank can read.</param>
    /// <param name="by">A column whose groups must each stay on one rank: the units of a panel likelihood, or of lags.</param>
    /// <param name="options">Settles what the file leaves open.</param>
    public static Dataset Load(string path, string? by = null, LoadOptions? options = null) => Together(() =>
    {
        if (Count == 1)
            return Join(Dataset.Load(path, options), by);
        if (path == "-")
            throw Refusals.Of("Reading standard input", "Name a file that every rank can read.");
        var share = new RowShare(Rank, Count, by);
        var data = Dataset.Load(path, (options ?? new()) with { Share = share });
        var (own, order) = data.Table.Lines is { } lines ? (data, lines[..data.Rows.Length]) : SharedRows.Pick(data, share);
        return Join(own, by, order);
    });

    /// <summary>Makes each rank's own rows, from a file of its own or a query, its share of one dataset.</summary>
    /// <param name="own">This rank's rows. All ranks need the same columns.</param>
    /// <param name="by">A column whose groups each lie on one rank. That is checked.</param>
    public static Dataset Join(Dataset own, string? by = null) => Join(own, by, order: null);

    /// <summary>Does some work on every rank. If it throws on any, it throws on all, so that the first can tell the user once.</summary>
    public static T Together<T>(Func<T> work) => World.Current.InStep(work);

    private static Dataset Join(Dataset own, string? by, int[]? order)
    {
        if (by is not null)
            _ = own.Column(by);
        return World.Current is { } world ? Together(() => SharedRows.Join(own, by, order, world)) : own;
    }
}
