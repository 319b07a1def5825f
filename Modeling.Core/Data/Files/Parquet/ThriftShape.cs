namespace Modeling;

/// <summary>The kinds of value in Thrift's compact encoding, by their marks. A boolean field is marked by its value.</summary>
internal enum ThriftType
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
    Struct = 12,
}

/// <summary>
/// The type that parquet.thrift gives a value. The library decodes a field by its number alone, so a field of another type would
/// make it take what follows for lengths.
/// </summary>
/// <param name="Type">The value's own type.</param>
/// <param name="Parts">A list's element, or a structure's fields from number 1 on. Fields beyond these may have any type.</param>
internal sealed record ThriftShape(ThriftType Type, params ThriftShape[] Parts)
{
    private static readonly ThriftShape Flag = new(ThriftType.True);
    private static readonly ThriftShape Int = new(ThriftType.Int32);
    private static readonly ThriftShape Bytes = new(ThriftType.Binary);
    private static readonly ThriftShape Empty = Struct();
    private static readonly ThriftShape KeyValues = List(Struct(Bytes, Bytes));
    private static readonly ThriftShape Statistics = Struct(Bytes, Bytes, Int, Int, Bytes, Bytes, Flag, Flag);
    private static readonly ThriftShape Time = Struct(Flag, Struct(Empty, Empty, Empty));

    private static readonly ThriftShape LogicalType = Struct(
        Empty, Empty, Empty, Empty, Struct(Int, Int), Empty, Time, Time, Empty,
        Struct(new(ThriftType.Byte), Flag), Empty, Empty, Empty, Empty);

    private static readonly ThriftShape SchemaElement = Struct(Int, Int, Int, Bytes, Int, Int, Int, Int, Int, LogicalType);

    private static readonly ThriftShape ColumnMetaData = Struct(
        Int, List(Int), List(Bytes), Int, Int, Int, Int, KeyValues, Int, Int, Int, Statistics, List(Struct(Int, Int, Int)), Int, Int,
        Struct(Int, List(Int), List(Int)), Empty);

    private static readonly ThriftShape ColumnChunk = Struct(Bytes, Int, ColumnMetaData, Int, Int, Int, Int, Empty, Bytes);
    private static readonly ThriftShape RowGroup = Struct(List(ColumnChunk), Int, Int, List(Struct(Int, Flag, Flag)), Int, Int, Int);

    public static ThriftShape Footer { get; } =
        Struct(Int, List(SchemaElement), Int, List(RowGroup), KeyValues, Bytes, List(Struct(Empty)), Empty, Bytes);

    public static ThriftShape PageHeader { get; } = Struct(
        Int, Int, Int, Int, Struct(Int, Int, Int, Int, Statistics), Empty, Struct(Int, Int, Flag),
        Struct(Int, Int, Int, Int, Int, Int, Flag, Statistics));

    /// <summary>Whether a value so marked is laid out as this type is. All integers but bytes are laid out alike.</summary>
    public bool Admits(ThriftType marked) => Type == marked switch
    {
        ThriftType.False => ThriftType.True,
        ThriftType.Int16 or ThriftType.Int64 => ThriftType.Int32,
        _ => marked,
    };

    private static ThriftShape Struct(params ThriftShape[] fields) => new(ThriftType.Struct, fields);

    private static ThriftShape List(ThriftShape element) => new(ThriftType.List, element);
}
