namespace Modeling;

/// <summary>What differs between the formats of .dta files, as Stata's "help dta" lays them out. Lengths are in bytes.</summary>
/// <param name="Release">The format's number.</param>
internal readonly record struct StataFormat(int Release)
{
    public const string KnownReleases = "104 to 119";

    public const int FirstTagged = 117;

    /// <summary>The numbers in between were never released.</summary>
    public bool IsKnown => Release is 104 or 105 or 108 or 110 or 111 or 113 or 114 or 115 or 117 or 118 or 119;

    /// <summary>Whether tags surround every section.</summary>
    public bool IsTagged => Release >= FirstTagged;

    public bool IsUnicode => Release >= 118;

    /// <summary>Whether types are letters, such as 'f' for float.</summary>
    public bool HasLetterTypes => Release <= 110;

    /// <summary>Whether value labels are eight characters each, in place of a table of offsets.</summary>
    public bool HasShortLabels => Release <= 105;

    public int NameLength => Release switch { <= 108 => 9, <= 117 => 33, _ => 129 };

    public int DisplayFormatLength => Release switch { 104 => 7, <= 113 => 12, <= 117 => 49, _ => 57 };

    /// <summary>The length of a variable's description, and of the dataset's in the formats without tags.</summary>
    public int DescriptionLength => Release switch { <= 105 => 32, <= 117 => 81, _ => 321 };

    /// <summary>The length of the time stamp in the formats without tags.</summary>
    public int TimeStampLength => Release == 104 ? 0 : 18;

    /// <summary>The size of the number that gives a characteristic's length, or 0 if the format has no characteristics.</summary>
    public int CharacteristicLengthSize => Release switch { 104 => 0, <= 108 => 2, _ => 4 };

    /// <summary>The size of a count of variables, or of a variable's number.</summary>
    public int VariableNumberSize => Release == 119 ? 4 : 2;

    /// <summary>The size of a count of rows, or of a row's number.</summary>
    public int RowNumberSize => Release <= 117 ? 4 : 8;

    /// <summary>The size of the number that gives the length of the dataset's description, in the formats with tags.</summary>
    public int DescriptionLengthSize => Release == 117 ? 1 : 2;

    /// <summary>How many of an integer type's highest values mean missing: "." alone, or also .a to .z.</summary>
    public int MissingValues => Release <= 111 ? 1 : 27;
}
