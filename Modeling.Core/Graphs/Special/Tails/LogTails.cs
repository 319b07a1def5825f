using static Modeling.Algebra;

namespace Modeling;

/// <summary>The log probabilities of the two sides of a point.</summary>
/// <param name="Lower">Of the values up to it.</param>
/// <param name="Upper">Of the values above it.</param>
internal readonly record struct LogTails(Node Lower, Node Upper)
{
    /// <summary>Its first argument. The second is the other tail, which a rewrite of one minus the probability then has at hand.</summary>
    public static readonly Compound BesideOtherTail = new("LogTail", x => x[0], (_, _, i) => i == 0 ? (Node)1 : null);

    /// <summary>The probability of the values up to the point.</summary>
    public Node Cdf => Exp(BesideOtherTail.Of(Lower, Upper));

    /// <summary>Both tails from the smaller one.</summary>
    public static LogTails From(Node tail, Node isUpper) => new LogTails(tail, Edges.Complement(tail)).SwappedWhere(isUpper);

    /// <summary>The tails at a point beneath all the probability.</summary>
    public static LogTails Beneath(params Node[] parameters) => new(Edges.Outside(parameters), Edges.Given(0, parameters));

    /// <summary>The tails at a point beyond all the probability.</summary>
    public static LogTails Beyond(params Node[] parameters) => Beneath(parameters).Swapped();

    public LogTails Swapped() => new(Upper, Lower);

    public LogTails SwappedWhere(Node condition) => Unless(condition, Swapped());

    /// <summary>These tails, but the others where a condition holds.</summary>
    public LogTails Unless(Node condition, LogTails others) =>
        new(Where(condition, others.Lower, Lower), Where(condition, others.Upper, Upper));
}
