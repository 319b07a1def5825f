using Modeling;

// The application that LoadingTests starts: it tries the Torch engine twice, then the CPU engine.
foreach (var engine in new Func<Engine>[] { () => new TorchEngine(args[0]), () => new TorchEngine(args[0]), () => Engine.Default })
{
    try
    {
        using var f = Compile.Scalar(Square(new Parameter("a")), engine());
        Console.WriteLine(f.Value([3]));
    }
    catch (ModelingException problem)
    {
        Console.WriteLine(problem.Message);
    }
}
