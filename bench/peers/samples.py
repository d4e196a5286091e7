"""Times POT on two samples of equal masses, from their coordinates to the optimal cost, squared.

Usage: samples.py FOLDER COUNT WAY LIMIT. Prints the median seconds and the cost, unless the first call outlasts LIMIT.
"""

import json
import signal
import statistics
import sys
import time
from pathlib import Path

import numpy as np
import ot

folder, count, way = Path(sys.argv[1]), int(sys.argv[2]), sys.argv[3]
supply, demand = (np.fromfile(folder / name).reshape(count, -1) for name in ("supply", "demand"))
ones = np.ones(count)
MOST_PIVOTS = 2**31 - 1
WAYS = {
    "dist + emd": lambda: ot.emd(ones, ones, ot.dist(supply, demand), numItermax=MOST_PIVOTS, log=True)[1]["cost"],
    "solve_sample": lambda: ot.solve_sample(supply, demand, ones, ones, max_iter=MOST_PIVOTS).value,
    "solve_sample, lazy": lambda: ot.solve_sample(supply, demand, ones, ones, max_iter=MOST_PIVOTS, lazy=True).value,
}

times = []
# The alarm ends the process even inside native code.
signal.setitimer(signal.ITIMER_REAL, float(sys.argv[4]))
while len(times) < 3 and sum(times) < 5:
    began = time.perf_counter()
    cost = float(WAYS[way]())
    times.append(time.perf_counter() - began)
    signal.setitimer(signal.ITIMER_REAL, 0)
print(json.dumps({"seconds": statistics.median(times), "cost": cost}))
