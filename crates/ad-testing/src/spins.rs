//! Hamiltonians with known symmetries.

use ad_linalg::SparseMatrix;

/// `Σ (planar·(XX + YY) + axial·ZZ + ising·XX + field·Z)` round a ring, in Pauli matrices.
///
/// # Panics
/// If a coupling is not finite.
pub fn spin_ring(spins: usize, [planar, axial, ising, field]: [f64; 4]) -> SparseMatrix<f64> {
    let entries = (0..1usize << spins).flat_map(|state| {
        (0..spins).flat_map(move |site| {
            let next = (site + 1) % spins;
            let [a, b] = [site, next].map(|k| 1.0 - 2.0 * (state >> k & 1) as f64);
            let flipped = state ^ 1 << site ^ 1 << next;
            [
                (state, state, axial * a * b + field * a),
                (state, flipped, ising + planar * (1.0 - a * b)),
            ]
        })
    });
    SparseMatrix::from_entries(1 << spins, entries).expect("the couplings are finite")
}
