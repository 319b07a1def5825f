using static Modeling.Tests.Data.Files.Tables;

namespace Modeling.Tests.Data.Files;

public class ParquetTests
{
    private static readonly Lazy<Table> Types = new(() => Load(Sample("duckdb-types.parquet")));

    [Theory]
    [InlineData("i8", "0 1 2 3")]
    [InlineData("u8", "200 201 202 203")]
    [InlineData("i16", "0 -1 -2 -3")]
    [InlineData("u16", "60000 60001 60002 60003")]
    [InlineData("i32", "0 NaN 2 3")]
    [InlineData("u32", "4000000000 4000000001 4000000002 4000000003")]
    [InlineData("i64", "0 1 2 3")]
    [InlineData("f", "0.10000000149011612 1.100000023841858 2.0999999046325684 3.0999999046325684")]
    [InlineData("d", "0 0.3333333333333333 NaN 1")]
    [InlineData("dec9", "-1.25 -0.25 0.75 1.75")]
    [InlineData("dec38", "-1.1 -0.1 0.9 1.9")]
    [InlineData("b", "1 0 1 0")]
    [InlineData("s", "'Zürich0' NaN 'Zürich0' 'Zürich1'")]
    [InlineData("dt", "'2020-01-31' '2020-02-01' '2020-02-02' '2020-02-03'")]
    [InlineData("big", "'9007199254740992' '9007199254740993' '9007199254740994' '9007199254740995'")]
    public void TypesAreRead(string column, string expected) => Assert.Equal(expected, Types.Value.Show(column));

    [Theory]
    [InlineData("big", "data, row 2, column 'big': '9007199254740993' has more digits")]
    [InlineData("u64", "'18446744073709551610' has more digits")]
    [InlineData("inf", "is infinite")]
    [InlineData("ts", "'2020-01-31 10:11:12.123456' is a date")]
    [InlineData("tm", "times of day")]
    [InlineData("l", "lists, maps and structures")]
    [InlineData("bl", "neither numbers nor text")]
    public void OtherColumnsSayWhyTheyAreNotNumbers(string column, string why) =>
        Assert.Contains(why, Types.Value.Column(column).WhyNotNumeric);

    [Fact]
    public void RowGroupsAreJoinedInOrder()
    {
        var table = Load(Sample("duckdb-groups.parquet"));
        var rows = Enumerable.Range(0, 5000).ToArray();
        Assert.Equal(rows.Select(i => i % 5.0), table.Column("k").Values[..table.RowCount]);
        Assert.Equal(rows.Select(i => i % 7 == 0 ? double.NaN : i % 4 / 8.0), table.Column("d").Values[..table.RowCount]);
    }

    [Fact]
    public void NullsAndEmptyTextAreMissingButWordsAreNot() =>
        Assert.Equal("b: 1 0 NaN 1 1; d: 1.5 NaN 2 2 NaN; s: 'a' NaN 'b' NaN 'NA'", Load(Sample("arrow-v1.parquet")).Show());

    [Fact]
    public void EncodingsThatWouldBeMisreadHoldUpOnlyTheirColumn()
    {
        var version2 = Load(Sample("arrow-v2.parquet"));
        Assert.Contains("RLE", version2.Column("b").WhyNotNumeric);
        Assert.Equal("1.5 NaN 2 2 NaN", version2.Show("d"));

        var prefixes = Load(Sample("arrow-prefixes.parquet"));
        Assert.Contains("DELTA_BYTE_ARRAY", prefixes.Column("accented").WhyNotNumeric);
        Assert.Equal("ascii: 'e12' 'e13'; accented: NaN NaN", prefixes.Show());
    }

    [Fact]
    public void AChecksumIsHonoured()
    {
        var bytes = Sample("arrow-v1.parquet");
        bytes[bytes.AsSpan().IndexOf((byte[])[0xF8, 0x3F])]++;
        Assert.Contains("column 'd' does not match its checksum", Refusal(bytes));
    }
}
