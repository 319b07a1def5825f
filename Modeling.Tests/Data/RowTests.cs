namespace Modeling.Tests.Data;

public class RowTests
{
    private static readonly Dataset Table = Dataset.Load(new MemoryStream("d,y\n1,5\n,6\n2,7\n"u8.ToArray()), name: "file.csv");

    [Fact]
    public void TakeReordersAndRepeatsRows()
    {
        Assert.Equal([7, 5, 7], Table.Take([2, 0, 2])["y"].ToArray());
        Assert.Contains("position 3", Assert.Throws<ModelingException>(() => Table.Take([3])).Message);
    }

    [Fact]
    public void ACheckedColumnNamesTheLineThatBreaksItsRule()
    {
        Assert.Equal([1, double.NaN, 2], Table.Checked("d", d => d > 0, "positive").ToArray());
        var error = Assert.Throws<ModelingException>(() => Table.Checked("d", d => d is 0 or 1, "0 or 1"));
        Assert.Equal("file.csv, line 4: column 'd' has 2, but it must be 0 or 1.", error.Message);
    }
}
