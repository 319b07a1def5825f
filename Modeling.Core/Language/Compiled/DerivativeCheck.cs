namespace Modeling;

/// <summary>The worst entry of an analytic derivative, measured against the automatic one.</summary>
/// <param name="Parameter">The parameter of the entry's column.</param>
/// <param name="Row">The entry's row: a second parameter in a Hessian, an element in a Jacobian, and null in a gradient.</param>
/// <param name="Automatic">The library's value.</param>
/// <param name="Yours">The value that was checked.</param>
/// <param name="Error">Their difference over the larger of the two, or over 1e-4 of the largest entry if that is more.</param>
public sealed record DerivativeCheck(string Parameter, string? Row, double Automatic, double Yours, double Error)
{
    /// <summary>
    /// Gives true if the error is within the tolerance, and otherwise throws with the worst entry: a whole FsCheck property.
    /// </summary>
    public bool Verify(double tolerance = 1e-8) => Error <= tolerance ? true : throw new ModelingException(ToString());

    /// <inheritdoc/>
    public override string ToString() =>
        $"The worst entry is the derivative in {Parameter}{(Row is null ? "" : $" at {Row}")}: yours is {Wording.Number(Yours, 12)} " +
        $"and the automatic one is {Wording.Number(Automatic, 12)}, a relative error of {Wording.Number(Error, 2)}.";

    internal static DerivativeCheck Of(string what, Matrix automatic, Matrix yours, Func<int, string?> rowName, IReadOnlyList<string> names)
    {
        if ((yours.RowCount, yours.ColumnCount) != (automatic.RowCount, automatic.ColumnCount) || names.Count == 0)
        {
            throw new ModelingException(
                $"Your {what} is {yours.RowCount} x {yours.ColumnCount}, but it should be " +
                $"{automatic.RowCount} x {automatic.ColumnCount}, with columns for {Wording.List(names)}.");
        }

        // An entry that should be zero is only as accurate as the sums that cancel in it. A NaN on either side fails.
        var floor = 1e-4 * automatic.Values.Where(double.IsFinite).Append(0).Max(Math.Abs);
        double Error(int at) => (automatic.Values[at], yours.Values[at]) switch
        {
            var (a, b) when a == b => 0,
            var (a, b) when double.IsFinite(a - b) => Math.Abs(a - b) / Math.Max(floor, Math.Max(Math.Abs(a), Math.Abs(b))),
            _ => double.PositiveInfinity,
        };
        var worst = Enumerable.Range(0, automatic.Values.Length).MaxBy(Error);
        return new(names[worst % names.Count], rowName(worst / names.Count), automatic.Values[worst], yours.Values[worst], Error(worst));
    }
}
