"""What the peers' scripts share. Each is run as SCRIPT JOB FOLDER, and prints 'JOB milliseconds figures...'."""
import sys
import time

import pandas as pd

RUNS = 4  # the first may compile


def load(name):
    return pd.read_csv(f"{sys.argv[2]}/{name}.csv")


def timed(form):
    times = []
    for _ in range(RUNS):
        start = time.perf_counter()
        figures = [float(figure) for figure in form()]
        times.append(1e3 * (time.perf_counter() - start))
    return min(times), figures


def report(jobs):
    """Times the job that the command line names. It gives one or more forms, and the fastest counts."""
    name = sys.argv[1]
    milliseconds, figures = min(timed(form) for form in jobs[name]())
    print(name, milliseconds, *figures)
