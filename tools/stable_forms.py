"""Writes the high-precision values that StableFormTests reads.

Each textbook formula in a and b is evaluated as it is spelt, with so many digits that nothing is lost. It needs mpmath.

    python tools/stable_forms.py > Modeling.Tests/Stability/Samples/stable-forms.json
"""
import json

from mpmath import erf, exp, log, loggamma, mp, mpf, ncdf, npdf

mp.dps = 800
STEP = mpf(10) ** -100


def logistic(x):
    return 1 / (1 + exp(-x))


TAILS = [(0.3, 1.5), (30, 1.2), (-30, 1.2), (700, 1.1), (-700, 1.1)]
NORMAL_TAILS = [(0.3, 1.5), (9, 1.2), (-9, 1.2), (41, 1.1), (-41, 1.1)]
SMALL = [(0.3, 1.5), (1e-9, 1.5), (-1e-13, 0.7), (1e-20, 2)]
BRACKETS = [(-0.4, 1.1), (8.6, 9.7), (-9.7, -8.6), (38, 45), (-45, -38), (1, 1.01), (-7, 9), (20, 20.002), (-0.09, 0.09)]
LIMITS = [(2.5, 0.4), (2.5, 1e-9), (0.02, -1e-5), (1e4, -3), (1e-6, 2), (40, 0.41)]
LARGE = [(3, 2), (1e6, 0.5), (1e12, 3), (1e-3, 7)]
APART = [(0.3, 1.5), (800, 790), (-800, -805), (-900, 2)]

