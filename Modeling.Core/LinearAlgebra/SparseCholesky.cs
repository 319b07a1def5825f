using System.Runtime.CompilerServices;
using static Modeling.VectorArithmetic;

namespace Modeling;

/// <summary>
/// The factorisation A + diag(shift) = U'U in the order of a <see cref="CholeskyPattern"/>. An index whose pivot is not above
/// its threshold is skipped: the factor is that of the matrix without it, and solves give zero there.
/// </summary>
internal sealed class SparseCholesky
{
    private readonly CholeskyPattern _pattern;
    private readonly double[] _values;
    private readonly double[] _reciprocals;
    private readonly DenseCholesky _tail;

    public SparseCholesky(SparseMatrix matrix, CholeskyPattern pattern, double[]? shift, double[] thresholds)
    {
        _pattern = pattern;
        _values = new double[pattern.Columns.Length];
        _reciprocals = new double[Head];
        Pivots = new double[Size];
        var tail = new Matrix(Size - Head, Size - Head);
        var tailThresholds = new double[Size - Head];
        var row = new double[Size];
        for (var place = 0; place < Size; place++)
        {
            var index = pattern.IndexAt[place];
            row[place] = shift?[index] ?? 0;
            Eliminate(matrix, place, row);
            if (place < Head)
            {
                Pivots[index] = row[place];
                _reciprocals[place] = row[place] > thresholds[index] ? 1 / Math.Sqrt(row[place]) : 0;
                StoreHeadRow(place, row);
            }
            else
            {
                row.AsSpan(place).CopyTo(tail.Row(place - Head)[(place - Head)..]);
                row.AsSpan(place).Clear();
                tailThresholds[place - Head] = thresholds[index];
            }
        }
        _tail = new DenseCholesky(tail, tailThresholds);
        for (var place = Head; place < Size; place++)
            Pivots[pattern.IndexAt[place]] = _tail.Pivots[place - Head];
    }

    /// <summary>What was left of each index's diagonal entry when its turn came.</summary>
    public double[] Pivots { get; }

    private int Size => _pattern.IndexAt.Length;

    private int Head => _pattern.HeadCount;

    private double[] ValuesByColumn => field ??= Array.ConvertAll(_pattern.EntryPositions, at => _values[at]);

    public Matrix Solve(Matrix right) => SolveUpper(SolveLower(right));

