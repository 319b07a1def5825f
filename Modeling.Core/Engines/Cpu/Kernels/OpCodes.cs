namespace Modeling;

/// <summary>The CPU engine's instructions. Those before <see cref="Exp"/> fuse into one loop.</summary>
internal enum OpCode
{
    Copy,
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    MultiplyAdd,
    NegatedMultiplyAdd,
    Sqrt,
    Abs,
    Less,
    LessOrEqual,
    Equal,
    And,
    IsNaN,
    Select,
    SelectLess,
    SelectLessOrEqual,
    SelectEqual,
    Exp,
    Log,
    Pow,

    /// <summary>Calls <see cref="Primitive.Evaluate"/> on each element.</summary>
    Scalar,
}

/// <summary>The primitives that have vector code. Any other runs by its own definition, one number at a time.</summary>
internal static class Vectorised
{
    private static readonly Dictionary<Operation, OpCode> Codes = new()
    {
        [Repetition.Instance] = OpCode.Copy,
        [Addition.Instance] = OpCode.Add,
        [Subtraction.Instance] = OpCode.Subtract,
        [Multiplication.Instance] = OpCode.Multiply,
        [Division.Instance] = OpCode.Divide,
        [Negation.Instance] = OpCode.Negate,
        [MultiplyAdd.Instance] = OpCode.MultiplyAdd,
        [SquareRoot.Instance] = OpCode.Sqrt,
        [AbsoluteValue.Instance] = OpCode.Abs,
        [LessThan.Instance] = OpCode.Less,
        [AtMost.Instance] = OpCode.LessOrEqual,
        [Equality.Instance] = OpCode.Equal,
        [Conjunction.Instance] = OpCode.And,
        [NaNTest.Instance] = OpCode.IsNaN,
        [Branch.Instance] = OpCode.Select,
        [NaturalExponential.Instance] = OpCode.Exp,
        [NaturalLogarithm.Instance] = OpCode.Log,
        [RealPower.Instance] = OpCode.Pow,
    };

    public static OpCode CodeOf(Operation primitive) => Codes.GetValueOrDefault(primitive, OpCode.Scalar);

    public static bool Fuses(Operation primitive) => CodeOf(primitive) < OpCode.Exp;
}
