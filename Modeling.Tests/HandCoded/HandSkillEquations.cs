namespace Modeling.Tests.HandCoded;

/// <summary>
/// What both formulations of the skill model share: the parameters, the sum and employment equations, and the objective.
/// With I = sum_k theta[k,e] s_k pi[k,j,t], the rows are the skill equation's, then 1 - sum_k theta[k,e] s_k for each cell,
/// then emp - beta[j] (I(e) - I(e-1)) - gamma[e,t] for each cell that has emp and whose level below is present.
/// </summary>
internal abstract class HandSkillEquations
{
    /// <summary>The position of a pi that the reference skill fixes at zero.</summary>
    protected const int Fixed = -1;

    private readonly Dictionary<string, int> parameters = [];
    private readonly int firstSkillWithRows;
    private readonly int firstJob;
    private readonly List<(int Cell, int Below, int Beta, int Gamma)> employment = [];
    private SparseEntries? instruments;
    private GramSolver? weight;

    protected HandSkillEquations(SkillArrays data, bool commonFirstTheta, bool referenceSkill, int firstSkillWithRows)
    {
        Data = data;
        this.firstSkillWithRows = firstSkillWithRows;
        firstJob = data.Job.Min();
        Levels = [.. data.Education.Distinct().Order()];
        CellAt = Cells.ToDictionary(c => (data.Job[c], data.Education[c], data.Year[c]));

        string ThetaName(int k, int e) => k == 0 && commonFirstTheta ? "theta[skill=1]" : $"theta[skill={k + 1},education={e}]";
        string PiName(int k, int c) => $"pi[skill={k + 1},job={data.Job[c]},year={data.Year[c]}]";
        string BetaName(int c) => $"beta[job={data.Job[c]}]";
        string GammaName(int c) => $"gamma[education={data.Education[c]},year={data.Year[c]}]";

        var skills = Enumerable.Range(0, Skills).ToArray();
        var byJobAndYear = Cells.OrderBy(c => (data.Job[c], data.Year[c])).ToArray();
        var employed = Cells.Where(c => data.Emp is { } emp && !double.IsNaN(emp[c]) && Below(c) is not null).ToArray();
        ParameterNames =
        [
            .. skills.SelectMany(k => Levels.Select(e => ThetaName(k, e))).Distinct(),
            .. skills.Skip(referenceSkill ? 1 : 0).SelectMany(k => byJobAndYear.Select(c => PiName(k, c))).Distinct(),
            .. employed.OrderBy(c => data.Job[c]).Select(BetaName).Distinct(),
            .. employed.OrderBy(c => (data.Education[c], data.Year[c])).Select(GammaName).Distinct(),
        ];
        foreach (var name in ParameterNames)
            parameters.Add(name, parameters.Count);

        ThetaAt = [.. Cells.Select(c => skills.Select(k => parameters[ThetaName(k, data.Education[c])]).ToArray())];
        PiAt = [.. Cells.Select(c => skills.Select(k => parameters.GetValueOrDefault(PiName(k, c), Fixed)).ToArray())];
        foreach (var c in employed)
            employment.Add((c, Below(c)!.Value, parameters[BetaName(c)], parameters[GammaName(c)]));

        string Label(int c) => $"job={data.Job[c]},education={data.Education[c]},year={data.Year[c]}";
        RowNames =
        [
            .. Cells.SelectMany(c => skills.Skip(firstSkillWithRows).Select(i => $"skill[{Label(c)},skill={i + 1}]")),
            .. Cells.Select(c => $"sum[{Label(c)}]"),
            .. employed.Select(c => $"employment[{Label(c)}]"),
        ];
    }

    public string[] ParameterNames { get; }

    public string[] RowNames { get; }

    /// <summary>Z, block diagonal by equation. Some columns may be redundant in an unbalanced panel.</summary>
    public SparseEntries Instruments => instruments ??= BuildInstruments();

    public int InstrumentRank => Weight.Rank;

    protected SkillArrays Data { get; }

    protected int Skills => Data.S[0].Length;

    protected int[] Levels { get; }

    protected Dictionary<(int Job, int Education, int Year), int> CellAt { get; }

    /// <summary>Where each theta lies in the parameter vector, indexed [cell][skill].</summary>
    protected int[][] ThetaAt { get; }

    /// <summary>Where each pi lies in the parameter vector, indexed [cell][skill].</summary>
    protected int[][] PiAt { get; }

    private IEnumerable<int> Cells => Enumerable.Range(0, Data.Job.Length);

    private GramSolver Weight => weight ??= new GramSolver(Instruments.TransposeTimes(Instruments));

    /// <summary>theta = 1 / mean(sum_k s_k); pi[i] = the mean over education of dlns_1 - dlns_i; beta = gamma = 0.</summary>
    public double[] NeutralStart()
    {
        var start = new double[ParameterNames.Length];
        var theta = 1 / Data.S.Average(s => s.Sum());
        foreach (var at in ThetaAt.SelectMany(positions => positions))
            start[at] = theta;
        foreach (var jobYear in Cells.GroupBy(c => (Data.Job[c], Data.Year[c])))
            for (var i = 1; i < Skills; i++)
                start[PiAt[jobYear.First()][i]] = jobYear.Average(c => Data.DlnS[c][0] - Data.DlnS[c][i]);
        return start;
    }

