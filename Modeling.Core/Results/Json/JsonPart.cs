using System.Buffers.Binary;
using System.Text.Json;

namespace Modeling;

/// <summary>A value in a saved fit, with its place for messages. A key that is absent reads as null.</summary>
internal readonly struct JsonPart(JsonElement element, string source, string place)
{
    public bool IsNull => element.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null;

    public bool IsAbsent => element.ValueKind is JsonValueKind.Undefined;

    public JsonPart this[string key] => new(
        Require(JsonValueKind.Object, "an object").TryGetProperty(key, out var value) ? value : default,
        source,
        place.Length == 0 ? key : $"{place}.{key}");

    public ModelingException Damaged(string fault) => new($"{source}: the saved fit is damaged: {DataSource.Quote(place)} {fault}.");

    public string Text() => Require(JsonValueKind.String, "text").GetString()!;

    public bool Flag() => element.ValueKind == JsonValueKind.True || Require(JsonValueKind.False, "true or false").GetBoolean();

    /// <summary>NaN for null.</summary>
    public double Number() => element.ValueKind == JsonValueKind.Null ? double.NaN
        : Require(JsonValueKind.Number, "a number").TryGetDouble(out var value) && double.IsFinite(value) ? value
        : throw Damaged("is too large a number");

    public double? NumberOrNull(double least = double.MinValue) => IsNull ? null
        : Number() is var value && value >= least ? value
        : throw Damaged($"is below {Wording.Number(least)}");

    public long LongCount() =>
        Require(JsonValueKind.Number, "a count").TryGetInt64(out var count) && count >= 0 ? count : throw Damaged("is not a count");

    public int Count() => LongCount() is <= int.MaxValue and var count ? (int)count : throw Damaged("is too large a count");

    /// <summary>The member of that name, or else <paramref name="unknown"/>, since a later version may have more of them.</summary>
    public T Member<T>(T unknown)
        where T : struct, Enum => Enum.GetNames<T>().Contains(Text()) ? Enum.Parse<T>(Text()) : unknown;

    /// <summary>The items of a list; none for null.</summary>
    public T[] Items<T>(Func<JsonPart, T> read)
    {
        var (file, list) = (source, place);
        return IsNull ? [] : [.. Require(JsonValueKind.Array, "a list").EnumerateArray()
            .Select((item, at) => read(new(item, file, $"{list}[{at}]")))];
    }

    public OrderedDictionary<string, double> NumbersByName()
    {
        var (file, parent) = (source, place);
        return new(Require(JsonValueKind.Object, "an object").EnumerateObject()
            .Select(member => KeyValuePair.Create(member.Name, new JsonPart(member.Value, file, $"{parent}.{member.Name}").Number())));
    }

    /// <summary>A list of numbers, or their little-endian bytes in Base64.</summary>
    public double[] Numbers()
    {
        if (element.ValueKind != JsonValueKind.String)
            return Items(item => item.Number());
        if (!element.TryGetBytesFromBase64(out var bytes) || bytes.Length % sizeof(double) != 0)
            throw Damaged("is not numbers in Base64");
        var numbers = new double[bytes.Length / sizeof(double)];
        for (var at = 0; at < numbers.Length; at++)
            numbers[at] = BinaryPrimitives.ReadDoubleLittleEndian(bytes.AsSpan(at * sizeof(double)));
        return numbers;
    }

    private JsonElement Require(JsonValueKind kind, string what) =>
        element.ValueKind == kind ? element : throw Damaged(IsAbsent ? "is missing" : $"is not {what}");
}
