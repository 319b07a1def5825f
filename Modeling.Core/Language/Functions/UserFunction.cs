namespace Modeling;

/// <summary>
/// A function of your own, applied element by element, from a formula for its value and a rule for its derivative. The formula is never
/// differentiated, so it may branch and approximate. The rule is, so the function has derivatives of any order, on every engine.
/// </summary>
public sealed class UserFunction
{
    private readonly int arguments;
    private readonly Func<Tensor[], Tensor> value;
    private readonly Func<Tensor[], Tensor, Tensor[]> derivatives;
    private readonly UserOperation operation;

    /// <summary>A function of one argument.</summary>
    /// <param name="name">What printouts and messages call it. It must begin with a letter.</param>
    /// <param name="value">Gives the value from the argument. It may be called more than once.</param>
    /// <param name="derivative">Gives the derivative from the argument and the value. It may use the function itself.</param>
    public UserFunction(string name, Func<Tensor, Tensor> value, Func<Tensor, Tensor, Tensor> derivative)
        : this(name, 1, x => value(x[0]), (x, result) => [derivative(x[0], result)])
    {
        ArgumentNullException.ThrowIfNull(value);
        ArgumentNullException.ThrowIfNull(derivative);
    }

    /// <summary>A function of several arguments.</summary>
    /// <param name="name">What printouts and messages call it. It must begin with a letter.</param>
    /// <param name="arguments">How many it takes.</param>
    /// <param name="value">Gives the value from the arguments. It may be called more than once.</param>
    /// <param name="derivatives">Gives the derivative in each argument, from the arguments and the value.</param>
    public UserFunction(string name, int arguments, Func<Tensor[], Tensor> value, Func<Tensor[], Tensor, Tensor[]> derivatives)
    {
        ArgumentNullException.ThrowIfNull(value);
        ArgumentNullException.ThrowIfNull(derivatives);
        if (string.IsNullOrEmpty(name) || !char.IsLetter(name[0]) || arguments < 1)
            throw new ModelingException("A function needs a name that begins with a letter, and at least one argument.");
        (Name, this.arguments, this.value, this.derivatives) = (name, arguments, value, derivatives);
        operation = new(this);
    }

    /// <summary>What printouts and messages call the function.</summary>
    public string Name { get; }

    /// <summary>The function of some tensors. It is missing wherever one of them is.</summary>
    public Tensor Of(params Tensor[] x) => x.Length == arguments
        ? new UserCall(this, [.. x])
        : throw new ModelingException($"{Name} takes {Wording.Count(arguments, "argument")}, but was given {x.Length}.");

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>The formulas on single numbers, for a fingerprint.</summary>
    internal Tensor[] Formulas(bool withDerivatives)
    {
        Tensor[] x = [.. Enumerable.Range(0, arguments + 1).Select(_ => new Placeholder(Variable.Placeholder([])))];
        return [.. x, value(x[1..]), .. withDerivatives ? derivatives(x[1..], x[0]) : []];
    }

    /// <summary>Lowers one of the user's formulas, which must be elementwise in its arguments and read nothing else that varies.</summary>
    private Node Lower(Tensor formula, Tensor[] x, string what)
    {
        var shape = Shapes.Of(x.SelectMany(argument => argument.Shape));
        var parts = Graph.Order([formula ?? throw new ModelingException($"The {what} of {Name} is null.")]);
        if (parts.Find(part => part is Parameter or Column) is { } captured)
            throw new ModelingException($"The {what} of {Name} reads {captured.Print([])}. Pass that as an argument.");
        var isOutside = formula.Unknowns.Except(x).Any();
        if (isOutside || !shape.HasAll(formula.Shape) || parts.Exists(part => part.Couples.Overlaps(shape)))
        {
            throw new ModelingException(
                $"The {what} of {Name} must give one number for each element, from that element's arguments alone.");
        }
        return Lowering.Literally(formula);
    }

    internal sealed class UserCall(UserFunction function, Tensor[] x) : Call(function.Name, function.operation.Of, x)
    {
        internal override object[] Identity => ["function", function];
    }

    private sealed class UserOperation(UserFunction function) : FormulaOperation(function.Name)
    {
        public override Node Expand(Node[] x)
        {
            var arguments = Wrapped(x);
            var formula = function.Lower(function.value(arguments), arguments, "value");
            var own = Graph.Order([formula], node => !x.Contains(node));
            return own.Exists(node => node is Elementwise call && call.Operation == this)
                ? throw new ModelingException($"The value of {Name} is defined by {Name} itself. Only its derivative may use it.")
                : formula;
        }

        public override Node Slope(Node[] x, Node result, int i)
        {
            var arguments = Wrapped([.. x, result]);
            var slopes = function.derivatives(arguments[..^1], arguments[^1]);
            return slopes?.Length == x.Length
                ? function.Lower(slopes[i], arguments, "derivative")
                : throw new ModelingException($"{Name} takes {Wording.Count(x.Length, "argument")}, so it needs as many derivatives.");
        }

        private static Tensor[] Wrapped(Node[] x) => [.. x.Select(node => new Placeholder(node))];
    }
}
