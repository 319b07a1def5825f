// A panel mixed logit by simulated maximum likelihood, on choices that it simulates. Usage: mixed-logit.cs [DEVICE] [PERSONS] [DRAWS]
// For a GPU, write libtorch-cuda-12.8- for libtorch-cpu- below, and pass cuda.
#:project ../Modeling.Torch/Modeling.Torch.csproj
#:package libtorch-cpu-$(NETCoreSdkPortableRuntimeIdentifier)
#:property CreateHardLinksForCopyLocalIfPossible=true
using Modeling;
using static Modeling.Functions;

const int ChoicesPerPerson = 8;
try
{
    var engine = new TorchEngine(args.ElementAtOrDefault(0) ?? "cpu");
    var (persons, drawCount) = (Count(1, otherwise: 500), Count(2, otherwise: 100));

    var data = Dataset.From(("person", [.. Enumerable.Range(0, persons * ChoicesPerPerson).Select(row => (double)(row / ChoicesPerPerson))]));
    var person = data.Factor("person");
    var mode = new Axis("mode", "car", "bus", "train", "bicycle");
    var attribute = new Axis("attribute", "cost", "time", "comfort");
    var random = new Random(1);
    Tensor Uniform(params Axis[] axes) =>
        Tensor.From([.. Enumerable.Range(0, axes.Aggregate(1, (n, axis) => n * axis.Length)).Select(_ => random.NextDouble())], axes);

    // Each person has fixed tastes, and picks the mode with the highest utility after a Gumbel shock.
    var x = 4 * Uniform(data.Rows, mode, attribute);
    var trueTaste = Stack(attribute, -1, -0.5, 0.8) + Stack(attribute, 0.5, 0.4, 0.6) * Normal.Quantile(Uniform(person.Axis, attribute));
    var trueUtility = Dot(x, trueTaste[person]) - Log(-Log(Uniform(data.Rows, mode)));
    var chosen = trueUtility == Max(trueUtility, mode);

    var mean = new Parameter("mean", attribute);
    var spread = new Parameter("spread", attribute, start: 0.3, Constraint.Positive);
    var draws = Draws.Halton(drawCount, per: person.Axis, dimensions: attribute);

    var taste = mean + spread * draws.Normal;                                        // person × attribute × draw
    var utility = Dot(x, taste[person]);                                             // row × mode × draw
    var choice = Dot(chosen, utility) - LogSumExp(utility, mode);                    // row × draw
    var history = LogSumExp(Sum(choice, by: person), draws.Axis) - Log(drawCount);   // person

    Console.WriteLine($"On {engine.Device}. The true means are -1, -0.5 and 0.8, and the true spreads 0.5, 0.4 and 0.6.");
    Console.WriteLine(MaximumLikelihood.Fit(history, new() { Engine = engine }));
    return 0;
}
catch (ModelingException problem)
{
    Console.Error.WriteLine(problem.Message);
    return 2;
}

int Count(int position, int otherwise) => position >= args.Length ? otherwise
    : int.TryParse(args[position], out var count) && count > 0 ? count
    : throw new ModelingException($"'{args[position]}' is not a count. Usage: mixed-logit.cs [DEVICE] [PERSONS] [DRAWS]");
