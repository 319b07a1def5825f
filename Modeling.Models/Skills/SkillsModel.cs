namespace Modeling.Models;

/// <summary>The restrictions of <see cref="SkillsModel"/>. The defaults are those of August 2023.</summary>
public sealed record SkillsOptions
{
    /// <summary>
    /// Fixes pi at 0 for skill 1. Without it, only misfit in the sum equation identifies the level of each job-year's pi.
    /// </summary>
    public bool ReferenceSkill { get; init; } = true;

    /// <summary>Gives skill 1 the same theta at every level of education.</summary>
    public bool CommonFirstTheta { get; init; } = true;

    /// <summary>Imposes theta &gt;= 0.</summary>
    public bool NonNegativeTheta { get; init; } = true;

    /// <summary>Whether to include the employment equation. By default it is included when the data have the column <c>emp</c>.</summary>
    public bool? Employment { get; init; }
}

/// <summary>
/// The 2023 model of skill use within jobs. Its skill equation is dlns_i = I - pi[i,j,t] for every skill i.
/// It reads the columns job, education, year, s1.., dlns1.., z1.. and, for the employment equation, emp.
/// </summary>
public sealed class SkillsModel : SkillEquations
{
    /// <summary>Builds the model on one row for each job, level of education and year. Any cell may be absent.</summary>
    public SkillsModel(Dataset data, SkillsOptions? options = null)
        : base("Skill model", new(data, instruments: "z"), options ?? new())
    {
        var skill = new Equation(
            "skill",
            Cells.DlnS - SkillIndex + Pi[Cells.JobYear],
            Instruments.Of(((Instruments)Cells.ColumnsOf("z")).By(Cells.Education).PooledOver(Cells.Skill), Cells.JobYear));
        Equations = EmploymentEquation is null ? [skill, SumEquation] : [skill, SumEquation, EmploymentEquation];
    }

    /// <summary>Cells that follow both this model and <see cref="SkillsV2Model"/>.</summary>
    public static Dataset Simulate(SkillsDesign? design = null, int seed = 1) => new SkillSimulation(design ?? new(), seed).Data;

    /// <summary>The parameters behind <see cref="Simulate"/> for the same arguments, under the names of both formulations.</summary>
    public static IReadOnlyDictionary<string, double> Truth(SkillsDesign? design = null, int seed = 1) =>
        new SkillSimulation(design ?? new(), seed).Truth;
}
