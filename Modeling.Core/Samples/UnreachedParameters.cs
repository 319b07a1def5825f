namespace Modeling;

/// <summary>Finds the elements of parameters that no row of a sample reaches, such as the effect of a level with no row left.</summary>
internal static class UnreachedParameters
{
    /// <summary>Their names.</summary>
    /// <param name="terms">The model's terms, which are masked outside the sample.</param>
    /// <param name="space">The parameters, of which the free elements are judged.</param>
    /// <param name="partition">Set when other processes have further rows.</param>
    public static HashSet<string> Of(Node[] terms, ParameterSpace space, IPartition? partition)
    {
        var (parts, inputs) = (space.Coordinates.Parts, space.Coordinates.Nodes);
        var read = new Masked?[inputs.Length];
        foreach (var term in terms.Where(term => !term.IsDataOnly))
            read = [.. read.Zip(Reverse.Reach(term, Masked.One, inputs), (sum, part) => part is null ? sum : sum + part)];

        // Most models read every parameter on every row, and then nothing needs computing.
        var counts = new double[space.Count];
        int[] inDoubt = [.. Enumerable.Range(0, parts.Length).Where(at => read[at] is { Conditions: not [] })];
        Node[] conditions = [.. inDoubt.Select(at => Elementwise.Broadcast(read[at]!.Live, inputs[at].Shape))];
        var live = conditions.Length == 0 ? [] : DataValues.OwnValues(conditions);
        for (var at = 0; at < parts.Length; at++)
        {
            var flags = Array.BinarySearch(inDoubt, at) is >= 0 and var doubtful ? live[doubtful] : null;
            var positions = read[at] is null ? [] : parts[at].Positions.Values;
            for (var element = 0; element < positions.Length; element++)
            {
                if (positions[element] >= 0 && flags?[element] is not 0)
                    counts[positions[element]]++;
            }
        }
        counts = partition.Summed(counts);
        return [.. space.Free.Where((_, at) => counts[at] == 0).Select(element => element.Name)];
    }
}
