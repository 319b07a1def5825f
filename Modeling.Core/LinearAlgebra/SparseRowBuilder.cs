using System.Runtime.CompilerServices;

namespace Modeling;

/// <summary>Builds a sparse matrix row by row, each row as a sum of entries and of multiples of other rows.</summary>
internal sealed class SparseRowBuilder(int rowCount, int columnCount, int capacity)
{
    private readonly int[] _rowStarts = new int[rowCount + 1];
    private readonly double[] _sums = new double[columnCount];
    private readonly bool[] _isTouched = new bool[columnCount];
    private readonly int[] _touched = new int[columnCount];
    private int[] _columns = GC.AllocateUninitializedArray<int>(capacity);
    private double[] _values = GC.AllocateUninitializedArray<double>(capacity);
    private int _touchedCount;
    private int _row;

    public void Add(int column, double value) => Add([column], [value], 1);

    public void AddRow(SparseMatrix matrix, int row, double factor) => Add(matrix.ColumnsOf(row), matrix.ValuesOf(row), factor);

    /// <summary>Adds a multiple of a row of the matrix being built.</summary>
    public void AddFinishedRow(int row, double factor)
    {
        var range = _rowStarts[row].._rowStarts[row + 1];
        Add(_columns.AsSpan(range), _values.AsSpan(range), factor);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FinishRow(double factor = 1)
    {
        var at = _rowStarts[_row];
        if (at + _touchedCount > _columns.Length)
        {
            Array.Resize(ref _columns, Math.Max(2 * _columns.Length, at + _touchedCount));
            Array.Resize(ref _values, _columns.Length);
        }
        foreach (var column in SortTouched())
        {
            _columns[at] = column;
            _values[at++] = factor * _sums[column];
            _sums[column] = 0;
            _isTouched[column] = false;
        }
        _touchedCount = 0;
        _rowStarts[++_row] = at;
    }

    public SparseMatrix Build()
    {
        Array.Resize(ref _columns, _rowStarts[^1]);
        Array.Resize(ref _values, _rowStarts[^1]);
        return new SparseMatrix(columnCount, _rowStarts, _columns, _values);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(ReadOnlySpan<int> columns, ReadOnlySpan<double> values, double factor)
    {
        var (sums, isTouched) = (_sums, _isTouched);
        for (var at = 0; at < columns.Length; at++)
        {
            var column = columns[at];
            sums[column] += factor * values[at];
            if (!isTouched[column])
            {
                isTouched[column] = true;
                _touched[_touchedCount++] = column;
            }
        }
    }

    private Span<int> SortTouched()
    {
        var touched = _touched.AsSpan(0, _touchedCount);
        // Scanning every column beats sorting once a row is a sixteenth full.
        if (16L * touched.Length < columnCount)
            touched.Sort();
        else
            for (int column = 0, count = 0; count < touched.Length; column++)
                if (_isTouched[column])
                    touched[count++] = column;
        return touched;
    }
}
