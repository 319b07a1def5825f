using System.Diagnostics;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.VisualBasic.FileIO;
using static Modeling.Tests.Results.Fits;

namespace Modeling.Tests.Results;

/// <summary>Names from a user's data stay text in every format.</summary>
public class EscapingTests
{
    private static readonly Fit Awkward = Named(AwkwardNames);

    private static readonly FitTable[] Tables = [new(Awkward), .. AwkwardNames.Select(name => new FitTable(Named(name), Full))];

    internal static string[][] Cells(string csv, string separator = ",")
    {
        using var parser =
            new TextFieldParser(new StringReader(csv)) { Delimiters = [separator], HasFieldsEnclosedInQuotes = separator == "," };
        return [.. Enumerable.Repeat(parser, int.MaxValue).TakeWhile(_ => !parser.EndOfData).Select(_ => parser.ReadFields()!)];
    }

    [Fact]
    public void NoCellIsAFormula()
    {
        foreach (var csv in Tables.Select(table => table.ToString(TableFormat.Csv)))
        {
            var cells = Cells(csv).Concat(Cells(csv, ";")).SelectMany(row => row);
            Assert.DoesNotContain(cells, cell => Regex.IsMatch(cell, @"^[=+@]|^-(?![\d.]+(E[-+]\d+)?$)"));
            Assert.Single(Cells(csv).Select(row => row.Length).Distinct());
        }
        var names = Cells(Awkward.ToString(TableFormat.Csv)).Select(row => row[1]).ToHashSet();
        Assert.Superset(new HashSet<string> { "'=1+1", "'12", "a,\"b\"", "北京 Москва 😀" }, names);
    }

    [Fact]
    public void NothingReachesATerminalAsACommand() => Assert.All(
        Enum.GetValues<TableFormat>().SelectMany(format => Tables.Select(table => table.ToString(format))),
        text => Assert.DoesNotContain(text, c => (char.IsControl(c) && c != '\n') || c is '\u202e' or '\ud800'));

    [Fact]
    public void WideCharactersKeepTheColumnsAligned()
    {
        var lines = Named("北京", "e\u0301tat").ToString();
        Assert.Contains("\n北京  1.000000", lines);
        Assert.Contains("\ne\u0301tat  1.000000", lines);
    }

    [Fact]
    public void HtmlHoldsEachNameAsText()
    {
        var page = XElement.Parse(Awkward.ToString(TableFormat.Html));
        Assert.Equal(AwkwardNames.Select(PlainText.Of), page.Descendants("tbody").Last().Descendants("th").Skip(1).Select(cell => cell.Value));
        Assert.All(Tables, table => Assert.Empty(XElement.Parse(table.ToString(TableFormat.Html)).Descendants("script")));
    }

    [Theory]
    [InlineData("a|b", @"a\|b")]
    [InlineData("*x* _y_ `z` <b>", @"\*x\* \_y\_ \`z\` \<b\>")]
    [InlineData("![x](page) $y$", @"![x]\(page) \$y\$")]
    [InlineData("beta[family_size]", "beta[family_size]")]
    public void MarkdownEscapesOnlyMarkup(string name, string expected) =>
        Assert.Contains($"\n| {expected} | 1", Named(name).ToString(TableFormat.Markdown));

    [Theory]
    [InlineData(@"\x{y} 5% a_b&c", @"\textbackslash{}x\{y\} 5\% a\_b\&c")]
    [InlineData("[1]--é", @"{}[1]-{}-\'{e}")]
    [InlineData("β<1", @"$\beta$\textless{}1")]
    public void LatexEscapesCommands(string name, string expected) =>
        Assert.Contains($"\n{expected} & $1", Named(name).ToString(TableFormat.Latex));

    [LatexFact]
    public void LatexCompiles() => InFolder(folder =>
    {
        var latin = string.Concat(Enumerable.Range(1, 0x3FF).Select(code => $"{(char)code} "));
        FitTable[] tables =
        [
            .. Tables, new(Unidentified.WithWarning(latin)), new(WithEffects(50).Fit, Line), new(WithEffects(50).Fit) { MaxRows = 9 },
            new(Line with { Derived = [new("tiny", -1e-12, 2e-13)] }) { Compact = true, Stars = true },
            new(Line) { LatexLabels = new Dictionary<string, string> { ["b"] = @"$\beta_1$" } },
        ];
        File.WriteAllLines(Path.Join(folder, "paper.tex"),
        [
            @"\documentclass{article}\usepackage{booktabs,longtable}\begin{document}",
            .. tables.Select(table => table.ToString(TableFormat.Latex)), @"\end{document}",
        ]);
        using var latex = Process.Start(new ProcessStartInfo("pdflatex", "-draftmode -halt-on-error -interaction=nonstopmode paper.tex")
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
        })!;
        var log = latex.StandardOutput.ReadToEnd();
        latex.WaitForExit();
        Assert.True(latex.ExitCode == 0, log);
    });

    private sealed class LatexFactAttribute : FactAttribute
    {
        public LatexFactAttribute()
        {
            var folders = Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? [];
            Skip = Array.Exists(folders, folder => File.Exists(Path.Join(folder, "pdflatex"))) ? null : "pdflatex is not installed.";
        }
    }
}
