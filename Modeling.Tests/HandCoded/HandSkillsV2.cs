namespace Modeling.Tests.HandCoded;

/// <summary>
/// The 2022 skill model: skill 1 is the reference and every theta is free. Its skill rows are dlns_i - dlns_1 + pi[i,j,t] for i > 1,
/// instrumented by s x education. The employment instruments are the 2023 dummies or, as written, the job-year's s at every level.
/// </summary>
internal sealed class HandSkillsV2(SkillArrays data, bool instrumentsAsWritten = false)
    : HandSkillEquations(data, commonFirstTheta: false, referenceSkill: true, firstSkillWithRows: 1)
{
    protected override double SkillResidual(double[] point, int cell, int skill) =>
        Data.DlnS[cell][skill] - Data.DlnS[cell][0] + Pi(point, cell, skill);

    protected override void AddSkillDerivatives(SparseEntries xi, int row, double[] point, int cell, int skill) =>
        xi.Add(row, PiAt[cell][skill], 1);

    protected override double[] SkillInstruments(int cell) => Data.S[cell];

    protected override IEnumerable<(string Column, double Value)> EmploymentInstruments(int cell) =>
        instrumentsAsWritten ? IndexesAtEveryLevel(cell) : base.EmploymentInstruments(cell);

    // A level that the job-year lacks counts as zero.
    private IEnumerable<(string Column, double Value)> IndexesAtEveryLevel(int cell)
    {
        foreach (var level in Levels)
            if (CellAt.TryGetValue((Data.Job[cell], level, Data.Year[cell]), out var other))
                for (var k = 0; k < Skills; k++)
                    yield return ($"index={k},level={level}", Data.S[other][k]);
    }
}
