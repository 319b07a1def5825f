using System.Globalization;
using System.Text.RegularExpressions;
using static Modeling.Functions;

namespace Modeling.Tests.Estimators;

/// <summary>Reads the textbook cases' formulas, by recursive descent.</summary>
internal sealed partial class TextbookFormula(string text, Dataset data, IReadOnlyDictionary<string, Tensor> known)
{
    private readonly Queue<string> tokens = new(Token().Matches(text).Select(match => match.Value));

    public Tensor Read()
    {
        var sum = Product();
        while (Next("+", "-") is { } sign)
            sum = sign == "+" ? sum + Product() : sum - Product();
        return sum;
    }

    [GeneratedRegex(@"[\w.]+|\S")]
    private static partial Regex Token();

    private string? Next(params string[] wanted) => tokens.TryPeek(out var token) && wanted.Contains(token) ? tokens.Dequeue() : null;

    private Tensor Product()
    {
        var product = Power();
        while (Next("*", "/") is { } sign)
            product = sign == "*" ? product * Power() : product / Power();
        return product;
    }

    private Tensor Power() => Next("-") is not null ? -Power() : Atom() is var x && Next("^") is null ? x : Pow(x, Power());

    private Tensor Closed(Tensor x) => Next(")") is null ? throw new FormatException(text) : x;

    private Tensor Atom()
    {
        var token = tokens.Dequeue();
        if (token == "(")
            return Closed(Read());
        if (char.IsDigit(token[0]))
            return double.Parse(token, CultureInfo.InvariantCulture);
        if (Next("(") is null)
            return known.TryGetValue(token, out var named) ? named : token == "pi" ? Math.PI : data[token];
        var x = Read();
        return Closed(token switch
        {
            "exp" => Exp(x),
            "log" => Log(x),
            "sqrt" => Sqrt(x),
            "sin" => Sin(x),
            "cos" => Cos(x),
            "atan" => Atan(x),
            "tanh" => Tanh(x),
            "softplus" => Softplus(x),
            "logPhi" => Normal.LogCdf(x),
            "groupsum" when Next(",") is not null => Sum(x, by: data.Factor(tokens.Dequeue())),
            _ => throw new FormatException(token),
        });
    }
}
