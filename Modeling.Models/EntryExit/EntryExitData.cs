using static Modeling.Functions;

namespace Modeling.Models;

/// <summary>One row for each firm's decision, from rows of decisions or from rows of markets with both firms in them.</summary>
internal sealed class EntryExitData
{
    /// <summary>Each decision's row in a dataset of markets; null if the rows were decisions already.</summary>
    private readonly Factor? origin;

    public EntryExitData(Dataset data)
    {
        if (data.Has("d") || !data.Has("active1"))
        {
            Array.ForEach(["a", "r", "d"], column => data.Binary(column));
            data.Checked("x", double.IsFinite, "finite");
            Decisions = data;
            return;
        }

        int[] twice = [.. Enumerable.Range(0, 2 * data.Rows.Length).Select(row => row / 2)];
        var both = data.Take(twice);
        origin = new(both.Rows, data.Rows, twice);
        var isFirst = Tensor.From([.. twice.Select((_, row) => 1.0 - row % 2)], both.Rows);
        Tensor Either(string first, string second) => Where(isFirst, data.Binary(first)[origin], data.Binary(second)[origin]);
        Decisions = both.With("x", data.Checked(data.Has("x") ? "x" : "pop", double.IsFinite, "finite")[origin])
            .With("a", Either("lactive1", "lactive2"))
            .With("r", Either("lactive2", "lactive1"))
            .With("d", Either("active1", "active2"));
    }

    /// <summary>The columns x, a, r and d.</summary>
    public Dataset Decisions { get; }

    public bool IsByMarket => origin is not null;

    /// <summary>The options, with conditions and weights on markets carried over to both firms.</summary>
    public T Carry<T>(T options)
        where T : FitOptions
    {
        Tensor? Carried(Tensor? x) => origin is not null && x is not null && x.Axes.Contains(origin.Axis) ? x[origin] : x;
        return (T)((FitOptions)options with
        {
            Rows = Carried(options.Rows),
            FrequencyWeights = Carried(options.FrequencyWeights),
            SamplingWeights = Carried(options.SamplingWeights),
        });
    }
}
