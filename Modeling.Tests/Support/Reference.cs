using System.Collections.Concurrent;
using System.Text.Json;

namespace Modeling.Tests.Support;

/// <summary>The reference data and figures, in the folder that MODELING_REFERENCE names.</summary>
internal static class Reference
{
    private static readonly string? Folder = Environment.GetEnvironmentVariable("MODELING_REFERENCE");
    private static readonly ConcurrentDictionary<string, JsonElement> Parsed = new();

    public static string? SkipReason => string.IsNullOrEmpty(Folder) ? "MODELING_REFERENCE is not set." : null;

    public static string PathOf(string model, string file) => Path.Combine(Folder!, model, file);

    public static JsonElement Expected(string model) =>
        Parsed.GetOrAdd(model, name => JsonDocument.Parse(File.ReadAllText(PathOf(name, "expected.json"))).RootElement);

    public static JsonElement Case(string model, string name) => Expected(model).At("cases", name);

    public static JsonElement At(this JsonElement element, params string[] path) => path.Aggregate(element, (at, key) => at.GetProperty(key));
}

/// <summary>A fact that reports itself skipped without the reference folder.</summary>
internal sealed class ReferenceFactAttribute : FactAttribute
{
    public ReferenceFactAttribute() => Skip = Reference.SkipReason;
}

/// <summary>A theory that reports itself skipped without the reference folder.</summary>
internal sealed class ReferenceTheoryAttribute : TheoryAttribute
{
    public ReferenceTheoryAttribute() => Skip = Reference.SkipReason;
}
