namespace Modeling;

/// <summary>The primitive elementwise operations: what each does to numbers, and its derivative.</summary>
internal static class Primitives
{
    public static readonly Operation Copy = new("a copy", OpCode.Copy, x => x[0], (_, _, _) => 1);

    public static readonly Operation Add = new("+", OpCode.Add, x => x[0] + x[1], (_, _, _) => 1);

    public static readonly Operation Subtract = new("-", OpCode.Subtract, x => x[0] - x[1], (_, _, i) => i == 0 ? 1 : -1);

    public static readonly Operation Multiply = new("*", OpCode.Multiply, x => x[0] * x[1], (x, _, i) => x[1 - i]);

    // d(a / b) = da / b - (a / b) db / b
    public static readonly Operation Divide = new("/", OpCode.Divide, x => x[0] / x[1], (x, y, i) =>
        i == 0 ? 1 / x[1] : -(y * (x[0] is Constant { Value: 1 } ? y : 1 / x[1])));

    public static readonly Operation Negate = new("-", OpCode.Negate, x => -x[0], (_, _, _) => -1);

    public static readonly Operation MultiplyAdd =
        new("a * b + c", OpCode.MultiplyAdd, x => x[0] * x[1] + x[2], (x, _, i) => i == 2 ? 1 : x[1 - i]);

    // Infinite at 0.
    public static readonly Operation Sqrt = new("Sqrt", OpCode.Sqrt, x => Math.Sqrt(x[0]), (_, y, _) => 0.5 / y);

    // The slope at 0 is taken as 0.
    public static readonly Operation Abs = new("Abs", OpCode.Abs, x => Math.Abs(x[0]), (x, _, _) => (x[0] > 0) - (x[0] < 0));

    public static readonly Operation Less = new("<", OpCode.Less, x => Condition(x[0] < x[1], x));

    public static readonly Operation LessOrEqual = new("<=", OpCode.LessOrEqual, x => Condition(x[0] <= x[1], x));

    public static readonly Operation Equal = new("==", OpCode.Equal, x => Condition(x[0] == x[1], x));

    public static readonly Operation And = new("&", OpCode.And, x => x[0] == 0 || x[1] == 0 ? 0 : Condition(true, x));

    public static readonly Operation IsNaN = new("IsMissing", OpCode.IsNaN, x => double.IsNaN(x[0]) ? 1 : 0);

    public static readonly Operation Select = new("Where", OpCode.Select, x => double.IsNaN(x[0]) ? double.NaN : x[0] != 0 ? x[1] : x[2]);

    public static readonly Operation Exp = new("Exp", OpCode.Exp, x => Math.Exp(x[0]), (_, y, _) => y);

    public static readonly Operation Log = new("Log", OpCode.Log, x => Math.Log(x[0]), (x, _, _) => 1 / x[0]);

    public static readonly Operation Sin = new("Sin", OpCode.Sin, x => Math.Sin(x[0]), (x, _, _) => Functions.Cos(x[0]));

    public static readonly Operation Cos = new("Cos", OpCode.Cos, x => Math.Cos(x[0]), (x, _, _) => -Functions.Sin(x[0]));

    public static readonly Operation Atan = new("Atan", OpCode.Atan, x => Math.Atan(x[0]), (x, _, _) => 1 / (1 + x[0] * x[0]));

    // d(a^b) = b a^(b-1) da + a^b log(a) db. At a = 0 the first term is 0 when b = 0, and the second is 0: the limits along a = 0.
    // For a < 0 the derivative in b is NaN. Unlike Math.Pow, NaN^0 and 1^NaN are NaN.
    public static readonly Operation Pow = new("Pow", OpCode.Pow, x => Power(x[0], x[1]), (x, y, i) => (i, x[1]) switch
    {
        (0, Constant) => x[1] * Functions.Pow(x[0], x[1] - 1),
        (0, _) => Functions.Where(!x[0] & !x[1], 0, x[1] * Functions.Pow(x[0], x[1] - 1)),
        _ => y * Functions.Log(Functions.Where(x[0], x[0], 1)),
    });

    public static double Power(double a, double b) => double.IsNaN(a) || double.IsNaN(b) ? double.NaN : Math.Pow(a, b);

    private static double Condition(bool holds, double[] x) => double.IsNaN(x[0]) || double.IsNaN(x[1]) ? double.NaN : holds ? 1 : 0;
}
