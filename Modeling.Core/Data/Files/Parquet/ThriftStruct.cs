namespace Modeling;

/// <summary>
/// The integers, flags and nested structures of a structure in Thrift's compact encoding, in which Parquet describes itself.
/// Reading one proves it well formed, and allocates nothing on the word of a length in the file.
/// </summary>
internal sealed class ThriftStruct
{
    private const int DeepestNesting = 32;

    private readonly Dictionary<long, long> integers = [];
    private readonly Dictionary<long, ThriftStruct> structures = [];

    /// <summary>Reads a structure that must stop before a given position.</summary>
    public static ThriftStruct Read(Stream stream, ThriftShape? shape, long end, int depth = 0)
    {
        var result = new ThriftStruct();
        long field = 0;
        for (int header; (header = ReadByte(stream)) != 0;)
        {
            // The high half is the step from the last field's number, or 0 if the number follows.
            field = header >> 4 == 0 ? ReadSigned(stream) : field + (header >> 4);
            var (type, part) = ((ThriftType)(header & 15), shape?.Parts.ElementAtOrDefault((int)field - 1));
            if (field is < 1 or > short.MaxValue || part?.Admits(type) == false || depth > DeepestNesting)
                throw Malformed();

            if (type is ThriftType.True or ThriftType.False)
                result.integers[field] = type == ThriftType.True ? 1 : 0;
            else if (type is ThriftType.Int16 or ThriftType.Int32 or ThriftType.Int64)
                result.integers[field] = ReadSigned(stream);
            else if (type == ThriftType.Struct)
                result.structures[field] = Read(stream, part, end, depth + 1);
            else
                Skip(stream, type, part, end, depth + 1);
        }

        return stream.Position <= end ? result : throw Malformed();
    }

    /// <summary>Reads a number stored seven bits to a byte, lowest first.</summary>
    public static ulong ReadUnsigned(Stream stream)
    {
        ulong value = 0;
        for (var shift = 0; shift < 64; shift += 7)
        {
            var next = ReadByte(stream);
            value |= (ulong)(next & 127) << shift;
            if (next < 128)
                return value;
        }

        throw Malformed();
    }

    public long? Integer(int field) => integers.TryGetValue(field, out var value) ? value : null;

    public ThriftStruct? Structure(int field) => structures.GetValueOrDefault(field);

    private static void Skip(Stream stream, ThriftType type, ThriftShape? shape, long end, int depth)
    {
        switch (shape?.Admits(type) == false || depth > DeepestNesting ? default : type)
        {
            case ThriftType.True or ThriftType.False or ThriftType.Byte or ThriftType.Double or ThriftType.Binary:
                var length = type == ThriftType.Binary ? ReadUnsigned(stream) : type == ThriftType.Double ? 8ul : 1ul;
                stream.Position += length <= (ulong)Math.Max(0, end - stream.Position) ? (long)length : throw Malformed();
                break;
            case ThriftType.Int16 or ThriftType.Int32 or ThriftType.Int64:
                ReadUnsigned(stream);
                break;
            case ThriftType.List:
                var header = ReadByte(stream);
                for (var count = header >> 4 == 15 ? ReadUnsigned(stream) : (ulong)(header >> 4); count > 0; count--)
                    Skip(stream, (ThriftType)(header & 15), shape?.Parts[0], end, depth + 1);
                break;
            case ThriftType.Struct:
                Read(stream, shape, end, depth + 1);
                break;
            default:
                throw Malformed();
        }
    }

    private static long ReadSigned(Stream stream)
    {
        var zigzag = ReadUnsigned(stream);
        return (long)(zigzag >> 1) ^ -(long)(zigzag & 1);
    }

    private static int ReadByte(Stream stream) => stream.ReadByte() is >= 0 and var value ? value : throw Malformed();

    private static InvalidDataException Malformed() => new("its description of itself is malformed");
}
