namespace Modeling.Tests.Laws;

/// <summary>Builds parts on one dataset. Each part is built once, so that all its uses are the very same tensor.</summary>
internal sealed class Scope(Dataset data, Random? spelling = null)
{
    private readonly Dictionary<string, Tensor> built = [];

    public Dataset Data => data;

    public Axis Rows => data.Rows;

    public Parameter JobEffects => Named("pi", () => new("pi", Factor("job").Axis));

    private Dictionary<string, Parameter> Coefficients { get; init; } = [];

    private Dictionary<string, Factor> Factors { get; init; } = [];

    private (string Text, double Amount)? Shift { get; init; }

    public Tensor this[Part part]
    {
        get
        {
            if (built.TryGetValue(part.Text, out var known))
                return known;
            var tensor = Respell(part.Build(this));
            return built[part.Text] = Shift is { } shift && shift.Text == part.Text ? tensor + shift.Amount : tensor;
        }
    }

    public Parameter Coefficient(string name) => Named(name, () => new(name));

    public Factor Factor(string name) => Factors.TryGetValue(name, out var known) ? known : Factors[name] = data.Factor(name);

    /// <summary>A scope with the same data and parameters, which builds every part anew.</summary>
    public Scope Anew() => Copy(null);

    /// <summary>The same, but with a number added to one part.</summary>
    public Scope Shifted(Part part, double amount) => Copy((part.Text, amount));

    /// <summary>The usual spelling of a value, or perhaps the other one if this scope respells.</summary>
    public Tensor Either(Tensor usual, Tensor other) => spelling?.Chance(0.7) == true ? other : usual;

    /// <summary>The tensor itself, or elementwise algebra that keeps its value if this scope respells.</summary>
    public Tensor Respell(Tensor x) => spelling?.Next(8) switch
    {
        0 => 2 * x / 2,
        1 => -(0 - x),
        2 => x + 1 - 1,
        3 => 0.25 * x + 0.75 * x,
        4 => 3 * x - x - x,
        _ => x,
    };

    private Parameter Named(string name, Func<Parameter> make) =>
        Coefficients.TryGetValue(name, out var known) ? known : Coefficients[name] = make();

    private Scope Copy((string, double)? shift) => new(data, spelling)
    {
        Coefficients = Coefficients,
        Factors = Factors,
        Shift = shift,
    };
}
