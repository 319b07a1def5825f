"""Times statsmodels and pandas. See timing.py."""
import numpy as np
import statsmodels.api as sm
from statsmodels.sandbox.regression.gmm import NonlinearIVGMM

from timing import load, report


def binary_fit(name, model):
    data = load(name)
    x = sm.add_constant(data.drop(columns="d").values)
    return [lambda: model(data.d.values, x).fit(disp=0).bse[:2]]


def multinomial():
    data = load("multinomial")
    x = sm.add_constant(data.drop(columns="choice").values)

    def fit():
        result = sm.MNLogit(data.choice.values, x).fit(disp=0)
        return [result.llf, result.bse[0, 0]]
    return [fit]


def wage():
    data = load("wage")
    x, z = data[["hours", "education"]].values, data[["family_size", "income", "education"]].values

    def fit():
        model = NonlinearIVGMM(data.wage.values, x, z, lambda b, x: np.exp(x @ b))
        return model.fit([0.01, 0.01], maxiter=2, inv_weights=z.T @ z / len(z), optim_args={"disp": 0}).params
    return [fit]


report({
    "probit": lambda: binary_fit("probit", sm.Probit),
    "wide": lambda: binary_fit("wide", sm.Logit),
    "multinomial": multinomial,
    "wage": wage,
    "csv": lambda: [lambda: [load("probit").x9.values[-1]]],
})
