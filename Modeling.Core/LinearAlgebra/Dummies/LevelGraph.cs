namespace Modeling;

/// <summary>
/// The graph whose nodes are the levels of two groupings, those of the first and then those of the second, and whose edges are rows.
/// </summary>
internal sealed class LevelGraph(Grouping first, Grouping second)
{
    private int NodeCount => first.Count + second.Count;

    /// <summary>For each node, the lowest node that rows connect it with. The dummies are collinear once in each such set.</summary>
    public int[] ConnectedSets()
    {
        int[] parents = [.. Enumerable.Range(0, NodeCount)];
        var (left, right) = (first.Levels, second.Levels);
        for (var row = 0; row < left.Length; row++)
        {
            if (left[row] < 0)
                continue;
            var (one, other) = (RootOf(left[row], parents), RootOf(first.Count + right[row], parents));
            parents[Math.Max(one, other)] = Math.Min(one, other);
        }
        for (var node = 0; node < parents.Length; node++)
            parents[node] = parents[parents[node]];
        return parents;
    }

    /// <summary>
    /// The rows on which a sum of the two effects a + b can go to infinity, while it moves no other row in a way that is barred.
    /// A row that may not fall says a ≥ -b of such a move, and one that may not rise says a ≤ -b. Around a cycle of these all are
    /// equalities, so just the rows between different strongly connected sets can move.
    /// </summary>
    /// <param name="mayRise">For each row.</param>
    /// <param name="mayFall">For each row.</param>
    public IEnumerable<int> Separable(bool[] mayRise, bool[] mayFall)
    {
        var (tails, heads) = (new List<int>(), new List<int>());
        int[] rows = [.. Enumerable.Range(0, first.Levels.Length).Where(row => first.Levels[row] >= 0 && !(mayRise[row] && mayFall[row]))];
        foreach (var row in rows)
        {
            var (one, other) = (first.Levels[row], first.Count + second.Levels[row]);
            if (!mayFall[row])
                AddEdge(one, other);
            if (!mayRise[row])
                AddEdge(other, one);
        }
        var sets = StronglyConnectedSets([.. tails], [.. heads]);
        return rows.Where(row => sets[first.Levels[row]] != sets[first.Count + second.Levels[row]]);

        void AddEdge(int tail, int head)
        {
            tails.Add(tail);
            heads.Add(head);
        }
    }

    private static int RootOf(int node, int[] parents)
    {
        while (parents[node] != node)
            node = parents[node] = parents[parents[node]];
        return node;
    }

    /// <summary>Kosaraju's method: a search against the edges, from the nodes that one along them finished last, stays in a set.</summary>
    private int[] StronglyConnectedSets(int[] tails, int[] heads)
    {
        var finished = Search(Enumerable.Range(0, NodeCount), tails, heads).Finished;
        return Search(Enumerable.Reverse(finished), heads, tails).Origins;
    }

    /// <summary>Searches depth first from each start in turn. Gives the start that reached each node, and the finishing order.</summary>
    private (int[] Origins, List<int> Finished) Search(IEnumerable<int> starts, int[] tails, int[] heads)
    {
        var (edges, bounds) = new Grouping(tails, NodeCount).Sorted();
        var (next, origins, finished, path) = (bounds[..^1], new int[NodeCount], new List<int>(NodeCount), new Stack<int>());
        Array.Fill(origins, -1);
        foreach (var start in starts.Where(start => origins[start] < 0))
        {
            origins[start] = start;
            path.Push(start);
            while (path.TryPeek(out var node))
            {
                if (next[node] == bounds[node + 1])
                {
                    finished.Add(path.Pop());
                }
                else if (heads[edges[next[node]++]] is var head && origins[head] < 0)
                {
                    origins[head] = start;
                    path.Push(head);
                }
            }
        }
        return (origins, finished);
    }
}
