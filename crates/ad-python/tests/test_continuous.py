import functools
import pickle

import algdiv
import numpy as np
import pytest
import scipy.linalg
import scipy.sparse

PAULI = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])


def ring(spins, couplings):
    def bond(site, pauli):
        own = (site, (site + 1) % spins)
        return functools.reduce(
            np.kron, [pauli if k in own else np.eye(2) for k in range(spins)]
        )

    return sum(
        j * bond(site, p) for site in range(spins) for j, p in zip(couplings, PAULI)
    ).real


def test_the_algebra_commutes_and_closes():
    hamiltonian = scipy.sparse.csr_array(ring(6, [1, 1, 1]))
    algebra = algdiv.lie_algebra(hamiltonian, candidates="spins")
    assert (algebra.name, algebra.centre.shape) == ("su(2)", (3, 0))
    x = np.array([generator.toarray() for generator in algebra.generators])
    assert np.allclose(x[0] @ hamiltonian, hamiltonian @ x[0])
    assert np.allclose(
        x[0] @ x[1] - x[1] @ x[0],
        1j * np.tensordot(algebra.structure_constants[0, 1], x, 1),
    )
    assert algdiv.lie_algebra(ring(6, [1, 1, 2]), candidates=list(x)).name == "u(1)"
    assert algdiv.lie_algebra(ring(6, [1, 2, 3]), candidates="spins").dimension == 0
    with pytest.raises(ValueError, match="spins:LEVELS"):
        algdiv.lie_algebra(hamiltonian, candidates="spin")


def test_blocks_carry_their_spin():
    hamiltonian = ring(5, [1, 1, 1])
    split = pickle.loads(pickle.dumps(algdiv.blocks(hamiltonian, candidates="spins")))
    assert split.algebra.name == "su(2)" and {block.spin for block in split} == {
        0.5,
        1.5,
        2.5,
    }
    assert np.allclose(split.eigenvalues(), np.linalg.eigvalsh(hamiltonian))


def test_any_symmetry(rng):
    change = np.linalg.qr(rng.normal(size=(10, 10)))[0]

    def hidden():
        twice = np.kron(np.eye(2), rng.normal(size=(3, 3)))
        return (
            change @ scipy.linalg.block_diag(twice, rng.normal(size=(4, 4))) @ change.T
        )

    split = algdiv.blocks(hidden(), hidden(), symmetry="any")
    assert [(block.size, block.copies) for block in split] == [(4, 1), (3, 2)]
    assert split.residual < 1e-13 and split.algebra is None
    with pytest.raises(ValueError, match="only blocks"):
        algdiv.discover(np.eye(3), symmetry="any")
