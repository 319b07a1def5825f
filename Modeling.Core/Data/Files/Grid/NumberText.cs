using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Modeling;

/// <summary>What the spelling of a number says about its decimal mark.</summary>
internal enum NumberForm
{
    NotANumber,

    /// <summary>Digits alone: 1234, or 1 234.</summary>
    Whole,

    /// <summary>An exponent and no mark: 1e-5.</summary>
    Scientific,

    /// <summary>A number only if the mark is a point: 1.5, or 1,234,567.</summary>
    Point,

    /// <summary>A number only if the mark is a comma: 1,5, or 1.234.567.</summary>
    Comma,

    /// <summary>1.234, which is 1234 if the mark is a comma.</summary>
    PointOrThousands,

    /// <summary>1,234, which is 1234 if the mark is a point.</summary>
    CommaOrThousands,
}

/// <summary>Reads numbers as people write them, correctly rounded.</summary>
internal static class NumberText
{
    /// <summary>2^53: a double holds every whole number up to this one.</summary>
    public const long LargestExactInteger = 1L << 53;

    private const int LongestNumber = 400;
    private const int DigitsThatFitIn64Bits = 19;

    // The powers that a double holds exactly.
    private static ReadOnlySpan<double> PowersOfTen =>
    [
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
    ];

    /// <summary>Reads a cell. Where its one mark could also separate thousands, the value takes it for a decimal mark.</summary>
    public static NumberForm Parse(ReadOnlySpan<char> cell, out double value) => Parse(cell, out value, out _);

    /// <summary>Reads a cell, and also counts the characters after its decimal mark.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static NumberForm Parse(ReadOnlySpan<char> cell, out double value, out int afterMark)
    {
        value = double.NaN;
        afterMark = 0;
        if (cell.IsEmpty || cell.Length > LongestNumber)
            return NumberForm.NotANumber;

        // Signs come in no order that a processor could predict, so they are handled without branching.
        var negative = (cell[0] == '-') | (cell[0] == '\u2212') | (cell[0] == '\uFF0D');
        var unsigned = cell[(negative | (cell[0] == '+') ? 1 : 0)..];
        var form = ParseUngrouped(unsigned, ref value, ref afterMark);
        if (form == NumberForm.NotANumber && unsigned is [var first, ..] && char.IsDigit(first))
        {
            var isFullWidth = first is >= '０' and <= '９';
            form = isFullWidth ? ParseFullWidth(unsigned, ref value) : ParseGrouped(unsigned, ref value, ref afterMark);
        }

        value *= 1 - (2 * (negative ? 1 : 0));
        return form;
    }

    public static bool IsNumber(ReadOnlySpan<char> cell) => Parse(cell, out _) != NumberForm.NotANumber;

    /// <summary>Whether a cell of whole digits kept all of them when it became this double.</summary>
    public static bool IsExact(ReadOnlySpan<char> cell, double value) =>
        Math.Abs(value) < LargestExactInteger || Math.Abs(value).ToString("F0", CultureInfo.InvariantCulture)
            == string.Concat(cell.ToArray().Where(char.IsAsciiDigit)).TrimStart('0');

    // digits [mark digits] [exponent]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static NumberForm ParseUngrouped(ReadOnlySpan<char> text, ref double value, ref int afterMark)
    {
        ulong mantissa = 0;
        var whole = ReadDigits(text, 0, ref mantissa);
        if (whole == text.Length && whole is > 0 and < DigitsThatFitIn64Bits)
        {
            value = (long)mantissa;
            return NumberForm.Whole;
        }

        var mark = whole < text.Length && text[whole] is '.' or ',' ? text[whole] : '\0';
        var end = mark == '\0' ? whole : ReadDigits(text, ReadFours(text, whole + 1, ref mantissa), ref mantissa);
        var decimals = mark == '\0' ? 0 : end - whole - 1;
        var (hasExponent, exponent) = (end < text.Length, 0);
        if (whole + decimals == 0 || (hasExponent && !TryReadExponent(text[end..], out exponent)) || (mark == ',' && decimals == 0))
            return NumberForm.NotANumber;

        afterMark = mark == '\0' ? 0 : text.Length - whole - 1;
        var scale = decimals - exponent;
        var isShort = whole + decimals <= DigitsThatFitIn64Bits && (uint)scale < PowersOfTen.Length;
        if (!isShort || !TryDivide(mantissa, PowersOfTen[scale], out value))
            value = ParseLong(text);

        var couldBeThousands = decimals == 3 && whole is >= 1 and <= 3 && text[0] != '0' && !hasExponent;
        return mark switch
        {
            '.' => couldBeThousands ? NumberForm.PointOrThousands : NumberForm.Point,
            ',' => couldBeThousands ? NumberForm.CommaOrThousands : NumberForm.Comma,
            _ => hasExponent ? NumberForm.Scientific : NumberForm.Whole,
        };
    }

