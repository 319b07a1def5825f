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
