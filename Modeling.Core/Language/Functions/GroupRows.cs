namespace Modeling;

/// <summary>What the rows of a group are to a sum by group. It decides whether weights and a bootstrap's draws apply to them.</summary>
public enum GroupRows
{
    /// <summary>Parts of one observation, such as a person's history or a choice set. Weights and draws do not apply.</summary>
    Parts,

    /// <summary>Observations of their own, as when a group's effect is concentrated out. Weights and draws apply.</summary>
    Observations,
}
