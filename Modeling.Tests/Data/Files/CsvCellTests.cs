using System.Globalization;
using System.Numerics;
using static Modeling.Tests.Data.Files.Tables;

namespace Modeling.Tests.Data.Files;

public class CsvCellTests
{
    [Theory]
    [InlineData("TRUE false True NA", "1 0 1 NaN")]
    [InlineData("01 02 12", "1 2 12")]
    [InlineData("1,234 5.5", "1234 5.5")]
    [InlineData("1,234 0,125", "1.234 0.125")]
    [InlineData("1.234 1,5", "1234 1.5")]
    [InlineData("-12,34,567.5 1,000", "-1234567.5 1000")]
    [InlineData("１２．５ －３ -１，２３４ ０．５", "12.5 -3 -1234 0.5")]
    [InlineData("1,5E3 5e-1", "1500 0.5")]
    [InlineData("9007199254740992 1000000000000000000", "9007199254740992 1E+18")]
    [InlineData("123456789012345678 0.5", "1.2345678901234568E+17 0.5")]
    [InlineData("#N/A NULL None .z .. 1", "NaN NaN NaN NaN NaN 1")]
    public void NumbersAreRead(string cells, string expected)
    {
        var table = LoadColumn(cells);
        Assert.Null(table.Column("x").WhyNotNumeric);
        Assert.Equal(expected, table.Show("x"));
    }

    [Theory]
    [InlineData("1.50 oops 2", "line 3, column 'x': 'oops' is not a number")]
    [InlineData("950 1,234", "line 3, column 'x': '1,234' could be 1234 or a number with three decimals. Set the option DecimalMark")]
    [InlineData("950 1.234", "line 3, column 'x': '1.234' could be 1234")]
    [InlineData("1.5 2,5", "line 3, column 'x': '2,5' does not have the same decimal mark as '1.5' in line 2")]
    [InlineData("9007199254740992 9007199254740993", "line 3, column 'x': '9007199254740993' has more digits")]
    [InlineData("7 007", "line 3, column 'x': '007' and '7' are the same number spelt differently")]
    [InlineData("1 -Inf", "line 3, column 'x': '-Inf' is infinite")]
    [InlineData("1e5 1e999", "line 3, column 'x': '1e999' is infinite")]
    [InlineData("2020-01-31 2020-02-01", "line 2, column 'x': '2020-01-31' is a date")]
    [InlineData("31.01.2020", "is a date")]
    [InlineData("5% 6%", "NumberColumns")]
    [InlineData("$5 -$6", "NumberColumns")]
    [InlineData("1 (0.25)", "line 3, column 'x': '(0.25)' may be a negative number")]
    [InlineData("1 0.25-", "'0.25-' may be a negative number")]
    [InlineData("1 #DIV/0!", "is a spreadsheet's error")]
    [InlineData("７ ００７", "'００７' is not a number")]
    [InlineData("12.5 TRUE", "line 3, column 'x': 'TRUE' is not a number")]
    [InlineData("1,23,4", "'1,23,4' is not a number")]
    [InlineData("1,234,5", "'1,234,5' is not a number")]
    [InlineData("1e+", "'1e+' is not a number")]
    [InlineData("- None", "'-' is not a number")]
    public void ADoubtfulColumnIsTextAndSaysWhy(string cells, string why)
    {
        var table = LoadColumn(cells);
        Assert.Contains(why, table.Column("x").WhyNotNumeric);
        Assert.Equal($"'{cells.Replace(" ", "' '")}'", table.Show("x"));
        Assert.Null(table.Column("other").WhyNotNumeric);
    }

    [Theory]
    [InlineData("x,y\n1.234,1\n", "1.234")]
    [InlineData("x,y\n\"1,234\",0.5\n", "1234")]
    [InlineData("x;y\n1,234;0,5\n", "1.234")]
    [InlineData("x;y\n1.234;0,5\n", "1234")]
    [InlineData("x;y;z\n1.234;0,5;0.5\n", "'1.234'")]
    [InlineData("x,y\n1.234,\"1,2\"\n", "1.234")]
    [InlineData("x,y\n1.234,\"-1,2\"\n", "'1.234'")]
    [InlineData("x\ty\n1.234\t1,2\n2.345\t0,1\n", "'1.234' '2.345'")]
    [InlineData("x;y\n60,323;116,9\n", "60.323")]
    [InlineData("x;y\n1.234;1,2\n", "'1.234'")]
    [InlineData("x;y\n1.234;12,5\n2.000;3,05\n", "1234 2000")]
    [InlineData("x;y\n1,234;100,200,300\n", "'1,234'")]
    [InlineData("x;y\n1,234;31.12\n2,000;01.02\n", "'1,234' '2,000'")]
    [InlineData("x;y\n1,234;2020.1\n2,000;2020.11\n", "'1,234' '2,000'")]
    [InlineData("x;y\n1,234;3.2020\n", "'1,234'")]
    [InlineData("x;y\n1,234;0.5\n2,000;word\n", "'1,234' '2,000'")]
    public void TheRestOfTheFileSettlesADecimalMarkOnlyIfItAgrees(string text, string expected) =>
        Assert.Equal(expected, Load(text).Show("x"));

