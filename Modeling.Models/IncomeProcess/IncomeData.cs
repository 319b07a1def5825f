using static Modeling.Functions;
using static Modeling.Models.CheckedColumns;

namespace Modeling.Models;

/// <summary>The moments to match, from a table of them or from a panel.</summary>
internal sealed class IncomeData
{
    private const int LastPeriod = 3000;

    /// <summary>A covariance from fewer persons is too noisy to pass without comment.</summary>
    private const int FewPersons = 20;

    private readonly IncomeProcessOptions options;
    private readonly List<string> leftOut = [];

    public IncomeData(Dataset data, IncomeProcessOptions options)
    {
        this.options = options;
        IsByAge = !data.Has("t") && data.Has("age");
        var t = Periods(data);
        if (FirstOf(data, "var_log_income", "cov_log_income") is { } moment)
            (T, S, Targets, Rows) = FromTable(data, moment, t);
        else if (FirstOf(data, "log_income", "income", "y") is { } income)
            (T, S, Targets, Rows) = FromPanel(data, income, t);
        else
            throw new ModelingException($"The income process needs a panel with log_income or income, or a table with var_log_income. {data}.");
    }

    /// <summary>The first period of each moment.</summary>
    public Tensor T { get; }

    /// <summary>The lead of each moment.</summary>
    public Tensor S { get; }

    public Targets Targets { get; }

    public bool IsByAge { get; }

    /// <summary>The rows to use. It is missing at those that a missing value rules out, so that the fit counts them.</summary>
    public Tensor Rows { get; }

    /// <summary>1 at the moments to match: all of a panel's, or the rows of a table.</summary>
    public Tensor IsMatched => PersonsPerMoment is null ? Rows : 1;

    /// <summary>The mean number of persons behind a moment; null for a table.</summary>
    public double? PersonsPerMoment { get; private set; }

    public string? Warning { get; private set; }

    public string LeftOut => string.Join("; ", leftOut);

    private static string? FirstOf(Dataset data, params string[] columns) => Array.Find(columns, data.Has);

    private static bool IsWhole(double value, int lowest) => double.IsInteger(value) && value >= lowest && value <= LastPeriod;

    /// <summary>t, which is 0 at ages that are not used.</summary>
    private Tensor Periods(Dataset data)
    {
        if (!IsByAge && !data.Has("t"))
            throw new ModelingException($"The income process needs a column t, counted from 1, or age. {data}.");
        if (!IsByAge)
            return data.Checked("t", t => IsWhole(t, 1), $"a whole period from 1, when the process starts, to {LastPeriod}");

        var (age, first, last) = (data.Checked("age", double.IsInteger, "a whole number"), options.FirstAge, options.LastAge);
        if (!IsWhole((double)last - first, 0))
            throw new ModelingException($"The first and last ages, {first} and {last}, must be in order and at most {LastPeriod} apart.");
        var inRange = age >= first & age <= last;
        if (Count(inRange) == 0)
            throw new ModelingException($"No row of {data.Name} has an age from {first} to {last}. Set the first and last ages.");
        Note(Count(!inRange), $"outside the ages {first} to {last}");
        return Where(inRange, age - first + 1, 0);
    }

    private (Tensor T, Tensor S, Targets Targets, Tensor Rows) FromTable(Dataset data, string column, Tensor t)
    {
        var s = data.Has("s") || column == "cov_log_income" ? data.Checked("s", lead => IsWhole(lead, 0), "a whole lead of 0 or more") : t - t;
        var values = data.Checked(column, double.IsFinite, "finite");
        data.With(column, Where(s == 0, values, 0)).Checked(column, variance => variance >= 0, "0 or more, being a variance");
        var wanted = t.ToArray().Zip(s.ToArray(), (period, lead) => double.IsNaN(period + lead) ? 1
            : period > 0 && options.Moments?.Includes((int)period, (int)lead) != false ? 1.0 : 0);
        var rows = Tensor.From([.. wanted], data.Rows);
        RequireMoments(Count(rows & !IsMissing(t + s + values)), data);
        var errors = data.Has("se") ? data.Checked("se", error => error > 0, "positive") : null;
        return (t, s, errors is null ? Targets.Of(values) : Targets.Of(values, Square(errors)), rows);
    }

