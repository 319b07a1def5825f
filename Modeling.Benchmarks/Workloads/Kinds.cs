using static Modeling.Functions;

namespace Modeling.Benchmarks;

/// <summary>Whole fits of models that are large in another way than by their rows.</summary>
internal static class Kinds
{
    public static Func<double[]> Instruments(Setting setting)
    {
        var data = Samples.Instruments(Samples.WideRows * setting.Scale);
        return () =>
        {
            var x = Starting(data, 'x');
            var residual = data["y"] - Dot(x, new Parameter("beta", x.Axis));
            return Figures(Gmm.Fit(residual, Starting(data, 'z'), new() { Engine = setting.Engine }));
        };
    }

    public static Func<double[]> Equations(Setting setting)
    {
        var data = Samples.Equations(Samples.WideRows * setting.Scale);
        return () =>
        {
            var (x, z) = (data.Columns("z1", "z2", "z3", "z4", "z5").WithConstant(), Starting(data, 'z'));
            Equation Of(string y) => new(y, data[y] - Dot(x, new Parameter($"beta_{y}", x.Axis)), z);
            return Figures(Gmm.Fit([.. data.ColumnNames.Where(name => name[0] == 'y').Select(Of)], new() { Engine = setting.Engine }));
        };
    }

    public static Func<double[]> Alternatives(Setting setting)
    {
        var data = Samples.Alternatives(Samples.ChoiceSets * setting.Scale);
        return () =>
        {
            var (set, alternative) = (data.Factor("set"), data.Factor("alternative"));
            var x = data.Columns([.. data.ColumnNames.Where(name => name[0] == 'x')]);
            var beta = new Parameter("beta", x.Axis);
            var utility = Dot(x, beta) + new Parameter("constant", alternative.Axis).WithFixed(0, "alternative=1")[alternative];
            var terms = Sum(utility * data["chosen"], by: set) - LogSumExp(utility, by: set);
            return Figures(MaximumLikelihood.Fit(terms, new() { Engine = setting.Engine }));
        };
    }

    private static Tensor Starting(Dataset data, char letter) =>
        data.Columns([.. data.ColumnNames.Where(name => name[0] == letter)]).WithConstant();

    private static double[] Figures(Fit fit) => [Fits.Reliable(fit).Estimates[1].Value, fit.Estimates[1].StandardError];
}