    [Theory]
    [InlineData("1.1 1.10 1.2")]
    [InlineData("250 250.0 250.01")]
    [InlineData("10E3 1E4 2E4")]
    [InlineData("007 7 1.5")]
    public void CodesThatAreOneNumberAreNotMergedIntoOneLevel(string cells)
    {
        var data = new Dataset(LoadColumn(cells));
        Assert.Equal(2, data["x"].ToArray().Distinct().Count());
        Assert.Contains("TextColumns if they are different levels", Assert.Throws<ModelingException>(() => data.Factor("x")).Message);
        Assert.Equal(3, new Dataset(LoadColumn(cells, new() { TextColumns = ["x"] })).Factor("x").Axis.Length);
        Assert.Equal(2, new Dataset(LoadColumn(cells, new() { NumberColumns = ["x"] })).Factor("x").Axis.Length);
    }

    [Fact]
    public void PaddedNumbersThatDifferAreLevels() => Assert.Equal(2, new Dataset(LoadColumn("1.50 2 1.50")).Factor("x").Axis.Length);

    [Fact]
    public void AMissingCodeMatchesWhatSinglePrecisionMadeOfIt()
    {
        var options = new LoadOptions { MissingCodes = ["-99.9", "999999.99", "99999999"] };
        Assert.Equal("NaN NaN -99.91 1000000 100000000", LoadColumn("-99.900002 -99.9000015258789 -99.91 1e6 1e8", options).Show("x"));
    }

    [Fact]
    public void OptionsSettleCells()
    {
        Assert.Equal("1234 -5678", LoadColumn("1,234 -5,678", new() { DecimalMark = '.' }).Show("x"));
        Assert.Equal("1.234 5678", LoadColumn("1,234 5.678", new() { DecimalMark = ',' }).Show("x"));
        Assert.Contains("DecimalMark is ','", LoadColumn("1.5", new() { DecimalMark = ',' }).Column("x").WhyNotNumeric);
        Assert.Equal("1 NaN NaN NaN", LoadColumn("1 -99.0 refused Inf", new() { MissingCodes = ["-99", "refused", "Inf"] }).Show("x"));
        Assert.Equal("'ZA' NaN", LoadColumn("ZA NA").Show("x"));
        Assert.Equal("'1.1' '1.10' 'NA'", LoadColumn("1.1 1.10 NA", new() { TextColumns = ["X"] }).Show("x"));
        Assert.Contains("no such column", Refusal("x\n1\n", new() { TextColumns = ["y"] }));
    }

    [Fact]
    public void NumbersRoundAsTheFrameworkRoundsThem()
    {
        var random = new Random(1);
        for (var i = 0; i < 100_000; i++)
        {
            var digits = string.Concat(Enumerable.Range(0, random.Next(1, 23)).Select(_ => (char)('0' + random.Next(10))));
            var exponent = random.Next(3) == 0 ? FormattableString.Invariant($"e{random.Next(-30, 30) * random.Next(1, 12)}") : "";
            AssertCorrectlyRounded((i % 2 == 0 ? "-" : "") + digits.Insert(random.Next(digits.Length + 1), ".") + exponent);
        }
    }

    [Fact]
    public void NumbersAtAndNextToATieRoundCorrectly()
    {
        // An odd 54-bit number over 2^k lies midway between two doubles, and has k decimals.
        var random = new Random(2);
        for (var i = 0; i < 30_000; i++)
        {
            var decimals = random.Next(0, 5);
            var tie = ((2 * random.NextInt64(1L << 52, 1L << 53)) + 1) * BigInteger.Pow(5, decimals);
            var digits = (tie + random.Next(-1, 2)).ToString(CultureInfo.InvariantCulture);
            AssertCorrectlyRounded(digits.Insert(digits.Length - decimals, "."));
        }
    }

    private static void AssertCorrectlyRounded(string text)
    {
        NumberText.Parse(text, out var value);
        var expected = double.Parse(text, CultureInfo.InvariantCulture);
        Assert.True(BitConverter.DoubleToInt64Bits(expected) == BitConverter.DoubleToInt64Bits(value), $"{text} became {value:R}");
    }

    private static Table LoadColumn(string cells, LoadOptions? options = null) =>
        Load("other\tx\n" + string.Concat(cells.Split(' ').Select(cell => $"1\t{cell}\n")), options);
}
