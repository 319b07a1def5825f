"""Writes values, gradients and Hessians of the distributions, from their textbook formulas at high precision. Needs mpmath.

    python3 tools/tabulate_distributions.py > Modeling.Tests/Tensors/Distributions/Samples/values.txt
    python3 tools/tabulate_distributions.py --wide [NAME...] > wide.txt

The tests read the file that MODELING_DISTRIBUTION_VALUES names in place of their own. Each line has a function, its arguments, its
value, its gradient and the lower triangle of its Hessian, with bars between them.
"""
import random
import sys
from decimal import Decimal, getcontext
from itertools import count, product

from mpmath import exp, expm1, inf, log, log1p, log10, loggamma, mp, mpf, ncdf, npdf, pi, quad, sqrt

# The narrow table takes this many of each function's points at random.
SAMPLE = 16


def fraction(term, *arguments):
    """1 / (1 + t(1) / (1 + t(2) / ...)) by Lentz's method, in decimals because they are faster."""
    getcontext().prec = mp.dps + 10
    arguments = [Decimal(str(x)) for x in arguments]
    value, c, d, close = Decimal(1), Decimal(1), Decimal(0), Decimal(10) ** -mp.dps
    was_close = False
    for n in count(1):
        t = term(n, *arguments)
        c, d = 1 + t / c or close, 1 / (1 + t * d or close)
        value *= c * d
        if was_close and abs(c * d - 1) < close:
            return 1 / mpf(str(value))
        was_close = abs(c * d - 1) < close


def beta_term(n, x, a, b):
    m = n // 2
    return (-(a + m) * (a + b + m) if n % 2 else m * (b - m)) * x / ((a + n - 1) * (a + n))


