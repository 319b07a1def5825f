using static Modeling.Functions;

namespace Modeling.Tests.Differentiation;

public class RandomDerivativeTests
{
    [SeededProperty(Arbitrary = [typeof(RandomModel)], MaxTest = 80)]
    public void ForwardReverseAndDifferencesAgree(RandomModel model)
    {
        using var scalar = Compile.Scalar(model.Scalar, model.Parameters);
        using var forward = Compile.Vector(model.Scalar, model.Parameters);
        var gradient = scalar.Gradient(model.Point);

        Close.To(gradient, forward.Jacobian(model.Point).ToMatrix().Values, 1e-10, 1e-12, "forward");
        Close.To(Slope(model, x => [scalar.Value(x)])[0], Inner(gradient, model.Direction()), 1e-6, 1e-8, "differences");
    }

    [SeededProperty(Arbitrary = [typeof(RandomModel)], MaxTest = 80)]
    public void TheSparseJacobianMatchesDifferences(RandomModel model)
    {
        using var f = Compile.Vector(model.Expression, model.Parameters);

        Close.To(Slope(model, f.Value), Times(f.Jacobian(model.Point).ToArray(), model.Direction()), 1e-6, 1e-7);
    }

    [SeededProperty(Arbitrary = [typeof(RandomModel)], MaxTest = 30)]
    public void TheHessianMatchesItsProductsAndDifferences(RandomModel model)
    {
        using var f = Compile.Scalar(model.Scalar, model.Parameters);
        var product = Times(f.Hessian(model.Point), model.Direction());

        Close.To(product, f.HessianTimes(model.Point, model.Direction()), 1e-9, 1e-11, "reverse over reverse");
        Close.To(Slope(model, f.Gradient), product, 1e-6, 1e-7, "differences");
    }

    [SeededProperty(Arbitrary = [typeof(RandomModel)], MaxTest = 30)]
    public void TheTwoTrianglesOfTheHessianAgree(RandomModel model)
    {
        var space = new ParameterSpace(model.Parameters);
        using var workspace = new Workspace(Engine.Default, space.Inputs);
        var variables = space.Coordinates;
        var whole = workspace.Evaluate(space.Bind(model.Point), variables.GradientOf(Lowering.Whole(model.Scalar)).Jacobian(variables));

        foreach (var (row, column, value) in whole.Entries())
            Close.To(value, whole[column, row], 1e-9, 1e-11);
        Assert.Equal(model.Point.Length, whole.RowCount);
    }

    [SeededProperty(Arbitrary = [typeof(RandomModel)], MaxTest = 12)]
    public void ThirdDerivativesMatchDifferences(RandomModel model)
    {
        using var f = Compile.Scalar(model.Scalar, model.Parameters);
        using var slope = Compile.Scalar(Derivative(model.Scalar, model.Parameters[0]), model.Parameters);
        double[] first = [1, .. new double[model.Point.Length - 1]];

        Close.To(Slope(model, x => f.HessianTimes(x, first)), Times(slope.Hessian(model.Point), model.Direction()), 1e-5, 1e-6);
    }

    // Central differences of fourth order, along the model's direction.
    private static double[] Slope(RandomModel model, Func<double[], double[]> f)
    {
        const double Step = 1e-4;
        double[][] at = [.. new[] { -2, -1, 1, 2 }.Select(k => f([.. model.Point.Zip(model.Direction(), (x, d) => x + k * Step * d)]))];
        return [.. at[0].Select((_, i) => (at[0][i] - 8 * at[1][i] + 8 * at[2][i] - at[3][i]) / (12 * Step))];
    }

    private static double Inner(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();

    private static double[] Times(double[,] matrix, double[] x) => [.. matrix.Cast<double>().Chunk(x.Length).Select(row => Inner(row, x))];
}
