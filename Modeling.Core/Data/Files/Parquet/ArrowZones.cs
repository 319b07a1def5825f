using System.Buffers.Binary;
using System.Text;

namespace Modeling;

/// <summary>
/// Parquet stores instants in UTC. Arrow, which writes for pandas, Polars and R, keeps each column's time zone in a schema of its own
/// among the file's notes: a FlatBuffers message, in base 64.
/// </summary>
internal sealed class ArrowZones
{
    // The numbers of the fields that lead to a zone, as Arrow's Message.fbs and Schema.fbs give them.
    private const int HeaderOfMessage = 2, FieldsOfSchema = 1, NameOfField = 0, KindOfField = 2, TypeOfField = 3, ZoneOfTimestamp = 1;
    private const int TimestampKind = 10;

    /// <summary>Names and zones are short. A damaged length could otherwise ask for the whole schema once for each field.</summary>
    private const int LongestText = 1024;

    private readonly byte[] bytes;

    private ArrowZones(byte[] bytes) => this.bytes = bytes;

    /// <summary>The zone of each column that has one other than UTC.</summary>
    public static Dictionary<string, string> Find(string? schema)
    {
        try
        {
            return schema is null ? [] : new ArrowZones(Convert.FromBase64String(schema)).Read();
        }
        catch (Exception e) when (e is FormatException or ArgumentOutOfRangeException or IndexOutOfRangeException)
        {
            // The stored columns do not depend on these notes.
            return [];
        }
    }

    private Dictionary<string, string> Read()
    {
        // The message follows its length, and in newer files a marker before that.
        var message = Follow(Integer(0) == -1 ? 2 * sizeof(int) : sizeof(int));
        var fields = Follow(Slot(Follow(Slot(message, HeaderOfMessage)), FieldsOfSchema));
        var zones = new Dictionary<string, string>();
        for (var at = 1; at <= Integer(fields); at++)
        {
            var field = Follow(fields + at * sizeof(int));
            var zone = bytes[Slot(field, KindOfField)] == TimestampKind ? Text(Follow(Slot(field, TypeOfField)), ZoneOfTimestamp) : "";
            if (zone is not ("" or "UTC" or "Etc/UTC" or "GMT" or "+00:00"))
                zones[Text(field, NameOfField)] = zone;
        }
        return zones;
    }

    private int Integer(int at) => BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(at));

    private int Short(int at) => BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(at));

    private int Follow(int pointer) => pointer + Integer(pointer);

    /// <summary>Where a table keeps a field, or -1. A table points back to its list of places, which starts with two sizes.</summary>
    private int Slot(int table, int field)
    {
        var (places, entry) = (table - Integer(table), (2 + field) * sizeof(ushort));
        return entry < Short(places) && Short(places + entry) is > 0 and var offset ? table + offset : -1;
    }

    private string Text(int table, int field) => Slot(table, field) is >= 0 and var slot && Follow(slot) is var start
        ? Encoding.UTF8.GetString(bytes.AsSpan(start + sizeof(int), Math.Min(Integer(start), LongestText)))
        : "";
}
