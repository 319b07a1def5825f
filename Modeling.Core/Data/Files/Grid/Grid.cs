namespace Modeling;

/// <summary>Rows of written cells, before anything is known of their meaning: a text file or a worksheet.</summary>
/// <param name="Open">Starts a pass over the rows. Several passes may run at once.</param>
/// <param name="Separator">What parts the cells of a text file: a comma for a lone column, and null for a sheet.</param>
/// <param name="LastFilledLine">The last line that has anything in it.</param>
internal sealed record Grid(Func<RowCursor> Open, char? Separator, int LastFilledLine);
