using static Modeling.Functions;

namespace Modeling.Models;

/// <summary>
/// What both formulations of the skill model share. With I = sum_k theta[k,e] s_k pi[k,j,t] for job j, education e and year t,
/// the sum equation is 1 = sum_k theta[k,e] s_k, and the employment equation is emp = beta[j] (I(e) - I(e-1)) + gamma[e,t].
/// </summary>
public abstract class SkillEquations
{
    private readonly string title;

    private protected SkillEquations(string title, SkillCells cells, SkillsOptions options)
    {
        (this.title, Cells, Options) = (title, cells, options);
        var (skill, education, jobYear, s) = (cells.Skill, cells.Education, cells.JobYear, cells.S);
        (Theta, Pi) = (NeutralTheta(cells, options), NeutralPi(cells, options));

        SkillIndex = Sum(Theta[education] * s * Pi[jobYear], skill);
        SumEquation = new("sum", 1 - Sum(Theta[education] * s, skill), ((Instruments)cells.ColumnsOf("s")).By(education));
        if (!(options.Employment ?? cells.Data.Has("emp")))
            return;

        var (below, job, level, year) = cells.Employment();
        var (levelYear, comparedJobYear) = (Factor.Cross(level, year), Factor.Cross(job, year));
        (Beta, Gamma) = (new("beta", job.Axis), new("gamma", levelYear.Axis));
        var residual = cells.Data["emp"] - Beta[job] * (SkillIndex - SkillIndex[below]) - Gamma[levelYear];

        // The dummies of the first job, and of the first pair of levels, are combinations of the others.
        var (isLaterJob, isLaterPair) = (!job.Is(job.Axis.Labels[0]), !level.Is(level.Axis.Labels[0]));
        var dummies = Instruments.Of(
            Instruments.Dummies(job, year).Where(isLaterJob), Instruments.Dummies(job, level).Where(isLaterJob & isLaterPair), levelYear);
        EmploymentEquation = new("employment", residual, dummies) { Rows = !education.Is(education.Axis.Labels[0]) };
        EmploymentConstants = levelYear;

        Sigma = 1 / (1 - Beta);
        DlnA = Beta[job.Per(comparedJobYear)] * (options.ReferenceSkill ? Pi[cells.LaterSkill] : Pi)[jobYear.Per(comparedJobYear)];
    }

    /// <summary>The estimator of the notes: the equations stacked, in one step, with the weight inverse(Z'Z).</summary>
    public static GmmOptions Estimator { get; } =
        new() { Method = GmmMethod.OneStep, Stacked = true, Weighting = Weighting.UnscaledInstruments };

    /// <summary>The weight of each skill, by education. Each starts at 1 / mean(sum_k s_k).</summary>
    public Parameter Theta { get; }

    /// <summary>The shift in each skill, by job and year. Each starts at the mean over education of dlns_1 - dlns_k.</summary>
    public Parameter Pi { get; }

    /// <summary>(sigma - 1) / sigma, by job. Null in the two-equation form.</summary>
    public Parameter? Beta { get; }

    /// <summary>The constants of the employment equation, by education and year. Null in the two-equation form.</summary>
    public Parameter? Gamma { get; }

    /// <summary>The elasticity of substitution 1 / (1 - beta), by job. Null in the two-equation form.</summary>
    public Tensor? Sigma { get; }

    /// <summary>Technical change beta pi, by skill, job and year, leaving out a reference skill. Null in the two-equation form.</summary>
    public Tensor? DlnA { get; }

    /// <summary>The skill, sum and employment equations, or the first two.</summary>
    public IReadOnlyList<Equation> Equations { get; private protected init; } = [];

    private protected SkillCells Cells { get; }

    private protected Tensor SkillIndex { get; }

    private protected Equation SumEquation { get; }

    private protected Equation? EmploymentEquation { get; }

    private protected Factor? EmploymentConstants { get; }

    private SkillsOptions Options { get; }

    /// <summary>Estimates by <see cref="Estimator"/>, with sigma and dlnA as derived quantities.</summary>
    /// <param name="options">The engine, start and so on. A <see cref="GmmOptions"/> replaces <see cref="Estimator"/> altogether.</param>
    public virtual Fit Fit(FitOptions? options = null)
    {
        var chosen = options as GmmOptions
            ?? new(options ?? new()) { Method = Estimator.Method, Stacked = Estimator.Stacked, Weighting = Estimator.Weighting };
        (bool IsImposed, string Text)[] restrictions =
        [
            (Options.ReferenceSkill, "pi = 0 for skill 1"),
            (Options.CommonFirstTheta, "one theta for skill 1"),
            (Options.NonNegativeTheta, "theta >= 0"),
        ];
        var fit = Gmm.Fit(Equations, chosen)
            .WithChoice("Restrictions", string.Join(", ", restrictions.Where(r => r.IsImposed).Select(r => r.Text).DefaultIfEmpty("none")));
        return Sigma is null
            ? fit with { Title = $"{title}, two equations" }
            : WarnOfWeakBeta(fit.WithDerived("sigma", Sigma).WithDerived("dlnA", DlnA!)) with { Title = $"{title}, three equations" };
    }

    // sigma has a pole at beta = 1. Far beyond it the delta method gives sigma a tiny error, however little is known of beta.
    private static Fit WarnOfWeakBeta(Fit fit)
    {
        Estimate[] all = [.. fit.Estimates.Where(estimate => estimate.Name.StartsWith("beta[", StringComparison.Ordinal))];
        string[] weak = [.. all.Where(beta => beta.ConfidenceInterval().Contains(1)).Select(beta => beta.Name)];
        return weak.Length == 0 ? fit : fit.WithWarning(
            $"Weakly identified: {string.Join(", ", weak.Take(3))}{(weak.Length > 3 ? " and others" : "")}, " +
            $"for {weak.Length} of {all.Length} jobs. " +
            "The 95% interval of each includes 1, where sigma is infinite, so those jobs' sigma is unbounded whatever its error says. " +
            "The objective may also have other minima: try several starts.");
    }

    private static Parameter NeutralTheta(SkillCells cells, SkillsOptions options)
    {
        var start = 1 / Sum(cells.S, cells.Skill).ToArray().Where(total => !double.IsNaN(total)).Average();
        var theta = new Parameter(
            "theta",
            [cells.Skill, cells.Education.Axis],
            start is > 0 and < double.PositiveInfinity ? start : 1,
            options.NonNegativeTheta ? Constraint.AtLeast(0) : null);
        return options.CommonFirstTheta ? theta.WithTied(cells.Education.Axis, "skill=1") : theta;
    }

    private static Parameter NeutralPi(SkillCells cells, SkillsOptions options)
    {
        var gap = cells.DlnS.At(cells.Skill, 0) - cells.DlnS;
        var mean = Sum(Where(IsMissing(gap), 0, gap), by: cells.JobYear) / Sum(!IsMissing(gap), by: cells.JobYear);
        var pi = new Parameter("pi", [cells.Skill, cells.JobYear.Axis]).WithStart(mean.ToArray());
        return options.ReferenceSkill ? pi.WithFixed(0, "skill=1") : pi;
    }
}
