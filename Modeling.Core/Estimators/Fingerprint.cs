using System.Diagnostics;
using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace Modeling;

/// <summary>
/// A hash of models as they were written, with their data and every constant. It is the same in every process, and it does not change
/// when a release lowers a model differently.
/// </summary>
/// <param name="ofSharedOnly">True to leave out the numbers and lengths that differ between the parts of a partitioned axis.</param>
internal sealed class Fingerprint(bool ofSharedOnly = false)
{
    /// <summary>A constant that a program computes may differ between processors in its last few bits.</summary>
    private const int ConstantDigits = 13;

    /// <summary>Keeps the count of bytes within an integer.</summary>
    private const int MostAtOnce = 1 << 20;

    private readonly XxHash128 hash = new();

    /// <summary>Tensors, axes and functions are numbered as they are met, so that the hash tells which are the same.</summary>
    private readonly Dictionary<object, int> numbers = new(ReferenceEqualityComparer.Instance);

    private bool isInFunction;

    public Fingerprint Add(string text) => Add(text.AsSpan());

    /// <summary>Adds estimates, without the last digits in which two machines' searches may differ.</summary>
    public Fingerprint AddRounded(IEnumerable<double> values) => Add(string.Join(' ', values.Select(value => Wording.Number(value))));

    /// <summary>Adds the free parameters with their constraints, and the fixed values.</summary>
    public Fingerprint Add(IEnumerable<ParameterElement> elements) => Add(elements.SelectMany(IdentityOf));

    /// <summary>Adds tensors, factors, numbers, text and the like.</summary>
    public Fingerprint Add(IEnumerable<object?> parts)
    {
        foreach (var part in parts)
            AddPart(part);
        return this;
    }

    public override string ToString() => Convert.ToHexStringLower(hash.GetCurrentHash());

    private static object[] IdentityOf(ParameterElement element) =>
        element.IsFixed ? [element.Name, element.Value] : [element.Name, element.Constraint.ToString()];

    private Fingerprint AddPart(object? part) => part switch
    {
        null => Add("none"),
        string text => Add(text),
        Enum or bool => Add(part.ToString()!),
        double number => Add(Wording.Number(number, ConstantDigits)),
        Tensor tensor => AddTensor(tensor),
        Axis axis => Add<int>([NumberOf(axis), IsShared([axis]) ? axis.Length : 0]),
        Factor factor => AddPart(factor.Index),
        Time time => Add([time.Over, time.Within]).Add<double>(IsShared([time.Over]) ? time.Periods : []),
        Index index => Add([.. index.Shape, index.Target]).Add<int>(IsShared(index.Shape) ? index.Values : []),
        ColumnIdentity column => AddPart(column.Cells),
        Data data => Add<double>(IsShared(data.Shape) ? data.Values.AsSpan(0, data.Shape.Size()) : []),
        Variable unknown => Add<int>([NumberOf(unknown)]),
        Matrix matrix => Add<double>(matrix.Values),
        UserFunction function => AddFunction(function),
        _ => throw new UnreachableException($"A fingerprint has no rule for a {part.GetType().Name}."),
    };

    private Fingerprint AddTensor(Tensor root)
    {
        foreach (var tensor in Graph.Order([root], tensor => !numbers.ContainsKey(tensor)))
        {
            // Given numbers are hashed in the order of flattening, which unrelated work cannot change.
            var identity = tensor.Identity.Select(part => part is Data data ? new Data("", data.Shape, tensor.Flatten(data.Values)) : part);
            Add(tensor is Parameter parameter ? parameter.Elements.SelectMany(IdentityOf) : identity);
            Add(tensor.Layout).Add<int>([NumberOf(tensor), .. tensor.Operands.Select(NumberOf)]);
        }
        return Add<int>([NumberOf(root)]);
    }

    // A derivative may name a further function without end, so only the first function's derivatives count.
    private Fingerprint AddFunction(UserFunction function)
    {
        var (isNew, isNested) = (!numbers.ContainsKey(function), isInFunction);
        Add(function.Name).Add<int>([NumberOf(function)]);
        isInFunction = true;
        Add(isNew ? function.Formulas(withDerivatives: !isNested) : []);
        isInFunction = isNested;
        return this;
    }

    private Fingerprint Add<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        hash.Append(BitConverter.GetBytes(values.Length));
        for (var at = 0L; at < values.Length; at += MostAtOnce)
            hash.Append(MemoryMarshal.AsBytes(values.Slice((int)at, (int)Math.Min(MostAtOnce, values.Length - at))));
        return this;
    }

    private bool IsShared(Axis[] shape) => !ofSharedOnly || shape.Partition() is null;

    private int NumberOf(object part)
    {
        numbers.TryAdd(part, numbers.Count);
        return numbers[part];
    }
}
