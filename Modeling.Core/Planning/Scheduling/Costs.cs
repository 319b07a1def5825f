namespace Modeling;

/// <summary>What work and memory cost, in the time of one addition on one element. Only the rough ratios matter.</summary>
internal static class Costs
{
    /// <summary>Starting on any node, whatever its size.</summary>
    private const double Dispatch = 100;

    /// <summary>Exp, Log and Pow are polynomials of about this many steps.</summary>
    private const double Transcendental = 16;

    /// <summary>An element that an index moves goes on its own, and not in a vector.</summary>
    private const double Indexed = 4;

    /// <summary>Writing an element and reading it back, through the cache and through main memory.</summary>
    private const double NearTrip = 2, FarTrip = 16;

    /// <summary>The numbers that a core's own caches hold.</summary>
    private const double Cached = 1 << 17;

    /// <summary>Nobody minds this many numbers beside the data, however few those are.</summary>
    private const double Trifling = 1 << 20;

    /// <summary>Computing a node from its operands.</summary>
    public static double Of(Node node) => Dispatch + node switch
    {
        Contraction => node.Shape.Volume() * node.Couples.Volume(),
        _ when Layouts.IsView(node) => 0,
        Gather or Reduce { By: not [] } => Indexed * Layouts.Space(node).Volume(),
        Elementwise { IsCostly: true } => Transcendental * node.Shape.Volume(),
        _ => Layouts.Space(node).Volume(),
    };

    /// <summary>
    /// Storing a result in place of computing it again. Beside the trip, memory itself has a price, which grows with the result's size
    /// against that of the data. So rows x draws is stored only to save hundreds of operations on each element.
    /// </summary>
    /// <param name="volume">The number of its elements.</param>
    /// <param name="dataVolume">The number of elements in all the data that the plan reads.</param>
    public static double OfStoring(double volume, double dataVolume)
    {
        var trip = double.Lerp(NearTrip, FarTrip, Math.Min(1, volume / Cached));
        var rent = FarTrip * volume / (dataVolume + Trifling);
        return Dispatch + volume * (trip + rent);
    }
}
