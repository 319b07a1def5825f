using System.Text;

namespace Modeling;

/// <summary>
/// A structure in Thrift's compact encoding, in which Parquet describes itself. It is a view of the bytes: a field is found when it is
/// asked for, by its number in parquet.thrift, so the description of columns that are not read takes no memory of its own.
/// </summary>
internal readonly struct ThriftStruct(ReadOnlyMemory<byte> bytes)
{
    // Structures are passed over by recursion. Parquet's own nest about six deep.
    private const int DeepestNesting = 32;
    private const string Malformed = "its description of itself is malformed";

    /// <summary>The kinds of value, by their marks. A boolean field has no bytes: its mark is its value.</summary>
    private enum Kind
    {
        True = 1,
        False,
        Byte,
        Int16,
        Int32,
        Int64,
        Double,
        Binary,
        List,
        Set,
        Struct = 12,
    }

    /// <summary>Reads the structure that comes next, and leaves the cursor after it.</summary>
    public static ThriftStruct Read(ByteCursor input)
    {
        var start = input.Rest;
        Skip(input, Kind.Struct, depth: 0);
        return new(start[..^input.Rest.Length]);
    }

    /// <summary>An integer that must be there.</summary>
    public long Integer(int field) => OptionalInteger(field) ?? throw new InvalidDataException(Malformed);

    public long? OptionalInteger(int field) => Find(field) switch
    {
        null => null,
        (Kind.Int16 or Kind.Int32 or Kind.Int64, var value) => value.ZigZag(),
        _ => throw new InvalidDataException(Malformed),
    };

    public bool? Flag(int field) => Find(field) is var (kind, _) ? kind == Kind.True : null;

    public string? Text(int field) =>
        Find(field, Kind.Binary) is { } value ? Encoding.UTF8.GetString(value.Take(value.Varint()).Span) : null;

    /// <summary>A structure that must be there.</summary>
    public ThriftStruct Structure(int field) => OptionalStructure(field) ?? throw new InvalidDataException(Malformed);

    public ThriftStruct? OptionalStructure(int field) => Find(field, Kind.Struct) is { } value ? new ThriftStruct(value.Rest) : null;

    /// <summary>The one member of a union, with its number.</summary>
    public (int Field, ThriftStruct Value) Member()
    {
        var input = new ByteCursor(bytes);
        var field = 0L;
        ByteCursor.Require(NextField(input, ref field) == Kind.Struct, Malformed);
        return ((int)field, new ThriftStruct(input.Rest));
    }

    /// <summary>The elements of a list of structures, or none if the field is absent.</summary>
    public List<ThriftStruct> Structures(int field)
    {
        var elements = new List<ThriftStruct>();
        if (Find(field, Kind.List) is not { } input)
            return elements;

        var (kind, count) = ListHeader(input);
        ByteCursor.Require(kind == Kind.Struct || count == 0, Malformed);
        while (elements.Count < count)
            elements.Add(Read(input));
        return elements;
    }

    // The high half of a field's first byte is the step from the last field's number, or 0 if the number follows.
    private static Kind? NextField(ByteCursor input, ref long field)
    {
        var header = input.Byte();
        if (header == 0)
            return null;
        field = header >> 4 == 0 ? input.ZigZag() : field + (header >> 4);
        return (Kind)(header & 15);
    }

    // The high half of a list's first byte is its length, or 15 if the length follows.
    private static (Kind Kind, long Count) ListHeader(ByteCursor input)
    {
        var header = input.Byte();
        return ((Kind)(header & 15), header >> 4 == 15 ? input.Varint() : header >> 4);
    }

    private static void Skip(ByteCursor input, Kind kind, int depth)
    {
        ByteCursor.Require(depth <= DeepestNesting, Malformed);
        switch (kind)
        {
            case Kind.True or Kind.False:
                break;
            case Kind.Byte or Kind.Double:
                input.Take(kind == Kind.Byte ? 1 : sizeof(double));
                break;
            case Kind.Int16 or Kind.Int32 or Kind.Int64:
                input.Varint();
                break;
            case Kind.Binary:
                input.Take(input.Varint());
                break;
            case Kind.List or Kind.Set:
                // In a list, a boolean does take a byte.
                for (var (element, count) = ListHeader(input); count > 0; count--)
                    Skip(input, element is Kind.True or Kind.False ? Kind.Byte : element, depth + 1);
                break;
            case Kind.Struct:
                for (var field = 0L; NextField(input, ref field) is { } member;)
                    Skip(input, member, depth + 1);
                break;
            default:
                throw new InvalidDataException(Malformed);
        }
    }

    private ByteCursor? Find(int wanted, Kind expected) => Find(wanted) switch
    {
        null => null,
        var (kind, value) => kind == expected ? value : throw new InvalidDataException(Malformed),
    };

    private (Kind Kind, ByteCursor Value)? Find(int wanted)
    {
        var input = new ByteCursor(bytes);
        for (var field = 0L; NextField(input, ref field) is { } kind; Skip(input, kind, depth: 0))
        {
            if (field == wanted)
                return (kind, input);
        }

        return null;
    }
}