def lower_gamma_term(n, x, a):
    return (-(a + n // 2) if n % 2 else n // 2) * x / ((a + n - 1) * (a + n))


def upper_gamma_term(n, x, a):
    return n * (a - n) / ((x + 2 * n - 1 - a) * (x + 2 * n + 1 - a))


def both(tail):
    """The logarithms of a tail and of its complement."""
    return tail, log1p(-exp(tail)) if tail > -1e5 else mpf(0)


def gamma_pdf(x, a, rate):
    return a * log(rate) + (a - 1) * log(x) - rate * x - loggamma(a)


def beta_pdf(x, a, b):
    return (a - 1) * log(x) + (b - 1) * log1p(-x) + loggamma(a + b) - loggamma(a) - loggamma(b)


def t_pdf(x, v):
    return loggamma((v + 1) / 2) - loggamma(v / 2) - log(pi * v) / 2 - (v + 1) / 2 * log1p(x * x / v)


def binomial_pdf(k, n, p):
    return loggamma(n + 1) - loggamma(k + 1) - loggamma(n - k + 1) + k * log(p) + (n - k) * log1p(-p)


def negative_binomial_pdf(k, mean, alpha):
    r = 1 / alpha
    return loggamma(k + r) - loggamma(r) - loggamma(k + 1) + k * log(alpha * mean) - (k + r) * log1p(alpha * mean)


def gamma_tails(x, a, rate=1):
    x *= rate
    front = gamma_pdf(x, a, 1) + log(x)
    if x < max(a + 1.5, 20.5):
        return both(front + log(fraction(lower_gamma_term, x, a) / a))
    return both(front + log(fraction(upper_gamma_term, x, a) / (x + 1 - a)))[::-1]


def beta_tails(x, a, b):
    front = beta_pdf(x, a, b) + log(x) + log1p(-x)
    if x < (a + 1) / (a + b + 2):
        return both(front + log(fraction(beta_term, x, a, b) / a))
    return both(front + log(fraction(beta_term, 1 - x, b, a) / b))[::-1]


def t_tails(x, v):
    tails = both(beta_tails(v / (v + x * x), v / 2, mpf(0.5))[0] - log(2))
    return tails if x < 0 else tails[::-1]


def normal_tails(z):
    tails = both(log(ncdf(-abs(z))))
    return tails if z < 0 else tails[::-1]


def minimum_tails(z):
    return both(log(-expm1(-exp(z)))) if z < 0 else both(-exp(z))[::-1]


def interval(tails):
    def between(low, high, *parameters):
        (low_lower, low_upper), (high_lower, high_upper) = tails(low, *parameters), tails(high, *parameters)
        outer, inner = (low_upper, high_upper) if low_upper < low_lower else (high_lower, low_lower)
        return outer + both(inner - outer)[1]
    return between


def bivariate_cdf(x, y, rho):
    """The integral of phi(t) Phi((y - rho t) / s) up to x, in pieces that shrink towards its end and its cliff."""
    x, y, s = min(x, y), max(x, y), sqrt(1 - rho * rho)
    def integrand(t): return npdf(t) * ncdf((y - rho * t) / s)
    cuts = {x - mpf(8) ** k for k in range(2, -20, -1) if mpf(8) ** k > s * s / (1 + abs(x) + abs(y)) / 8}
    cuts |= {y / rho + k * s for k in (-16, -4, 0, 4, 16)} if rho else set()
    cuts = [-inf] + sorted(t for t in cuts | {mpf(0)} if x - 100 < t < x) + [x]
    size = max(integrand(t) for t in cuts[1:])
    return size * quad(lambda t: integrand(t) / size, cuts)


def bivariate_slopes(x, y, rho):
    s = sqrt(1 - rho * rho)
    return [npdf(x) * ncdf((y - rho * x) / s), npdf(y) * ncdf((x - rho * y) / s), npdf(x) * npdf((y - rho * x) / s) / s]


def bivariate_row(point):
    mp.dps = 45
    p = bivariate_cdf(*map(mpf, point))
    mp.dps = 120
    x, step = [mpf(value) for value in point], mpf(10) ** -50
    slopes = bivariate_slopes(*x)
    def moved(j, by): return bivariate_slopes(*[value + by * (k == j) for k, value in enumerate(x)])
    curvatures = [(moved(j, step)[i] - moved(j, -step)[i]) / (2 * step * p) - slopes[i] * slopes[j] / p**2 for i, j in triangle(3)]
    return log(p), [slope / p for slope in slopes], curvatures


def triangle(n):
    return [(i, j) for i in range(n) for j in range(i + 1)]


def row(f, point, fixed):
    """Central differences, with more digits for more extreme arguments. The first `fixed` arguments are whole and stay."""
    x = [mpf(value) for value in point]
    extreme = int(max(abs(log10(abs(value))) for value in x if value))
    mp.dps = 110 + 4 * extreme
    steps = [abs(value or 1e-10) * mpf(10) ** (-25 - extreme // 2) for value in x]
    def at(sign, *moved): return f(*[value + sign * steps[i] * (i in moved) for i, value in enumerate(x)])
    def cleaned(change): return change if abs(change) > abs(centre) * mpf(10) ** (20 + extreme - mp.dps) else 0

    free = range(fixed, len(x))
    centre, up, down = at(0), {i: at(1, i) for i in free}, {i: at(-1, i) for i in free}
    bend = {i: up[i] + down[i] - 2 * centre for i in free}
    def mixed(i, j): return (at(1, i, j) + at(-1, i, j) - 2 * centre - bend[i] - bend[j]) / 2
    def second(i, j): return cleaned(bend[i] if i == j else mixed(i, j)) / (steps[i] * steps[j]) if j >= fixed else 0
    def first(i): return cleaned(up[i] - down[i]) / (2 * steps[i]) if i >= fixed else 0
    return centre, [first(i) for i in range(len(x))], [second(i, j) for i, j in triangle(len(x))]


SHAPES = [1e-12, 1e-5, 0.02, 0.4, 1, 2.5, 9.5, 11, 130, 1e4, 1e7, 1e12]
COUNTS = [0, 1, 2, 7, 12, 150, 1e4, 1e9, 1e15]
DISPERSIONS = [1e-40, 1e-14, 1e-7, 1e-3, 0.09, 0.11, 1.3, 30, 1e6]
FREEDOMS = [1e-9, 0.01, 0.7, 1, 4.5, 19, 21, 300, 1e6, 1e12, 1e16]
STANDARD = [-1e4, -37, -6, -1.2, -0.01, 1e-7, 0.3, 2.2, 9, 30]


def around(mean, deviation):
    near = [mean + z * deviation for z in (-9, -2, 0.1 if mean < 1e6 * deviation / 300 else 1.5, 2.5, 30)]
    return [x for x in near + [1e-25, 1e-6 * mean, 0.4 * mean, 3 * mean, 0.01, 1.1, 6, 300] if x > 0]


def shares(a, b):
    n = a + b
    points = around(a / n, (a * b / (n + 1)) ** 0.5 / n) + [1 - x for x in around(b / n, (a * b / (n + 1)) ** 0.5 / n)[-9:]]
    return [x for x in points if 0 < x < 1]


def brackets(points):
    """Narrow and wide intervals that start at the points."""
    return [(x, x + abs(x) * width, *rest) for (x, *rest), width in zip(points, random.choices([1e-11, 1e-5, 0.02, 0.3, 1.7, 50], k=9999))]


def is_measurable(name, point):
    """False beyond the support of the beta, and for the tiny shapes at which its intervals and those of the t are NaN."""
    return {"Beta": point[1] < 1 and max(point[2:]) > 0.01, "StudentT": point[2] >= 0.01}.get(name, True)


def functions():
    gamma = [(x / 1.7, a, 1.7) for a in SHAPES for x in around(a, a**0.5)]
    exact_gamma = [(x / 2, a, 2) for a in SHAPES for x in around(a, a**0.5)]
    beta = [(x, a, b) for a, b in product(SHAPES, SHAPES) for x in random.sample(shares(a, b), 4)]
    student = [(x, v) for v in FREEDOMS for x in STANDARD + [1e30]]
    poisson = [(k, mean) for k in COUNTS for mean in around(k + 1, (k + 1) ** 0.5)]
    binomial = [(k, k + rest, p) for k, rest in product(COUNTS, COUNTS) for p in random.sample(shares(k + 1, rest + 1), 4)]
    negative = [(k, mean, alpha) for k, alpha in product(COUNTS, DISPERSIONS)
                for mean in random.sample(around(k + 1, ((k + 1) * (1 + alpha * k)) ** 0.5), 5)]
    weibull = [(2.3 * float(exp(z / k)), k, 2.3) for k in SHAPES + [3e-3] for z in (-200, -9, -1.5, 1e-9, 0.7, 3, 8) if abs(z / k) < 99]
    located = [(0.6 + 1.9 * z, 0.6, 1.9) for z in STANDARD]

    yield "Gamma.LogPdf", gamma_pdf, gamma + [(3e40, 1e40, 1), (1.001e100, 1e100, 1), (2, 1e-100, 3)], 0
    yield "Beta.LogPdf", beta_pdf, beta, 0
    yield "StudentT.LogPdf", t_pdf, student + [(1.5, 1e100), (3, 1e-100)], 0
    yield "Poisson.LogPdf", lambda k, mean: k * log(mean) - mean - loggamma(k + 1), poisson + [(0.3, 2), (1e100, 1.001e100)], 0
    yield "Binomial.LogPdf", binomial_pdf, binomial, 1
    yield "NegativeBinomial.LogPdf", negative_binomial_pdf, negative, 0
    yield "Weibull.LogPdf", lambda x, k, scale: log(k / scale) + (k - 1) * log(x / scale) - (x / scale) ** k, weibull, 0
    yield "Bernoulli.LogPdf", lambda y, p: y * log(p) + (1 - y) * log1p(-p), list(product([0.25, 1], [1e-20, 0.3, 1 - 1e-12])), 0

    continuous = [
        ("Gamma", gamma_tails, exact_gamma),
        ("ChiSquared", lambda x, v: gamma_tails(x / 2, v / 2), [(4 * x, 2 * a) for x, a, _ in exact_gamma[::5]]),
        ("Beta", beta_tails, beta),
        ("StudentT", t_tails, student),
        ("Weibull", lambda x, k, scale: minimum_tails(k * log(x / scale)), weibull),
        ("Exponential", lambda x, rate: minimum_tails(log(rate * x)), [(x, 1.7) for x in around(1, 1)]),
        ("Normal", lambda x, mean, sd: normal_tails((x - mean) / sd), located),
        ("LogNormal", lambda x, mu, sigma: normal_tails((log(x) - mu) / sigma), [(x, 0.6, 1.9) for x in around(1, 1)]),
        ("LogisticDistribution", lambda x, m, s: (-log1p(exp((m - x) / s)), -log1p(exp((x - m) / s))), located[1:]),
        ("ExtremeValue", lambda x, m, s: minimum_tails((m - x) / s)[::-1], located[1:]),
    ]
    discrete = [
        ("Poisson", lambda k, mean: gamma_tails(mean, k + 1)[::-1], poisson),
        ("Binomial", lambda k, n, p: beta_tails(p, k + 1, n - k)[::-1], [point for point in binomial if point[0] < point[1]]),
        ("NegativeBinomial", lambda k, mean, alpha: beta_tails(mean / (mean + 1 / alpha), k + 1, 1 / alpha)[::-1], negative),
    ]
    for fixed, family in enumerate([continuous, discrete]):
        for name, tails, points in family:
            yield f"{name}.LogCdf", lambda *x: tails(*x)[0], points, fixed
            yield f"{name}.LogSurvival", lambda *x: tails(*x)[1], points, fixed
            if not fixed:
                yield f"{name}.LogInterval", interval(tails), [p for p in brackets(points) if is_measurable(name, p)], 0

    limits = [-30, -8, -2.4, -1, -0.01, 0, 0.3, 1, 2.4000001, 7]
    correlations = [-1 + 1e-12, -0.99999, -0.999, -0.9, -0.4, 0, 0.2, 0.75, 0.99, 1 - 1e-9]
    yield "BivariateNormal.LogCdf", None, random.sample(list(product(limits, limits, correlations)), 250), 0


def main():
    is_wide, wanted = "--wide" in sys.argv, sys.argv[2:]
    random.seed(1)
    for name, f, points, fixed in functions():
        if wanted and not name.startswith(tuple(wanted)):
            continue
        size = SAMPLE * (2 if len(points) > 200 else 1)
        for point in points if is_wide or len(points) <= size else random.Random(name).sample(points, size):
            value, gradient, hessian = row(f, point, fixed) if f else bivariate_row(point)
            parts = [" ".join(repr(float(x)).removesuffix(".0") for x in point), f"{float(value):.16g}"]
            parts += [" ".join(f"{float(x):.13g}" for x in numbers) for numbers in (gradient, hessian)]
            print("|".join([name] + parts), flush=True)


if __name__ == "__main__":
    main()
