namespace Modeling;

/// <summary>How the cells of a text file are parted.</summary>
/// <param name="Separator">The character between them, or null if there is only one column.</param>
/// <param name="ShortestGap">Where runs of spaces part them, the length of the shortest run that does. Otherwise 0.</param>
internal sealed record TextDialect(char? Separator, int ShortestGap = 0)
{
    public static TextDialect LoneColumn { get; } = new(Separator: null);

    /// <summary>True when a time of day that follows a date after one space belongs to the date's cell.</summary>
    public bool JoinsClocks { get; init; }

    /// <summary>For text that is aligned to the right, the places in a line where cells end. One space elsewhere parts none.</summary>
    public IReadOnlySet<int>? ColumnEnds { get; init; }

    public string Description => Separator switch
    {
        null => "one column",
        _ when ColumnEnds is not null => "cells aligned under their names",
        _ when ShortestGap > 0 => ShortestGap == 1 ? "cells parted by spaces" : $"cells parted by {ShortestGap} or more spaces",
        '\t' => "cells parted by tabs",
        _ => $"cells parted by '{Separator}'",
    };

    /// <summary>The file's first rows in this dialect, as far as they can be read in it.</summary>
    public List<SampleRow> Sample(TextFile file, DataSource source)
    {
        var sample = new List<SampleRow>();
        try
        {
            // A file that is too wide must get as far as the message that says so.
            var lenient = source with { Options = source.Options with { MaxColumns = int.MaxValue } };
            using var rows = new CsvRows(file, this, source);
            foreach (var row in SampleRow.Take(rows, lenient))
                sample.Add(row);
        }
        catch (ModelingException)
        {
            // The wrong separator makes sound quotes look broken. With the right one, reading the file reports the fault.
        }

        return sample;
    }
}
