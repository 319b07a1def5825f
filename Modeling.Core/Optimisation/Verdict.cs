namespace Modeling;

/// <summary>Any stopping rule can fire on the way to a limit, in noise, on a spike or against a wall. Each of those overrules it.</summary>
internal sealed class Verdict
{
    private readonly Search _search;
    private readonly Ending _ending;
    private readonly double[]? _failedTrial;
    private readonly int[] _sharpening;
    private readonly int[] _lostInNoise;

    /// <summary>This comes before any probe, whose far points may fail where the search's own did not.</summary>
    public Verdict(Search search, Ending ending)
    {
        (_search, _ending, _failedTrial) = (search, ending, search.RecentFailure);
        var noise = new NoiseProbe(search, ending.Model);
        _sharpening = ending.Model.IsUnresolved ? noise.Sharpening() : [];
        _lostInNoise = _sharpening.Length == 0 ? noise.Lost() : [];
    }

    /// <summary>True when rounding, and not the objective, decided where the search ended.</summary>
    public bool IsInRounding => _lostInNoise.Length > 0 || _ending.Model.IsUnresolved;

    /// <summary>The ending as it should be reported, given the coordinates that a probe has seen running off.</summary>
    public Ending Given(int[] runningOff)
    {
        if (_sharpening.Length > 0)
            return _ending.Running(_sharpening) with { IsSpike = true };

        if (runningOff.Length == 0)
            runningOff = _ending.IsConvergence ? Drift.InConverged(_search, _ending) : Drift.InUnfinished(_search);
        runningOff = [.. runningOff.Union(_lostInNoise)];
        if (runningOff.Length > 0)
            return _ending.Running(Drift.WithoutSettled(_search, _ending.Model, runningOff));

        if (Wall.Against(_search, _ending, _failedTrial) is { } wall)
        {
            var atBrink = wall.Touching.Length == 0 ? ShortOfWall() : [];
            return atBrink.Length > 0 ? _ending.Running(atBrink) : _ending.Unconverged() with { RunningOff = wall.Limited, Wall = wall };
        }
        if (new Plateau(_search).Reached(_ending) is { Length: > 0 } reached)
            return _ending.Running(reached);
        if (_ending.Model.IsUnresolved)
            return _ending.Unconverged() with { IsSpike = _ending.Model.Value < 0 };
        return _ending;
    }

    /// <summary>The coordinates that have all but reached a limit, where only a longer trial step met the wall.</summary>
    private int[] ShortOfWall() =>
        new NoiseProbe(_search, _ending.Model).AtBrink() is [_, ..] atBrink ? atBrink : new Plateau(_search).Reached(_ending);
}
