namespace Modeling.Torch.Tests;

public class AgreementTests
{
    private static readonly TorchEngine Torch = new();

    [SeededProperty(Arbitrary = [typeof(RandomModel)], MaxTest = 60)]
    public void RandomExpressionsAgreeWithTheCpuEngine(RandomModel model) => Agreement.On(model, Torch);

    [SeededProperty(Arbitrary = [typeof(RandomModel)], MaxTest = 40)]
    public void RandomExpressionsAgreeInSmallChunks(RandomModel model) =>
        Agreement.On(model, new TorchEngine { ChunkSize = 1 + model.Seed % 7 * model.Rows });

    [Theory]
    [InlineData("sorted")]
    [InlineData("shuffled")]
    [InlineData("one long history")]
    [InlineData("some rows without a person")]
    public void PanelsAgreeInAnyOrder(string kind)
    {
        var data = Examples.Panel(403, kind switch
        {
            "sorted" => i => i / 4,
            "shuffled" => i => i * 37 % 101,
            "one long history" => i => i % 3 == 0 ? i / 6 : -1,
            _ => i => i % 11 == 0 || i > 350 ? double.NaN : i / 4,
        });
        var engine = new TorchEngine { ChunkSize = 2000 };

        Agreement.OnScalar(Examples.Total(Examples.RandomEffects(data)), engine);
        Agreement.OnScalar(Examples.Total(Examples.LongLogit(data)), engine);
        Agreement.OnVector(Examples.LongLogit(data), engine);
    }
}
