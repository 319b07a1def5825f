namespace Modeling.Cli;

/// <summary>All that the tool knows of one model. To add a model, derive from this and list it in <see cref="Tool.Models"/>.</summary>
internal abstract class ModelCommand
{
    /// <summary>The word after <c>modeling</c>.</summary>
    public abstract string Name { get; }

    /// <summary>One line for the list of models.</summary>
    public abstract string Summary { get; }

    /// <summary>The equations and the estimator, in a few lines for the model's help.</summary>
    public abstract string Description { get; }

    /// <summary>The columns that the model reads.</summary>
    public abstract (string Name, string Meaning)[] Columns { get; }

    /// <summary>What follows <c>modeling NAME</c> in a typical command.</summary>
    public abstract string Example { get; }

    /// <summary>The model's own options. <see cref="Request.Value"/> reads them.</summary>
    public virtual Option[] Options => [];

    /// <summary>True when the model reads its rows only through expressions, so that each rank can hold a share of them.</summary>
    public virtual bool CanSplitRows => false;

    /// <summary>Every column that <see cref="Fit"/> or <see cref="Pictures"/> may look for, given the model's own options.</summary>
    public abstract ColumnNeeds Needs(ParseResult parsed);

    /// <summary>Estimates the model, with estimator options that have been through <see cref="Request.Apply"/>.</summary>
    public abstract Fit Fit(Dataset data, Request request);

    /// <summary>The model's own pictures, for the report.</summary>
    public virtual Chart[] Pictures(Dataset data, Fit fit, Request request) => [];

    /// <summary>Data in the layout that <see cref="Fit"/> reads by default.</summary>
    /// <param name="size">The number of units, such as persons or jobs; null for the model's default.</param>
    /// <param name="seed">The same seed gives the same data.</param>
    public abstract Dataset Simulate(int? size, int seed);
}