CASES = {
    "1 / (1 + Exp(x))": (lambda a, b: b / (1 + exp(a * b)), TAILS[:3]),
    "Exp(x) / (1 + Exp(x))": (lambda a, b: log(exp(a * b) / (1 + exp(a * b))), TAILS),
    "(Pow(y, a) - 1) / a": (lambda a, b: (a**b - 1) / b, LIMITS),
    "Exp(x) / Sum(Exp(x))": (
        lambda a, b: exp(a + b) / (exp(a + 2 * b - 799) + sum(exp(k * a + b) for k in (1, 2, 3))), [(0.25, 800), (-1, 801)]),
    "Pdf(x) / Cdf(x)": (lambda a, b: b * npdf(a * b) / (1 - ncdf(a * b)), NORMAL_TAILS[:4]),
    "1 - a / (a + b)": (lambda a, b: 1 - a / (a + b), LARGE),
    "Log(Pow(1 + x, c))": (lambda a, b: log((1 + b / a) ** -a) + 2 * b, LARGE),
    "Log(1 + Pow(Sum(Exp(x)), c))": (lambda a, b: log(1 + sum(exp(k * a / b) for k in (1, 2, 3)) ** b), [(0.3, 0.5), (300, 40)]),
    "a gamma frailty": (lambda a, b: b - (1 / a + 1) * log(1 + a * exp(b)), [(0.3, 1.5), (0.004, 8), (1e-3, 12), (2, 300)]),
    "a negative binomial's powers": (
        lambda a, b: a * log(a / (a + exp(b))) + 500 * log(exp(b) / (a + exp(b))), [(0.3, 1.5), (300, 4), (1e5, 6)]),
    "Log of a share of two exponentials": (
        lambda a, b: exp(-a) * log(exp(-a) / (exp(-a) + 3 * exp(b))) + b * b, [(0.3, 1.5), (-40, 1), (-179, 2), (5, 800)]),
    "a power in a mixture": (lambda a, b: log(0.1 * exp(-b) + 0.9 * (1 + a * exp(b)) ** (-1 / a)), [(0.3, 1.5), (0.002, 2)]),
    "a large power of a product": (lambda a, b: 400 * (log(a) + b), [(0.3, 1.5), (1e-3, 7), (50, -3)]),
    "1 - Gamma.Cdf(x)": (lambda a, b: log(1 + a * b) - a * b, [(0.3, 1.5), (1000, 1.2)]),
    "1 - Weibull.Cdf(x)": (lambda a, b: -(a**b), [(0.3, 1.5), (1000, 1.2)]),
    "Log(1 - Exp(-Exp(x)))": (lambda a, b: log(1 - exp(-exp(a * b))), [(0.3, 1.5), (-3, 1.2), (-700, 1.1), (2, 1.5)]),
    "Log(Sqrt(Exp(x)))": (lambda a, b: a * b / 2 + 2 * a, TAILS),
    "an exponential's interval": (lambda a, b: log(exp(-a) - exp(-b)), [(0.3, 1.5), (60, 61), (1e-9, 3e-9)]),
    "BoxCox": (lambda a, b: (a**b - 1) / b, LIMITS),
    "(Exp(a * x) - 1) / a": (lambda a, b: (exp(b * log(a)) - 1) / b, LIMITS),
    "(1 - Exp(-a * x)) / a": (lambda a, b: (1 - exp(-b * a)) / b, [(2.5, 0.4), (2.5, 1e-9), (30, 2)]),
    "1 - (1 - x)": (lambda a, b: 1 - (1 - a * b), SMALL),
    "Exp(x) - 1": (lambda a, b: exp(a * b) - 1, SMALL),
    "1 - Exp(x)": (lambda a, b: 1 - exp(a * b), SMALL),
    "1 - Erf(x)": (lambda a, b: log(1 - erf(a * b)), [(0.3, 1.5), (9, 1.2), (28, 1.1)]),
    "1 + Erf(x)": (lambda a, b: log(0.5 * (1 + erf(a * b))), [(0.3, 1.5), (-9, 1.2), (-28, 1.1)]),
    "1 - Logistic(x)": (lambda a, b: log(1 - logistic(a * b)), TAILS),
    "1 - Cdf(x)": (lambda a, b: log(1 - ncdf(a * b)), NORMAL_TAILS),
    "Logistic(b) - Logistic(a)": (lambda a, b: logistic(b) - logistic(a), BRACKETS[:5] + [(45, 38)]),
    "Cdf(b) - Cdf(a)": (lambda a, b: ncdf(b) - ncdf(a), BRACKETS[:3] + [(9.7, 8.6)]),
    "LogGamma(a + d) - LogGamma(a)": (lambda a, b: b * (loggamma((a + 1) / 2) - loggamma(a / 2)), LARGE),
    "-LogGamma(a) + LogGamma(a + d)": (lambda a, b: -loggamma(a * b) - loggamma(4) + b + loggamma(3 + a * b), LARGE),
    "1 + (Exp(x) - 1)": (lambda a, b: log(1 - (1 - exp(-exp(a * b)))), [(0.3, 1.5), (5, 1.3), (-30, 1.2)]),
    "x * Pdf(x)": (lambda a, b: a * b * npdf(a * b), NORMAL_TAILS[:3]),
    "Log(Logistic(b) - Logistic(a))": (lambda a, b: log(logistic(b) - logistic(a)), BRACKETS + [(800, 801)]),
    "Log(Cdf(b) - Cdf(a))": (lambda a, b: log(ncdf(b) - ncdf(a)), BRACKETS + [(2, 2 + 2**-30)]),
    "Log(1 - Exp(x))": (lambda a, b: log(1 - exp(-a * b)), [(0.3, 1.5), (1e-13, 0.7), (30, 1.2), (1.1, 1)]),
    "Log(Exp(b) - Exp(a))": (lambda a, b: log(exp(b) - exp(a)), [(0.3, 1.5), (800, 801), (-900, -899), (1, 1 + 2**-30)]),
    "Log(a / (a + b))": (lambda a, b: log(a / (a + b)), LARGE),
    "Log(1 + x)": (lambda a, b: log(1 + a * b), SMALL),
    "Log(1 - x)": (lambda a, b: log(1 - a * b), SMALL),
    "Log(Logistic(x))": (lambda a, b: log(logistic(a * b)), TAILS),
    "Log(Cdf(x))": (lambda a, b: log(ncdf(a * b)), NORMAL_TAILS[:3] + [(-41, 1.1)]),
    "Log1p(Exp(x))": (lambda a, b: log(1 + exp(a * b)), TAILS),
    "Log1p(-p)": (lambda a, b: log(1 - ncdf(a * b)), NORMAL_TAILS),
    "Log(Exp(a) + Exp(b))": (lambda a, b: log(exp(a) + exp(b)), APART),
    "Log(1 + Sum(Exp(x)))": (lambda a, b: log(1 + sum(exp(k * a + b) for k in (1, 2, 3))), [(0.3, 1.5), (1, 800), (-2, 790)]),
    "Log(Mean(w * Exp(x)))": (lambda a, b: log(sum((k - 1) * exp(b * k + a) for k in (1, 2, 3)) / 3), APART[:1] + [(800, 1), (5, -800)]),
    "Log(Exp(x) / Sum(Exp(x)))": (lambda a, b: a + b - log(sum(exp(k * a + b) for k in (1, 2, 3))), [(0.3, 1.5), (2, 800), (400, 1)]),
    "Log(Softmax(x))": (lambda a, b: a + b - log(sum(exp(k * a + b) for k in (1, 2, 3))), [(0.3, 1.5), (2, 800), (400, 1)]),
    "a mixture of densities": (lambda a, b: log(b * npdf(a, 0, 2) + (1 - b) * npdf(a, 1, 2)), [(0.3, 0.4), (90, 0.2), (-100, 0.9)]),
    "a truncated density": (lambda a, b: log(npdf(a) / (1 - ncdf(b))), [(1.5, 0.3), (41, 40)]),
    "Pow(p, y) * Pow(1 - p, 1 - y)": (lambda a, b: log(logistic(a) ** b * (1 - logistic(a)) ** (1 - b)), [(0.3, 0.4), (800, 0.3)]),
    "Where(y, p, 1 - p)": (lambda a, b: log(ncdf(a * b) if b > 1.15 else 1 - ncdf(a * b)), NORMAL_TAILS),
}


def derivatives(f, a, b):
    """The value, the gradient and the Hessian's upper triangle, by central differences."""

    def at(i, j):
        return f(mpf(a) + i * STEP, mpf(b) + j * STEP)

    value, right, left, up, down = at(0, 0), at(1, 0), at(-1, 0), at(0, 1), at(0, -1)
    cross = (at(1, 1) - at(1, -1) - at(-1, 1) + at(-1, -1)) / 4
    first = [(right - left) / (2 * STEP), (up - down) / (2 * STEP)]
    second = [right - 2 * value + left, cross, up - 2 * value + down]
    return [float(x) for x in [value, *first, *(x / STEP**2 for x in second)]]


def lines():
    for name, (f, points) in CASES.items():
        rows = ",\n".join("    " + json.dumps([a, b, *derivatives(f, a, b)]) for a, b in points)
        yield f"  {json.dumps(name)}: [\n{rows}\n  ]"


print("{\n" + ",\n".join(lines()) + "\n}")
