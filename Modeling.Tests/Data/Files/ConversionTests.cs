using static Modeling.Tests.Data.Files.Tables;

namespace Modeling.Tests.Data.Files;

/// <summary>The option NumberColumns.</summary>
public class ConversionTests
{
    private static readonly LoadOptions Converted = new() { NumberColumns = ["X"] };

    [Theory]
    [InlineData("4.5%|10 %|-0.5%|0|NA", "4.5 10 -0.5 0 NaN")]
    [InlineData("$1,200.50|$900|-$3|$-4|($5.25)|$.50|7|$2,000", "1200.5 900 -3 -4 -5.25 0.5 7 2000")]
    [InlineData("1.200,50 €|3\u00A0000\u00A0€|1.500 €", "1200.5 3000 1500")]
    [InlineData("(30)|45-|12", "-30 -45 12")]
    [InlineData("Rs.50|Rs. 7.5", "50 7.5")]
    [InlineData("12 kg|3kg", "12 3")]
    [InlineData("'007|7|007", "7 7 7")]
    public void UnitsAreLeftOutOnRequest(string cells, string expected)
    {
        Assert.Contains("name it in the option NumberColumns", LoadColumn(cells, null).Column("x").WhyNotNumeric);
        Assert.Equal(expected, LoadColumn(cells, Converted).Show("x"));
    }

    [Theory]
    [InlineData("$5|€6", "'€6' does not have the same unit as '$5'")]
    [InlineData("0.5|10%", "'10%' does not have the same unit as '0.5'")]
    [InlineData("2k|900", "'900' does not have the same unit as '2k'")]
    [InlineData("$1,200|$900", "DecimalMark")]
    [InlineData("5|<5", "'<5' is not a number")]
    [InlineData("5|65+", "'65+' is not a number")]
    [InlineData("5|5-9", "'5-9' is not a number")]
    [InlineData("5|5.-", "'5.-' is not a number")]
    public void WhatCannotBeConvertedStaysTextAndSaysWhy(string cells, string why)
    {
        var table = LoadColumn(cells, Converted);
        Assert.Contains(why, table.Column("x").WhyNotNumeric);
        Assert.Equal($"'{cells.Replace("|", "' '")}'", table.Show("x"));
    }

    [Fact]
    public void OtherOptionsApplyToConvertedCells()
    {
        var options = Converted with { DecimalMark = '.', MissingCodes = ["$-", "-99"] };
        Assert.Equal("1200 NaN NaN", LoadColumn("$1,200|$-|-$99", options).Show("x"));
    }

    [Fact]
    public void StoredTextIsConvertedByTheSameRules()
    {
        var stata = Sample("numbers-as-strings.dta");
        Assert.Contains("stored as text, not as a number. To read the column as numbers", Load(stata).Column("z").WhyNotNumeric);
        var table = Load(stata, new() { NumberColumns = ["z", "w", "na", "y"] });
        Assert.Equal(("123 456 789", "12.5 13 NaN", "1.5 2.5 3.5"), (table.Show("z"), table.Show("w"), table.Show("y")));
        Assert.Contains("row 2, column 'na': 'ZA' is not a number", table.Column("na").WhyNotNumeric);
        Assert.Equal("123 4.5 NaN", Load(Sample("pyarrow-types.parquet"), new() { NumberColumns = ["digits"] }).Show("digits"));
    }

    [Fact]
    public void ASheetsStoredFractionIsNotMixedWithAWrittenPercentage()
    {
        var sheet = Workbooks.Make(Workbooks.ColumnX(Workbooks.Number("0.045"), Workbooks.Text("10%")));
        Assert.Contains("same unit", Load(sheet, Converted).Column("x").WhyNotNumeric);
    }

    private static Table LoadColumn(string cells, LoadOptions? options) =>
        Load("other\tx\n" + string.Concat(cells.Split('|').Select(cell => $"1\t{cell}\n")), options);
}
