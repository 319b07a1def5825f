using Modeling.Models;
using static Modeling.Functions;

namespace Modeling.Benchmarks;

/// <summary>Whole fits with errors. Each run builds, differentiates and compiles its model anew.</summary>
internal static class Fits
{
    private const int SmallRows = 500;

    public static Func<double[]> Probit(Setting setting) => Probit(Samples.Probit(Samples.Rows * setting.Scale), setting);

    public static Func<double[]> Wage(Setting setting) => Wage(Samples.Wage(Samples.Rows * setting.Scale), setting);

    public static Func<double[]> WideLogit(Setting setting) =>
        Binary(Samples.WideLogit(Samples.WideRows * setting.Scale), LogLogistic, setting);

    public static Func<double[]> WiderLogit(Setting setting) =>
        Binary(Samples.WideLogit(Samples.WideRows * setting.Scale, regressors: 399), LogLogistic, setting);

    public static Func<double[]> Multinomial(Setting setting) =>
        Multinomial(Samples.Multinomial(Samples.WideRows * setting.Scale), setting);

    public static Func<double[]> SmallProbit(Setting setting) => Probit(Samples.Probit(SmallRows, regressors: 1), setting);

    public static Func<double[]> SmallWage(Setting setting) => Wage(Samples.Wage(SmallRows), setting);

    public static Func<double[]> RealSkills(Setting setting) =>
        Skills(Dataset.Load(setting.Reference("skills", "cells_two_equation.csv")), setting);

    public static Func<double[]> RealSkillsInThree(Setting setting) =>
        Skills(Dataset.Load(setting.Reference("skills", "cells.csv")), setting);

    public static Func<double[]> SimulatedSkills(Setting setting) =>
        Skills(SkillsModel.Simulate(new() { Jobs = 62 * setting.Scale }), setting);

    public static Fit Reliable(Fit fit) => fit.IsReliable ? fit : throw new InvalidOperationException(fit.ToString());

    private static Func<double[]> Skills(Dataset data, Setting setting) => () =>
    {
        var fit = Reliable(new SkillsModel(data).Fit(new() { Engine = setting.Engine }));
        return [fit.Observations * fit.Objective, fit["theta[skill=1]"].StandardError];
    };

    private static Func<double[]> Probit(Dataset data, Setting setting) => Binary(data, Normal.LogCdf, setting);

    private static Func<double[]> Binary(Dataset data, Func<Tensor, Tensor> logCdf, Setting setting) => () =>
    {
        var x = data.Columns([.. data.ColumnNames.Skip(1)]).WithConstant();
        var index = Dot(x, new Parameter("beta", x.Axis));
        var fit = Reliable(MaximumLikelihood.Fit(logCdf(Where(data["d"] > 0, index, -index)), new() { Engine = setting.Engine }));
        return [fit.Estimates[0].StandardError, fit.Estimates[1].StandardError];
    };

    private static Func<double[]> Multinomial(Dataset data, Setting setting) => () =>
    {
        var (x, choice) = (data.Columns([.. data.ColumnNames.Skip(1)]).WithConstant(), data.Factor("choice"));
        var utility = Dot(x, new Parameter("beta", [choice.Axis, x.Axis]).WithFixed(0, "choice=1"));
        var fit = Reliable(MaximumLikelihood.Fit(utility[choice] - LogSumExp(utility, choice.Axis), new() { Engine = setting.Engine }));
        return [fit.LogLikelihood!.Value, fit.Estimates[0].StandardError];
    };

    private static Func<double[]> Wage(Dataset data, Setting setting) => () =>
    {
        Parameter hours = new("theta_hours", start: 0.01), education = new("theta_education", start: 0.01);
        var residual = data["wage"] - Exp(hours * data["hours"] + education * data["education"]);
        var fit = Reliable(Gmm.Fit(residual, data.Columns("family_size", "income", "education"), new() { Engine = setting.Engine }));
        return [fit.Estimates[0].Value, fit.Estimates[1].Value];
    };
}
