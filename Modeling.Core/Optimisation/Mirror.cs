namespace Modeling;

/// <summary>
/// Some parameters have no sign of their own: a standard deviation that enters squared, or both parts of a ratio.
/// Of two such images of one optimum, the user expects the one with the signs of the start.
/// </summary>
internal static class Mirror
{
    /// <summary>The end point with the signs of the start restored; null unless that differs and is exactly as good.</summary>
    public static LocalModel? Image(Search search, LocalModel model)
    {
        var (space, start, (_, end, value)) = (search.Space, search.Path[0].Point, search.Latest);
        double[] image = [.. end];
        for (var i = 0; i < image.Length; i++)
            if (start[i] * end[i] < 0 && space.IsUnbounded(i) && Math.Pow(model.Scale[i] * end[i], 2) > 1e6 * model.Noise)
                image[i] = -end[i];
        return !image.AsSpan().SequenceEqual(end) && Math.Abs(space.Value(image) - value) <= model.Noise
            ? LocalModel.At(space, image, model.Order, model)
            : null;
    }
}
