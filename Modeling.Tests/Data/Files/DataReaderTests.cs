using System.Data;

namespace Modeling.Tests.Data.Files;

public class DataReaderTests
{
    [Fact]
    public void TypesAreRead()
    {
        Assert.Equal("1 NaN 0.1 2.5 1 -7", Read(1, DBNull.Value, 0.1m, 2.5f, true, -7L).Show("x"));
        Assert.Equal("'2020-01-31' '2020-02-01'", Read(new DateTime(2020, 1, 31), new DateOnly(2020, 2, 1)).Show("x"));
        Assert.Equal("'1' '9007199254740993'", Read(1L, 9007199254740993L).Show("x"));
        Assert.Contains("Byte[]", Read(1, new byte[2]).Column("x").WhyNotNumeric);
        Assert.Equal(0, Read().RowCount);
    }

    [Fact]
    public void ALateWordTurnsEarlierNumbersIntoLabels()
    {
        var table = Read([.. Enumerable.Repeat<object>(2.5, 20), DBNull.Value, " oops ", 3]);
        Assert.EndsWith("'2.5' '2.5' NaN 'oops' '3'", table.Show("x"));
        Assert.StartsWith("the data reader, row 22, column 'x': 'oops'", table.Column("x").WhyNotNumeric);
    }

    private static Table Read(params object[] values)
    {
        using var table = new DataTable();
        table.Columns.Add("x", typeof(object));
        foreach (var value in values)
            table.Rows.Add([value]);
        using var reader = table.CreateDataReader();
        return TableReader.From(reader);
    }
}
