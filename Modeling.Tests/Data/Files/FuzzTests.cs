using System.Globalization;
using System.Text;
using static Modeling.Tests.Data.Files.Tables;

namespace Modeling.Tests.Data.Files;

/// <summary>
/// Every damaged file must load or be refused with a message, in little memory and without hanging. The variable MODELING_FUZZ_CASES
/// sets the number of files for each reader. These tests run alone, because they measure what the whole process allocates.
/// </summary>
[CollectionDefinition(nameof(FuzzTests), DisableParallelization = true)]
[Collection(nameof(FuzzTests))]
public class FuzzTests
{
    private const long MostBytesAllocated = 64 << 20;
    private const string Csv = "Title\n\nid;wage;note\n001;1.234,5;\"Zürich; \"\"a\"\"\nb\"\n002;NA;5\" tall\n003;-0,25;TRUE\n";

    // A case takes about a millisecond. This is no measure of speed: it only turns an endless loop into a failure that names its seed.
    private static readonly TimeSpan Hang = TimeSpan.FromMinutes(2);

    private static readonly int Cases =
        int.Parse(Environment.GetEnvironmentVariable("MODELING_FUZZ_CASES") ?? "1000", CultureInfo.InvariantCulture);

    private static readonly string[] Texts =
    [
        Csv,
        "state,pop,pay\nA,5,\"$1,200.50\"\nB,1,(3)\nC,7,4%\nAll,13,\n\nSource: census,,\n",
        "\"job\" \"pay\"\n\"1\" \"say \\\"hi\\\"\" 1.5\n\"2\" \"clerk\" 2.50\n",
        "a;b;c;d\n31.12.1999;9999-12-31T23:59:59+01:00;0001q1;Jan-99\n1.1.2000;2020-01-01 9:30 PM;2020-W53;Feb-00\n",
        "# id t y\n  1  2000  1.5e+00\n  2  2001  2.25\n# end\n",
        "\"Source\",\"Bank\",\n\n\"Name\",\"2021\",\"2022\",\n\"a\",\"\",\"1.5\",\n\"b\",\"3.5\",\"1,234\",\n",
    ];

    private static readonly LoadOptions[] Options =
    [
        new(),
        new() { ColumnFilter = name => name.Length % 2 == 0, MissingCodes = ["-99.9"] },
        new() { HeaderLine = 0, Encoding = "utf-8" },
        new() { Separator = ' ', LastLine = 4 },
    ];

    [Fact]
    public Task TextSurvives() => Fuzz(
        [.. Texts.Select(Encoding.UTF8.GetBytes), Encoding.Unicode.GetBytes(Csv), Encode(Csv, 1252), Gzip(Encoding.UTF8.GetBytes(Csv))],
        [.. Options, new() { NumberColumns = ["pay"] }]);

    [Fact]
    public Task StataSurvives() => Fuzz(
        Samples(
            "foreign-108.dta", "pandas-114.dta", "pandas-117.dta", "pandas-118-big-endian.dta", "haven-119.dta", "label-cut-short.dta",
            "dates.dta"),
        Options);

    [Fact]
    public Task ParquetSurvives() => Fuzz(
        Samples(
            "duckdb-types.parquet", "duckdb-groups.parquet", "pyarrow-encodings-v1.parquet", "pyarrow-encodings-v2.parquet",
            "pyarrow-types.parquet", "pyarrow-year-index.parquet", "zones.parquet"),
        Options);

    [Fact]
    public async Task WorkbooksSurvive()
    {
        // Damage inside a sound archive gets past its checksums. Opening a workbook is slow, so there are fewer cases.
        var rows = Encoding.UTF8.GetBytes(Workbooks.ColumnX(Workbooks.Number("43861", style: 1), "<c r='B3' t='b'><v>1</v></c>"));
        var whole = Sample("merged-cells.xlsx");
        for (var seed = 0; seed < Cases / 10; seed++)
        {
            await AssertSurvives(Workbooks.Make(Encoding.UTF8.GetString(Mutations.Apply(rows, new(seed)))), new(), seed);
            await AssertSurvives(Mutations.Apply(whole, new(seed)), new(), seed);
        }
    }

    [SeededProperty]
    public void ATruncatedBinaryFileIsRefused(int seed, int salt)
    {
        var random = new Random((1000 * seed) + salt);
        var originals = Samples("pandas-117.dta", "pandas-118-big-endian.dta", "haven-119.dta", "pandas.xlsx", "duckdb-types.parquet");
        foreach (var original in originals)
            Assert.StartsWith("data", Refusal(original[..random.Next(original.Length)]));
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\n1")]
    public Task AWideHeaderAboveShortLinesTakesLittleMemory(string line)
    {
        var header = string.Join(',', Enumerable.Range(0, 2000).Select(i => $"x{i}"));
        return AssertSurvives(Encoding.UTF8.GetBytes(header + string.Concat(Enumerable.Repeat(line, 200_000))), new(), seed: 0);
    }

    private static byte[][] Samples(params string[] names) => Array.ConvertAll(names, Tables.Sample);

    private static async Task Fuzz(byte[][] originals, LoadOptions[] options)
    {
        var loaded = 0;
        for (var seed = 0; seed < Cases; seed++)
        {
            var random = new Random(seed);
            var damaged = Mutations.Apply(originals[seed % originals.Length], random);
            loaded += await AssertSurvives(damaged, options[random.Next(options.Length)], seed) ? 1 : 0;
        }

        // If hardly any file loaded, or nearly all did, the damage would not be reaching the readers' checks.
        Assert.InRange(loaded, Cases / 20, Cases - (Cases / 20));
    }

    private static async Task<bool> AssertSurvives(byte[] bytes, LoadOptions options, int seed)
    {
        var before = GC.GetTotalAllocatedBytes();
        var failure = await Record.ExceptionAsync(() => Task.Run(() => LoadAndUse(bytes, options)).WaitAsync(Hang));
        var allocated = GC.GetTotalAllocatedBytes() - before;
        var isRefusal = failure is ModelingException { InnerException: not OutOfMemoryException, Message: ['d', 'a', 't', 'a', ..] };
        Assert.True(failure is null || isRefusal, $"Seed {seed}: {failure}");
        Assert.True(allocated <= MostBytesAllocated, $"Seed {seed} allocated {allocated} bytes.");
        return failure is null;
    }

    private static void LoadAndUse(byte[] bytes, LoadOptions options)
    {
        var table = Load(bytes, options);
        Assert.Distinct(table.Columns.Select(column => column.Name));
        foreach (var column in table.Columns)
        {
            Assert.Equal(table.RowCount + TableColumn.Slack, column.Values.Length);
            if (column is { WhyNotNumeric: not null, Labels: { } labels })
                Assert.All(column.Values[..table.RowCount], code => Assert.True(double.IsNaN(code) || labels.ContainsKey(code)));
        }

        Assert.StartsWith("data", Description.Of(table, mostColumns: 10));
        foreach (var dates in table.Columns.Where(column => column.HasDates && table.RowCount is > 0 and < 100))
        {
            var data = new Dataset(table);
            var failure = Record.Exception(() => (data.Time(dates.Name), data.Dates(dates.Name) < "2020Q1"));
            Assert.True(failure is null or ModelingException, failure?.ToString());
        }
    }
}
