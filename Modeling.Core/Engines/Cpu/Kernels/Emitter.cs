using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Reflection.Emit;
using System.Runtime.Intrinsics;
using IL = System.Reflection.Emit.OpCodes;

namespace Modeling;

/// <summary>Compiles a kernel into one loop whose values stay in vector registers.</summary>
[RequiresDynamicCode("Emits a method.")]
internal sealed class Emitter
{
    /// <summary>Half of the 16 narrow registers. With more running sums than fit those, all of them stay in memory.</summary>
    private const int RegistersForSums = 8;

    /// <summary>A formula with no more values than this alive at once fits the narrow registers twice.</summary>
    private const int FewValues = 8;

    [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicMethods)]
    private readonly Type operations, vector;
    private readonly int vectorBytes;

    private readonly Instruction[] code;
    private readonly ILGenerator il;
    private readonly LocalBuilder offset, currentLanes;
    private readonly Dictionary<int, LocalBuilder[]> values = [];
    private readonly Dictionary<int, LocalBuilder> pointers = [];

    /// <summary>For each total that stays in registers, the vectors of its logical lanes. The first is the next to add to.</summary>
    private readonly Dictionary<int, LocalBuilder[]> sums = [];

    /// <summary>The vectors that one round takes side by side, so that a long chain of operations leaves no unit idle.</summary>
    private int abreast;

    /// <summary>The one among those for which code is being emitted.</summary>
    private int current;

    private Emitter(Instruction[] code, bool isWide, ILGenerator il)
    {
        (this.code, this.il) = (code, il);
        (offset, currentLanes) = (il.DeclareLocal(typeof(nint)), il.DeclareLocal(typeof(nint)));
        operations = isWide ? typeof(WideVectors) : typeof(NarrowVectors);
        vector = isWide ? typeof(Vector512<double>) : typeof(Vector<double>);
        vectorBytes = isWide ? Vector512<byte>.Count : Vector<byte>.Count;
    }

    public static VectorLoop Compile(Instruction[] code, bool isWide)
    {
        // The unused first argument lets the delegate be closed, which makes calls to it direct.
        Type[] arguments = [typeof(object), typeof(double**), typeof(double*), typeof(nint), typeof(double*)];
        var method = new DynamicMethod("Kernel", null, arguments, typeof(Emitter).Module);
        new Emitter(code, isWide, method.GetILGenerator()).EmitLoop();
        return method.CreateDelegate<VectorLoop>(null);
    }

    private void EmitLoop()
    {
        DeclareLocals();
        foreach (var (n, ring) in sums)
        {
            for (var i = 0; i < ring.Length; i++)
                Set(ring[i], () => Load(() => LanesOf(n, i)));
        }

        var body = il.DefineLabel();
        il.MarkLabel(body);
        Set(currentLanes, CurrentLanes);
        for (var n = 0; n < code.Length; n++)
        {
            for (current = 0; current < abreast; current++)
                Emit(n);
        }
        il.Emit(IL.Ldloc, offset);
        Plus(abreast * vectorBytes);
        il.Emit(IL.Stloc, offset);
        il.Emit(IL.Ldloc, offset);
        il.Emit(IL.Ldarg_3);
        il.Emit(IL.Blt, body);

        foreach (var (n, ring) in sums)
        {
            for (var i = 0; i < ring.Length; i++)
                Store(() => LanesOf(n, i), () => il.Emit(IL.Ldloc, ring[i]));
        }
        il.Emit(IL.Ret);
    }

    private void DeclareLocals()
    {
        var (registers, count) = Registers.Assign(code, instruction => instruction.Act is Act.Compute or Act.Load);
        var ringLength = LogicalLanes.Bytes / vectorBytes;
        abreast = count <= FewValues ? Math.Min(2, ringLength) : 1;
        LocalBuilder[][] locals = [.. Enumerable.Range(0, count).Select(_ => Vectors(abreast))];
        var sumsFit = ringLength == 1 || ringLength * code.Count(instruction => instruction.Act == Act.Total) <= RegistersForSums;
        for (var n = 0; n < code.Length; n++)
        {
            if (code[n].Act is Act.Compute or Act.Load)
                values[n] = locals[registers[n]];
            if (code[n].Act == Act.Total && sumsFit)
                sums[n] = Vectors(ringLength);
            if (code[n].Act is Act.Load or Act.Store or Act.AddInto or Act.MaxInto)
                Set(pointers[n] = il.DeclareLocal(typeof(nint)), () => Element(IL.Ldarg_1, code[n].Slot * IntPtr.Size, IL.Ldind_I));
        }
    }

    private LocalBuilder[] Vectors(int count) => [.. Enumerable.Range(0, count).Select(_ => il.DeclareLocal(vector))];

    private void Emit(int n)
    {
        var instruction = code[n];
        switch (instruction.Act)
        {
            case Act.Load:
                Set(values[n][current], () => Load(() => Address(n)));
                break;
            case Act.Compute:
                Set(values[n][current], () => Call(instruction.Code.ToString(), instruction.Reads));
                break;
            case Act.Total:
                EmitTotal(n);
                break;
            case Act.Store:
                Store(() => Address(n), () => Push(instruction.A));
                break;
            case Act.AddInto or Act.MaxInto:
                Address(n);
                Load(() => Address(n));
                Call(instruction.Act == Act.AddInto ? nameof(WideVectors.Add) : nameof(WideVectors.Max), instruction.A);
                il.Emit(IL.Stobj, vector);
                break;
        }
    }

    private void EmitTotal(int n)
    {
        void Added(Action sum)
        {
            Array.ForEach(code[n].Reads, Push);
            sum();
            Call(code[n].B < 0 ? nameof(WideVectors.Add) : nameof(WideVectors.MultiplyAdd));
        }
        void Cell()
        {
            il.Emit(IL.Ldloc, currentLanes);
            Plus(code[n].Slot * LogicalLanes.Bytes + current * vectorBytes);
        }
        if (!sums.TryGetValue(n, out var ring))
        {
            Store(Cell, () => Added(() => Load(Cell)));
            return;
        }

        // The new sum goes to the back of the ring, which has turned whole after each eight elements.
        Added(() => il.Emit(IL.Ldloc, ring[0]));
        for (var i = 1; i < ring.Length; i++)
            Set(ring[i - 1], () => il.Emit(IL.Ldloc, ring[i]));
        il.Emit(IL.Stloc, ring[^1]);
    }

    // A scalar is broadcast from memory at each use, which costs no register.
    private void Push(int value)
    {
        if (code[value].Act == Act.Broadcast)
        {
            Element(IL.Ldarg_2, code[value].Slot * sizeof(double), IL.Ldind_R8);
            Call(nameof(WideVectors.Repeat));
            return;
        }
        il.Emit(IL.Ldloc, values[value][current]);
    }

    private void Call(string name, params int[] operands)
    {
        Array.ForEach(operands, Push);

        // The compiler knows the vector type's own operators, and has nothing to inline.
        var own = name switch { "Add" => "op_Addition", "Subtract" => "op_Subtraction", "Multiply" => "op_Multiply", _ => null };
        il.Emit(IL.Call, own is null ? operations.GetMethod(name)! : vector.GetMethod(own, [vector, vector])!);
    }

    private void Set(LocalBuilder local, Action value)
    {
        value();
        il.Emit(IL.Stloc, local);
    }

    private void Load(Action address)
    {
        address();
        il.Emit(IL.Ldobj, vector);
    }

    private void Store(Action address, Action value)
    {
        address();
        value();
        il.Emit(IL.Stobj, vector);
    }

    private void Address(int n)
    {
        il.Emit(IL.Ldloc, pointers[n]);
        il.Emit(IL.Ldloc, offset);
        il.Emit(IL.Add);
        Plus(current * vectorBytes);
    }

    private void LanesOf(int total, int vectorNumber)
    {
        il.Emit(IL.Ldarg_S, (byte)4);
        Plus(code[total].Slot * LogicalLanes.Bytes + vectorNumber * vectorBytes);
    }

    // lanes + offset mod 64
    private void CurrentLanes()
    {
        il.Emit(IL.Ldarg_S, (byte)4);
        il.Emit(IL.Ldloc, offset);
        il.Emit(IL.Ldc_I4, LogicalLanes.Bytes - 1);
        il.Emit(IL.Conv_I);
        il.Emit(IL.And);
        il.Emit(IL.Add);
    }

    private void Plus(int bytes)
    {
        il.Emit(IL.Ldc_I4, bytes);
        il.Emit(IL.Add);
    }

    private void Element(System.Reflection.Emit.OpCode argument, int byteOffset, System.Reflection.Emit.OpCode load)
    {
        il.Emit(argument);
        Plus(byteOffset);
        il.Emit(load);
    }
}
