//! MKL and FFTW, loaded at run time and called directly: a row of 64 takes less than Python's call.

#![expect(unsafe_code, reason = "both peers are C libraries")]

use std::ffi::{OsString, c_int, c_long, c_uint, c_void};
use std::ptr::null_mut;

use ad_benches::report_missing;
use libloading::Library;

use super::{Case, Kind};

type Pointer = *mut c_void;
/// Transforms from the first array to the second, which is the first if it works in place.
pub(super) type Call = Box<dyn FnMut()>;

pub(super) struct Peers {
    mkl: Option<Library>,
    /// In double and in single precision.
    fftw: [Option<Library>; 2],
}

fn load(path: OsString, peer: &str, command: &str) -> Option<Library> {
    // SAFETY: these libraries do nothing on loading but set themselves up.
    unsafe { Library::new(&path) }.inspect_err(|_| report_missing(peer, command)).ok()
}

/// # Safety
/// `F` must be the function's type, and the library must outlive its use.
unsafe fn function<F: Copy>(library: &Library, name: &str) -> Option<F> {
    // SAFETY: the caller promises it.
    unsafe { library.get::<F>(name.as_bytes()) }.ok().map(|symbol| *symbol)
}

impl Peers {
    /// Call it before any thread starts.
    pub(super) fn new(holds_to_avx2: bool) -> Self {
        // SAFETY: there is no other thread to read the environment.
        unsafe {
            std::env::set_var("MKL_THREADING_LAYER", "SEQUENTIAL");
            if holds_to_avx2 {
                std::env::set_var("MKL_ENABLE_INSTRUCTIONS", "AVX2");
            }
        }
        let mkl = std::env::var_os("MKL_LIBRARY").unwrap_or("libmkl_rt.so.3".into());
        Self {
            mkl: load(mkl, "MKL", "pip install mkl; export MKL_LIBRARY=PREFIX/lib/libmkl_rt.so.3"),
            fftw: ["libfftw3.so.3", "libfftw3f.so.3"]
                .map(|name| load(name.into(), "FFTW", "apt install libfftw3-dev")),
        }
    }

    /// # Safety
    /// The arrays must hold the case's input and output in that precision, and both they and the
    /// peers must outlive the call.
    pub(super) unsafe fn mkl(
        &self,
        case: &Case,
        is_single: bool,
        [from, to]: [Pointer; 2],
    ) -> Option<Call> {
        const COMPLEX: c_int = 32;
        const REAL: c_int = 33;
        const TRANSFORMS: c_int = 7;
        const CONJUGATE_EVEN_STORAGE: c_int = 10;
        const COMPLEX_COMPLEX: c_int = 39;
        const PLACEMENT: c_int = 11;
        const NOT_IN_PLACE: c_int = 44;
        const OUTPUT_STRIDES: c_int = 13;
        const INPUT_DISTANCE: c_int = 14;
        const OUTPUT_DISTANCE: c_int = 15;
        type Line = unsafe extern "C" fn(*mut Pointer, c_int, c_long) -> c_long;
        type Array = unsafe extern "C" fn(*mut Pointer, c_int, c_long, *const c_long) -> c_long;

        let library = self.mkl.as_ref().filter(|_| case.kind != Kind::Cosine)?;
        let create = format!("DftiCreateDescriptor_{}", if is_single { 's' } else { 'd' });
        let (domain, mut plan) = (if case.kind == Kind::Real { REAL } else { COMPLEX }, null_mut());
        let (shape, output) =
            (Vec::from_iter(case.shape.iter().map(|&n| n as c_long)), case.output_shape());
        let strides =
            (0..output.len()).map(|axis| output[axis + 1..].iter().product::<usize>() as c_long);
        let strides = Vec::from_iter([0].into_iter().chain(strides));
        // SAFETY: the types and constants are those of `mkl_dfti.h`.
        unsafe {
            let mut status = match shape[..] {
                [len] => function::<Line>(library, &(create + "_1d"))?(&mut plan, domain, len),
                _ => function::<Array>(library, &(create + "_md"))?(
                    &mut plan,
                    domain,
                    shape.len() as c_long,
                    shape.as_ptr(),
                ),
            };
            let set: unsafe extern "C" fn(Pointer, c_int, ...) -> c_long =
                function(library, "DftiSetValue")?;
            status |= set(plan, TRANSFORMS, case.rows as c_long);
            status |= set(plan, INPUT_DISTANCE, case.len() as c_long);
            status |= set(plan, OUTPUT_DISTANCE, output.iter().product::<usize>() as c_long);
            status |= set(plan, OUTPUT_STRIDES, strides.as_ptr());
            if case.kind == Kind::Real {
                status |= set(plan, CONJUGATE_EVEN_STORAGE, COMPLEX_COMPLEX);
            }
            if from != to {
                status |= set(plan, PLACEMENT, NOT_IN_PLACE);
            }
            status |= function::<unsafe extern "C" fn(Pointer) -> c_long>(
                library,
                "DftiCommitDescriptor",
            )?(plan);
            assert_eq!(status, 0, "MKL refuses {case}");
            let run: unsafe extern "C" fn(Pointer, Pointer, ...) -> c_long =
                function(library, "DftiComputeForward")?;
            Some(Box::new(move || _ = run(plan, from, to)))
        }
    }

    /// Planning measures, and so overwrites the arrays.
    ///
    /// # Safety
    /// As for [`mkl`](Self::mkl).
    pub(super) unsafe fn fftw(
        &self,
        case: &Case,
        is_single: bool,
        [from, to]: [Pointer; 2],
    ) -> Option<Call> {
        const MEASURE: c_uint = 0;
        const FORWARD: c_int = -1;
        const REDFT10: c_int = 5;
        let library = self.fftw[usize::from(is_single)].as_ref()?;
        let name = |rest: &str| format!("fftw{}_{rest}", if is_single { "f" } else { "" });
        let shape = Vec::from_iter(case.shape.iter().map(|&n| n as c_int));
        let distances = [case.len(), case.output_shape().iter().product()].map(|n| n as c_int);
        // The planners differ only after the arrays.
        macro_rules! plan {
            ($name:literal $(, $more:expr => $type:ty)?) => {{
                type Planner = unsafe extern "C" fn(
                    c_int, *const c_int, c_int, Pointer, Pointer, c_int, c_int,
                    Pointer, Pointer, c_int, c_int, $($type,)? c_uint,
                ) -> Pointer;
                function::<Planner>(library, &name($name))?(
                    shape.len() as c_int, shape.as_ptr(), case.rows as c_int,
                    from, null_mut(), 1, distances[0], to, null_mut(), 1, distances[1],
                    $($more,)? MEASURE,
                )
            }};
        }
        // SAFETY: the types and constants are those of `fftw3.h`.
        unsafe {
            let kinds = vec![REDFT10; shape.len()];
            let plan = match case.kind {
                Kind::Complex => plan!("plan_many_dft", FORWARD => c_int),
                Kind::Real => plan!("plan_many_dft_r2c"),
                Kind::Cosine => plan!("plan_many_r2r", kinds.as_ptr() => *const c_int),
            };
            assert!(!plan.is_null(), "FFTW refuses {case}");
            let run: unsafe extern "C" fn(Pointer) = function(library, &name("execute"))?;
            Some(Box::new(move || run(plan)))
        }
    }
}
