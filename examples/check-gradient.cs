// Checking an analytic gradient with FsCheck. The skill model's notes give the employment residual's derivative in theta_1 with its sign reversed.
#:project ../Modeling.Core/Modeling.Core.csproj
#:package FsCheck
#:property PublishAot=false
using FsCheck;
using FsCheck.Fluent;
using Modeling;
using static Modeling.Functions;

// One job and year, two skills, and the skill indexes s at two education levels. theta is common to both levels here.
var skill = new Axis("skill", 2);
double[] high = [0.7, 0.4], low = [0.5, 0.6];
var (theta, pi, beta) = (new Parameter("theta", skill), new Parameter("pi", skill), new Parameter("beta"));
Tensor Index(double[] s) => Sum(theta * Tensor.From(s, skill) * pi, skill);
using var residual = Compile.Scalar(0.1 - beta * (Index(high) - Index(low)), theta, pi, beta);

// A point is (theta_1, theta_2, pi_1, pi_2, beta).
double[] Analytic(double[] p, double sign)
{
    double[] gap = [high[0] - low[0], high[1] - low[1]];
    return [sign * p[4] * gap[0] * p[2], -p[4] * gap[1] * p[3], -p[4] * gap[0] * p[0], -p[4] * gap[1] * p[1], -(p[0] * gap[0] * p[2] + p[1] * gap[1] * p[3])];
}

var points = Gen.Choose(-200, 200).Select(i => i / 100.0).ArrayOf(5).ToArbitrary();
Console.Write("Corrected: ");
Prop.ForAll(points, p => residual.CheckGradient(p, Analytic(p, sign: -1)).Verify()).Check(Config.QuickThrowOnFailure.WithReplay(1, 3));

double[] point = [0.5, -0.3, 1.2, 0.8, -1];
var worst = residual.CheckGradient(point, Analytic(point, sign: +1));
Console.WriteLine($"As in the notes: {worst}");
return worst is { Parameter: "theta[skill=1]", Error: > 1e-8 } ? 0 : 1;
