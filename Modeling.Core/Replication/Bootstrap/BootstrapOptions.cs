namespace Modeling;

/// <summary>The choices of a bootstrap.</summary>
public sealed record BootstrapOptions : ReplicationOptions
{
    /// <summary>How many resamples to fit. The default is 999.</summary>
    public int Replications
    {
        get;
        init => field = AtLeast(2, value, nameof(Replications));
    } = 999;

    /// <summary>How a resample is drawn.</summary>
    public BootstrapScheme Scheme { get; init; }

    /// <summary>A factor whose levels are drawn whole. The default is the fit's clusters, or else its observations.</summary>
    public Factor? Cluster { get; init; }

    /// <summary>
    /// The time that blocks follow. Giving it asks for blocks, and rows that share a unit and a period are drawn together.
    /// The default is that of the fit's HAC errors, or else the order of the rows.
    /// </summary>
    public Time? Time { get; init; }

    /// <summary>
    /// The length of a block. Giving it asks for blocks. The default is the larger of the cube root of n and the HAC bandwidth.
    /// </summary>
    public int? BlockLength
    {
        get;
        init => field = value is { } length ? AtLeast(1, length, nameof(BlockLength)) : null;
    }

    /// <summary>False to leave overidentified moments as they are. By default they lose their value at the estimates.</summary>
    public bool Recentre { get; init; } = true;
}

/// <summary>How a bootstrap draws observations, or clusters of them.</summary>
public enum BootstrapScheme
{
    /// <summary>
    /// Blocks for a fit with HAC errors; random weights where a parameter or moment rests on few observations; else resampling.
    /// </summary>
    Automatic,

    /// <summary>As many as the sample has, with replacement.</summary>
    Resampling,

    /// <summary>Runs of consecutive ones, wrapping round at the end: the circular block bootstrap.</summary>
    Blocks,

    /// <summary>Each keeps its place and gets an exponential weight: the Bayesian bootstrap. No cell is ever emptied.</summary>
    RandomWeights,
}
