using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Modeling.Tests.Architecture;

/// <summary>Reads Core's source with the compiler, and checks which folder uses which.</summary>
public class FolderOrderTests
{
    /// <summary>As in docs/architecture.md. The files at the top come before them all.</summary>
    private static readonly string[] Folders =
    [
        "", "LinearAlgebra", "Axes", "Graphs", "Planning", "Engines", "Language", "Data", "Samples",
        "Optimisation", "Inference", "Results", "Estimators", "Replication",
    ];

    private static readonly Lazy<Use[]> Uses = new(FindUses);

    [Fact]
    public void EachFolderUsesOnlyThoseBeforeIt() =>
        AssertNone(Uses.Value.Where(use => Array.IndexOf(Folders, FolderOf(use.From)) < Array.IndexOf(Folders, FolderOf(use.To))));

    [Fact]
    public void EveryFolderHasItsPlace() =>
        Assert.Equal(Folders.Order(), Uses.Value.SelectMany(use => new[] { use.From, use.To }).Select(FolderOf).Distinct().Order());

    [Fact]
    public void OnlyAJobKnowsOfMpi() => AssertNone(Uses.Value.Where(use =>
        use.To.StartsWith("Replication/Mpi/", StringComparison.Ordinal)
        && !use.From.StartsWith("Replication/Mpi/", StringComparison.Ordinal)
        && use.From != "Replication/Running/Job.cs"));

    [Fact]
    public void EstimationKnowsNothingOfHowAPlanIsRun() => AssertNone(Uses.Value.Where(use =>
        use.To.StartsWith("Engines/Cpu/", StringComparison.Ordinal) && use.To != "Engines/Cpu/CpuEngine.cs"
        && FolderOf(use.From) != "Engines"));

    private static void AssertNone(IEnumerable<Use> uses)
    {
        var found = string.Join('\n', uses.Select(use => $"{use.From} uses {use.Name} of {use.To}").Distinct());
        Assert.True(found == "", found);
    }

    private static string FolderOf(string file) => file.Contains('/') ? file[..file.IndexOf('/')] : "";

    private static string CoreFolder([CallerFilePath] string here = "") => Path.GetFullPath(Path.Join(here, "../../../Modeling.Core"));

    private static Use[] FindUses()
    {
        var files = Directory.EnumerateFiles(CoreFolder(), "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(CoreFolder(), path).Replace('\\', '/'))
            .Where(file => FolderOf(file) is not ("bin" or "obj"));
        SyntaxTree[] trees =
            [.. files.Select(file => CSharpSyntaxTree.ParseText(File.ReadAllText(Path.Join(CoreFolder(), file)), path: file))];
        string[] implied = ["", ".IO", ".Linq", ".Collections.Generic", ".Threading", ".Threading.Tasks"];
        var usings = CSharpSyntaxTree.ParseText(string.Concat(implied.Select(name => $"global using System{name};")));
        var libraries = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => !Path.GetFileName(path).StartsWith("Modeling", StringComparison.Ordinal))
            .Select(path => MetadataReference.CreateFromFile(path));
        var compilation = CSharpCompilation.Create("Core", [.. trees, usings], libraries, new(OutputKind.DynamicallyLinkedLibrary));
        return [.. trees.AsParallel().SelectMany(tree => UsesIn(tree, compilation.GetSemanticModel(tree)))];
    }

    // A partial class belongs to the first folder that declares it, and each of its members to its own file.
    private static IEnumerable<Use> UsesIn(SyntaxTree tree, SemanticModel model) =>
        from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
        where !name.IsVar
        let symbol = model.GetSymbolInfo(name).Symbol
        where symbol is not (null or INamespaceSymbol)
        let home = symbol.OriginalDefinition.DeclaringSyntaxReferences.Select(place => place.SyntaxTree.FilePath)
            .MinBy(file => Array.IndexOf(Folders, FolderOf(file)))
        where home is not null
        select new Use(tree.FilePath, home, symbol.Name);

    private sealed record Use(string From, string To, string Name);
}