    public double[] Residuals(double[] point)
    {
        var residuals = new double[RowNames.Length];
        var row = 0;
        for (var c = 0; c < Data.Job.Length; c++)
            for (var i = firstSkillWithRows; i < Skills; i++)
                residuals[row++] = SkillResidual(point, c, i);
        for (var c = 0; c < Data.Job.Length; c++)
        {
            var sum = 0.0;
            for (var k = 0; k < Skills; k++)
                sum += point[ThetaAt[c][k]] * Data.S[c][k];
            residuals[row++] = 1 - sum;
        }
        foreach (var (c, below, beta, gamma) in employment)
            residuals[row++] = Data.Emp![c] - point[beta] * (SkillIndex(point, c) - SkillIndex(point, below)) - point[gamma];
        return residuals;
    }

    /// <summary>Xi, the derivatives of the residuals in the parameters.</summary>
    public SparseEntries Jacobian(double[] point)
    {
        var xi = new SparseEntries(RowNames.Length, ParameterNames.Length);
        var row = 0;
        for (var c = 0; c < Data.Job.Length; c++)
            for (var i = firstSkillWithRows; i < Skills; i++)
                AddSkillDerivatives(xi, row++, point, c, i);
        for (var c = 0; c < Data.Job.Length; c++, row++)
            for (var k = 0; k < Skills; k++)
                xi.Add(row, ThetaAt[c][k], -Data.S[c][k]);
        foreach (var (c, below, beta, gamma) in employment)
        {
            for (var k = 0; k < Skills; k++)
            {
                var (own, lower) = (ThetaAt[c][k], ThetaAt[below][k]);
                var betaPi = point[beta] * Pi(point, c, k);
                if (own == lower)
                {
                    xi.Add(row, own, -betaPi * (Data.S[c][k] - Data.S[below][k]));
                }
                else
                {
                    xi.Add(row, own, -betaPi * Data.S[c][k]);
                    xi.Add(row, lower, betaPi * Data.S[below][k]);
                }
                if (PiAt[c][k] != Fixed)
                    xi.Add(row, PiAt[c][k], -point[beta] * (point[own] * Data.S[c][k] - point[lower] * Data.S[below][k]));
            }
            xi.Add(row, beta, SkillIndex(point, below) - SkillIndex(point, c));
            xi.Add(row++, gamma, -1);
        }
        return xi;
    }

    /// <summary>Q = g'Ag, with g = Z'e / N and A = inverse(Z'Z).</summary>
    public double Objective(double[] point)
    {
        var moments = Moments(point);
        return moments.Zip(Weight.Solve(moments), (g, weighted) => g * weighted).Sum();
    }

    /// <summary>dQ = 2 Xi'Z A g / N.</summary>
    public double[] Gradient(double[] point)
    {
        var projected = Instruments.Times(Weight.Solve(Moments(point)));
        return [.. Jacobian(point).TransposeTimes(projected).Select(sum => 2 * sum / RowNames.Length)];
    }

    protected abstract double SkillResidual(double[] point, int cell, int skill);

    protected abstract void AddSkillDerivatives(SparseEntries xi, int row, double[] point, int cell, int skill);

    /// <summary>The indexes that, crossed with education, instrument a cell's skill rows.</summary>
    protected abstract double[] SkillInstruments(int cell);

    /// <summary>
    /// The dummies of an employment row, besides education x year: job x year and job x education.
    /// Those of the first job, and of the second level of education, are redundant and left out.
    /// </summary>
    protected virtual IEnumerable<(string Column, double Value)> EmploymentInstruments(int cell)
    {
        var job = Data.Job[cell];
        if (job == firstJob)
            yield break;
        yield return ($"job={job},year={Data.Year[cell]}", 1);
        if (Data.Education[cell] != Levels[1])
            yield return ($"job={job},education={Data.Education[cell]}", 1);
    }

    protected double Pi(double[] point, int cell, int skill) => PiAt[cell][skill] == Fixed ? 0 : point[PiAt[cell][skill]];

    protected double SkillIndex(double[] point, int cell)
    {
        var index = 0.0;
        for (var k = 0; k < Skills; k++)
            index += point[ThetaAt[cell][k]] * Data.S[cell][k] * Pi(point, cell, k);
        return index;
    }

    private double[] Moments(double[] point) => [.. Instruments.TransposeTimes(Residuals(point)).Select(sum => sum / RowNames.Length)];

    private int? Below(int cell)
    {
        var level = Array.IndexOf(Levels, Data.Education[cell]);
        return level > 0 && CellAt.TryGetValue((Data.Job[cell], Levels[level - 1], Data.Year[cell]), out var below) ? below : null;
    }

    private SparseEntries BuildInstruments()
    {
        IEnumerable<(string, double)> ByEducation(double[] indexes, int c) =>
            indexes.Select((value, k) => ($"index={k},education={Data.Education[c]}", value));

        var columns = new Dictionary<(string Equation, string Column), int>();
        var entries = new List<(int, int, double)>();
        var row = 0;
        void AddRow(string equation, IEnumerable<(string, double)> values)
        {
            foreach (var (column, value) in values)
            {
                columns.TryAdd((equation, column), columns.Count);
                entries.Add((row, columns[(equation, column)], value));
            }
            row++;
        }

        foreach (var c in Cells)
            for (var i = firstSkillWithRows; i < Skills; i++)
                AddRow("skill", ByEducation(SkillInstruments(c), c).Append(($"skill={i},job={Data.Job[c]},year={Data.Year[c]}", 1)));
        foreach (var c in Cells)
            AddRow("sum", ByEducation(Data.S[c], c));
        foreach (var (c, _, _, _) in employment)
            AddRow("employment", EmploymentInstruments(c).Append(($"education={Data.Education[c]},year={Data.Year[c]}", 1)));

        var z = new SparseEntries(row, columns.Count);
        z.Entries.AddRange(entries);
        return z;
    }
}
