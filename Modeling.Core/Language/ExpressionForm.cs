namespace Modeling;

/// <summary>The forms in which an expression can be printed.</summary>
public enum ExpressionForm
{
    /// <summary>As it was written.</summary>
    Model,

    /// <summary>In the few primitives that are differentiated and run, after simplification.</summary>
    Core,

    /// <summary>As the default engine computes its value: passes over blocks of rows, their fused loops, and what is stored.</summary>
    Plan,
}
