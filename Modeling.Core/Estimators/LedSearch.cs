using System.Text.Json;
using System.Text.Json.Serialization;

namespace Modeling;

/// <summary>
/// A search over all the parts of the rows. Processors round differently, so optimisers of their own would drift apart, and add up
/// shares from different points. Only the first part searches. It names each evaluation, and the others add their shares to it.
/// </summary>
/// <remarks>An objective on parts is never thinned, so no expansion is carried to another point.</remarks>
internal sealed partial class LedSearch : Objective
{
    private readonly IPartition partition;
    private readonly ModelObjective objective;
    private readonly OptimiserOptions options;

    /// <summary>Cancelled once any part has said that it is.</summary>
    private readonly CancellationTokenSource agreed;

    private LedSearch(IPartition partition, ModelObjective objective, OptimiserOptions options, CancellationTokenSource agreed) =>
        (this.partition, this.objective, this.options, this.agreed) = (partition, objective, options, agreed);

    public override bool IsSumOfSquares => objective.IsSumOfSquares;

    public override IReadOnlyList<int> LinearCoordinates => objective.LinearCoordinates;

    public override double? Observations => objective.Observations;

    /// <summary>Gives every part the same minimum, bit for bit. Each sees every iteration, and any may cancel.</summary>
    public static Minimum Run(
        IPartition partition, ModelObjective objective, OptimiserOptions options, Func<Objective, OptimiserOptions, Minimum> search)
    {
        using var agreed = CancellationTokenSource.CreateLinkedTokenSource(options.Cancellation);
        var shared = new LedSearch(partition, objective, options, agreed) { OrderAtEnd = objective.OrderAtEnd };
        return partition.Together(() => partition.Rank == 0 ? shared.Lead(search) : shared.Follow());
    }

    public override double Value(double[] point)
    {
        Tell(new(Point: point));
        return objective.Value(point);
    }

    public override Expansion Expand(double[] point, Order order)
    {
        var request = new Request(Point: [.. point], Order: order);
        Tell(request);
        var expansion = objective.Expand(point, order);
        return expansion.Pull is null ? expansion : expansion with { Pull = other => Pull(Tell(request with { Other = other })) };
    }

    private Minimum Lead(Func<Objective, OptimiserOptions, Minimum> search)
    {
        void Report(Iteration iteration)
        {
            Tell(new(Iteration: iteration));
            options.OnIteration?.Invoke(iteration);
        }

        var minimum = search(this, options with { Cancellation = agreed.Token, OnIteration = Report });
        Tell(new(End: minimum));
        return minimum;
    }

    private Minimum Follow()
    {
        while (true)
        {
            var heard = partition.Gather(options.Cancellation.IsCancellationRequested ? "cancel"u8 : ""u8);
            var request = JsonSerializer.Deserialize(heard[0], Messages.Default.Request)!;
            switch (request)
            {
                case { End: { } minimum }:
                    return minimum;
                case { Iteration: { } iteration }:
                    options.OnIteration?.Invoke(iteration);
                    break;
                case { Other: not null }:
                    _ = Pull(request);
                    break;
                case { Order: { } order }:
                    _ = objective.Expand(request.Point!, order);
                    break;
                default:
                    _ = objective.Value(request.Point!);
                    break;
            }
        }
    }

    /// <summary>The other parts answer only if they are cancelled.</summary>
    private Request Tell(Request request)
    {
        ReadOnlySpan<byte> message = JsonSerializer.SerializeToUtf8Bytes(request, Messages.Default.Request);
        if (partition.Gather(message).Skip(1).Any(answer => answer.Length > 0))
            agreed.Cancel();
        return request;
    }

    /// <summary>The objective remembers its last expansion, which is as a rule the one that is wanted here.</summary>
    private double[] Pull(Request request) => objective.Expand(request.Point!, request.Order!.Value).Pull!(request.Other!);

    /// <summary>What the first part does next.</summary>
    /// <param name="Point">Where it evaluates the objective.</param>
    /// <param name="Order">How far it expands the objective there; null for the value alone.</param>
    /// <param name="Other">The argument of that expansion's <see cref="Expansion.Pull"/>, if it wants that.</param>
    /// <param name="Iteration">An iteration that it reports.</param>
    /// <param name="End">Where the search has ended.</param>
    private sealed record Request(
        double[]? Point = null, Order? Order = null, double[]? Other = null, Iteration? Iteration = null, Minimum? End = null);

    [JsonSerializable(typeof(Request))]
    [JsonSourceGenerationOptions(NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals)]
    private sealed partial class Messages : JsonSerializerContext;
}
