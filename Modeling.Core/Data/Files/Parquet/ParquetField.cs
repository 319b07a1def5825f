namespace Modeling;

/// <summary>How Parquet stores a column's values, in the order of parquet.thrift.</summary>
internal enum ParquetStorage
{
    Boolean,
    Int32,
    Int64,
    Int96,
    Float,
    Double,
    Bytes,
    FixedBytes,
}

/// <summary>What stored values stand for.</summary>
internal enum ParquetMeaning
{
    /// <summary>Nothing more than their storage says.</summary>
    AsStored,
    Unsigned,
    Text,
    Decimal,
    Date,
    TimeOfDay,
    Timestamp,
    Uuid,
    Half,
    Other,
}

/// <summary>A column at the top of a Parquet file's schema.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Element">Its entry in the schema.</param>
/// <param name="Chunk">Its position among the chunks of a row group, of which a nested column has several.</param>
internal sealed record ParquetField(string Name, ThriftStruct Element, int Chunk)
{
    // The numbers of a SchemaElement's fields.
    private const int TypeField = 1;
    private const int LengthField = 2;
    private const int RepetitionField = 3;
    private const int NameField = 4;
    private const int ChildrenField = 5;
    private const int ConvertedTypeField = 6;
    private const int ScaleField = 7;
    private const int LogicalTypeField = 10;

    private const int Optional = 1;
    private const int Repeated = 2;

    // The numbers of the fields of DecimalType, TimestampType and IntType.
    private const int DecimalsField = 1;
    private const int UnitField = 2;
    private const int IsSignedField = 2;

    /// <summary>The members of parquet.thrift's union LogicalType that a flat column may have.</summary>
    private enum Logical
    {
        String = 1,
        Enum = 4,
        Decimal,
        Date,
        Time,
        Timestamp,
        Integer = 10,
        OnlyNulls,
        Json,
        Uuid = 14,
        Float16,
    }

    /// <summary>The same for its ConvertedType. The other widths of integers lie between the narrowest and the widest.</summary>
    private enum Converted : long
    {
        Utf8,
        Enum = 4,
        Decimal,
        Date,
        TimeInMilliseconds,
        TimeInMicroseconds,
        TimestampInMilliseconds,
        TimestampInMicroseconds,
        UInt8,
        UInt64 = 14,
        Int8,
        Int64 = 18,
        Json,
    }

    public bool IsNested => Element.OptionalInteger(ChildrenField) > 0 || Element.OptionalInteger(RepetitionField) == Repeated;

    public bool IsOptional => Element.OptionalInteger(RepetitionField) == Optional;

    public ParquetStorage Storage => (ParquetStorage)Element.Integer(TypeField);

    /// <summary>The bytes that a value takes, or 0 where it takes one bit or states its own length.</summary>
    public int Width => Storage switch
    {
        ParquetStorage.Boolean or ParquetStorage.Bytes => 0,
        ParquetStorage.Int32 or ParquetStorage.Float => 4,
        ParquetStorage.Int64 or ParquetStorage.Double => 8,
        ParquetStorage.Int96 => 12,
        ParquetStorage.FixedBytes when Element.Integer(LengthField) is > 0 and <= int.MaxValue and var length => (int)length,
        _ => throw new InvalidDataException("its type is malformed"),
    };

    /// <summary>The columns of a schema, which lists a root and then its descendants, depth first.</summary>
    public static List<ParquetField> Of(List<ThriftStruct> schema)
    {
        var fields = new List<ParquetField>();
        var (chunks, descendantsToCome) = (0, 0L);
        foreach (var element in schema.Skip(1))
        {
            if (descendantsToCome == 0)
                fields.Add(new(ColumnNames.Clean(element.Text(NameField), fields.Count), element, chunks));
            else
                descendantsToCome--;

            var children = element.OptionalInteger(ChildrenField) ?? 0;
            ByteCursor.Require(children >= 0 && children < schema.Count, "its list of columns is malformed");
            descendantsToCome += children;
            chunks += element.OptionalInteger(TypeField) is not null && children == 0 ? 1 : 0;
        }

        ByteCursor.Require(descendantsToCome == 0 && fields.Count > 0, "its list of columns is malformed");
        return fields;
    }

    /// <summary>What the values stand for, and the decimal places of a decimal or of a timestamp's seconds.</summary>
    public (ParquetMeaning Meaning, long Decimals) Describe() =>
        Element.OptionalStructure(LogicalTypeField) is { } logical ? OfLogicalType(logical) : OfConvertedType();

    private static (ParquetMeaning, long) OfLogicalType(ThriftStruct logical) => ((Logical, ThriftStruct))logical.Member() switch
    {
        (Logical.String or Logical.Enum or Logical.Json, _) => (ParquetMeaning.Text, 0),
        (Logical.Decimal, var number) => (ParquetMeaning.Decimal, number.Integer(DecimalsField)),
        (Logical.Date, _) => (ParquetMeaning.Date, 0),
        (Logical.Time, _) => (ParquetMeaning.TimeOfDay, 0),

        // The units 1, 2 and 3 are milliseconds, microseconds and nanoseconds.
        (Logical.Timestamp, var time) when time.Structure(UnitField).Member().Field is >= 1 and <= 3 and var unit =>
            (ParquetMeaning.Timestamp, 3 * unit),
        (Logical.Integer, var integer) => (integer.Flag(IsSignedField) == false ? ParquetMeaning.Unsigned : ParquetMeaning.AsStored, 0),
        (Logical.OnlyNulls, _) => (ParquetMeaning.AsStored, 0),
        (Logical.Uuid, _) => (ParquetMeaning.Uuid, 0),
        (Logical.Float16, _) => (ParquetMeaning.Half, 0),
        _ => (ParquetMeaning.Other, 0),
    };

    // Older programs write only the enumeration ConvertedType.
    private (ParquetMeaning, long) OfConvertedType() => (Converted?)Element.OptionalInteger(ConvertedTypeField) switch
    {
        null or (>= Converted.Int8 and <= Converted.Int64) => (ParquetMeaning.AsStored, 0),
        Converted.Utf8 or Converted.Enum or Converted.Json => (ParquetMeaning.Text, 0),
        Converted.Decimal => (ParquetMeaning.Decimal, Element.OptionalInteger(ScaleField) ?? 0),
        Converted.Date => (ParquetMeaning.Date, 0),
        Converted.TimeInMilliseconds or Converted.TimeInMicroseconds => (ParquetMeaning.TimeOfDay, 0),
        Converted.TimestampInMilliseconds => (ParquetMeaning.Timestamp, 3),
        Converted.TimestampInMicroseconds => (ParquetMeaning.Timestamp, 6),
        >= Converted.UInt8 and <= Converted.UInt64 => (ParquetMeaning.Unsigned, 0),
        _ => (ParquetMeaning.Other, 0),
    };
}
