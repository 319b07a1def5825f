using System.Text.Json;
using Modeling.Cli;

namespace Modeling.Tests.Cli;

/// <summary>One run of the tool, within this process.</summary>
internal sealed record ToolRun(int Status, string Output, string Error)
{
    public JsonElement Json => JsonDocument.Parse(Output).RootElement;

    public static ToolRun Of(params string[] arguments) => Of(terminal => terminal, arguments);

    public static ToolRun Of(Func<Terminal, Terminal> change, params string[] arguments)
    {
        using StringWriter output = new(), error = new();
        return new(Tool.Run(arguments, change(new(output, error))), output.ToString(), error.ToString());
    }

    public double Figure(string name, string key = "value") =>
        Json.At("estimates").EnumerateArray().Single(estimate => estimate.At("name").GetString() == name).At(key).GetDouble();

    public void IsRefusal(string cause)
    {
        Assert.Equal((2, ""), (Status, Output));
        Assert.Contains(cause, Error);
        Assert.DoesNotContain("Exception", Error);
    }
}

/// <summary>A folder that is deleted after each test, with simulated wages in it.</summary>
public abstract class ToolFolder : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("modeling");

    protected ToolFolder() => Data.Save(Wages);

    protected static Dataset Data { get; } = Modeling.Models.ExponentialWageModel.Simulate(300);

    protected string Wages => PathOf("wages.csv");

    public void Dispose()
    {
        folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    protected string PathOf(string name) => Path.Combine(folder.FullName, name);

    protected string Written(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    private protected ToolRun OnWages(params string[] options) => ToolRun.Of(["exponential-wage", Wages, .. options]);
}
