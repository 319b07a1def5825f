using System.Text;
using System.Text.Json;

namespace Modeling;

public sealed partial record Fit
{
    /// <summary>The fit as one JSON object. A number that does not exist is null.</summary>
    public string ToJson()
    {
        using var stream = new MemoryStream();
        using (var json = new Utf8JsonWriter(stream, new() { Indented = true }))
        {
            json.WriteStartObject();
            json.WriteNumber("format", 1);
            json.WriteBoolean("converged", Converged);
            json.WriteNumber("observations", Observations);
            Number("objective", Objective);
            Number("logLikelihood", LogLikelihood);
            foreach (var (key, estimates) in new[] { ("estimates", Estimates), ("derived", Derived) })
            {
                json.WriteStartArray(key);
                foreach (var estimate in estimates)
                    Named(estimate.Name, ("value", estimate.Value), ("standardError", estimate.StandardError));
                json.WriteEndArray();
            }
            json.WriteStartArray("tests");
            foreach (var test in Tests)
                Named(test.Name, ("statistic", test.Statistic), ("degreesOfFreedom", test.DegreesOfFreedom), ("pValue", test.PValue));
            json.WriteEndArray();
            json.WriteStartArray("warnings");
            foreach (var warning in Warnings)
                json.WriteStringValue(warning);
            json.WriteEndArray();
            json.WriteEndObject();

            void Number(string key, double? value)
            {
                if (value is { } number && double.IsFinite(number))
                    json.WriteNumber(key, number);
                else
                    json.WriteNull(key);
            }

            void Named(string name, params (string Key, double? Value)[] numbers)
            {
                json.WriteStartObject();
                json.WriteString("name", name);
                foreach (var (key, value) in numbers)
                    Number(key, value);
                json.WriteEndObject();
            }
        }
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
