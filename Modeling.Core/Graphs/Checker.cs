using System.Diagnostics;

namespace Modeling;

/// <summary>The stages through which a graph of nodes passes.</summary>
[Flags]
internal enum GraphStages
{
    /// <summary>What lowering a model gives, and what differentiation takes and gives.</summary>
    Core = 1,

    /// <summary>What every engine takes: primitives alone, with each solver written out as a loop.</summary>
    Expanded = 2,

    /// <summary>What one engine has made of that, with kinds of its own.</summary>
    Adapted = 4,

    All = Core | Expanded | Adapted,
}

/// <summary>Checks that a pass has left a well-formed graph. A failure is a fault of the library, never of a model.</summary>
internal static class Checker
{
    /// <summary>Tests turn this on. It costs one more walk for each pass.</summary>
    public static bool IsOn { get; set; }

    /// <summary>Gives the roots back, after checking them if <see cref="IsOn"/>.</summary>
    public static Node[] Checked(Node[] roots, GraphStages stage)
    {
        if (IsOn && Graph.Order(roots).Select(node => FaultOf(node, stage)).FirstOrDefault(fault => fault is not null) is { } found)
            throw new UnreachableException($"The {stage} graph is ill formed: {found}.");
        return roots;
    }

    private static string? FaultOf(Node node, GraphStages stage)
    {
        string Name() => node.Print(Array.ConvertAll(node.Operands, _ => new Printed("_", IsInfix: false)));
        if (!node.AllowedIn.HasFlag(stage))
            return $"{Name()} is not allowed there";
        if (node.Shape.Zip(node.Shape.Skip(1)).Any(pair => pair.First.Order >= pair.Second.Order))
            return $"the axes of {Name()} are out of order";
        var accounted = node.Shape.Concat(node.Couples);
        var lost = node.Operands.SelectMany(operand => operand.Shape).Except(accounted).FirstOrDefault();
        return lost is null ? null : $"{Name()} loses the axis '{lost}' of an operand";
    }
}
