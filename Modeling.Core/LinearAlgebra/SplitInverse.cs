using static Modeling.VectorArithmetic;

namespace Modeling;

/// <summary>
/// An inverse G = Blocks + Border diag(Weights) Border'. It has this form when many small groups of parameters are linked only
/// through a few common ones. A variance then costs as much as its own group and the border, however many groups there are.
/// </summary>
/// <param name="Blocks">Block diagonal, but for the order of its indexes.</param>
/// <param name="Border">A few dense columns.</param>
/// <param name="Weights">One for each of those columns, of either sign.</param>
internal sealed record SplitInverse(SparseMatrix Blocks, Matrix Border, double[] Weights)
{
    /// <summary>A sum below this share of its terms has lost too many digits.</summary>
    private const double Cancelled = 1e-5;

    /// <summary>Adds weight * vv' for each row v.</summary>
    public SplitInverse Plus(Matrix rows, double[] weights) => new(
        Blocks,
        new Matrix(Weights.Length + weights.Length, Border.RowCount, [.. Border.Transpose().Values, .. rows.Values]).Transpose(),
        [.. Weights, .. weights]);

    /// <summary>d'Gd for each row d; NaN where this way of computing it is not accurate.</summary>
    public double[] Forms(SparseMatrix rows)
    {
        var (local, common) = (rows.Times(Blocks), rows.Times(Border));
        var forms = new double[rows.RowCount];
        for (var i = 0; i < forms.Length; i++)
        {
            var own = 0.0;
            for (var at = rows.RowStarts[i]; at < rows.RowStarts[i + 1]; at++)
                own += rows.Values[at] * local[i, rows.Columns[at]];
            forms[i] = CheckedSum(own, common.Row(i), Weights.Times([.. common.Row(i)]));
        }
        return forms;
    }

    /// <summary>d'G J'MJ Gd for each row d and a symmetric M; NaN where this way of computing it is not accurate.</summary>
    public double[] SandwichForms(SparseMatrix rows, SparseMatrix jacobian, SparseMatrix meat)
    {
        // JGd = u + Ec, with a sparse u and a short c. The form is u'Mu + (2 E'Mu + E'MEc)'c.
        var local = rows.Times(Blocks).Times(jacobian.Transpose());
        var common = rows.Times(Border) * SparseMatrix.FromDiagonal(Weights).ToMatrix();
        var image = jacobian.Times(Border);
        var meatImage = meat.Times(image);
        var partners = 2 * local.Times(meatImage) + common * image.TransposeTimes(meatImage);
        return [.. SparseForms(local, meat).Select((own, i) => CheckedSum(own, common.Row(i), partners.Row(i)))];
    }

    private static double CheckedSum(double first, ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var (sum, size) = (first + Inner(left, right), Math.Abs(first));
        for (var k = 0; k < left.Length; k++)
            size += Math.Abs(left[k] * right[k]);
        return sum >= Cancelled * size ? sum : double.NaN;
    }

    /// <summary>u'Mu for each row u. Each pair of indexes is read from the shorter of its two rows, so that long rows cost little.</summary>
    private static double[] SparseForms(SparseMatrix rows, SparseMatrix meat)
    {
        (int, int) Rank(int i) => (meat.ColumnsOf(i).Length, i);
        var half = SparseMatrix.FromEntries(meat.RowCount, meat.RowCount, meat.Entries()
            .Where(entry => Rank(entry.Row).CompareTo(Rank(entry.Column)) <= 0)
            .Select(entry => (entry.Row, entry.Column, entry.Row == entry.Column ? entry.Value : 2 * entry.Value)));
        var (forms, u) = (new double[rows.RowCount], new double[rows.ColumnCount]);
        for (var i = 0; i < forms.Length; i++)
        {
            for (var at = rows.RowStarts[i]; at < rows.RowStarts[i + 1]; at++)
                u[rows.Columns[at]] = rows.Values[at];
            foreach (var p in rows.ColumnsOf(i))
                for (var at = half.RowStarts[p]; at < half.RowStarts[p + 1]; at++)
                    forms[i] += u[p] * half.Values[at] * u[half.Columns[at]];
            foreach (var p in rows.ColumnsOf(i))
                u[p] = 0;
        }
        return forms;
    }
}
