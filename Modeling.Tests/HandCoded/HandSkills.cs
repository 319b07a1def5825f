namespace Modeling.Tests.HandCoded;

/// <summary>The 2023 skill model. Its skill rows are dlns_i - I + pi[i,j,t] for every skill i, instrumented by z x education.</summary>
internal sealed class HandSkills(SkillArrays data, bool commonFirstTheta = true, bool referenceSkill = true)
    : HandSkillEquations(data, commonFirstTheta, referenceSkill, firstSkillWithRows: 0)
{
    protected override double SkillResidual(double[] point, int cell, int skill) =>
        Data.DlnS[cell][skill] - SkillIndex(point, cell) + Pi(point, cell, skill);

    protected override void AddSkillDerivatives(SparseEntries xi, int row, double[] point, int cell, int skill)
    {
        for (var k = 0; k < Skills; k++)
        {
            xi.Add(row, ThetaAt[cell][k], -Data.S[cell][k] * Pi(point, cell, k));
            if (PiAt[cell][k] != Fixed)
                xi.Add(row, PiAt[cell][k], (k == skill ? 1 : 0) - point[ThetaAt[cell][k]] * Data.S[cell][k]);
        }
    }

    protected override double[] SkillInstruments(int cell) => Data.Z[cell];
}
