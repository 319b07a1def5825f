using System.Runtime.CompilerServices;

namespace Modeling;

/// <summary>Reads the rows of a Stata .dta file: its numbers, strings and missing values.</summary>
internal sealed class StataReader(StataInput input, StataLongTexts longTexts)
{
    // Everything from 2^127 and 2^1023 on is one of the missing values ., .a, ..., .z. Formats up to 105 write 2^333.
    private const float FirstMissingFloat = 1.7014118346046923e38f;
    private const double FirstMissingDouble = 8.98846567431158e307;
    private const double OldMissingDouble = 1.7498005798264095e100;

    // Rows are read in blocks that stay in the processor's cache while each variable is picked from them in turn.
    private const int BlockSize = 1 << 18;

    public static Table Read(Stream stream, DataSource source)
    {
        var input = new StataInput(stream, source);
        var header = StataHeader.Read(input, source);
        input.Require(header.RowCount, header.RowWidth);
        var choice = new ColumnChoice(Array.ConvertAll(header.Variables, variable => variable.Name), source);
        var variables = Array.ConvertAll(choice.Positions, position => header.Variables[position]);
        source.CheckSize(header.RowCount, variables.Length);

        // Rows refer to long strings that come after them, so the end of the file is read first.
        var start = input.Position;
        input.Skip(header.RowCount * header.RowWidth);
        input.Tags("</data><strls>");
        var longTexts = new StataLongTexts(input, source, Array.Exists(variables, variable => variable.Type == StataType.LongText));
        input.Tags("</strls><value_labels>");
        var labels = new StataLabels(input, [.. variables.Select(variable => variable.LabelSet)]);
        input.Tags("</value_labels></stata_dta>");

        var rows = (int)header.RowCount;
        var builders = Array.ConvertAll(variables, variable => new TypedColumn(variable.Name, rows, source));
        new StataReader(input, longTexts).ReadRows(start, rows, header.RowWidth, variables, builders);
        return choice.ToTable(builders.Zip(variables, Built), rows).Noting($"Read as a Stata file of format {input.Format.Release}.");

        TableColumn Built(TypedColumn builder, StataVariable variable)
        {
            var column = labels.Attach(builder.Build(rows), variable.LabelSet, source);
            return column.WhyNotNumeric is null && variable.DateUnit is { } unit ? column with { DateCount = new(unit) } : column;
        }
    }

    private void ReadRows(long start, int rows, int rowWidth, StataVariable[] variables, TypedColumn[] builders)
    {
        var rowsInBlock = Math.Min(rows, Math.Max(1, BlockSize / rowWidth));
        var buffer = new byte[rowsInBlock * rowWidth];
        for (long done = 0; done < rows; done += rowsInBlock)
        {
            var block = buffer.AsSpan(0, (int)Math.Min(rowsInBlock, rows - done) * rowWidth);
            input.Position = start + (done * rowWidth);
            input.Fill(block);
            for (var column = 0; column < variables.Length; column++)
                ReadVariable(block, rowWidth, variables[column], builders[column]);
        }
    }

    // This runs for every cell, and a load is over before tiered compilation has paid off.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadVariable(ReadOnlySpan<byte> block, int rowWidth, StataVariable variable, TypedColumn builder)
    {
        for (long at = variable.Offset; at < block.Length && !builder.IsAbandoned; at += rowWidth)
        {
            var field = block.Slice((int)at, variable.Width);
            switch (variable.Type)
            {
                case StataType.Byte:
                    builder.AddNumber(Integer((sbyte)field[0], sbyte.MaxValue));
                    break;
                case StataType.Int:
                    builder.AddNumber(Integer((short)input.Unsigned(field), short.MaxValue));
                    break;
                case StataType.Long:
                    builder.AddNumber(Integer((int)input.Unsigned(field), int.MaxValue));
                    break;
                case StataType.Float:
                    var single = BitConverter.Int32BitsToSingle((int)input.Unsigned(field));
                    builder.AddSingle(single < FirstMissingFloat ? single : float.NaN);
                    break;
                case StataType.Double:
                    var value = BitConverter.Int64BitsToDouble(input.Unsigned(field));
                    var isMissing = value >= FirstMissingDouble || (value == OldMissingDouble && input.Format.Release <= 105);
                    builder.AddNumber(isMissing ? double.NaN : value);
                    break;
                default:
                    AddText(builder, variable.Type == StataType.Text ? field : longTexts.Read(field, builder));
                    break;
            }
        }
    }

    private double Integer(int stored, int highestOfType) => stored <= highestOfType - input.Format.MissingValues ? stored : double.NaN;

    private void AddText(TypedColumn builder, ReadOnlySpan<byte> field)
    {
        if (input.TryText(field, out var text))
            builder.AddText(text);
        else
            builder.Abandon(StataInput.WhyUndecodable(text));
    }
}
