"""Times JAX, compiled, in 64 bits. Where an expert would know a faster form than the plain one, that is tried too. See timing.py."""
import jax
import jax.numpy as jnp
import numpy as np
from jax.scipy.special import log_ndtr, logsumexp, ndtr

from timing import load, report

jax.config.update("jax_enable_x64", True)


def hessians(f, at, figures, data, batches):
    """The mean Hessian of f over the first axis of the data: whole, and in batches that fit the cache."""
    def mean(p, *arrays):
        return jax.vmap(lambda *own: f(p, *own))(*arrays).mean()

    def batched(second, size):
        def each(p, *arrays):
            parts = [array.reshape(-1, size, *array.shape[1:]) for array in arrays]
            return jax.lax.map(lambda part: second(p, *part), parts).mean(0)
        return each

    seconds = [jax.hessian(mean), jax.jacfwd(jax.jacfwd(mean))]
    forms = [jax.jit(form) for form in seconds + [batched(second, size) for second in seconds for size in batches]]
    at, data = jnp.array(at), [jnp.array(array, float) for array in data]
    return [lambda form=form: np.asarray(form(at, *data))[figures] for form in forms]


def mixture():
    def row(p, y):
        w, a, b = jax.nn.sigmoid(p[0]), jnp.exp(-p[3]), jnp.exp(-p[4])
        return jnp.log(w * a * jnp.exp(-0.5 * ((y - p[1]) * a) ** 2) + (1 - w) * b * jnp.exp(-0.5 * ((y - p[2]) * b) ** 2))
    return hessians(row, [0.1, 0.2, 1.8, -0.1, -0.5], np.s_[0, :2], [load("mixture").y.values], batches=[2000])


def quadrature():
    data = load("search")
    nodes, weights = np.polynomial.legendre.leggauss(28)
    error_sd = 0.05

    def row(p, employed, y, months):
        h, delta, mu, sigma, wstar = p
        low = jnp.maximum(y - 8 * error_sd, jnp.log(wstar))
        half = (y + 8 * error_sd - low) / 2
        x = low + half * (nodes + 1)
        joint = jnp.exp(-0.5 * (((x - mu) / sigma) ** 2 + ((y - x) / error_sd) ** 2))
        density = half * (joint @ weights) / (2 * np.pi * sigma * error_sd * ndtr((mu - jnp.log(wstar)) / sigma))
        searching = jnp.log(delta * h / (h + delta)) + months * jnp.log(1 - h)
        return jnp.where(employed > 0, jnp.log(h / (h + delta) * density), searching)
    columns = [data.employed.values, np.log(data.wage.fillna(data.wage.mean()).values), data.months.fillna(0).values]
    return hessians(row, [0.18, 0.01, 2.8, 0.65, 8.5], np.s_[-1, -3:], columns, batches=[100, 500])


def mixed_logit():
    data = load("choices")
    persons = data.person.nunique()
    x = data[[f"x{j}{k}" for j in (1, 2, 3) for k in (1, 2, 3)]].values.reshape(persons, -1, 3, 3)
    chosen = np.take_along_axis(x, (data.choice.values - 1).reshape(persons, -1, 1, 1), 2).sum((1, 2))
    draws = load("draws").normal.values.reshape(persons, 3, -1)

    def person(p, x, chosen, draws):
        taste = p[:3, None] + p[3:, None] * draws
        return logsumexp(chosen @ taste - logsumexp(x @ taste, 1).sum(0))
    return hessians(person, [0.4] * 3 + [0.6] * 3, np.s_[-1, -3:], [x, chosen, draws], batches=[4])


def binary_fit(name, log_cdf):
    data = load(name)
    x = jnp.array(np.c_[np.ones(len(data)), data.drop(columns="d").values])
    sign = jnp.array(2.0 * data.d.values - 1)

    @jax.jit
    def newton(b, x, sign):  # automatic in the index, and by hand from there
        slope, curve = jax.jvp(jax.grad(lambda index: log_cdf(sign * index).sum()), (x @ b,), (jnp.ones_like(sign),))
        covariance = jnp.linalg.inv(-(x.T * curve) @ x)
        return covariance @ (slope @ x), covariance

    def fit():
        b = jnp.zeros(x.shape[1])
        for _ in range(50):
            step, covariance = newton(b, x, sign)
            b += step
            if jnp.abs(step).max() < 1e-8:
                return np.sqrt(np.diag(covariance)[:2])
    return [fit]


def wage():
    data = load("wage")
    columns = ("wage", ["hours", "education"], ["family_size", "income", "education"])
    y, x, z = (jnp.array(data[names].values, float) for names in columns)

    def mean(b, y, x, z):
        return (y - jnp.exp(x @ b)) @ z / len(y)
    both = jax.jit(lambda b, *data: (mean(b, *data), jax.jacfwd(mean)(b, *data)))
    spread = jax.jit(lambda b, y, x, z: (z.T * (y - jnp.exp(x @ b)) ** 2) @ z / len(y))

    def solve(b, weight):
        g, d = map(np.asarray, both(b, y, x, z))
        while np.abs(step := np.linalg.solve(d.T @ weight @ d, d.T @ weight @ g)).max() > 1e-10:
            for _ in range(30):
                trial = tuple(map(np.asarray, both(b - step, y, x, z)))
                if trial[0] @ weight @ trial[0] <= g @ weight @ g * (1 + 1e-9):
                    break
                step /= 2
            b, (g, d) = b - step, trial
        return b

    def fit():
        b = solve(np.array([0.01, 0.01]), np.linalg.inv(z.T @ z / len(y)))
        b = solve(b, np.linalg.inv(spread(b, y, x, z)))
        spread(b, y, x, z).block_until_ready()  # for the errors
        return b
    return [fit]


report({
    "mixture": mixture,
    "quadrature": quadrature,
    "mixed-logit": mixed_logit,
    "probit": lambda: binary_fit("probit", log_ndtr),
    "wide": lambda: binary_fit("wide", jax.nn.log_sigmoid),
    "wage": wage,
})
