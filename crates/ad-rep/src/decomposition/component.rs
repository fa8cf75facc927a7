use std::ops::Range;

/// The division algebra of the maps that commute with an irreducible. There are no others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// A real irreducible that stays irreducible over the complex numbers.
    Real,
    /// A real irreducible that splits into a conjugate pair, or any irreducible over `c64`.
    Complex,
    /// A real irreducible that splits into two copies of one complex irreducible.
    Quaternionic,
}

/// All the copies of one irreducible. On it an invariant matrix is `R_ρ ⊗ I`, with `R_ρ` of
/// [`block_size`](Self::block_size) rows and `I` of [`repeats`](Self::repeats).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Component {
    pub(super) offset: usize,
    pub(super) dimension: usize,
    pub(super) multiplicity: usize,
    pub(super) kind: Kind,
    /// The dimension of `kind` over the scalars.
    pub(super) units: usize,
}

impl Component {
    /// Its columns in the basis. Copy `a` has the `a`-th run of `dimension()` of them.
    pub fn columns(&self) -> Range<usize> {
        self.offset..self.offset + self.dimension * self.multiplicity
    }

    /// The irreducible's dimension over the decomposition's scalars.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The number of copies.
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }

    /// The irreducible's type.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The size of `R_ρ`: the multiplicity, times 2 or 4 where a real matrix has to spell out
    /// complex or quaternion entries.
    pub fn block_size(&self) -> usize {
        self.multiplicity * self.units
    }

    /// How many times `R_ρ` is repeated.
    pub fn repeats(&self) -> usize {
        self.dimension / self.units
    }

    /// The columns of each copy.
    pub(super) fn copies(&self) -> impl Iterator<Item = Range<usize>> {
        self.columns().step_by(self.dimension).map(|start| start..start + self.dimension)
    }
}
