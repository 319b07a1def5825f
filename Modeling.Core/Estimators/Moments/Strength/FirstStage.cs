using MathNet.Numerics.Random;

namespace Modeling;

/// <summary>
/// The regression of a linear residual's regressors X on its instruments Z, from their products alone. A regressor that the instruments
/// span is a control, and the others are endogenous. Fitted values are in the coordinates of orthonormal instruments.
/// </summary>
internal sealed class FirstStage
{
    /// <summary>A regressor is among the instruments if they leave less than this share of its square, which is rounding.</summary>
    private const double Spanned = 1e-10;

    private readonly SparseMatrix controls;
    private readonly CurvatureFactor? controlFactor;

    /// <param name="instruments">inverse(Z'Z/n).</param>
    /// <param name="fitted">Its root times Z'X/n.</param>
    /// <param name="squares">X'X/n.</param>
    /// <param name="residuals">How many residuals there are, less any means that were taken out of them.</param>
    public FirstStage(MomentWeight instruments, SparseMatrix fitted, SparseMatrix squares, double residuals)
    {
        var explained = new double[fitted.ColumnCount];
        foreach (var (_, column, value) in fitted.Entries())
            explained[column] += value * value;
        int[] present = [.. Enumerable.Range(0, explained.Length).Where(at => squares[at, at] > 0)];
        Endogenous = Array.FindAll(present, at => explained[at] < (1 - Spanned) * squares[at, at]);

        controls = fitted.SelectColumns([.. present.Except(Endogenous)]);
        controlFactor = controls.ColumnCount == 0 || Endogenous.Length == 0 ? null : CurvatureFactor.Of(new Curvature(controls, null));
        (Instruments, Slopes, Squares) = (instruments, fitted.SelectColumns(Endogenous), squares);
        (Excluded, Freedom) = (instruments.Rank - (controlFactor?.Rank ?? 0), residuals - instruments.Rank);
    }

    public MomentWeight Instruments { get; }

    /// <summary>The places of the endogenous regressors' coefficients among the free parameters.</summary>
    public int[] Endogenous { get; }

    /// <summary>The number of instruments beyond the controls.</summary>
    public int Excluded { get; }

    /// <summary>The residuals less the instruments.</summary>
    public double Freedom { get; }

    /// <summary>The excluded instruments that are left for one regressor once each of the others has taken one.</summary>
    public int Spare => Excluded - Endogenous.Length + 1;

    /// <summary>The fitted values of each endogenous regressor, as a column.</summary>
    public Matrix Fitted => field ??= Slopes.ToMatrix();

    /// <summary>The part of those that the excluded instruments add to the controls.</summary>
    public Matrix Added => field ??= WithoutControls(Fitted);

    private SparseMatrix Slopes { get; }

    private SparseMatrix Squares { get; }

    /// <summary>V'V/n, for the residuals V of the endogenous regressors.</summary>
    private Matrix Unexplained =>
        field ??= Squares.SelectRows(Endogenous).SelectColumns(Endogenous).ToMatrix() - Fitted.TransposeTimes(Fitted);

    /// <summary>The homoskedastic F of a combination of the endogenous regressors, on some degrees of freedom.</summary>
    public double ClassicalF(double[] combination, int restrictions)
    {
        var added = Added * combination;
        var variance = Math.Max(VectorArithmetic.Inner(combination, Unexplained * combination), 0) / Freedom;
        return VectorArithmetic.Inner(added, added) / restrictions / variance;
    }

    /// <summary>
    /// The canonical combinations of the endogenous regressors, from the one that the excluded instruments explain least. Their fitted
    /// values are orthogonal. There are none if the regressors are collinear, or outnumber the instruments.
    /// </summary>
    public double[][] Combinations()
    {
        if (Endogenous.Length == 0 || Spare < 1 || Freedom < 1)
            return [];
        var total = Added.TransposeTimes(Added) + Unexplained;
        total.MirrorUpperTriangle();
        var whitener = Whitener.Of(SparseMatrix.From(total));
        if (whitener.Rank < Endogenous.Length)
            return [];

        var whitened = whitener.Apply(Added.Transpose());
        var (correlations, vectors) = Spectrum.OfSymmetric(whitened * whitened.Transpose(), negligible: 0);
        var rows = whitener.ApplyTranspose(vectors).Transpose();
        return [.. Enumerable.Range(0, rows.RowCount).OrderBy(at => correlations[at]).Select(at => rows.Row(at).ToArray())];
    }

    /// <summary>
    /// Orthonormal columns that span the excluded instruments, less the fitted values of some canonical combinations. No statistic
    /// depends on which columns they are, so they are made from arbitrary numbers.
    /// </summary>
    public Matrix Basis(params double[][] taken)
    {
        var (length, count) = (Instruments.Rank, Excluded - taken.Length);
        var arbitrary = new Xoshiro256StarStar(seed: 1, threadSafe: false).NextDoubles(length * count);
        var basis = new Matrix(length, count, Array.ConvertAll(arbitrary, value => value - 0.5));

        // The second round removes the rounding of the first.
        for (var round = 0; round < 2; round++)
        {
            basis = WithoutControls(basis);
            foreach (var added in taken.Select(combination => Added * combination))
            {
                var unit = Matrix.Column(added.Scaled(1 / added.Norm()));
                basis -= unit * unit.TransposeTimes(basis);
            }
            var products = basis.TransposeTimes(basis);
            products.MirrorUpperTriangle();
            basis = Whitener.Of(SparseMatrix.From(products)).Apply(basis.Transpose()).Transpose();
        }
        return basis;
    }

    private Matrix WithoutControls(Matrix columns)
    {
        if (controlFactor is null)
            return columns;
        Matrix Residuals(Matrix of) => of - controls.Times(controlFactor.Solve(controls.TransposeTimes(of)));
        return Residuals(Residuals(columns));
    }
}
