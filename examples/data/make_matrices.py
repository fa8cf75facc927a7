"""Writes the guide's molecule, wheel and spin chain beside this script. Needs NumPy and SciPy."""

import itertools
from pathlib import Path

import numpy as np
import scipy.io
import scipy.sparse as sp
from numpy.typing import NDArray
from scipy.spatial.transform import Rotation

HERE = Path(__file__).parent
Array = NDArray[np.float64]


def circle(radius: float, count: int) -> Array:
    angles = 2 * np.pi * np.arange(count) / count
    return radius * np.stack([np.cos(angles), np.sin(angles)], axis=1)


def joined(count: int, springs: dict[tuple[int, int], Array]) -> Array:
    """The stiffness of points that are joined in pairs, each pair by a small matrix."""
    size = len(next(iter(springs.values())))
    stiffness = np.zeros((count, size, count, size))
    for (i, j), spring in springs.items():
        for a, b, sign in (i, i, 1), (j, j, 1), (i, j, -1), (j, i, -1):
            stiffness[a, :, b, :] += sign * spring
    return stiffness.reshape(count * size, -1)


def write_sparse(name: str, matrix: Array) -> None:
    scipy.io.mmwrite(HERE / name, sp.coo_matrix(matrix), symmetry="symmetric")


def benzene() -> None:
    """Springs under tension between all atoms, weighted by mass, in a tilted frame."""
    flat = np.pad(np.vstack([circle(1.39, 6), circle(2.48, 6)]), ((0, 0), (0, 1)))
    atoms = Rotation.from_rotvec([0.3, -0.5, 0.2]).apply(flat)
    springs = {}
    for i, j in itertools.combinations(range(12), 2):
        bond = atoms[j] - atoms[i]
        squared = bond @ bond
        springs[i, j] = (np.outer(bond, bond) / squared + np.eye(3) / 10) / squared**2
    roots = np.sqrt(np.repeat([12.011, 1.008], 18))
    np.save(HERE / "benzene.npy", joined(12, springs) / np.outer(roots, roots))
    lines = [
        f"{symbol} {x:10.6f} {y:10.6f} {z:10.6f}\n"
        for symbol, (x, y, z) in zip("C" * 6 + "H" * 6, atoms, strict=True)
    ]
    (HERE / "benzene.xyz").write_text("12\nbenzene\n" + "".join(lines))


def wheel() -> None:
    """A plane truss: a braced rim of two rings of 24 nodes, on 8 spokes from a hub."""
    nodes = np.vstack([circle(0.8, 24), circle(1.0, 24), [[0.0, 0.0]]])
    bars = [(48, i) for i in range(0, 24, 3)]
    for i in range(24):
        j = (i + 1) % 24
        bars += [(i, j), (24 + i, 24 + j), (i, 24 + i), (i, 24 + j), (24 + i, j)]
    springs, mass = {}, np.zeros((49, 49))
    for i, j in bars:
        bar = nodes[j] - nodes[i]
        length = np.linalg.norm(bar)
        springs[i, j] = np.outer(bar, bar) / length**3
        mass[np.ix_([i, j], [i, j])] += length / 6 * np.array([[2, 1], [1, 2]])
    write_sparse("wheel_stiffness.mtx", joined(49, springs))
    write_sparse("wheel_mass.mtx", np.kron(mass, np.eye(2)).astype(float))


def spin_ring() -> None:
    """The Heisenberg ring of 10 spins ½, on the 252 states with as many up as down."""
    states = [state for state in range(2**10) if state.bit_count() == 5]
    hamiltonian = np.zeros((len(states), len(states)))
    for (row, state), i in itertools.product(enumerate(states), range(10)):
        pair = 1 << i | 1 << (i + 1) % 10
        is_opposed = (state & pair).bit_count() == 1
        hamiltonian[row, row] += -0.25 if is_opposed else 0.25
        if is_opposed:
            hamiltonian[row, states.index(state ^ pair)] = 0.5
    write_sparse("spin_ring.mtx", hamiltonian)


if __name__ == "__main__":
    benzene()
    wheel()
    spin_ring()
