namespace Modeling.Tests.Replication;

public class MpiLibraryTests
{
    [Theory]
    [InlineData("MPICH Version:\t4.0.2")]
    [InlineData("Intel(R) MPI Library 2021.11 for Linux* OS")]
    [InlineData("MVAPICH2 Version      :\t2.3.7")]
    [InlineData("MPI VERSION    : CRAY MPICH version 8.1.28")]
    public void MpichsRelativesHaveItsConstants(string version) => Assert.Equal(MpiAbi.Mpich, Ask(version, -1, "MPIR_Dup_fn"));

    [Theory]
    [InlineData("MPICH Version:      5.0.0")]
    [InlineData("Open MPI v6.0.0")]
    [InlineData("Any other")]
    public void AnyLibraryMayHaveTheStandardInterface(string version) => Assert.Equal(MpiAbi.Standard, Ask(version, 1));

    [Fact]
    public void OpenMpisHandlesAreItsSymbols() => Assert.Equal(
        new(1, 2, 3, 4), Ask("Open MPI v5.0.8", -1, "ompi_mpi_comm_world", "ompi_mpi_byte", "ompi_mpi_double", "ompi_mpi_op_sum"));

    [Theory]
    [InlineData("HPE MPT 2.23", -1)]
    [InlineData("MPICH Version:      4.2.3", -1)]
    [InlineData("MPICH Version:      9.0.0", 2)]
    public void OtherLibrariesAndDraftsOfTheStandardAreRefused(string version, int standard) => Assert.Null(Ask(version, standard));

    [Fact]
    public void TheMainThreadIsTheSameForEveryCallerAndOutlivesAnError()
    {
        var (first, second) = (MainThread.Run(() => Environment.CurrentManagedThreadId), 0);
        Assert.Throws<ModelingException>(() => MainThread.Run<int>(() => throw new ModelingException("MPI did not start.")));
        var caller = new Thread(() => second = MainThread.Run(() => Environment.CurrentManagedThreadId));
        caller.Start();
        caller.Join();

        Assert.Equal(first, second);
        Assert.NotEqual(Environment.CurrentManagedThreadId, first);
    }

    private static MpiAbi? Ask(string version, int standard, params string[] exports) =>
        MpiAbi.Of(version, standard, name => Array.IndexOf(exports, name) + 1);
}
