using System.Text;
using static Modeling.Tests.Data.Files.Tables;

namespace Modeling.Tests.Data.Files;

/// <summary>Runs alone, because it measures what the whole process allocates.</summary>
[CollectionDefinition(nameof(DamagedFileTests), DisableParallelization = true)]
[Collection(nameof(DamagedFileTests))]
public class DamagedFileTests
{
    private const long MostBytesAllocated = 64 << 20;
    private const string Csv = "Title\n\nid;wage;note\n001;1.234,5;\"Zürich; \"\"a\"\"\nb\"\n002;NA;5\" tall\n003;-0,25;TRUE\n";

    private static readonly byte[][] Binary =
    [
        Gzip(Encoding.UTF8.GetBytes(Csv)), Sample("pandas-117.dta"), Sample("pandas-118-big-endian.dta"), Sample("haven-119.dta"),
        Sample("pandas.xlsx"), Sample("duckdb-types.parquet"), Sample("duckdb-groups.parquet"), Sample("arrow-v2.parquet"),
    ];

    // These can be cut at a boundary and still be whole.
    private static readonly byte[][] Unterminated =
        [Encoding.UTF8.GetBytes(Csv), Encoding.Unicode.GetBytes(Csv), Encode(Csv, 1252), Sample("pandas-114.dta")];

    [SeededProperty(MaxTest = 200)]
    public void ACorruptedFileLoadsOrIsRefusedInLittleMemory(int seed, int salt)
    {
        var random = new Random((1000 * seed) + salt);
        foreach (var original in Binary.Concat(Unterminated))
            AssertSurvives(Corrupt(original, random));

        // Damage inside a sound archive gets past its checksums.
        var rows = Workbooks.ColumnX(Workbooks.Number("43861", style: 1), "<c r='B3' t='b'><v>1</v></c>").ToCharArray();
        var at = random.Next(rows.Length);
        rows[at] = "-9.Ess<'"[random.Next(8)];
        AssertSurvives(Workbooks.Make(new string(rows)));
    }

    [SeededProperty]
    public void ATruncatedBinaryFileIsRefused(int seed, int salt)
    {
        var random = new Random((1000 * seed) + salt);
        foreach (var original in Binary)
            Assert.StartsWith("data", Refusal(original[..random.Next(original.Length)]));
    }

    [Fact]
    public void AWideHeaderAboveBlankLinesTakesLittleMemory() =>
        AssertSurvives(Encoding.UTF8.GetBytes(string.Join(',', Enumerable.Range(0, 2000).Select(i => $"x{i}")) + new string('\n', 200_000)));

    private static byte[] Corrupt(byte[] original, Random random)
    {
        var bytes = original[..(random.Next(5) == 0 ? random.Next(1, original.Length) : original.Length)];
        for (var faults = random.Next(4); faults > 0; faults--)
        {
            var at = random.Next(bytes.Length);
            byte[] fault = random.Next(4) switch
            {
                0 => [(byte)random.Next(256)],
                1 => [(byte)(bytes[at] ^ (1 << random.Next(8)))],
                2 => [0xFF, 0xFF, 0xFF, 0x7F],
                _ => [",;\t\"\n. #"u8[random.Next(8)]],
            };
            fault.AsSpan(0, Math.Min(fault.Length, bytes.Length - at)).CopyTo(bytes.AsSpan(at));
        }

        return bytes;
    }

    private static void AssertSurvives(byte[] bytes)
    {
        var before = GC.GetTotalAllocatedBytes();
        try
        {
            var table = Load(bytes);
            Assert.All(table.Columns, column => Assert.Equal(table.RowCount + TableColumn.Slack, column.Values.Length));
        }
        catch (ModelingException e)
        {
            Assert.StartsWith("data", e.Message);
            Assert.IsNotType<OutOfMemoryException>(e.InnerException);
        }

        Assert.InRange(GC.GetTotalAllocatedBytes() - before, 0, MostBytesAllocated);
    }
}
