namespace Modeling.Tests.HandCoded;

/// <summary>
/// One element per (job, education, year) cell, in any order; any cell may be absent. S, DlnS and Z are indexed [cell][skill].
/// Emp is null for the two-equation form, and NaN where a cell has no employment ratio.
/// </summary>
internal sealed record SkillArrays(int[] Job, int[] Education, int[] Year, double[][] S, double[][] DlnS, double[][] Z, double[]? Emp);
