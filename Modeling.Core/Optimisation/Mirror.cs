namespace Modeling;

/// <summary>
/// Some parameters have no sign of their own: a standard deviation that enters squared, or both parts of a ratio.
/// Of two such images of one optimum, the user expects the one with the signs of the start.
/// </summary>
internal static class Mirror
{
    /// <summary>A sign is worth restoring if setting the parameter to zero would cost this many times the objective's noise.</summary>
    private const double Material = 1e6;

    /// <summary>The end point with the signs of the start restored; null unless that differs and is exactly as good.</summary>
    public static LocalModel? Image(Search search, LocalModel model)
    {
        var (space, end) = (search.Space, search.Latest);
        bool HasFlipped(int i) => search.Start.Point[i] * end.Point[i] < 0 && space.IsUnbounded(i);
        bool Matters(int i) => Math.Pow(model.Scale[i] * end.Point[i], 2) > Material * model.Noise;
        double[] image = [.. end.Point.Select((x, i) => HasFlipped(i) && Matters(i) ? -x : x)];
        if (image.AsSpan().SequenceEqual(end.Point))
            return null;
        return Math.Abs(space.Value(image) - end.Value) <= model.Noise ? model.MovedTo(image) : null;
    }
}
