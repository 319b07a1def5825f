"""Writes the polynomial coefficients of the special functions. Needs mpmath.

    python3 tools/fit_polynomials.py > Modeling.Core/Graphs/Special/Coefficients.cs
"""
from mpmath import chebyfit, erfc, erfinv, exp, findroot, log, loggamma, mp, mpf, ncdf, npdf, sqrt

mp.dps = 60


def hazard_excess(u):
    a = 4 * (1 + u) / max(1 - u, 1e-40)
    return (a + 4) * (npdf(a) / (erfc(a / sqrt(2)) / 2) - a) if a < 1e9 else (a + 4) / a


def quantile_centre(s):
    q = sqrt(s)
    return sqrt(2) * erfinv(2 * q) / q if s > 0 else sqrt(2 * mp.pi)


def quantile_tail(v):
    t = exp((v + 1.25) * 1.6 + 0.08)
    return -findroot(lambda x: log(ncdf(x)) + t * t / 2, -t) / t


def log_gamma_near(root):
    return lambda d: loggamma(root + d) / d if abs(d) > 1e-25 else mp.psi(0, root)


FITS = [
    ("HazardExcess", "(a + 4) (phi(a) / Phi(-a) - a) in u = (a - 4) / (a + 4), for a &gt;= 0", hazard_excess, [-1, 1], 26),
    ("QuantileCentre", "Quantile(1/2 + q) / q in q^2, for |q| &lt;= 1/4", quantile_centre, [0, mpf(1) / 16], 14),
    ("QuantileTail", "-Quantile(p) / t in (log t - 2.08) / 1.6, where t^2 = -2 log p, for p &lt;= 1/4", quantile_tail, [-1, 1], 28),
    ("LogGammaNearOne", "LogGamma(1 + d) / d, for |d| &lt;= 1/8", log_gamma_near(1), [-0.125, 0.125], 13),
    ("LogGammaNearTwo", "LogGamma(2 + d) / d, for |d| &lt;= 1/8", log_gamma_near(2), [-0.125, 0.125], 11),
]

print("namespace Modeling;\n\n/// <summary>Chebyshev fits, lowest power first. Written by tools/fit_polynomials.py.</summary>")
print("internal static class Coefficients\n{")
blocks = []
for name, what, function, interval, terms in FITS:
    highest_first, error = chebyfit(function, interval, terms, error=True)
    numbers = [repr(float(c)) for c in reversed(highest_first)]
    rows = "".join(f"        {', '.join(numbers[i:i + 5])},\n" for i in range(0, terms, 5))
    blocks.append(f"    /// <summary>{what}. Error {float(error):.0e}.</summary>\n    public static readonly double[] {name} =\n    [\n{rows}    ];")
print("\n\n".join(blocks) + "\n}")
