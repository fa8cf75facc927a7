//! What the AVX2 and AVX-512 vectors have in common.

/// Lets pulp call a closure through `FnMut`. Its own route, `FnOnce`, adds a shim that is not
/// always inlined.
pub(super) struct Inlined<F>(pub(super) F);

impl<F: FnMut()> pulp::NullaryFnOnce for Inlined<F> {
    type Output = ();

    #[inline(always)]
    fn call(mut self) {
        (self.0)();
    }
}

/// The first `N` values as a register.
#[inline(always)]
pub(super) fn read<T: bytemuck::Pod, R: bytemuck::Pod, const N: usize>(values: &[T]) -> R
where
    [T; N]: bytemuck::Pod,
{
    pulp::cast(*values.first_chunk::<N>().expect("a whole register"))
}

#[inline(always)]
pub(super) fn write<T: bytemuck::Pod, R: bytemuck::Pod, const N: usize>(values: &mut [T], bits: R)
where
    [T; N]: bytemuck::Pod,
{
    *values.first_chunk_mut::<N>().expect("a whole register") = pulp::cast(bits);
}

/// The greatest index that a gather from `values` may use.
#[inline(always)]
pub(super) fn last_index<T>(values: &[T]) -> i32 {
    assert!(!values.is_empty());
    i32::try_from(values.len() - 1).unwrap_or(i32::MAX)
}

/// Implements operators by the intrinsics of one of the token's instruction sets.
macro_rules! operators {
    ($vector:ident, $set:ident: $($operator:ident $method:ident $intrinsic:ident),*) => {$(
        impl std::ops::$operator for $vector {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0, self.0.$set.$intrinsic(self.1, other.1))
            }
        }
    )*};
}

/// The items of `Vector` that differ only in the names of their intrinsics.
macro_rules! common_items {
    ($isa:ty, [$real:ty; $lanes:expr], $narrower:ty, $set:ident.$splat:ident, $fma:ident.$add:ident, $neg:ident) => {
        type Real = $real;
        type Isa = $isa;
        type Narrower = $narrower;
        const LANES: usize = $lanes;
        const IS_NATIVE: bool = true;
        const MANY_REGISTERS: bool = size_of::<[$real; $lanes]>() == 64;

        fn narrower(isa: $isa) -> pulp::x86::V3 {
            let narrower: &pulp::x86::V3 = &isa;
            *narrower
        }

        #[inline(always)]
        fn enter(isa: $isa, work: impl FnMut()) {
            isa.vectorize(super::x86::Inlined(work));
        }

        #[inline(always)]
        fn splat(isa: $isa, value: $real) -> Self {
            Self(isa, isa.$set.$splat(value))
        }

        #[inline(always)]
        fn load(isa: $isa, values: &[$real]) -> Self {
            Self(isa, super::x86::read::<_, _, $lanes>(values))
        }

        #[inline(always)]
        fn store(self, values: &mut [$real]) {
            super::x86::write::<_, _, $lanes>(values, self.1);
        }

        #[inline(always)]
        fn prefetch(isa: $isa, values: &[$real], index: usize) {
            let address = values.as_ptr().wrapping_add(index).cast();
            isa.sse._mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address);
        }

        #[inline(always)]
        fn mul_add(self, factor: Self, term: Self) -> Self {
            Self(self.0, self.0.$fma.$add(self.1, factor.1, term.1))
        }

        #[inline(always)]
        fn neg_mul_add(self, factor: Self, term: Self) -> Self {
            Self(self.0, self.0.$fma.$neg(self.1, factor.1, term.1))
        }
    };
}

pub(super) use {common_items, operators};
