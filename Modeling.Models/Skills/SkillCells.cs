using static Modeling.Functions;

namespace Modeling.Models;

/// <summary>The (job, education, year) cells of a file, and which of them each equation can use. Any cell or value may be absent.</summary>
internal sealed class SkillCells
{
    private readonly Dictionary<(int Job, int Education, int Year), int> rowAt = [];
    private readonly Factor job;
    private readonly Factor year;

    /// <param name="data">One row for each cell.</param>
    /// <param name="instruments">The prefix of the columns that instrument the skill equation.</param>
    public SkillCells(Dataset data, string instruments)
    {
        Data = data;
        (job, year, Education) = (data.Factor("job"), data.Factor("year"), data.Factor("education"));
        for (var row = 0; row < data.Rows.Length; row++)
        {
            if (KeyOf(row) is ( >= 0, >= 0, >= 0) key && !rowAt.TryAdd(key, row))
            {
                throw new ModelingException(
                    $"{data.Name} has two rows for job {job.Axis.Labels[key.Job]}, education {Education.Axis.Labels[key.Education]} and " +
                    $"year {year.Axis.Labels[key.Year]}. The model needs one row of averages for each such cell.");
            }
        }

        // Counting every prefix makes a file that lacks s4, but has dlns4, an error and not a smaller model.
        bool HasSkill(int k) => data.Has($"s{k}") || data.Has($"dlns{k}") || data.Has($"{instruments}{k}");
        Skill = new("skill", Math.Max(2, Enumerable.Range(1, data.ColumnNames.Count).LastOrDefault(HasSkill)));
        LaterSkill = new(new Axis("skill", [.. Skill.Labels.Skip(1)]), Skill, [.. Enumerable.Range(1, Skill.Length - 1)]);
        (S, DlnS) = (BySkill("s"), BySkill("dlns"));

        // A job-year has a pi only if one of its rows enters the skill equation.
        Tensor[] needed = [S, DlnS, BySkill(instruments)];
        var complete = Holds(needed.Select(x => Sum(IsMissing(x), Skill) == 0).Aggregate((a, b) => a & b));
        var present = rowAt.Where(cell => complete[cell.Value]).Select(cell => (cell.Key.Job, cell.Key.Year)).ToHashSet();
        if (present.Count == 0)
            throw new ModelingException($"No row of {data.Name} has its job, education, year and every s, dlns and {instruments} column.");
        bool[] hasPi =
            [.. Enumerable.Range(0, data.Rows.Length).Select(row => present.Contains((job.Positions[row], year.Positions[row])))];
        JobYear = Factor.Cross(Among(job, hasPi), Among(year, hasPi));
    }

    public Dataset Data { get; }

    public Axis Skill { get; }

    /// <summary>Picks the skills after the first.</summary>
    public Factor LaterSkill { get; }

    public Factor Education { get; }

    public Factor JobYear { get; }

    /// <summary>The mean skill indexes, by row and skill.</summary>
    public Tensor S { get; }

    /// <summary>The changes in the mean log indexes, by row and skill.</summary>
    public Tensor DlnS { get; }

    /// <summary>One column for each skill, on an axis of their own.</summary>
    public Tensor ColumnsOf(string prefix) => Data.Columns([.. Skill.Labels.Select(k => prefix + k)]);

    /// <summary>Picks the row of the same job and year at another level of education, given as a function of the row's own.</summary>
    public Factor AtLevel(Func<int, int> level) => new(Data.Rows, Data.Rows,
    [
        .. Enumerable.Range(0, Data.Rows.Length).Select(KeyOf)
            .Select(key => rowAt.GetValueOrDefault(key with { Education = level(key.Education) }, -1)),
    ]);

    /// <summary>The rows of the employment equation, with factors that have only the levels found in them.</summary>
    public EmploymentCells Employment()
    {
        try
        {
            _ = Data["education"];
        }
        catch (ModelingException text)
        {
            throw new ModelingException($"Education must be a number, so that each level has one below it. {text.Message}");
        }
        var below = AtLevel(level => level - 1);
        var usable = Holds(IsMissing(Data["emp"] + Sum(S + S[below], Skill)) == 0);
        usable = [.. usable.Zip(JobYear.Positions, (complete, jobYear) => complete && jobYear >= 0)];
        return usable.Contains(true)
            ? new(below, Among(job, usable), Among(Education, usable), Among(year, usable))
            : throw new ModelingException(
                $"No row of {Data.Name} has both a value of emp and a row for the level of education below. " +
                "Leave out the column emp to estimate the two-equation form.");
    }

    private static bool[] Holds(Tensor condition) => Array.ConvertAll(condition.ToArray(), value => value == 1);

    /// <summary>A factor that is missing outside some rows, and has only their levels.</summary>
    private static Factor Among(Factor factor, bool[] rows)
    {
        int[] positions = [.. factor.Positions.Select((level, row) => rows[row] ? level : -1)];
        int[] levels = [.. positions.Where(level => level >= 0).Distinct().Order()];
        var axis = new Axis(factor.Name, [.. levels.Select(level => factor.Axis.Labels[level])]);
        return new(factor.Over, axis, Array.ConvertAll(positions, level => level < 0 ? -1 : Array.BinarySearch(levels, level)));
    }

    private (int Job, int Education, int Year) KeyOf(int row) => (job.Positions[row], Education.Positions[row], year.Positions[row]);

    private Tensor BySkill(string prefix) => Stack(Skill, [.. Skill.Labels.Select(k => Data[prefix + k])]);
}

/// <summary>The factors of the employment equation. <paramref name="Below"/> picks the row one level of education down.</summary>
internal sealed record EmploymentCells(Factor Below, Factor Job, Factor Education, Factor Year);
