namespace Modeling;

/// <summary>Presents a column of stored text as written cells, so that it becomes numbers by the same rules as a text file's.</summary>
internal sealed class StoredText(TableColumn text) : RowCursor
{
    public static TableColumn ToNumbers(TableColumn text, int rowCount, DataSource source)
    {
        var builder = new GridColumn(text.Name, rowCount, new GridLayout(0, [text.Name], 1), source);
        Pass(builder.Read);
        builder.Settle(new(() => (null, null)));
        while (builder.NeedsAnotherPass)
        {
            Pass(builder.ReadAgain);
            builder.EndPass();
        }

        return builder.Build();

        void Pass(Action<RowCursor, int, int> read)
        {
            using var cells = new StoredText(text);
            for (var row = 0; row < rowCount && cells.MoveNext(); row++)
                read(cells, 0, row);
        }
    }

    public override ReadOnlySpan<char> Text(int column) => text.Labels!.GetValueOrDefault(text.Values[Line - 1]);

    protected override bool MoveNext()
    {
        (Line, Count) = (Line + 1, 1);
        return true;
    }
}
