using static Modeling.Tests.Data.Files.Tables;

namespace Modeling.Tests.Data.Files;

public class StataTests
{
    [Theory]
    [InlineData("pandas-114.dta")]
    [InlineData("pandas-114-big-endian.dta")]
    [InlineData("pandas-117.dta")]
    [InlineData("pandas-118.dta")]
    [InlineData("pandas-118-big-endian.dta")]
    [InlineData("pandas-119.dta")]
    public void EveryFormatGivesTheSameTable(string name) => Assert.Equal(
        "small: 1 -127 100 NaN; medium: 300 NaN 32740 -32767; large: NaN -70000 2147483620 0; single: 1.5 NaN -0.25 3; "
        + "wage: 0.1 1E+300 NaN -2.5; city: 'Zürich' NaN 'Köln' 'Zürich'; note: 'first' 'second' NaN 'first'; "
        + "level: 0='low' 1='élevé' NaN 0='low'",
        Load(Sample(name)).Show());

    [Theory]
    [InlineData("haven-113.dta", 'z', 20)]
    [InlineData("haven-115.dta", 'z', 20)]
    [InlineData("haven-119.dta", 'y', 3000)]
    public void ExtendedMissingValuesAreMissingAndHaveNoLabel(string name, char letter, int length)
    {
        var table = Load(Sample(name));
        Assert.Equal($"xx: 1='yes' 2='no' NaN; ss: 'é' NaN '{new string(letter, length)}'", table.Show());
        Assert.Equal(2, table.Column("xx").Labels!.Count);
    }

    [Fact]
    public void TheLastMissingCodeOfEveryTypeIsMissing()
    {
        var bytes = Sample("pandas-118-big-endian.dta");
        byte[] dotZ = [0x7F, 0x7F, 0xFF, 0x7F, 0xFF, 0xFF, 0xFF, 0x7F, 0x00, 0xD0, 0x00, 0x7F, 0xE0, 0x1A, 0, 0, 0, 0, 0];
        dotZ.CopyTo(bytes, bytes.AsSpan().IndexOf("<data>"u8) + "<data>".Length);
        Assert.All(Load(bytes).Columns.Take(5), column => Assert.Equal(double.NaN, column.Values[0]));
    }

    [Fact]
    public void TextInAnotherCodePageHoldsUpOnlyItsColumn()
    {
        var bytes = Sample("pandas-114.dta");
        Encode("Москва", 1251).CopyTo(bytes, bytes.AsSpan().IndexOf(Encode("Zürich", 1252)));
        var table = Load(bytes);
        Assert.Contains("option Encoding", table.Column("city").WhyNotNumeric);
        Assert.Equal("1 -127 100 NaN", table.Show("small"));
        Assert.StartsWith("'Москва'", Load(bytes, new() { Encoding = "windows-1251" }).Show("city"));
    }

    [Fact]
    public void UsersMissingCodesApply() =>
        Assert.Equal("1 NaN 100 NaN", Load(Sample("pandas-118.dta"), new() { MissingCodes = ["-127"] }).Show("small"));

    [Fact]
    public void MissingCodesMatchSinglePrecision() =>
        Assert.Equal("NaN NaN 5", Load(Sample("float-missing-code.dta"), new() { MissingCodes = ["-99.9", "999.9"] }).Show("inc"));

    [Theory]
    [InlineData("foreign-108.dta")]
    [InlineData("foreign-110.dta")]
    public void TheOldFormatsThatRWritesAreRead(string name) => Assert.Equal(
        "id: 1 2 3 4; wage: 1.5 NaN 2.25 3; job: 1='a' 2='b' 1='a' NaN; s: 'x' 'y' 'w' 'z'; flag: 1 0 NaN 1",
        Load(Sample(name)).Show());

    [Theory]
    [InlineData(104, 0, 7, 0)]
    [InlineData(105, 18, 12, 3)]
    public void TheOldestFormatsHaveShortLabelsAndOneMissingValue(byte release, int stamp, int displayFormat, int characteristics)
    {
        byte[] bytes =
        [
            release, 2, 1, 0, 2, 0, 2, 0, 0, 0, .. new byte[32 + stamp], .. "bd"u8, .. Field("e", 9), .. Field("y", 9), .. new byte[6],
            .. new byte[2 * displayFormat], .. Field("set", 9), .. Field("", 9), .. new byte[(2 * 32) + characteristics],
            126, .. BitConverter.GetBytes(1.5), 127, .. BitConverter.GetBytes(Math.Pow(2, 333)),
            1, 0, .. Field("set", 10), 126, 0, .. Field("high", 8),
        ];
        Assert.Equal("e: 126='high' NaN; y: 1.5 NaN", Load(bytes).Show());

        static byte[] Field(string text, int length) => Encode(text.PadRight(length, '\0'), 1252);
    }

    [Fact]
    public void ARepeatedLabelSpoilsNoOther() =>
        Assert.Equal(["low (1)", "low (2)", "high"], new Dataset(Load(Sample("repeated-label.dta"))).Factor("e").Axis.Labels);

    [Theory]
    [InlineData(null)]
    [InlineData("utf-8")]
    public void ALabelCutInsideACharacterLosesOnlyThat(string? encoding)
    {
        var table = Load(Sample("label-cut-short.dta"), new() { Encoding = encoding });
        Assert.Equal("Educación superior técnica ", table.Column("e").Labels![1]);
    }

    [Fact]
    public void LabelsInAnotherCodePageHoldUpOnlyTheirLevels()
    {
        var bytes = Sample("pandas-114.dta");
        Encode("Школа", 1251).CopyTo(bytes, bytes.AsSpan().IndexOf(Encode("élevé", 1252)));
        var data = new Dataset(Load(bytes));
        Assert.Equal("0 1 NaN 0", data.Table.Show("level"));
        Assert.Contains("option Encoding", Assert.Throws<ModelingException>(() => data.Factor("level")).Message);
        Assert.Equal("Школа", Load(bytes, new() { Encoding = "windows-1251" }).Column("level").Labels![1]);
    }

    [Fact]
    public void ARowCountThatTheFileCannotHoldIsRefused()
    {
        var bytes = Sample("pandas-118.dta");
        bytes[bytes.AsSpan().IndexOf("<N>"u8) + 6] = 1;
        Assert.Contains("announces more than it holds", Refusal(bytes));
    }

    [Fact]
    public void AnUnknownFormatIsNamed()
    {
        var bytes = Sample("pandas-119.dta");
        "121"u8.CopyTo(bytes.AsSpan(bytes.AsSpan().IndexOf("119"u8)));
        Assert.Contains("format 121 is not supported", Refusal(bytes));
    }
}
