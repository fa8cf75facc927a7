//! The calls into faer. They are not generic, so that its solvers are compiled once, here.

use faer::diag::Diag;
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch};
use faer::linalg::evd::{ComputeEigenvectors, self_adjoint_evd, self_adjoint_evd_scratch};
use faer::linalg::matmul::matmul_with_conj;
use faer::linalg::matmul::triangular::{self, BlockStructure};
use faer::linalg::triangular_solve::solve_lower_triangular_in_place;
use faer::{Accum, Conj, Mat, MatMut, MatRef, Par, c64};

/// Seals [`crate::Scalar`]. `Par::Seq` throughout keeps faer's process-wide setting out of results.
#[allow(unreachable_pub, reason = "a supertrait of a public trait must be `pub`")]
pub trait Backend: Sized {
    /// Ascending eigenvalues from the lower triangle, with the vectors if there is room for them.
    fn backend_eigen(a: MatRef<'_, Self>, vectors: Option<MatMut<'_, Self>>) -> Option<Vec<f64>>;
    /// Overwrites the lower triangle with its Cholesky factor; false if there is none.
    fn backend_cholesky(a: MatMut<'_, Self>) -> bool;
    fn backend_solve_lower(lower: MatRef<'_, Self>, rhs: MatMut<'_, Self>);
    fn backend_product(a: (MatRef<'_, Self>, Conj), b: (MatRef<'_, Self>, Conj)) -> Mat<Self>;
    /// The lower triangle of `AᴴA`.
    fn backend_gram(a: MatRef<'_, Self>) -> Mat<Self>;
}

macro_rules! backend {
    ($scalar:ty) => {
        impl Backend for $scalar {
            #[inline(never)]
            fn backend_eigen(
                a: MatRef<'_, Self>,
                vectors: Option<MatMut<'_, Self>>,
            ) -> Option<Vec<f64>> {
                let n = a.nrows();
                let wanted = match vectors {
                    Some(_) => ComputeEigenvectors::Yes,
                    None => ComputeEigenvectors::No,
                };
                let size =
                    self_adjoint_evd_scratch::<Self>(n, wanted, Par::Seq, Default::default());
                let mut memory = MemBuffer::new(size);
                let mut values = Diag::<Self>::zeros(n);
                let stack = MemStack::new(&mut memory);
                self_adjoint_evd(a, values.as_mut(), vectors, Par::Seq, stack, Default::default())
                    .ok()?;
                Some(values.column_vector().iter().map(|&x| crate::Scalar::re(x)).collect())
            }

            #[inline(never)]
            fn backend_cholesky(a: MatMut<'_, Self>) -> bool {
                let size =
                    cholesky_in_place_scratch::<Self>(a.nrows(), Par::Seq, Default::default());
                let mut memory = MemBuffer::new(size);
                let stack = MemStack::new(&mut memory);
                cholesky_in_place(a, Default::default(), Par::Seq, stack, Default::default())
                    .is_ok()
            }

            #[inline(never)]
            fn backend_solve_lower(lower: MatRef<'_, Self>, rhs: MatMut<'_, Self>) {
                solve_lower_triangular_in_place(lower, rhs, Par::Seq);
            }

            #[inline(never)]
            fn backend_product(
                a: (MatRef<'_, Self>, Conj),
                b: (MatRef<'_, Self>, Conj),
            ) -> Mat<Self> {
                let mut result = Mat::zeros(a.0.nrows(), b.0.ncols());
                let one = <Self as crate::Scalar>::ONE;
                matmul_with_conj(
                    result.as_mut(),
                    Accum::Replace,
                    a.0,
                    a.1,
                    b.0,
                    b.1,
                    one,
                    Par::Seq,
                );
                result
            }

            #[inline(never)]
            fn backend_gram(a: MatRef<'_, Self>) -> Mat<Self> {
                let mut result = Mat::zeros(a.ncols(), a.ncols());
                triangular::matmul_with_conj(
                    result.as_mut(),
                    BlockStructure::TriangularLower,
                    Accum::Replace,
                    a.transpose(),
                    BlockStructure::Rectangular,
                    Conj::Yes,
                    a,
                    BlockStructure::Rectangular,
                    Conj::No,
                    <Self as crate::Scalar>::ONE,
                    Par::Seq,
                );
                result
            }
        }
    };
}

backend!(f64);
backend!(c64);
