using static Modeling.Functions;

namespace Modeling.Models;

/// <summary>The outcome equation of the rows with d = j: y = x'beta_j + mills_j m + e.</summary>
public sealed class RoyRegime
{
    internal RoyRegime(int choice, Tensor y, Tensor x, Tensor millsRatio)
    {
        Choice = choice;
        Beta = new($"beta{choice}", x.Axis);
        Mills = new($"mills{choice}");
        Residual = y - Dot(x, Beta) - Mills * millsRatio;
    }

    /// <summary>j, the value of d.</summary>
    public int Choice { get; }

    /// <summary>The coefficients on x.</summary>
    public Parameter Beta { get; }

    /// <summary>The coefficient on m: Cov(U_0, V) in regime 0, and -Cov(U_1, V) in regime 1.</summary>
    public Parameter Mills { get; }

    /// <summary>e. It has a meaning in this regime's rows only.</summary>
    public Tensor Residual { get; }
}
