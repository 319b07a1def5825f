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
    [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicMethods)]
    private readonly Type operations = WideVectors.IsSupported ? typeof(WideVectors) : typeof(NarrowVectors);
    [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicMethods)]
    private readonly Type vector = WideVectors.IsSupported ? typeof(Vector512<double>) : typeof(Vector<double>);
    private readonly int width = WideVectors.IsSupported ? Vector512<double>.Count : Vector<double>.Count;

    private readonly Instruction[] code;
    private readonly ILGenerator il;
    private readonly LocalBuilder offset;
    private readonly Dictionary<int, LocalBuilder> values = [];
    private readonly Dictionary<int, LocalBuilder> pointers = [];

    private Emitter(Instruction[] code, ILGenerator il) => (this.code, this.il, offset) = (code, il, il.DeclareLocal(typeof(nint)));

    public static VectorLoop Compile(Instruction[] code)
    {
        // The unused first argument lets the delegate be closed, which makes calls to it direct.
        var method =
            new DynamicMethod("Kernel", null, [typeof(object), typeof(double**), typeof(double*), typeof(int)], typeof(Emitter).Module);
        new Emitter(code, method.GetILGenerator()).EmitLoop();
        return method.CreateDelegate<VectorLoop>(null);
    }

    // The body runs over the whole vectors, and then once more if a part remains. Totals are flushed after each, the last time masked.
    private void EmitLoop()
    {
        var (end, live) = (il.DeclareLocal(typeof(nint)), il.DeclareLocal(typeof(int)));
        var (round, body, rest, done) = (il.DefineLabel(), il.DefineLabel(), il.DefineLabel(), il.DefineLabel());
        int[] totals = [.. Enumerable.Range(0, code.Length).Where(n => code[n].Act == Act.Total)];
        var (registers, count) = Registers.Assign(code, instruction => instruction.Act is Act.Compute or Act.Load);
        LocalBuilder[] locals = [.. Enumerable.Range(0, count).Select(_ => il.DeclareLocal(vector))];
        for (var n = 0; n < code.Length; n++)
        {
            if (code[n].Act is Act.Compute or Act.Load or Act.Total)
                values[n] = code[n].Act == Act.Total ? il.DeclareLocal(vector) : locals[registers[n]];
            if (code[n].Act is not (Act.Compute or Act.Broadcast))
                Set(pointers[n] = il.DeclareLocal(typeof(nint)), () => Element(IL.Ldarg_1, code[n].Slot * IntPtr.Size, IL.Ldind_I));
        }

        Set(end, () => Length(-width, sizeof(double)));
        Set(live, () => il.Emit(IL.Ldc_I4, width));
        il.Emit(IL.Ldloc, end);
        il.Emit(IL.Brfalse, rest);

        il.MarkLabel(round);
        foreach (var n in totals)
        {
            il.Emit(IL.Ldloca, values[n]);
            il.Emit(IL.Initobj, vector);
        }
        il.MarkLabel(body);
        for (var n = 0; n < code.Length; n++)
            Emit(n);
        Set(offset, () => Plus(offset, width * sizeof(double)));
        il.Emit(IL.Ldloc, offset);
        il.Emit(IL.Ldloc, end);
        il.Emit(IL.Blt, body);
        foreach (var n in totals)
            Flush(n, live);

        il.MarkLabel(rest);
        il.Emit(IL.Ldloc, offset);
        Length(-1, sizeof(double));
        il.Emit(IL.Bge, done);
        Set(live, () => Length(width - 1, 1));
        il.Emit(IL.Br, round);
        il.MarkLabel(done);
        il.Emit(IL.Ret);
    }

    private void Emit(int n)
    {
        var instruction = code[n];
        switch (instruction.Act)
        {
            case Act.Load:
                Set(values[n], () => Read(n));
                break;
            case Act.Compute:
                Set(values[n], () => Call(instruction.Code.ToString(), instruction.A, instruction.B, instruction.C));
                break;
            case Act.Total:
                Set(values[n], () => Call(nameof(WideVectors.Add), n, instruction.A));
                break;
            case Act.Store:
                Address(n);
                Push(instruction.A);
                il.Emit(IL.Stobj, vector);
                break;
            case Act.AddInto or Act.MaxInto:
                Address(n);
                Read(n);
                Call(instruction.Act == Act.AddInto ? nameof(WideVectors.Add) : nameof(WideVectors.Max), instruction.A);
                il.Emit(IL.Stobj, vector);
                break;
        }
    }

    private void Flush(int n, LocalBuilder live)
    {
        il.Emit(IL.Ldloc, pointers[n]);
        il.Emit(IL.Dup);
        il.Emit(IL.Ldind_R8);
        Push(n);
        il.Emit(IL.Ldloc, live);
        Call(nameof(WideVectors.First));
        Call(nameof(WideVectors.Sum));
        il.Emit(IL.Add);
        il.Emit(IL.Stind_R8);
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
        il.Emit(IL.Ldloc, values[value]);
    }

    private void Call(string name, params int[] operands)
    {
        foreach (var operand in operands.Where(operand => operand >= 0))
            Push(operand);

        // The compiler knows the vector type's own operators, and has nothing to inline.
        var own = name switch { "Add" => "op_Addition", "Subtract" => "op_Subtraction", "Multiply" => "op_Multiply", _ => null };
        il.Emit(IL.Call, own is null ? operations.GetMethod(name)! : vector.GetMethod(own, [vector, vector])!);
    }

    private void Set(LocalBuilder local, Action value)
    {
        value();
        il.Emit(IL.Stloc, local);
    }

    private void Address(int n)
    {
        il.Emit(IL.Ldloc, pointers[n]);
        il.Emit(IL.Ldloc, offset);
        il.Emit(IL.Add);
    }

    private void Read(int n)
    {
        Address(n);
        il.Emit(IL.Ldobj, vector);
    }

    private void Plus(LocalBuilder local, int amount)
    {
        il.Emit(IL.Ldloc, local);
        il.Emit(IL.Ldc_I4, amount);
        il.Emit(IL.Add);
    }

    private void Element(System.Reflection.Emit.OpCode argument, int byteOffset, System.Reflection.Emit.OpCode load)
    {
        il.Emit(argument);
        il.Emit(IL.Ldc_I4, byteOffset);
        il.Emit(IL.Add);
        il.Emit(load);
    }

    // (length & mask) * scale
    private void Length(int mask, int scale)
    {
        il.Emit(IL.Ldarg_3);
        il.Emit(IL.Ldc_I4, mask);
        il.Emit(IL.And);
        il.Emit(IL.Ldc_I4, scale);
        il.Emit(IL.Mul);
        il.Emit(IL.Conv_I);
    }
}
