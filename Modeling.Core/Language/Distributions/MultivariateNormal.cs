namespace Modeling;

/// <summary>The normal distribution of a short vector.</summary>
public static class MultivariateNormal
{
    /// <summary>The log density of each vector. It is NaN unless the covariance is positive definite.</summary>
    /// <param name="x">The vectors, along <paramref name="over"/>.</param>
    /// <param name="mean">Their means: along the same axis, or one number for all elements.</param>
    /// <param name="covariance">A tensor with that axis and an alias of it. Its lower triangle is read, as in Cholesky.</param>
    /// <param name="over">The axis of the vectors, which runs along the columns of the covariance. The result lacks it.</param>
    public static Tensor LogPdf(Tensor x, Tensor mean, Tensor covariance, Axis over)
    {
        const string Name = "MultivariateNormal.LogPdf";
        var rows = Functions.Partner(covariance, over, Name);
        x.Require(over, Name);
        return x.Shape.Has(rows) || mean.Shape.Has(rows)
            ? throw new ModelingException($"{Name} needs x and the mean along '{over}' alone, but one of them has its alias '{rows}'.")
            : new NormalVector(x, mean, covariance, rows, over);
    }
}
