using static Modeling.Algebra;

namespace Modeling;

/// <summary>A function of square matrices, which lie along an axis and its alias. A missing entry makes all of a result so.</summary>
internal abstract class MatrixFunction(string name, Axis[] shape, Tensor[] operands, Axis rows, Axis columns) : Tensor(shape, operands)
{
    /// <summary>Up to this size a factorisation is written out, so that it fuses with each row's work. A larger one is a node.</summary>
    public const int LargestWrittenOut = 8;

    internal sealed override Axis[] Couples => Shapes.Of([rows, columns]);

    internal sealed override object[] Identity => [name, rows, columns];

    internal sealed override bool IsInfix => false;

    private protected Axis Rows => rows;

    private protected Axis Columns => columns;

    internal sealed override string Print(Printed[] operands) => Printed.Call(name, operands, columns.Name);

    internal sealed override Node? Missing(Node?[] operands, Missingness missingness) => Any(AnyOf(operands), Couples);
}

/// <summary>The solution of a linear system.</summary>
internal sealed class MatrixSolve(Tensor matrix, Tensor right, Axis rows, Axis columns)
    : MatrixFunction("Solve", ShapeOf([matrix, right]).Without([rows]), [matrix, right], rows, columns)
{
    internal override Node Lower(Node[] operands, Lowering lowering) => LinearSolve.Of(operands[0], operands[1], [Rows], [Columns]);
}

/// <summary>The lower triangular root. A small one is written out column by column.</summary>
internal sealed class MatrixRoot(Tensor matrix, Axis rows, Axis columns) : MatrixFunction("Cholesky", matrix.Shape, [matrix], rows, columns)
{
    internal override Node Lower(Node[] operands, Lowering lowering)
    {
        if (Columns.Length > LargestWrittenOut)
            return new CholeskyFactor(operands[0], new(Rows, Columns));
        var (rest, parts) = (operands[0], new Node[Columns.Length]);
        for (var j = 0; j < parts.Length; j++)
        {
            var column = rest.At(Columns, j);
            parts[j] = Where(Rows.Ordinals >= j, column / Sqrt(column.At(Rows, j)), 0);
            rest -= parts[j] * Gather.Rename(parts[j], [Rows], [Columns]);
        }
        return new Stack(Columns, parts);
    }
}

/// <summary>
/// log |det|. A small one is written out by modified Gram-Schmidt, as the product of the orthogonalised columns' lengths.
/// </summary>
internal sealed class MatrixLogDeterminant(Tensor matrix, Axis rows, Axis columns)
    : MatrixFunction("LogDeterminant", matrix.Shape.Without([rows, columns]), [matrix], rows, columns)
{
    internal override Node Lower(Node[] operands, Lowering lowering)
    {
        if (Columns.Length > LargestWrittenOut)
            return new LogAbsDeterminant(operands[0], new(Rows, Columns));
        var (rest, sum) = (operands[0], (Node)0);
        for (var j = 0; j < Columns.Length; j++)
        {
            var column = rest.At(Columns, j);
            var squaredLength = Reduce.Sum(Square(column), [Rows]);
            sum += Log(squaredLength);
            rest -= column * (Reduce.Sum(column * rest, [Rows]) / squaredLength);
        }
        return sum / 2;
    }
}
