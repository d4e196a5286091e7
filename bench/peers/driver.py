"""Times one setting of POT, RegOT or CVXOPT on the problem in a folder, and leaves the plan there.

Usage: driver.py FOLDER JOB, where JOB is the JSON that python.ts writes. Prints the seconds of each call.
If the job is "inTurns", it instead answers each line of the pipe "turns" with one call's seconds on the pipe "times".
"""

import importlib
import json
import signal
import sys
import time
import warnings
from pathlib import Path

import numpy as np

# A call is repeated, five times at most, until this many seconds have gone.
REPEAT_WITHIN = 0.4
# A forbidden route costs this many times the dearest allowed one. The judge refuses a plan that uses it.
FORBIDDEN = 100


def regot_call(regot, job, supply, demand, cost, weight, error):
    solver = job["solver"]
    # Its quadratic solvers stop on the marginal error times the weight; the entropic ones on the error itself.
    tol = error * weight if solver.startswith("qrot") else error
    columns_first = np.asfortranarray(cost)
    solve = getattr(regot, solver)
    return lambda: solve(columns_first, supply, demand, weight, tol=tol, max_iter=100_000, **job["options"]).plan


def linear_costs(cost, sparse):
    """`emd` takes neither infinite costs nor, reliably, negative ones."""
    allowed = np.isfinite(cost)
    cost = cost - min(0, cost.min())
    if sparse:
        import scipy.sparse

        return scipy.sparse.coo_matrix((cost[allowed], np.nonzero(allowed)), cost.shape)
    return np.where(allowed, cost, FORBIDDEN * cost[allowed].max())


def pot_call(ot, job, supply, demand, cost, weight, error):
    solver, options = job["solver"], job["options"]
    cost = np.ascontiguousarray(cost)
    if solver == "emd":
        cost = linear_costs(cost, job["sparse"])
        return lambda: ot.emd(supply, demand, cost, numItermax=2**31 - 1, **options)
    if solver == "smooth_ot_semi_dual":
        return lambda: ot.smooth.smooth_ot_semi_dual(supply, demand, cost, weight, numItermax=100_000, **options)
    return lambda: ot.sinkhorn(supply, demand, cost, weight, solver, numItermax=1_000_000, stopThr=error, **options)


def cvxopt_call(*arguments):
    # Imported here, so that the other peers need no SciPy.
    import interior_point

    return interior_point.cvxopt_call(*arguments)


def timed(call, limit):
    # The alarm ends the process even inside native code, which is how the caller sees a time-out.
    signal.setitimer(signal.ITIMER_REAL, limit)
    began = time.perf_counter()
    plan = call()
    seconds = time.perf_counter() - began
    signal.setitimer(signal.ITIMER_REAL, 0)
    return seconds, plan


def take_turns(call, folder):
    with open(folder / "turns") as turns, open(folder / "times", "w") as times:
        for _ in turns:
            times.write(f"{timed(call, 0)[0]}\n")
            times.flush()


def main(folder, job):
    supply, demand, cost, congestion = (np.fromfile(folder / name) for name in ("supply", "demand", "cost", "congestion"))
    cost = cost.reshape(len(supply), len(demand))
    congestion = congestion.reshape(cost.shape) if len(congestion) > 1 else congestion[0]
    mass_unit = {"given": 1.0, "mean": supply.mean(), "total": supply.sum()}[job["massUnit"]]
    cost_unit = {"given": 1.0, "largest": cost.max()}[job["costUnit"]]
    supply, demand, cost = supply / mass_unit, demand / mass_unit, cost / cost_unit
    weight = (job["entropy"] or 2 * congestion * mass_unit) / cost_unit
    # Peers stop on a Euclidean norm: this one matches the tolerance on the sum of absolute errors.
    error = job["tolerance"] * supply.sum() / np.sqrt(len(supply) + len(demand))
    if job["transposed"]:
        supply, demand, cost, weight = demand, supply, cost.T, np.transpose(weight)

    prepare = {"regot": regot_call, "ot": pot_call, "cvxopt": cvxopt_call}[job["module"]]
    call = prepare(importlib.import_module(job["module"]), job, supply, demand, cost, weight, error)
    if job["inTurns"]:
        return take_turns(call, folder)
    seconds, plan = timed(call, job["timeLimit"])
    times = [seconds]
    while len(times) < 5 and sum(times) < REPEAT_WITHIN:
        times.append(timed(call, 0)[0])

    plan = plan.toarray() if job["sparse"] else plan
    plan = plan.T if job["transposed"] else plan
    rows, columns = np.nonzero(plan)
    np.concatenate([rows, columns, plan[rows, columns] * mass_unit]).tofile(folder / "plan")
    print(json.dumps(times))


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    main(Path(sys.argv[1]), json.loads(sys.argv[2]))
