"""Time one more peer: peers_extra.py JOB DATA_FOLDER PEERS_FOLDER. Prints 'JOB milliseconds figures...'."""
import os
import sys
import time

job, folder, peers = sys.argv[1:4]
if job == "skills-fit":
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # as its own script sets, before NumPy loads

import numpy as np
import pandas as pd


def load(name):
    return pd.read_csv(f"{folder}/{name}.csv")


def hessian_of(f, point):
    import torch
    at = torch.tensor(point, dtype=torch.float64)
    return lambda: torch.autograd.functional.hessian(f, at).numpy()[-1, -3:]


def quadrature():
    import torch
    data = load("search")
    y = torch.tensor(np.log(data.wage.dropna().values))[:, None]
    months = torch.tensor(data.months.dropna().values, dtype=torch.float64)
    nodes, weights = (torch.tensor(v) for v in np.polynomial.legendre.leggauss(28))
    z = 0.05

    def likelihood(p):
        h, delta, mu, sigma, wstar = p
        low = torch.maximum(y - 8 * z, wstar.log())
        half = (y + 8 * z - low) / 2
        x = low + half * (nodes + 1)
        joint = (-0.5 * (((x - mu) / sigma) ** 2 + ((y - x) / z) ** 2)).exp()
        density = half[:, 0] * (joint @ weights) / (2 * np.pi * sigma * z * torch.special.ndtr((mu - wstar.log()) / sigma))
        employed = ((h / (h + delta)).log() + density.log()).sum()
        return (employed + ((delta * h / (h + delta)).log() + months * (1 - h).log()).sum()) / len(data)
    return hessian_of(likelihood, [0.18, 0.01, 2.8, 0.65, 8.5])


def mixed_logit():
    import torch
    data = load("choices")
    persons = data.person.nunique()
    x = torch.tensor(data[[f"x{j}{k}" for j in (1, 2, 3) for k in (1, 2, 3)]].values).reshape(persons, -1, 3, 3)
    choice = torch.tensor(data.choice.values - 1).reshape(persons, -1, 1, 1).expand(-1, -1, 1, 3)
    chosen = x.gather(2, choice).sum((1, 2))[:, None]
    draws = torch.tensor(load("draws").normal.values).reshape(persons, 3, -1)

    def likelihood(p):
        taste = p[:3, None] + p[3:, None] * draws
        utility = (x.reshape(persons, -1, 3) @ taste).reshape(persons, -1, 3, draws.shape[-1])
        return ((chosen @ taste)[:, 0] - utility.logsumexp(2).sum(1)).logsumexp(1).mean()
    return hessian_of(likelihood, [0.4] * 3 + [0.6] * 3)


def skills_fit():
    sys.path.insert(0, peers)
    import skills
    data = skills.read_cells("cells_two_equation.csv")

    def fit():
        model = skills.Skills(data, pi_reference=True)
        x, _ = model.minimise(model.neutral_start())
        return [model.N * model.objective(x), np.sqrt(model.covariance(x)[0, 0])]
    return fit


def read_csv():
    return lambda: [load("probit").x9.values[-1]]


run, times = globals()[job.replace("-", "_")](), []
for _ in range(3):
    start = time.perf_counter()
    figures = run()
    times.append(time.perf_counter() - start)
print(job, 1e3 * min(times), *(repr(float(figure)) for figure in figures))
