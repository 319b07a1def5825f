namespace Modeling;

public static partial class Gmm
{
    /// <summary>
    /// Estimates a panel model in first differences, as Arellano and Bond (1991) do, or in differences and levels together, as
    /// Blundell and Bond (1998) do. By default the units are the observations, the first weight is <see cref="Weighting.Differences"/>,
    /// and two steps have Windmeijer's errors. The fit's tests are J, AR(1) and AR(2).
    /// </summary>
    /// <param name="residual">The residual in levels, which still holds each unit's effect.</param>
    /// <param name="time">The units and periods.</param>
    /// <param name="differences">The instruments for the residual's first difference, as from <see cref="Instruments.Lags"/>.</param>
    /// <param name="levels">The instruments for the residual itself, if any. They must be uncorrelated with the units' effects.</param>
    /// <param name="options">The method, and whatever should differ from those defaults.</param>
    public static Fit FitDynamicPanel(
        Tensor residual, Time time, Instruments differences, Instruments? levels = null, GmmOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(residual);
        ArgumentNullException.ThrowIfNull(time);
        ArgumentNullException.ThrowIfNull(differences);
        residual.Require(time.Over, $"A dynamic panel in '{time.Name}'");
        var units = time.Within ?? throw new ModelingException(
            $"A dynamic panel needs units. Give them to the time, as in data.Time(\"{time.Name}\", within: firm).");
        if (units.Axis.Partition is null)
            time.Over.Partition.Forbid(WholeAxisNeed.Lag);

        if (residual.Holds.HasFlag(Holds.Effects))
        {
            throw new ModelingException(
                "A dynamic panel takes no FixedEffects. Differences remove the units' effects; write any others as an indexed parameter.");
        }

        var change = residual - new Lag(residual, time, by: 1);
        Equation[] equations = levels is null
            ? [new("", change, differences)]
            : [new("differences", change, differences), new("levels", residual, levels) { IsInLevels = true }];
        options ??= new();
        var isTwoStep = options is { Method: GmmMethod.TwoStep, After: null };
        var fit = Fit(equations, options with
        {
            Unit = options.Unit ?? units,
            Weighting = options.ChosenWeighting ?? Weighting.Differences(time),
            Errors = options.ChosenErrors ?? (isTwoStep ? GmmErrors.Windmeijer : GmmErrors.Sandwich),
        });
        return fit is { Converged: true, Origin: Recipe { Steps: [_, ..] } }
            ? SerialCorrelation.Tests(fit, time, 1, 2).Aggregate(fit, (tested, test) => tested.WithTest(test))
            : fit;
    }
}
