namespace Modeling.Tests.Laws;

/// <summary>What one observation is. The names are those of the panel's columns that identify it.</summary>
internal static class Units
{
    public const string Row = "row", Person = "person", Town = "town";
}

/// <summary>
/// A small random panel in plain numbers: years within persons, persons within towns, and towns within regions. Job and batch cross
/// them. The outcome y and the covariate m have missing cells.
/// </summary>
internal sealed class Panel
{
    private const int Towns = 12;

    private readonly List<Dictionary<string, double>> rows;

    private Panel(IEnumerable<Dictionary<string, double>> rows) => this.rows = [.. rows];

    public double[] this[string column] => [.. rows.Select(row => row[column])];

    public static Panel Draw(Random random)
    {
        var rows = new List<Dictionary<string, double>>();
        var person = 0;
        for (var town = 0; town < Towns; town++)
        {
            var residents = random.Next(2, 4);
            for (var resident = 0; resident < residents; resident++)
            {
                var effect = 0.3 * random.Gaussian();
                var years = random.Next(3, 5);
                for (var year = 1; year <= years; year++)
                    rows.Add(DrawRow(random, rows.Count, town, person, year, effect));
                person++;
            }
        }

        var panel = new Panel(rows);
        panel.DrawWeights(random);
        panel.DrawGaps(random);
        return panel;
    }

    public Dataset ToDataset() => Dataset.From([.. rows[0].Keys.Select(name => (name, this[name]))]);

    public Panel Shuffled(Random random)
    {
        var shuffled = rows.ToArray();
        random.Shuffle(shuffled);
        return new(shuffled);
    }

    /// <summary>Repeats each observation as often as its frequency says. A copy of a person or a town is a new one.</summary>
    public Panel Repeated(string unit)
    {
        Dictionary<string, double> Copy(Dictionary<string, double> row, int number)
        {
            const int Offset = 1000;
            var copy = new Dictionary<string, double>(row);
            if (unit != Units.Row)
                copy[Units.Person] += Offset * number;
            if (unit == Units.Town)
                copy[Units.Town] += Offset * number;
            return copy;
        }

        return new(rows.SelectMany(row => Enumerable.Range(0, (int)row[$"{unit} frequency"]).Select(number => Copy(row, number))));
    }

    private static Dictionary<string, double> DrawRow(Random random, int row, int town, int person, int year, double effect)
    {
        var job = random.Next(3);
        var x = random.Gaussian();
        var z = random.Gaussian();
        var noise = 0.5 * random.Gaussian() * (1 + 0.3 * Math.Abs(x));
        var chance = 1 / (1 + Math.Exp(-0.8 - 0.4 * x));
        return new()
        {
            [Units.Row] = row,
            [Units.Person] = person,
            [Units.Town] = town,
            ["region"] = town / 2,
            ["year"] = year,
            ["job"] = job,
            ["batch"] = random.Next(15),
            ["x"] = x,
            ["z"] = z,
            ["v"] = random.Gaussian(),
            ["m"] = random.Gaussian(),
            ["y"] = 0.3 * job + 0.6 * x - 0.5 * z + effect + noise,
            ["d"] = random.Chance(chance) ? 1 : 0,
            ["keep"] = random.Chance(0.88) ? 1 : 0,
        };
    }

    /// <summary>Gives each row, person and town a sampling weight and a frequency, which is now and then zero.</summary>
    private void DrawWeights(Random random)
    {
        foreach (var unit in new[] { Units.Row, Units.Person, Units.Town })
        {
            foreach (var group in rows.GroupBy(row => row[unit]))
            {
                var weight = 0.5 + 1.5 * random.NextDouble();
                var frequency = random.Chance(0.05) ? 0 : random.Next(1, 4);
                foreach (var row in group)
                {
                    row[$"{unit} weight"] = weight;
                    row[$"{unit} frequency"] = frequency;
                }
            }
        }
    }

    /// <summary>Makes cells missing, and sometimes lets missing cells or the column keep empty a whole group.</summary>
    private void DrawGaps(Random random)
    {
        void Sometimes(double chance, string group, string column, double value)
        {
            if (!random.Chance(chance))
                return;
            var level = random.Pick(rows)[group];
            foreach (var row in rows.Where(row => row[group] == level))
                row[column] = value;
        }

        for (var cell = 0; cell < 4; cell++)
        {
            Sometimes(0.7, Units.Row, "y", double.NaN);
            Sometimes(0.7, Units.Row, "m", double.NaN);
        }

        Sometimes(0.4, Units.Person, "y", double.NaN);
        Sometimes(0.3, Units.Person, "m", double.NaN);
        Sometimes(0.4, Units.Person, "keep", 0);
        Sometimes(0.2, Units.Town, "keep", 0);
        Sometimes(0.15, "job", "keep", 0);
    }
}
