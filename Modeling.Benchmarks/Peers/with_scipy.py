"""Times the skill model with hand-coded derivatives. A third argument is the folder of skills.py. See timing.py."""
import os
import sys

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # as that script sets, before NumPy loads
sys.path.insert(0, sys.argv[3])

import numpy as np
import skills

from timing import report


def skill_fit():
    data = skills.read_cells("cells_two_equation.csv")

    def fit():
        model = skills.Skills(data, pi_reference=True)
        x, _ = model.minimise(model.neutral_start())
        return [model.N * model.objective(x), np.sqrt(model.covariance(x)[0, 0])]
    return [fit]


report({"skills": skill_fit})
