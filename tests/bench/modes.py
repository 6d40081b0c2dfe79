"""Times SciPy's eigsh on the beam in cage.node and cage.ele."""

import time

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import eigsh

YOUNG, POISSON, DENSITY = 1e7, 0.3, 1000

nodes = np.loadtxt("cage.node", skiprows=1)[:, 1:]
tets = np.loadtxt("cage.ele", skiprows=1, dtype=int)[:, 1:]
corners = np.dstack([np.ones(tets.shape), nodes[tets]])
volumes = np.abs(np.linalg.det(corners)) / 6
gradients = np.linalg.inv(corners)[:, 1:]


def by_tet(values):
    """A matrix from nodes to tets, with four values in each row."""
    starts = np.arange(0, tets.size + 1, 4)
    rows = sparse.csr_matrix((values.ravel(), tets.ravel(), starts))
    return rows[:, nodes[:, 0] > 0]


slopes = [by_tet(gradients[:, axis]) for axis in range(3)]
weighted = [sparse.diags(volumes) @ slope for slope in slopes]
pairs = [[a.T @ b for b in weighted] for a in slopes]
mu = YOUNG / (2 + 2 * POISSON)
lam = 2 * mu * POISSON / (1 - 2 * POISSON)
laplacian = sum(pairs[i][i] for i in range(3))
stiffness = sparse.bmat([
    [lam * pairs[i][j] + mu * pairs[j][i] for j in range(3)] for i in range(3)
]) + mu * sparse.block_diag([laplacian] * 3)

members = by_tet(np.ones(tets.shape))
shares = DENSITY * volumes / 20
mass = members.T @ sparse.diags(shares) @ members
mass = sparse.block_diag([mass + sparse.diags(members.T @ shares)] * 3)

stiffness, mass = stiffness.tocsc(), mass.tocsc()
start = time.perf_counter()
values, _ = eigsh(stiffness, 50, mass, sigma=0)
seconds = time.perf_counter() - start
hertz = values.max() ** 0.5 / (2 * np.pi)
print(f"SciPy's eigsh      {seconds:6.2f} s, the last at {hertz:.8f} Hz")
