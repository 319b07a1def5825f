using static Modeling.Functions;
using static Modeling.Models.CheckedColumns;

namespace Modeling.Models;

/// <summary>Employment, durations and wages, from the plain layout or from an IPUMS-CPS extract.</summary>
internal sealed class SearchData
{
    private const double MonthsPerWeek = 12.0 / 52;

    private readonly List<string> leftOut = [];

    public SearchData(Dataset data, SearchOptions options)
    {
        var isSurvey = !data.Has("employed") && data.Has("EMPSTAT");
        if (!isSurvey && !data.Has("employed"))
        {
            throw new ModelingException(
                $"The search model needs the columns employed, duration_weeks and wage, or an IPUMS-CPS extract with EMPSTAT. {data}.");
        }
        var (employed, weeks, wage) = isSurvey ? Survey(data) : Plain(data);
        Employed = employed;
        Months = Tensor.From(Array.ConvertAll(weeks.ToArray(), count => Math.Round(count * MonthsPerWeek)), data.Rows);
        Wage = Where(Holds(employed & wage > 0), wage, double.NaN);

        Rows = Tensor.From([.. Enumerable.Repeat(1.0, data.Rows.Length)], data.Rows);
        if (options.Month is { } month)
            LeaveOut(!Holds(data["MONTH"] == month), $"in months other than {month}");
        if (isSurvey)
            LeaveOut(data["EMPSTAT"] == 0 | data["EMPSTAT"] >= 30, "outside the labour force");
        LeaveOut(Wage < options.LowestWage, FormattableString.Invariant($"with a wage below {options.LowestWage}"));

        (Workers, Searchers) = (Count(Rows & Employed), Count(Rows & !Employed));
        (SeenWages, SeenMonths) = (ValuesWhere(Rows, Wage), ValuesWhere(Rows & !Employed, Months));
        RequireEnough(data);
        PoolsMonths = options.Month is null && isSurvey && data.Has("MONTH") && data.Factor("MONTH").Axis.Length > 1;
    }

    public Tensor Employed { get; }

    /// <summary>Whole months of unemployment so far; missing where unknown.</summary>
    public Tensor Months { get; }

    /// <summary>Missing unless the person works and the wage is seen.</summary>
    public Tensor Wage { get; }

    public Tensor Rows { get; private set; }

    public int Workers { get; }

    public int Searchers { get; }

    public double[] SeenWages { get; }

    public double[] SeenMonths { get; }

    public bool PoolsMonths { get; }

    /// <summary>How many rows were left out for each reason; empty if none were.</summary>
    public string LeftOut => string.Join("; ", leftOut);

    private static (Tensor Employed, Tensor Weeks, Tensor Wage) Plain(Dataset data)
    {
        var employed = data.Binary("employed");
        Tensor ReadWhere(Tensor applies, string column) =>
            data.With(column, Where(applies, data[column], double.NaN)).Checked(column, IsAmount, "0 or more, or empty if unknown");
        return (employed, ReadWhere(!employed, "duration_weeks"), ReadWhere(employed, "wage"));
    }

    private static (Tensor Employed, Tensor Weeks, Tensor Wage) Survey(Dataset data)
    {
        var status =
            data.Checked("EMPSTAT", code => double.IsInteger(code) && code is 0 or 1 or >= 10 and < 40, "an IPUMS code: 0, 1 or 10 to 39");
        var weeks = data.Checked("DURUNEMP", IsAmount, "0 or more");
        var (paidByHour, hourly, weekly, hours) = (data["PAIDHOUR"], data["HOURWAGE"], data["EARNWEEK"], data["UHRSWORKT"]);

        // Stata extracts hold these amounts in single precision, so codes are matched to the half cent.
        var topCode = data.Has("YEAR") ? Where(data["YEAR"] < 1989, 999, Where(data["YEAR"] < 1998, 1923, 2884.61)) : 2884.61;
        var salarySeen = weekly < 9999.985 & Abs(weekly - topCode) > 0.005 & hours > 0 & hours < 997;
        var wage = Where(paidByHour == 2 & hourly < 99.985, hourly, Where(paidByHour == 1 & salarySeen, weekly / hours, double.NaN));
        return (status < 20, Where(weeks < 999, weeks, double.NaN), wage);
    }

    private static bool IsAmount(double value) => value is >= 0 and < double.PositiveInfinity;

    private void LeaveOut(Tensor condition, string reason)
    {
        if (Count(Rows & condition) is not (> 0 and var count))
            return;
        leftOut.Add($"{count} {reason}");
        Rows &= !Holds(condition);
    }

    private void RequireEnough(Dataset data)
    {
        var lack = Workers + Searchers == 0 ? "nobody in the labour force"
            : Searchers == 0 ? "nobody unemployed, so h and delta cannot be estimated"
            : Workers == 0 ? "nobody employed, so delta and the wage offers cannot be estimated"
            : SeenMonths.Length == 0 ? "no known duration of unemployment, so h cannot be estimated"
            : SeenWages.Distinct().Take(3).Count() < 3 ? "fewer than 3 different wages, so the wage offers cannot be estimated"
            : null;
        if (lack is not null)
            throw new ModelingException($"The sample from {data.Name} has {lack}.{(leftOut.Count > 0 ? $" Rows left out: {LeftOut}." : "")}");
    }
}
