"""Peers that split or diagonalise matrices with symmetry, and solve sparse systems."""

import ctypes
import itertools
import os
import resource
from collections.abc import Callable
from typing import Any

Work = Callable[[], object]


def read(path: str) -> Any:
    import numpy as np
    import scipy.io

    return np.load(path) if path.endswith(".npy") else scipy.io.mmread(path).toarray()


def libmsym(path: str) -> Work:
    """The point group and the displacements' subspaces, from the coordinates alone."""
    from pymsym import pymsym as msym

    with open(path) as file:
        atoms = [line.split() for line in file.readlines()[2:] if line.strip()]

    def split() -> object:
        elements = [
            msym.Element(name=name, coordinates=[float(x) for x in position])
            for name, *position in atoms
        ]
        orbitals = [
            msym.RealSphericalHarmonic(element=element, n=2, l=1, m=m)
            for element, m in itertools.product(elements, (-1, 0, 1))
        ]
        with msym.Context(elements=elements, basis_functions=orbitals) as context:
            return context.find_symmetry(), len(context.subrepresentation_spaces)

    return split


def qsymm(path: str) -> Work:
    """The projectors onto the blocks that the matrix and the masses share."""
    import numpy as np
    from qsymm.symmetry_finder import _reduce_hamiltonian

    hessian = read(path)
    masses = np.diag(np.repeat([12.0, 1.0], len(hessian) // 2))
    return lambda: _reduce_hamiltonian(np.array([hessian, masses], complex))


def lapack(paths: list[str]) -> Work:
    """All eigenvalues of one matrix or of a pair, from the files."""
    import scipy.linalg

    return lambda: scipy.linalg.eigvalsh(*map(read, paths))


def quspin(length: int) -> Work:
    """Builds and diagonalises each sector of the Heisenberg ring, with the group given."""
    import numpy as np
    from quspin.basis import spin_basis_1d
    from quspin.operators import hamiltonian

    bonds = [(i, (i + 1) % length) for i in range(length)]
    terms = [
        [name, [[strength, i, j] for i, j in bonds]]
        for name, strength in (("+-", 0.5), ("-+", 0.5), ("zz", 1.0))
    ]
    checks = {"check_symm": False, "check_herm": False, "check_pcon": False}

    def sector(momentum: int, mirror: int, flip: int) -> object:
        blocks = {"kblock": momentum, "pblock": mirror, "zblock": flip}
        basis = spin_basis_1d(length, Nup=length // 2, pauli=False, **blocks)
        return hamiltonian(
            terms, [], basis=basis, dtype=np.float64, **checks
        ).eigvalsh()

    # Between 0 and π the two parities have one spectrum.
    sectors = [
        (momentum, mirror, flip)
        for momentum in range(length // 2 + 1)
        for mirror in ((1,) if 2 * momentum % length else (1, -1))
        for flip in (1, -1)
    ]
    return lambda: [sector(*numbers) for numbers in sectors]


def dejavu(vertices: int, edges: list[tuple[int, int]]) -> Work:
    """The search on a graph that is already built, without reading the generators back."""
    import dejavu_gi

    graph = vars(dejavu_gi)["__graph_to_handle"](vertices, edges, [], [])

    def search() -> object:
        return dejavu_gi.dejavuc.get_automorphisms(ctypes.c_int(graph), 8)

    # It cannot be interrupted, so a child tries first.
    if (child := os.fork()) == 0:
        resource.setrlimit(resource.RLIMIT_CPU, (3, 3))
        search()
        os._exit(0)
    if os.waitpid(child, 0)[1] != 0:
        raise TimeoutError("no answer in 3 s")
    return search


def shuffled_torus(side: int, shift: float) -> Any:
    import numpy as np
    import scipy.sparse as sp
    from cvxopt import spmatrix

    ring = sp.diags([-1.0] * 4, [1, -1, side - 1, 1 - side], (side, side))
    matrix = (sp.kronsum(ring, ring) + (4 + shift) * sp.eye(side**2)).tocsr()
    order = np.random.default_rng(0).permutation(side**2)
    lower = sp.tril(matrix[order][:, order]).tocoo()
    return spmatrix(lower.data, lower.row.astype(int), lower.col.astype(int))


def factorised(matrix: Any) -> Any:
    from cvxopt import cholmod

    factor = cholmod.symbolic(matrix)
    cholmod.numeric(matrix, factor)
    return factor


def cholmod_factor(side: int, shift: float) -> Work:
    matrix = shuffled_torus(side, shift)
    return lambda: factorised(matrix)


def cholmod_solve(side: int, shift: float) -> Work:
    from cvxopt import cholmod, matrix

    factor = factorised(shuffled_torus(side, shift))
    return lambda: cholmod.solve(factor, matrix(1.0, (side**2, 1)))
