using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.Unicode;

namespace Modeling;

/// <summary>Adds the value at a position of a page to a column.</summary>
internal delegate void ParquetCellAdder(ParquetValues values, int at);

/// <summary>Turns Parquet's stored values into the numbers and text that they stand for.</summary>
internal static class ParquetCells
{
    // The widest decimal that any program writes, Arrow's decimal256, has 32 bytes and 76 digits.
    private const int WidestDecimal = 32;
    private const int MostDecimals = 76;

    private const int JulianDayOf1970 = 2_440_588;

    /// <summary>The way to add values of a field's type. A type that is neither numbers nor text is not supported.</summary>
    public static ParquetCellAdder AdderFor(ParquetField field, TypedColumn column)
    {
        var (meaning, decimals) = field.Describe();
        ByteCursor.Require(decimals is >= 0 and <= MostDecimals, "its type is malformed");
        return (field.Storage, meaning) switch
        {
            (ParquetStorage.Boolean or ParquetStorage.Int32, ParquetMeaning.AsStored) =>
                (values, at) => column.AddNumber((int)values.Bits[at]),
            (ParquetStorage.Int32, ParquetMeaning.Unsigned) => (values, at) => column.AddNumber((uint)values.Bits[at]),
            (ParquetStorage.Int64, ParquetMeaning.AsStored) => (values, at) => column.AddInteger(values.Bits[at]),
            (ParquetStorage.Int64, ParquetMeaning.Unsigned) => (values, at) => column.Add((ulong)values.Bits[at]),
            (ParquetStorage.Float, ParquetMeaning.AsStored) =>
                (values, at) => column.AddSingle(BitConverter.Int32BitsToSingle((int)values.Bits[at])),
            (ParquetStorage.Double, ParquetMeaning.AsStored) =>
                (values, at) => column.AddNumber(BitConverter.Int64BitsToDouble(values.Bits[at])),
            (ParquetStorage.FixedBytes, ParquetMeaning.Half) when field.Width == 2 =>
                (values, at) => column.AddHalf(BinaryPrimitives.ReadHalfLittleEndian(values.Strings[at].Span)),
            (ParquetStorage.Int32, ParquetMeaning.Decimal) => (values, at) => AddDecimal(column, (int)values.Bits[at], decimals),
            (ParquetStorage.Int64, ParquetMeaning.Decimal) => (values, at) => AddDecimal(column, values.Bits[at], decimals),
            (ParquetStorage.Bytes or ParquetStorage.FixedBytes, ParquetMeaning.Decimal) =>
                (values, at) => AddDecimal(column, BigEndian(values.Strings[at].Span), decimals),
            (ParquetStorage.Int32, ParquetMeaning.Date) =>
                (values, at) => AddTime(column, (Int128)(int)values.Bits[at] * TimeSpan.TicksPerDay),
            (ParquetStorage.Int64, ParquetMeaning.Timestamp) => (values, at) => AddTime(column, Ticks(values.Bits[at], decimals)),
            (ParquetStorage.Int96, ParquetMeaning.AsStored) => (values, at) => AddTime(column, Ticks(values.Strings[at].Span)),
            (ParquetStorage.Bytes, ParquetMeaning.Text) => (values, at) => AddText(column, values.Strings[at].Span),
            (ParquetStorage.FixedBytes, ParquetMeaning.Uuid) when field.Width == 16 =>
                (values, at) => column.Add(new Guid(values.Strings[at].Span, bigEndian: true)),
            (_, ParquetMeaning.TimeOfDay) => throw new NotSupportedException("it holds times of day"),
            _ => throw new NotSupportedException("it holds neither numbers nor text"),
        };
    }

    private static void AddText(TypedColumn column, ReadOnlySpan<byte> text)
    {
        ByteCursor.Require(Utf8.IsValid(text), "its text is not UTF-8");
        column.AddText(Encoding.UTF8.GetString(text));
    }

    private static BigInteger BigEndian(ReadOnlySpan<byte> bytes)
    {
        ByteCursor.Require(bytes.Length <= WidestDecimal, "a decimal is too long");
        return new BigInteger(bytes, isUnsigned: false, isBigEndian: true);
    }

    // A whole number may be an identifier, which must keep its digits. Parsing a fraction's digits rounds it correctly.
    private static void AddDecimal(TypedColumn column, BigInteger unscaled, long decimals)
    {
        if (decimals == 0)
            column.Add(unscaled);
        else
            column.AddNumber(double.Parse(FormattableString.Invariant($"{unscaled}e-{decimals}"), CultureInfo.InvariantCulture));
    }

    private static Int128 Ticks(long count, long decimals) => (Int128)count * TimeSpan.TicksPerSecond / (long)Math.Pow(10, decimals);

    // Impala's and Spark's timestamp is the nanoseconds since midnight, and then the Julian day.
    private static Int128 Ticks(ReadOnlySpan<byte> stored)
    {
        var days = (Int128)BinaryPrimitives.ReadInt32LittleEndian(stored[sizeof(long)..]) - JulianDayOf1970;
        return (days * TimeSpan.TicksPerDay) + (BinaryPrimitives.ReadInt64LittleEndian(stored) / TimeSpan.NanosecondsPerTick);
    }

    private static void AddTime(TypedColumn column, Int128 ticksSince1970)
    {
        var ticks = ticksSince1970 + DateTime.UnixEpoch.Ticks;
        if (ticks < 0 || ticks > DateTime.MaxValue.Ticks)
            throw new NotSupportedException("it holds a date outside the years 1 to 9999");
        column.Add(new DateTime((long)ticks));
    }
}