    /// <summary>inverse(U') x. The rows of x are indexes and those of the result are places.</summary>
    public Matrix SolveLower(Matrix right)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.RowCount, Size);
        var x = Reorder(right, _pattern.IndexAt);
        if (x.ColumnCount == 1)
            SolveHeadLower(x.Values);
        else
            SolveHeadLower(x);
        _tail.SolveLower(x.View.Block(Head, 0, Size - Head, x.ColumnCount));
        return x;
    }

    /// <summary>inverse(U') x for a sparse x, keeping the head's rows sparse.</summary>
    public SparseMatrix SolveLower(SparseMatrix right)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.RowCount, Size);
        var builder = new SparseRowBuilder(Size, right.ColumnCount, right.StoredCount);
        for (var place = 0; place < Size; place++)
        {
            builder.AddRow(right, _pattern.IndexAt[place], 1);
            for (var entry = _pattern.ColumnStarts[place]; entry < _pattern.ColumnStarts[place + 1]; entry++)
                builder.AddFinishedRow(_pattern.EntryRows[entry], -ValuesByColumn[entry]);
            builder.FinishRow(place < Head ? _reciprocals[place] : 1);
        }
        var partial = builder.Build();
        var dense = partial.SelectRows([.. Enumerable.Range(Head, Size - Head)]).ToMatrix();
        _tail.SolveLower(dense.View);
        var tail = SparseMatrix.From(dense);
        var stored = partial.RowStarts[Head];
        return new SparseMatrix(
            right.ColumnCount,
            [.. partial.RowStarts.AsSpan(0, Head), .. tail.RowStarts.Select(start => stored + start)],
            [.. partial.Columns.AsSpan(0, stored), .. tail.Columns],
            [.. partial.Values.AsSpan(0, stored), .. tail.Values]);
    }

    /// <summary>inverse(U) x, using x as working space. The rows of x are places and those of the result are indexes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Matrix SolveUpper(Matrix x)
    {
        _tail.SolveUpper(x.View.Block(Head, 0, Size - Head, x.ColumnCount));
        var (starts, columns) = (_pattern.RowStarts, _pattern.Columns);
        for (var place = Head - 1; place >= 0; place--)
        {
            if (x.ColumnCount == 1)
            {
                var sum = x.Values[place];
                for (var at = starts[place]; at < starts[place + 1]; at++)
                    sum -= _values[at] * x.Values[columns[at]];
                x.Values[place] = sum * _reciprocals[place];
            }
            else
            {
                var own = starts[place]..starts[place + 1];
                RowCombination.Add(x.Row(place), -1, _values.AsSpan(own), columns.AsSpan(own), x);
                Rescale(x.Row(place), _reciprocals[place]);
            }
        }
        return Head == 0 ? x : Reorder(x, _pattern.PlaceOf);
    }

    /// <summary>inverse(U) inverse(U)', split by the pattern's groups; null if it has none.</summary>
    public SplitInverse? Split()
    {
        if (_pattern.Groups() is not { } groups)
            return null;
        // A group's columns of inverse(U) are zero outside it, so one solve finds a column of every group.
        var cut = groups.Sum(group => group.Length);
        var (inner, border) = (new Matrix(Size, groups.Max(group => group.Length)), new Matrix(Size, Size - cut));
        foreach (var (k, place) in groups.SelectMany(group => group.Index()))
            inner[place, k] = 1;
        for (var place = cut; place < Size; place++)
            border[place, place - cut] = 1;
        var columns = SolveUpper(inner);
        var entries = from places in groups
                      from i in places.Select(place => _pattern.IndexAt[place])
                      from j in places.Select(place => _pattern.IndexAt[place])
                      select (i, j, Inner(columns.Row(i), columns.Row(j)));
        return new(SparseMatrix.FromEntries(Size, Size, entries), SolveUpper(border), [.. Enumerable.Repeat(1.0, Size - cut)]);
    }

    private static Matrix Reorder(Matrix matrix, int[] sources)
    {
        var result = new Matrix(matrix.RowCount, matrix.ColumnCount);
        for (var row = 0; row < sources.Length; row++)
        {
            if (matrix.ColumnCount == 1)
                result.Values[row] = matrix.Values[sources[row]];
            else
                matrix.Row(sources[row]).CopyTo(result.Row(row));
        }
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveHeadLower(double[] x)
    {
        var (starts, columns, values) = (_pattern.RowStarts, _pattern.Columns, _values);
        for (var place = 0; place < Head; place++)
        {
            var solved = x[place] *= _reciprocals[place];
            for (int at = starts[place], end = starts[place + 1]; at < end; at++)
                x[columns[at]] -= values[at] * solved;
        }
    }

    private void SolveHeadLower(Matrix x)
    {
        for (var place = 0; place < Size; place++)
        {
            var above = _pattern.ColumnStarts[place].._pattern.ColumnStarts[place + 1];
            RowCombination.Add(x.Row(place), -1, ValuesByColumn.AsSpan(above), _pattern.EntryRows.AsSpan(above), x);
            if (place < Head)
                Rescale(x.Row(place), _reciprocals[place]);
        }
    }

    /// <summary>Adds one row of the matrix, from its diagonal on, less what the head's earlier rows account for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(SparseMatrix matrix, int place, double[] row)
    {
        var (index, places, columns, values) = (_pattern.IndexAt[place], _pattern.PlaceOf, _pattern.Columns, _values);
        for (var at = matrix.RowStarts[index]; at < matrix.RowStarts[index + 1]; at++)
            if (places[matrix.Columns[at]] >= place)
                row[places[matrix.Columns[at]]] += matrix.Values[at];
        for (var entry = _pattern.ColumnStarts[place]; entry < _pattern.ColumnStarts[place + 1]; entry++)
        {
            var (earlier, first) = (_pattern.EntryRows[entry], _pattern.EntryPositions[entry]);
            var factor = values[first];
            for (int at = first, end = _pattern.RowStarts[earlier + 1]; at < end; at++)
                row[columns[at]] -= factor * values[at];
        }
    }

    private void StoreHeadRow(int place, double[] row)
    {
        for (var at = _pattern.RowStarts[place]; at < _pattern.RowStarts[place + 1]; at++)
        {
            _values[at] = row[_pattern.Columns[at]] * _reciprocals[place];
            row[_pattern.Columns[at]] = 0;
        }
    }
}