    private (Tensor T, Tensor S, Targets Targets, Tensor Rows) FromPanel(Dataset data, string column, Tensor t)
    {
        var (person, income) = (data.Factor("person"), data.Checked(column, double.IsFinite, "finite"));
        var isPositive = column == "log_income" ? 1 : income > 0;
        var isComplete = !IsMissing(income + t + Sum(1, by: person)[person]);
        var seen = Holds(isComplete & t > 0 & isPositive);
        Note(Count(isComplete & t > 0 & !isPositive), "with no positive income");

        var (periods, persons) = WhoIsSeen(data, person, Where(seen, t, 0).ToArray());
        var moments = ChooseMoments(periods, persons);
        RequireMoments(moments.Count, data);

        // Person x period, and missing where the person is not seen.
        var period = new Axis("t", Array.ConvertAll(periods, value => (double)value));
        var isThen = Holds(seen & t == period.Values);
        Tensor ByPerson(Tensor x) => Sum(Where(isThen, x, 0), by: person);
        var y = Where(ByPerson(1) > 0, ByPerson(column == "log_income" ? income : Log(income)), double.NaN);

        var axis = new Axis("moment", [.. moments.Select(moment => $"{moment.T}:{moment.S}")]);
        Factor At(Func<(int T, int S), int> when) =>
            new(axis, period, [.. moments.Select(moment => Array.BinarySearch(periods, when(moment)))]);
        var (first, second) = (At(moment => moment.T), At(moment => moment.T + moment.S));
        var hasMoment = Sum(!IsMissing(y[first] * y[second]), axis) > 0;
        var rows = Where(isComplete | Holds(t == 0), seen & hasMoment[person], double.NaN);
        return (period.Values[first], period.Values[second] - period.Values[first], Targets.Covariances(
            y[first], y[second], person.Axis), rows);
    }

    /// <summary>The periods that occur, in order, and the persons seen in each.</summary>
    private (int[] Periods, HashSet<int>[] Persons) WhoIsSeen(Dataset data, Factor person, double[] t)
    {
        var (seen, ids) = (new SortedDictionary<int, HashSet<int>>(), person.Positions);
        foreach (var row in Enumerable.Range(0, t.Length).Where(row => t[row] > 0))
        {
            var period = (int)t[row];
            if (!seen.TryGetValue(period, out var persons))
                seen[period] = persons = [];
            if (!persons.Add(ids[row]))
            {
                var when = IsByAge ? $"age {period + options.FirstAge - 1}" : $"t = {period}";
                var remedy = IsByAge ? " Reported ages can repeat: use the year minus the year of birth." : "";
                throw new ModelingException($"{data.Name} has two incomes for person {person.Axis.Labels[ids[row]]} at {when}.{remedy}");
            }
        }
        return ([.. seen.Keys], [.. seen.Values]);
    }

    private List<(int T, int S)> ChooseMoments(int[] periods, HashSet<int>[] persons)
    {
        var (includes, fewest) = ((options.Moments ?? IncomeMoments.Variances).Includes, Math.Max(options.FewestPersons, 2));
        var candidates = (
            from first in Enumerable.Range(0, periods.Length)
            from second in Enumerable.Range(first, periods.Length - first)
            let moment = (T: periods[first], S: periods[second] - periods[first])
            where includes(moment.T, moment.S)
            orderby moment.S, moment.T
            select (Moment: moment, Persons: persons[first].Count(persons[second].Contains))).ToArray();

        if (candidates.Count(one => one.Persons > 0 && one.Persons < fewest) is > 0 and var rare)
            leftOut.Add($"{rare} of the moments, with fewer than {fewest} persons");
        if (candidates.Count(one => one.Persons >= fewest && one.Persons < FewPersons) is > 0 and var thin)
            Warning = $"Fewer than {FewPersons} persons stand behind {thin} of the moments. Raise the fewest persons to leave them out.";
        var kept = Array.FindAll(candidates, one => one.Persons >= fewest);
        PersonsPerMoment = kept.Select(one => one.Persons).DefaultIfEmpty().Average();
        return [.. kept.Select(one => one.Moment)];
    }

    private void RequireMoments(int count, Dataset data)
    {
        if (count == 0)
            throw new ModelingException($"{data.Name} has none of the moments asked for.{(leftOut.Count > 0 ? $" Left out: {LeftOut}." : "")}");
    }

    private void Note(int rows, string reason)
    {
        if (rows > 0)
            leftOut.Add($"{rows} {(rows == 1 ? "row" : "rows")} {reason}");
    }
}