    // The correctly rounded quotient, unless it lies too near the middle of two doubles to tell.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryDivide(ulong mantissa, double divisor, out double quotient)
    {
        double rounded = mantissa;
        var first = quotient = rounded / divisor;
        if (mantissa <= LargestExactInteger)
            return true;

        // The division's remainder and the mantissa's lost bits are both exact, so the correction is good to about 2^-52 of itself.
        var correction = (Math.FusedMultiplyAdd(-first, divisor, rounded) + unchecked((long)(mantissa - (ulong)rounded))) / divisor;
        quotient = first + (correction * (1 + 1e-12));
        return quotient == first + (correction * (1 - 1e-12));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ReadDigits(ReadOnlySpan<char> text, int at, ref ulong mantissa)
    {
        for (; (uint)at < (uint)text.Length && char.IsAsciiDigit(text[at]); at++)
            mantissa = unchecked((mantissa * 10) + (uint)(text[at] - '0'));
        return at;
    }

    // Decimals are the long part of most numbers, so they are read four at a time, as the 16-bit lanes of one word.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ReadFours(ReadOnlySpan<char> text, int at, ref ulong mantissa)
    {
        const ulong EachLane = 0x0001_0001_0001_0001;
        for (; BitConverter.IsLittleEndian && at + 4 <= text.Length; at += 4)
        {
            var digits = unchecked(MemoryMarshal.Read<ulong>(MemoryMarshal.AsBytes(text.Slice(at, 4))) - ('0' * EachLane));

            // A lane is from 0 to 9 if it fits four bits, and still does after adding 6.
            if (((digits | unchecked(digits + (6 * EachLane))) & (0xFFF0 * EachLane)) != 0)
                break;
            var pairs = (digits * 10) + (digits >> 16);
            mantissa = unchecked((mantissa * 10_000) + (100UL * (ushort)pairs) + (ushort)(pairs >> 32));
        }

        return at;
    }

    // An exponent of more than three digits comes out beyond the table of powers, which leaves it to the framework's parser.
    private static bool TryReadExponent(ReadOnlySpan<char> text, out int exponent)
    {
        var start = text is [_, '+' or '-', ..] ? 2 : 1;
        ulong size = 0;
        var end = ReadDigits(text, start, ref size);
        exponent = end - start > 3 ? -1000 : text is [_, '-', ..] ? -(int)size : (int)size;
        return text[0] is 'e' or 'E' && end > start && end == text.Length;
    }

    private static double ParseLong(ReadOnlySpan<char> text)
    {
        Span<char> withPoint = stackalloc char[text.Length];
        text.Replace(withPoint, ',', '.');
        return double.Parse(withPoint, NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent, CultureInfo.InvariantCulture);
    }

    // East Asian keyboards type digits and marks as full-width copies of ASCII.
    private static NumberForm ParseFullWidth(ReadOnlySpan<char> text, ref double value)
    {
        Span<char> narrow = stackalloc char[text.Length];
        for (var at = 0; at < text.Length; at++)
            narrow[at] = text[at] is >= '！' and <= '～' ? (char)(text[at] - '！' + '!') : text[at];

        // A leading zero suggests an identifier, whose spelling counts.
        return narrow is ['0', >= '0' and <= '9', ..] ? NumberForm.NotANumber : Parse(narrow, out value);
    }

    // 1,234,567.8 with a comma, point, space or apostrophe between the groups; also India's 12,34,567.8.
    private static NumberForm ParseGrouped(ReadOnlySpan<char> text, ref double value, ref int afterMark)
    {
        var leading = text.IndexOfAnyExceptInRange('0', '9');
        if (leading is < 1 or > 3 || text[0] == '0' || !IsThousandsSeparator(text[leading]))
            return NumberForm.NotANumber;

        var separator = text[leading];
        Span<char> ungrouped = stackalloc char[text.Length];
        text[..leading].CopyTo(ungrouped);
        var (length, group) = (leading, 0);
        var rest = text[leading..];
        for (; rest.StartsWith(separator); rest = rest[(1 + group)..])
        {
            group = rest[1..].IndexOfAnyExceptInRange('0', '9') is >= 0 and var digits ? digits : rest.Length - 1;
            if (group != 3 && !(group == 2 && separator == ',' && leading < 3))
                return NumberForm.NotANumber;
            rest.Slice(1, group).CopyTo(ungrouped[length..]);
            length += group;
        }

        if (group != 3 || rest is not ([] or ['.' or ',', ..]))
            return NumberForm.NotANumber;
        rest.CopyTo(ungrouped[length..]);
        var form = ParseUngrouped(ungrouped[..(length + rest.Length)], ref value, ref afterMark);
        return (form, separator) switch
        {
            (NumberForm.Whole, ',') => NumberForm.Point,
            (NumberForm.Whole, '.') => NumberForm.Comma,
            _ => form,
        };
    }

    private static bool IsThousandsSeparator(char c) => c is ',' or '.' or ' ' or '\'' or '\u00A0' or '\u2009' or '\u2019' or '\u202F';
}
