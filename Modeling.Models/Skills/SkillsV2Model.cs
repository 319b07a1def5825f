using static Modeling.Functions;

namespace Modeling.Models;

/// <summary>The choices of <see cref="SkillsV2Model"/>.</summary>
public sealed record SkillsV2Options
{
    /// <summary>
    /// Instruments the employment equation as the 2022 note does, with the job-year's indexes at every level of education.
    /// They cannot identify more jobs' beta than skills times levels. The default is the dummies of the 2023 model.
    /// </summary>
    public bool InstrumentsAsWritten { get; init; }
}

/// <summary>
/// The 2022 formulation of the skill model. Its skill equation is dlns_i - dlns_1 = -pi[i,j,t] for i &gt; 1, and every theta is free.
/// It reads the columns job, education, year, s1.., dlns1.. and emp. <see cref="SkillsModel.Simulate"/> gives data for it.
/// </summary>
public sealed class SkillsV2Model : SkillEquations
{
    private readonly bool instrumentsAsWritten;

    /// <summary>Builds the model on one row for each job, level of education and year. Any cell may be absent.</summary>
    public SkillsV2Model(Dataset data, SkillsV2Options? options = null)
        : base("Skill model of 2022", new(data, instruments: "s"), new() { CommonFirstTheta = false, NonNegativeTheta = false })
    {
        instrumentsAsWritten = options?.InstrumentsAsWritten ?? false;
        var (later, s) = (Cells.LaterSkill, Cells.ColumnsOf("s"));
        var skill = new Equation(
            "skill",
            Cells.DlnS[later] - Cells.DlnS.At(Cells.Skill, 0) + Pi[later][Cells.JobYear],
            Instruments.Of(((Instruments)s).By(Cells.Education).PooledOver(later.Over), Cells.JobYear));
        var employment = EmploymentEquation is { } equation && instrumentsAsWritten
            ? equation with { Instruments = Instruments.Of(AtEveryLevel(s), EmploymentConstants!) }
            : EmploymentEquation;
        Equations = employment is null ? [skill, SumEquation] : [skill, SumEquation, employment];
    }

    /// <inheritdoc/>
    public override Fit Fit(FitOptions? options = null)
    {
        if (Beta is null)
            return base.Fit(options);
        var (jobs, indexes) = (Beta.Axis.Length, Cells.Skill.Length * Cells.Education.Axis.Length);
        return instrumentsAsWritten && jobs > indexes && options?.Fixed is null
            ? throw new ModelingException(
                $"The model is not identified with its instruments as written: the employment equation has {indexes} skill indexes " +
                $"to fix the beta, and so the sigma, of {jobs} jobs. The 2023 employment instruments, which are the default, identify it.")
            : base.Fit(options).WithChoice("Employment instruments", instrumentsAsWritten ? "as written in 2022" : "the dummies of 2023");
    }

    // A level that the job-year lacks counts as zero.
    private Tensor AtEveryLevel(Tensor x) => Stack(
        Cells.Education.Axis.Alias("level"),
        [.. Cells.Education.Axis.Labels.Select((_, level) => x[Cells.AtLevel(_ => level)]).Select(at => Where(IsMissing(at), 0, at))]);
}
