using System.IO.Compression;
using System.Text;
using static Modeling.Tests.Data.Files.Tables;

namespace Modeling.Tests.Data.Files;

public class InputTests
{
    private const string Text = "città,x\nZürich,1\nSão Paulo – €,2\n";
    private const string Expected = "città: 'Zürich' 'São Paulo – €'; x: 1 2";
    private static readonly byte[] Bytes = Encoding.UTF8.GetBytes(Text);

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    public void UnicodeIsDetected(string encoding, bool marked) =>
        Assert.Equal(Expected, Load(Encoding.GetEncoding(encoding).GetBytes((marked ? "\uFEFF" : "") + Text)).Show());

    [Fact]
    public void WesternTextIsDetected() => Assert.Equal(Expected, Load(Encode(Text, 1252)).Show());

    [Theory]
    [InlineData("Москва", 1251)]
    [InlineData("Łódź", 1250)]
    [InlineData("東京都", 932)]
    public void OtherCodePagesNeedTheOption(string city, int codePage)
    {
        var bytes = Encode($"x,city\n1,{city}\n", codePage);
        Assert.Matches("line 2: .* Set the option Encoding", Refusal(bytes));
        var name = CodePagesEncodingProvider.Instance.GetEncoding(codePage)!.WebName;
        Assert.Equal($"'{city}'", Load(bytes, new() { Encoding = name }).Show("city"));
    }

    [Fact]
    public void BadEncodingsAreNamed()
    {
        Assert.Contains("line 4: 'a?,3' is not UTF-8", Refusal([.. Bytes, (byte)'a', 0xFF, .. ",3\n"u8]));
        Assert.Contains("is not valid utf-8", Refusal(Encode(Text, 1252), new() { Encoding = "utf-8" }));
        Assert.Contains("Encoding is 'klingon'", Refusal(Text, new() { Encoding = "klingon" }));
        Assert.Contains("line 4: there is a zero byte", Refusal(Text + "a\0,3\n"));
    }

    [Fact]
    public void GzipIsReadWholeWhateverItHolds()
    {
        Assert.Equal(Expected, Load(Gzip(Bytes)).Show());
        Assert.Equal(Expected, Load([.. Gzip(Bytes[..10]), .. Gzip(Bytes[10..])]).Show());
        foreach (var name in (string[])["pandas-118.dta", "pandas.xlsx", "arrow-v1.parquet"])
            Assert.Equal(Load(Sample(name)).Show(), Load(Gzip(Sample(name))).Show());
    }

    [Theory]
    [InlineData(CompressionLevel.Optimal)]
    [InlineData(CompressionLevel.NoCompression)]
    public void EveryTruncationOfAGzipFileIsRefused(CompressionLevel level)
    {
        var whole = Gzip(Bytes, level);
        for (var length = 2; length < whole.Length; length++)
            Assert.Contains("gzip file is damaged or cut short", Refusal(whole[..length]));
    }

    [Fact]
    public void StreamsAreReadFromWhereTheyStandAndStayOpen()
    {
        using var pipe = new GZipStream(new MemoryStream(Gzip(Bytes)), CompressionMode.Decompress);
        Assert.Equal(Expected, TableReader.Read(pipe, "pipe").Show());
        using var stream = new MemoryStream([1, 2, 3, .. Bytes]) { Position = 3 };
        Assert.Equal(Expected, TableReader.Read(stream, "stream").Show());
        Assert.True(pipe.CanRead && stream.CanRead);
    }

    [Fact]
    public void PathsAreReadByContentOrRefusedByName()
    {
        var folder = Directory.CreateTempSubdirectory();
        try
        {
            var path = Path.Combine(folder.FullName, "really text.xlsx");
            Assert.Equal($"{path}: there is no such file.", Assert.Throws<ModelingException>(() => TableReader.Read(path)).Message);
            Assert.Contains("a folder", Assert.Throws<ModelingException>(() => TableReader.Read(folder.FullName)).Message);
            Assert.Contains("not a file's name", Assert.Throws<ModelingException>(() => TableReader.Read("")).Message);
            File.WriteAllBytes(path, Bytes);
            Assert.Equal(Expected, TableReader.Read(path).Show());
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    [Fact]
    public void OtherFormatsAreNamed()
    {
        Assert.Contains("(.xls)", Refusal([0xD0, 0xCF, 0x11, 0xE0, 0xA1]));
        Assert.Contains("a web page", Refusal("<!DOCTYPE html>\n<p>Not found, sorry</p>\n"));
        Assert.Equal("PAR1: 1; PAR2: 2", Load("PAR1,PAR2\n1,2\n").Show());
    }

    [Theory]
    [InlineData("text")]
    [InlineData("pandas-118.dta")]
    [InlineData("pandas.xlsx")]
    [InlineData("duckdb-types.parquet")]
    public void LimitsNameTheirOption(string sample)
    {
        var bytes = sample == "text" ? Bytes : Sample(sample);
        Assert.Contains("MaxColumns", Refusal(bytes, new() { MaxColumns = 1 }));
        Assert.Contains("MaxCells", Refusal(bytes, new() { MaxCells = 3 }));
        Assert.Contains("MaxCellLength", Refusal(bytes, new() { MaxCellLength = 5 }));
        Assert.Contains("MaxDecompressedBytes", Refusal(Gzip(bytes), new() { MaxDecompressedBytes = bytes.Length - 1 }));
        Assert.Equal(Load(bytes).Show(), Load(Gzip(bytes), new() { MaxDecompressedBytes = 100 * bytes.Length }).Show());
    }

    [Theory]
    [InlineData("pandas.xlsx")]
    [InlineData("duckdb-types.parquet")]
    public void CompressionInsideAFormatIsLimitedToo(string sample) =>
        Assert.Contains("MaxDecompressedBytes", Refusal(Sample(sample), new() { MaxDecompressedBytes = 100 }));

    [Fact]
    public void ARunawayQuoteIsRefused() =>
        Assert.Contains("line 3: the row is longer", Refusal("a,b\n1,2\n3,\"" + new string('x', 1 << 25)));
}
