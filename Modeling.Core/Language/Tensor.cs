namespace Modeling;

/// <summary>
/// An immutable, lazy, 64-bit expression over named axes. Operators and <see cref="Functions"/> build it, and broadcast by axis identity.
/// A comparison gives a tensor of ones and zeros, never a <see cref="bool"/>: branch with <see cref="Functions.Where"/>.
/// </summary>
public abstract partial class Tensor
{
    /// <summary>The axes in the order of flattening: rows first, then as declared, with the last running fastest.</summary>
    public IReadOnlyList<Axis> Axes
    {
        get
        {
            ColumnAxes.GiveOut(this);
            return Array.AsReadOnly(Layout);
        }
    }

    /// <summary>The one axis that is not a dataset's rows, such as the columns of <c>data.Columns(...)</c>.</summary>
    public Axis Axis => Axes.Where(axis => axis.Kind != AxisKind.Rows).ToArray() is [var only]
        ? only
        : throw new ModelingException($"Axis needs a tensor with one axis besides rows, but this one has {Shape.Describe()}.");

    /// <summary>Reads the tensor at each row's levels, as in <c>pi[job]</c> or <c>p[size, own, rival]</c>.</summary>
    public Tensor this[params Factor[] factors]
    {
        get
        {
            foreach (var factor in factors)
                Require(factor.Axis, $"Factor '{factor.Name}'");
            if (factors.DistinctBy(factor => factor.Axis).Count() < factors.Length)
                throw new ModelingException($"Two of the factors {Wording.List(factors.Select(f => f.Name))} index the same axis.");
            return new FactorLookup(this, [.. factors]);
        }
    }

    /// <summary>The slice at a label that exactly one axis has, as in <c>beta["education"]</c>.</summary>
    public Tensor this[string label] => Array.FindAll(Shape, axis => axis.Kind != AxisKind.Rows && axis.Find(label) >= 0) switch
    {
        [var axis] => this[axis, label],
        [] when Shape.Count(axis => axis.Kind != AxisKind.Rows) == 1 => this[Axis, label],
        [] => throw new ModelingException($"No axis of this tensor ({Shape.Describe()}) has the label '{label}'."),
        var axes => throw new ModelingException($"The label '{label}' is on {axes.Describe()}. Name the axis: tensor[axis, label]."),
    };

    /// <summary>The slice at one label of an axis.</summary>
    public Tensor this[Axis axis, string label] => At(axis, axis.PositionOf(label));

    /// <summary>A constant.</summary>
    public static implicit operator Tensor(double value) => new Number(value);

    /// <summary>A copy of numbers, listed with the last of <paramref name="axes"/> running fastest. NaN is a missing value.</summary>
    public static Tensor From(IReadOnlyList<double> values, params Axis[] axes)
    {
        var shape = Shapes.Of(axes);
        if (shape.Length < axes.Length)
            throw new ModelingException($"The axes {axes.Describe()} repeat one. Use an alias for its second appearance.");
        if (values.Count != shape.Size())
            throw new ModelingException($"A tensor over {axes.Describe()} needs {shape.Size()} values, not {values.Count}.");
        return new Numbers(new($"values over {axes.Describe()}", shape, Shapes.Rearrange([.. values], axes, shape)));
    }

    /// <summary>The slice at a position of an axis, counted from zero.</summary>
    public Tensor At(Axis axis, int position)
    {
        Require(axis, "A slice");
        if ((uint)position >= axis.Length)
            throw new ModelingException($"Axis '{axis}' has no position {position}: it runs from 0 to {axis.Length - 1}.");
        return new Slice(this, axis, position);
    }

    /// <summary>The same values along an alias. If the tensor has the alias already, this takes the diagonal.</summary>
    public Tensor Rename(Axis from, Axis to)
    {
        Require(from, "Rename");
        RequireAliases(from, to);
        return new Renaming(this, [from], [to]);
    }

    /// <summary>Exchanges two aliases: the transpose of a matrix, or a state as the rival sees it.</summary>
    public Tensor Swap(Axis first, Axis second)
    {
        RequireAliases(first, second);
        return new Renaming(this, [first, second], [second, first]);
    }

    /// <summary>These columns after a column of ones labelled "constant".</summary>
    public Tensor WithConstant()
    {
        var columns = Shape.All(axis => axis.Kind == AxisKind.Rows) ? null : Axis;
        if (columns is null || columns.Find("constant") >= 0)
            throw new ModelingException("WithConstant needs named columns, as from data.Columns(...), with no 'constant' among them.");
        Tensor[] parts = [1, .. Enumerable.Range(0, columns.Length).Select(position => At(columns, position))];
        return ColumnAxes.Stack(["constant", .. columns.Labels], parts);
    }

    /// <inheritdoc/>
    public override string ToString() => $"tensor over {Layout.Describe()}";

    /// <summary>The expression as a list of assignments: as written, or as its core or plan for all the rows and no weights.</summary>
    public string ToString(ExpressionForm form) => Print(form, new(Scope.Whole));

    internal string Print(ExpressionForm form, Lowering lowering) => form switch
    {
        ExpressionForm.Model => ExpressionText.Of(this),
        ExpressionForm.Core => ExpressionText.Of(new Interner().Intern(lowering.Of(this))),
        ExpressionForm.Plan => PrintPlan(lowering.Of(this)),
        _ => throw new ModelingException($"An expression has no form {form}."),
    };

    private static string PrintPlan(Node core)
    {
        using var session = (PlanningSession)Engine.Default.Open();
        return session.PlanOf([.. Graph.Order([core]).OfType<Variable>()], core).ToString();
    }

    /// <summary>The values of a node with this tensor's axes, in the order of flattening.</summary>
    internal double[] Flatten(double[] values) => Shapes.Rearrange(values, Shape, Layout);

    internal void Require(Axis axis, string what)
    {
        if (Shape.Has(axis))
            return;
        var hint = Shape.Any(own => own.Name == axis.Name) ? $" Its '{axis}' is a different axis of the same name." : "";
        throw new ModelingException($"{what} needs the axis '{axis}', but the tensor has {Shape.Describe()}.{hint}");
    }

    private static void RequireAliases(Axis first, Axis second)
    {
        if (first.Original != second.Original)
            throw new ModelingException($"Axes '{first}' and '{second}' are not aliases. Make one from the other with Alias.");
    }
}
