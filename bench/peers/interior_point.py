"""The transport problem for CVXOPT's interior-point method, with a KKT solver that knows its structure.

CVXOPT's own would factor a matrix with a row for each route. Here the routes and then the groups are eliminated, which
leaves one dense Cholesky factor with a row for each place but the last, whose constraint the others imply.
"""

import numpy as np
from scipy.linalg import cho_factor, cho_solve


def flat(vector):
    """A writable view of a CVXOPT vector."""
    return np.asarray(vector).reshape(-1)


def operator(forward, backward):
    """CVXOPT's form of a matrix that is given as its product and its transpose's."""

    def apply(x, y, alpha=1.0, beta=0.0, trans="N"):
        target = flat(y)
        target *= beta
        target += alpha * (forward if trans == "N" else backward)(flat(x))

    return apply


def cvxopt_call(cvxopt, job, supply, demand, cost, weight, _error):
    n, m = cost.shape
    curvature = np.broadcast_to(weight, cost.shape).ravel()

    def marginals(x):
        plan = x.reshape(n, m)
        return np.concatenate([plan.sum(1), plan.sum(0)[:-1]])

    def spread(y):
        return np.add.outer(y[:n], np.append(y[n:], 0)).ravel()

    def factor(scaling):
        inverse = flat(scaling["di"])
        barrier = inverse * inverse
        slope = 1 / (curvature + barrier)
        links = slope.reshape(n, m)
        row_total = links.sum(1)
        scaled = links / np.sqrt(row_total)[:, None]
        # A Laplacian: its diagonal is summed from the rest, as subtracting loses it near the optimum.
        laplacian = -(scaled.T @ scaled)
        np.fill_diagonal(laplacian, 0)
        np.fill_diagonal(laplacian, -laplacian.sum(1))
        cholesky = cho_factor(laplacian[:-1, :-1], check_finite=False)
        links = links[:, :-1]

        def solve(x, y, z):
            x, y, z = flat(x), flat(y), flat(z)
            x -= barrier * z
            right = marginals(slope * x) - y
            y[n:] = cho_solve(cholesky, right[n:] - (right[:n] / row_total) @ links, check_finite=False)
            y[:n] = (right[:n] - links @ y[n:]) / row_total
            x -= spread(y)
            x *= slope
            z += x
            z *= -inverse

        return solve

    scale = operator(lambda x: curvature * x, None)
    negate = operator(np.negative, np.negative)
    linear, zeros = cvxopt.matrix(cost.ravel()), cvxopt.matrix(0.0, (n * m, 1))
    sums = cvxopt.matrix(np.concatenate([supply, demand[:-1]]))
    tolerance = job["tolerance"]
    options = {"show_progress": False, "abstol": 0.0, "reltol": tolerance, "feastol": tolerance, **job["options"]}

    def call():
        result = cvxopt.solvers.coneqp(
            scale, linear, negate, zeros, A=operator(marginals, spread), b=sums, kktsolver=factor, options=options
        )
        return np.maximum(flat(result["x"]), 0).reshape(n, m)

    return call
