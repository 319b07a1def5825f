"""Times estimators that are derived by hand and written in NumPy, and OpenBLAS's symmetric product. See timing.py."""
import numpy as np
from scipy.linalg.blas import dsyrk

from timing import load, report


def starting(data, letter):
    return np.column_stack([np.ones(len(data)), data.filter(regex=f"^{letter}").values])


def syrk():
    x = starting(load("wide"), "x")
    forms = [lambda: dsyrk(1.0, x.T), lambda by_column=np.asfortranarray(x): dsyrk(1.0, by_column, trans=1)]
    return [lambda form=form: np.diag(form())[:2] / 4 for form in forms]  # a logit's information at zero


def linear_gmm(y, x, z):
    """Two steps, for equations that share their regressors and instruments. It gives the second estimate and its robust error."""
    each = np.eye(y.shape[1])
    slopes, sums = np.kron(each, z.T @ x), (y.T @ z).ravel()
    weight = np.kron(each, np.linalg.inv(z.T @ z))
    for _ in range(2):
        gain = np.linalg.solve(slopes.T @ weight @ slopes, slopes.T @ weight)
        b = gain @ sums
        residuals = y - x @ b.reshape(len(each), -1).T
        scores = (residuals[:, :, None] * z[:, None, :]).reshape(len(y), -1)
        spread = scores.T @ scores
        weight = np.linalg.inv(spread)
    return [b[1], np.sqrt(gain[1] @ spread @ gain[1])]


def instruments():
    data = load("instruments")
    y, x, z = data[["y"]].values, starting(data, "x"), starting(data, "z")
    return [lambda: linear_gmm(y, x, z)]


def equations():
    data = load("equations")
    y, z = data.filter(regex="^y").values, starting(data, "z")
    return [lambda: linear_gmm(y, z[:, :6], z)]


def alternatives():
    data = load("alternatives")
    count = data.alternative.nunique()
    x, chosen = data.filter(regex="^x").values, data.chosen.values.reshape(-1, count)
    k = x.shape[1]

    def fit():
        b = np.zeros(k + count - 1)
        while True:
            u = (x @ b[:k]).reshape(chosen.shape) + np.append(0, b[k:])
            p = np.exp(u - u.max(1, keepdims=True))
            p /= p.sum(1, keepdims=True)
            px = p.reshape(-1, 1) * x
            by_set = px.reshape(len(p), count, k)
            means, cross = np.hstack([by_set.sum(1), p[:, 1:]]), by_set.sum(0)[1:]
            covariance = np.linalg.inv(np.block([[x.T @ px, cross.T], [cross, np.diag(p.sum(0)[1:])]]) - means.T @ means)
            step = covariance @ np.append((chosen - p).ravel() @ x, (chosen - p).sum(0)[1:])
            b += step
            if np.abs(step).max() < 1e-8:
                return [b[1], np.sqrt(covariance[1, 1])]
    return [fit]


report({"syrk": syrk, "instruments": instruments, "equations": equations, "alternatives": alternatives})
