namespace Modeling.Torch;

/// <summary>One libtorch operation on operands that broadcast against each other.</summary>
internal delegate TorchTensor Kernel(TorchTensor[] x);

/// <summary>Each is spelt in a way that the meta device also runs, so that placement can be tested without a GPU.</summary>
internal static class Kernels
{
    // Made once: a temporary Scalar holds native memory until it is finalised.
    private static readonly Scalar Zero = 0.0, One = 1.0;

    public static readonly Kernel Add = x => x[0].add(x[1], One);
    public static readonly Kernel Subtract = x => x[0].sub(x[1]);
    public static readonly Kernel Maximum = x => x[0].maximum(x[1]);
    public static readonly Kernel Not = x => x[0].bitwise_not();
    public static readonly Kernel And = x => x[0].bitwise_and(x[1]);
    public static readonly Kernel Or = x => x[0].bitwise_or(x[1]);
    public static readonly Kernel IsNaN = x => x[0].ne(x[0]);
    public static readonly Kernel IsNonzero = x => x[0].ne(Zero);
    public static readonly Kernel AsNumber = x => x[0].to_type(torch.float64);

    // The meta device has no where. Arithmetic makes the same checks of shapes and devices.
    public static readonly Kernel Where = x =>
        x[0].device_type == DeviceType.META ? x[0].mul(x[1]).mul(x[2]) : torch.where(x[0], x[1], x[2]);

    /// <summary>NaN at NaN, and 0 elsewhere, infinities included.</summary>
    public static readonly Kernel ZeroOrNaN = x => x[0].clamp(Zero, Zero);

    /// <summary>What libtorch has for each primitive. Its comparisons give booleans, and they and Pow can lose a NaN.</summary>
    public static readonly Dictionary<Operation, Kernel> Primitive = new()
    {
        [Addition.Instance] = Add,
        [Subtraction.Instance] = Subtract,
        [Multiplication.Instance] = x => x[0].mul(x[1]),
        [Division.Instance] = x => x[0].div(x[1]),
        [Negation.Instance] = x => x[0].neg(),
        [MultiplyAdd.Instance] = x => x[2].addcmul(x[0], x[1], One),
        [SquareRoot.Instance] = x => x[0].sqrt(),
        [AbsoluteValue.Instance] = x => x[0].Magnitude().add(Zero, One), // The sum turns -0 into 0.
        [LessThan.Instance] = x => x[0].lt(x[1]),
        [AtMost.Instance] = x => x[0].le(x[1]),
        [Equality.Instance] = x => x[0].eq(x[1]),
        [NaturalExponential.Instance] = x => x[0].exp(),
        [NaturalLogarithm.Instance] = x => x[0].log(),
        [Sine.Instance] = x => x[0].sin(),
        [Cosine.Instance] = x => x[0].cos(),
        [Arctangent.Instance] = x => x[0].atan(),
        [RealPower.Instance] = x => x[0].pow(x[1]),
    };

    public static TorchTensor Magnitude(this TorchTensor x) => x.maximum(x.neg());
}
