using System.Globalization;
using K4os.Compression.LZ4;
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
    public void VersionTwoAndSharedPrefixesAreRead()
    {
        Assert.Equal(Load(Sample("arrow-v1.parquet")).Show(), Load(Sample("arrow-v2.parquet")).Show());
        Assert.Equal("ascii: 'e12' 'e13'; accented: 'é12' 'é13'", Load(Sample("arrow-prefixes.parquet")).Show());
    }

    [Theory]
    [InlineData("pyarrow-encodings-v1.parquet")]
    [InlineData("pyarrow-encodings-v2.parquet")]
    public void EveryEncodingAndCodecIsRead(string sample)
    {
        var table = Load(Sample(sample));
        Assert.Equal(12, table.Columns.Count);
        Assert.All(table.Columns, column =>
        {
            var cells = Enumerable.Range(0, 150).Select(i => i % 7 == 6 ? "NaN" : Cell(column.Name.Split(' ')[0], i));
            Assert.Equal(string.Join(' ', cells), table.Show(column.Name));
        });

        static string Cell(string type, int i) => type switch
        {
            "bool" => i % 3 == 0 || i > 100 ? "1" : "0",
            "int32" => Spell(Math.Pow(-1, i) * Math.Pow(i, 4)),
            "int64" => Spell(Math.Pow(-1, i) * Math.Pow(i, 7)),
            "double" => Spell((i / 8.0) - 3),
            _ => $"'é{i / 4}'",
        };

        static string Spell(double value) => value.ToString("R", CultureInfo.InvariantCulture);
    }

    [Theory]
    [InlineData("half", "1.5 NaN 3.5")]
    [InlineData("single", "1.5 NaN NaN")]
    [InlineData("wide", "-1.25 NaN 1E+40")]
    [InlineData("spark", "'2020-01-31 10:30:00' '1969-12-31' NaN")]
    [InlineData("nothing", "NaN NaN NaN")]
    public void RarerTypesAreReadAndMatchMissingCodes(string column, string expected) =>
        Assert.Equal(expected, Load(Sample("pyarrow-types.parquet"), new() { MissingCodes = ["-99.9", "99999999"] }).Show(column));

    [Fact]
    public void AnEvenlySpacedIndexOfPandasIsAColumn()
    {
        Assert.Equal("y: 1.5 2.5 3.5; year: 2001 2003 2005", Load(Sample("pyarrow-year-index.parquet")).Show());
        Assert.Null(PandasIndex.Find("""{"index_columns": [{"name": "year", "start": 0, "stop": 9, "step": 1}]}""", rows: 3));
    }

    [Fact]
    public void HadoopsLz4IsReadWithOrWithoutFrames()
    {
        byte[] page = [.. Enumerable.Range(0, 100).Select(i => (byte)(i % 5))];
        byte[] framed = [.. Frame(page[..60]), .. Frame(page[60..])];
        Assert.Equal(page, ParquetCodecs.Expand(ParquetCodec.HadoopLz4, framed, page.Length).ToArray());
        Assert.Equal(page, ParquetCodecs.Expand(ParquetCodec.HadoopLz4, Block(page), page.Length).ToArray());
        Assert.True(ParquetCodecs.Expand(ParquetCodec.Lz4, new byte[1], length: 0).IsEmpty);
        Assert.Throws<InvalidDataException>(() => ParquetCodecs.Expand(ParquetCodec.HadoopLz4, framed, page.Length + 1));
        Assert.Contains("LZO", Assert.Throws<NotSupportedException>(() => ParquetCodecs.Expand(ParquetCodec.Lzo, framed, 1)).Message);

        static byte[] Frame(byte[] part) => [0, 0, 0, (byte)part.Length, 0, 0, 0, (byte)Block(part).Length, .. Block(part)];

        static byte[] Block(byte[] part)
        {
            var block = new byte[LZ4Codec.MaximumOutputSize(part.Length)];
            return block[..LZ4Codec.Encode(part, block.AsSpan())];
        }
    }

    [Fact]
    public void ADamagedColumnHoldsUpOnlyItself()
    {
        var bytes = Sample("arrow-v1.parquet");
        bytes[bytes.AsSpan().IndexOf((byte[])[0xF8, 0x3F])]++;
        var data = new Dataset(Load(bytes));
        Assert.Equal("1 0 NaN 1 1", data.Table.Show("b"));
        Action[] uses = [() => _ = data["d"], () => data.Factor("d"), () => data.Save(TextWriter.Null)];
        Assert.All(uses, use => Assert.Matches("column 'd': .* checksum", Assert.Throws<ModelingException>(use).Message));
    }
}
