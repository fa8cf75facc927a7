//! What each coefficient means.

use ad_transforms::Kernel;

/// The meaning of one coefficient of a [`Model`](crate::Model).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Label {
    pub(crate) component: usize,
    pub(crate) frequency: Vec<usize>,
    pub(crate) scale: Vec<usize>,
}

impl Label {
    /// The isotypic component of the group that holds the basis vector, numbered from 0 in order
    /// of first appearance. Under a transform from the library, such as a DCT, which the group
    /// does not dictate, each coefficient is a component of its own.
    pub fn component(&self) -> usize {
        self.component
    }

    /// The index along each Fourier, cosine, sine or Walsh-Hadamard axis that made the
    /// coefficient, slowest axis first; empty if none did. A real Fourier pair shares the lesser
    /// of `k` and `−k`.
    pub fn frequency(&self) -> &[usize] {
        &self.frequency
    }

    /// The level in each tree that made the coefficient: 0 for the mean, 1 for contrasts between
    /// the root's branches, and so on to the leaves; empty if there is no tree.
    pub fn scale(&self) -> &[usize] {
        &self.scale
    }

    pub(crate) fn at_frequency(frequency: Vec<usize>) -> Self {
        Self { frequency, ..Self::default() }
    }

    /// The labels of a kernel's coefficients.
    pub(crate) fn of_kernel(kernel: Kernel, len: usize) -> Vec<Self> {
        let label = |k: usize| match kernel {
            Kernel::Identity | Kernel::Helmert => Self::default(),
            Kernel::Haar if !len.is_power_of_two() => Self::default(),
            Kernel::Haar => {
                Self { scale: vec![(usize::BITS - k.leading_zeros()) as usize], ..Self::default() }
            }
            Kernel::Hartley => Self::at_frequency(vec![k.min(len - k)]),
            Kernel::RealFourier => Self::at_frequency(vec![k.div_ceil(2)]),
            _ => Self::at_frequency(vec![k]),
        };
        (0..len).map(label).collect()
    }

    /// The labels of a Kronecker product, whose first factor is slow.
    pub(crate) fn of_product<'a>(factors: impl IntoIterator<Item = &'a [Self]>) -> Vec<Self> {
        let join = |slow: &Self, fast: &Self| Self {
            component: 0,
            frequency: [&slow.frequency[..], &fast.frequency].concat(),
            scale: [&slow.scale[..], &fast.scale].concat(),
        };
        factors.into_iter().fold(vec![Self::default()], |slower, factor| {
            slower.iter().flat_map(|slow| factor.iter().map(|fast| join(slow, fast))).collect()
        })
    }

    /// What a mixture of coefficients keeps: the frequency and scale on which all agree.
    pub(crate) fn of_mixture<'a>(mut labels: impl Iterator<Item = &'a Self>) -> Self {
        let mut shared = labels.next().cloned().unwrap_or_default();
        for label in labels {
            if label.frequency != shared.frequency {
                shared.frequency.clear();
            }
            if label.scale != shared.scale {
                shared.scale.clear();
            }
        }
        shared
    }
}
