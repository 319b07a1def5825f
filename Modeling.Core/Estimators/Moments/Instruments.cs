namespace Modeling;

/// <summary>
/// The instruments of an equation: a column, <c>data.Columns(...)</c>, a factor's dummies, interactions of those, or several blocks.
/// Dummies are never made dense, and only cells that occur in the equation's sample get one.
/// </summary>
public sealed class Instruments
{
    private Instruments(InstrumentBlock[] blocks) => Blocks = blocks;

    /// <summary>A column of ones.</summary>
    public static Instruments Constant { get; } = (Tensor)1;

    internal InstrumentBlock[] Blocks { get; }

    /// <summary>A column, or one instrument for each label of a tensor's other axes.</summary>
    public static implicit operator Instruments(Tensor columns) =>
        new([new(columns ?? throw new ArgumentNullException(nameof(columns)), [], [], null)]);

    /// <summary>One dummy for each level.</summary>
    public static implicit operator Instruments(Factor factor) => Dummies(factor);

    /// <summary>Several blocks side by side.</summary>
    public static Instruments Of(params Instruments[] blocks) => blocks.Length > 0
        ? new([.. blocks.SelectMany(block => block.Blocks)])
        : throw new ModelingException("An equation needs at least one instrument.");

    /// <summary>One dummy for each combination of the factors' levels.</summary>
    public static Instruments Dummies(params Factor[] factors) => Constant.By(factors);

    /// <summary>
    /// The lags of an expression, with one instrument for each period and lag that occur together. A lag that is missing is zero, and
    /// costs no row.
    /// </summary>
    /// <param name="x">A column, several columns, or any expression over the rows.</param>
    /// <param name="time">The units and periods.</param>
    /// <param name="from">The nearest lag. A negative one is a lead.</param>
    /// <param name="to">The farthest lag. Without it, all that there are.</param>
    /// <param name="collapsed">True for one instrument for each lag, which all the periods share.</param>
    public static Instruments Lags(Tensor x, Time time, int from, int? to = null, bool collapsed = false) =>
        new([LagInstruments.Of(x, time, from, to, collapsed)]);

    /// <summary>Each instrument times each dummy of the factors' combinations.</summary>
    public Instruments By(params Factor[] factors) => Changed(block => block with { By = [.. block.By, .. factors] });

    /// <summary>Sums the moments along an axis of the residual, where by default each of its labels has its own.</summary>
    public Instruments PooledOver(Axis axis) => Changed(block => block with { Pooled = [.. block.Pooled, axis] });

    /// <summary>Zero where a condition fails. An instrument for which it never holds is left out, as a base level is.</summary>
    public Instruments Where(Tensor condition) => condition.IsDataOnly
        ? Changed(block => block with { Condition = block.Condition is { } earlier ? earlier & condition : condition })
        : throw new ModelingException("A condition on instruments must come from the data alone, with no parameter.");

    private Instruments Changed(Func<InstrumentBlock, InstrumentBlock> change) => new(Array.ConvertAll(Blocks, block => change(block)));
}

/// <summary>Values times the dummies of some factors, where a condition holds.</summary>
internal sealed record InstrumentBlock(Tensor Values, Factor[] By, Axis[] Pooled, Tensor? Condition)
{
    /// <summary>What the moments are called, where the values do not say.</summary>
    public string? Name { get; init; }

    /// <summary>The values, and 0 where the condition fails.</summary>
    public Tensor Selected => Condition is null ? Values : Functions.Where(Condition, Values, 0);

    /// <summary>Expressions that are missing wherever the block is.</summary>
    public IEnumerable<Tensor> Roots => By.Where(factor => factor.Index.HasGaps).Select(factor => factor.Gaps).Append(Selected);

    public object?[] Definition => ["instruments", Values, Condition, .. By, .. Pooled];
}
