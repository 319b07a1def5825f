using static Modeling.Tests.Data.Files.Tables;

namespace Modeling.Tests.Data.Files;

public sealed class SaveTests : IDisposable
{
    private static readonly string[] Texts =
    [
        "a", "007", "7", "1.10", "1,5", "NA", "None", "TRUE", ".", "=1+1", "-x", "@a", "'=1", "''5", "'", "'s-Hertogenbosch", "a,b", "a;b",
        "a\tb", "a|b", "5\" tall", "\"", "\"a\"", "#1", "Zürich", "東京", "PAR1", "<html>", "sep=;", "2020", "two\nlines",
    ];

    private static readonly Dataset Small = Dataset.From(("x", [0.1, null, null]), ("s", ["=A1", "a \"b\"", null]));

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void FormulasAreMarkedAndBlankRowsKept() =>
        Assert.Equal("\"x\",\"s\"\n0.1,\"'=A1\"\n,\"a \"\"b\"\"\"\n,NA\n", Saved(Small));

    [SeededProperty(MaxTest = 500)]
    public void WhatIsSavedLoadsUnchanged(int seed, int salt)
    {
        var random = new Random((1000 * seed) + salt);
        for (var trial = 0; trial < 20; trial++)
        {
            var rows = random.Next(1, 6);
            var names = random.GetItems(Texts[..^1], random.Next(1, 5)).Distinct();
            var data = Dataset.From([.. names.Select(name => (name, RandomColumn(random, rows)))]);
            var (saved, expected) = (Saved(data), data.Table.Show());
            var actual = Load(saved).Show();
            Assert.True(expected == actual, $"{saved}\nloaded as\n{actual}");
        }
    }

    [Fact]
    public void OnlyAnApostropheThatMarksTextIsRemoved()
    {
        const string Text = "\"x\"\n\"'007\"\n\"'t Zand\"\n\"'=1\"\n";
        Assert.Equal("''007' ''t Zand' ''=1'", Load(Text, new() { TextColumns = ["x"] }).Show("x"));
        Assert.Equal("'007' ''t Zand' '=1'", Load(Text).Show("x"));
        Assert.Contains("line 2, column 'x': ''007' is marked as text", Load(Text).Column("x").WhyNotNumeric);
    }

    [Theory]
    [InlineData("film,stars\n'71,3.5\n71,4\n")]
    [InlineData("\"\",\"film\"\n\"1\",\"'71\"\n\"2\",\"71\"\n")]
    public void AnotherProgramsApostropheIsPartOfItsText(string text) => Assert.Equal("''71' '71'", Load(text).Show("film"));

    [Theory]
    [InlineData("data.csv", '"')]
    [InlineData("data.csv.gz", 0x1F)]
    public void AFileIsReplacedAndNothingElseIsLeft(string name, int firstByte)
    {
        var path = Place(name);
        File.WriteAllText(path, new string('x', 1000));
        Small.Save(path);
        Assert.Equal(Small.Table.Show(), Dataset.Load(path).Table.Show());
        Assert.Equal(firstByte, File.ReadAllBytes(path)[0]);
        Assert.Single(folder.GetFiles());
    }

    [Fact]
    public void AFailedWriteLeavesTheOldFile()
    {
        var path = Place("data.csv");
        File.WriteAllText(path, "old");
        var failure = Assert.Throws<ModelingException>(() => AtomicFile.Write(path, stream =>
        {
            stream.Write("new"u8);
            throw new IOException("The disk is full.");
        }));
        Assert.Equal($"{path}: the file cannot be written. The disk is full.", failure.Message);
        Assert.Equal("old", File.ReadAllText(Assert.Single(folder.GetFiles()).FullName));
    }

    [Fact]
    public void LinksAndPermissionsSurvive()
    {
        if (OperatingSystem.IsWindows())
            return;
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        var (link, target) = (Place("link.csv"), Place("target.csv"));
        File.CreateSymbolicLink(link, "target.csv");
        Small.Save(link);
        File.SetUnixFileMode(target, Private);
        Small.Save(link);
        Assert.Equal(("target.csv", Private), (new FileInfo(link).LinkTarget, File.GetUnixFileMode(target)));
        Assert.Equal(Saved(Small), File.ReadAllText(target));
    }

    [Theory]
    [InlineData("absent/data.csv", "its folder does not exist")]
    [InlineData("inner", "this is a folder")]
    [InlineData("data.dta", "saved as CSV, not as .dta")]
    [InlineData("a\0b", "not a file's name")]
    public void BadPathsAreRefused(string name, string expected)
    {
        folder.CreateSubdirectory("inner");
        Assert.Contains(expected, Assert.Throws<ModelingException>(() => Small.Save(Place(name))).Message);
        Assert.Empty(folder.GetFiles());
    }

    private static ColumnValues RandomColumn(Random random, int rows)
    {
        var kind = random.Next(4);
        return Enumerable.Range(0, rows).Select(object? (_) => random.Next(4) == 0 ? null : kind switch
        {
            0 => Texts[random.Next(Texts.Length)],
            1 => random.Next(-5000, 5000) / 1000.0,
            2 => (double)(random.NextInt64() >> random.Next(64)),
            _ => Math.ScaleB(random.NextDouble() - 0.5, random.Next(-1080, 1024)),
        }).ToArray();
    }

    private static string Saved(Dataset data)
    {
        using var writer = new StringWriter();
        data.Save(writer);
        return writer.ToString();
    }

    private string Place(string name) => Path.Join(folder.FullName, name);
}
