//! Character tables of groups that are small enough to list.

mod abelian;
mod class_algebra;
mod quotient;
mod tower;

use std::sync::Arc;

use ad_groups::{ConjugacyClasses, ElementTable, Group, Permutation};
use ad_linalg::{Mat, c64};

use crate::engine::with_retries;
use crate::error::check_limit;
use crate::{Error, MAX_DEGREE};
use quotient::Quotient;
use tower::Tower;

/// The most conjugacy classes in a [`CharacterTable`].
pub const MAX_CLASSES: usize = 1 << 15;

/// The complex irreducible characters of a group: one row for each, one column for each class.
///
/// Rows go by dimension, the trivial character first; class 0 is the identity. Values are floating
/// point, and a real or imaginary part within 1e-10 of an integer is that integer. Every group of
/// order up to 20,000 is accepted, and larger ones with few classes up to
/// [`ad_groups::MAX_LISTED_ORDER`]. Cloning is cheap.
///
/// The methods that take a row or a class panic, like indexing, if it is not below
/// [`class_count`](Self::class_count).
///
/// ```
/// let table = ad_rep::CharacterTable::new(&ad_rep::groups::Group::symmetric(3)?)?;
/// let standard: Vec<f64> = table.character(2).iter().map(|value| value.re).collect();
/// assert_eq!(standard, [2.0, 0.0, -1.0]);
/// assert_eq!((table.class_size(1), table.multiplicity(2)), (3, 1));
/// # Ok::<(), ad_rep::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct CharacterTable(Arc<Contents>);

#[derive(Debug)]
struct Contents {
    group: Group,
    elements: ElementTable,
    classes: ConjugacyClasses,
    tower: Tower,
    /// The tower's number for each row.
    rows: Vec<usize>,
}

impl CharacterTable {
    /// Computes the table by Burnside's method, after splitting it by the group's centre.
    ///
    /// # Errors
    /// [`Error::Groups`] if the group is too large to list; [`Error::TooLarge`] past
    /// [`MAX_CLASSES`], or if a large group has too many classes for its order;
    /// [`Error::Unverified`] if no attempt passed.
    pub fn new(group: &Group) -> Result<Self, Error> {
        let elements = group.element_table()?;
        let classes = elements.conjugacy_classes();
        check_limit("the number of conjugacy classes", classes.count(), MAX_CLASSES)?;
        let whole = Quotient::whole(&elements, &classes);
        let tower = with_retries(0, |stream| Tower::new(&whole, stream))?;
        let mut rows: Vec<usize> = (0..classes.count()).collect();
        rows.sort_by_cached_key(|&row| {
            let generators = elements.generator_indices().iter();
            let total: c64 = generators.map(|&g| tower.value(row, classes.class_of(g))).sum();
            let falling = |x: f64| -(x * 1e9).round() as i64;
            (tower.value(row, 0).re.round() as usize, falling(total.re), falling(total.im))
        });
        Ok(Self(Arc::new(Contents { group: group.clone(), elements, classes, tower, rows })))
    }

    /// The group.
    pub fn group(&self) -> &Group {
        &self.0.group
    }

    /// The group's elements, in the order that signals on the group use.
    pub fn elements(&self) -> &ElementTable {
        &self.0.elements
    }

    /// The conjugacy classes of [`elements`](Self::elements), in the order of the columns.
    pub fn classes(&self) -> &ConjugacyClasses {
        &self.0.classes
    }

    /// The number of classes, which is also the number of irreducibles.
    pub fn class_count(&self) -> usize {
        self.0.rows.len()
    }

    /// One element of a class.
    pub fn representative(&self, class: usize) -> Permutation {
        self.elements().element(self.classes().representative(class))
    }

    /// The number of elements in a class.
    pub fn class_size(&self, class: usize) -> usize {
        self.classes().size(class)
    }

    /// The value of a character on a class.
    pub fn value(&self, row: usize, class: usize) -> c64 {
        let snap = |x: f64| if (x - x.round()).abs() < 1e-10 { x.round() + 0.0 } else { x };
        let value = self.0.tower.value(self.0.rows[row], class);
        c64::new(snap(value.re), snap(value.im))
    }

    /// The values of a character on every class.
    pub fn character(&self, row: usize) -> Vec<c64> {
        (0..self.class_count()).map(|class| self.value(row, class)).collect()
    }

    /// The dimension of an irreducible.
    pub fn dimension(&self, row: usize) -> usize {
        self.value(row, 0).re.round() as usize
    }

    /// The Frobenius-Schur indicator: 1 if real, 0 if complex, and −1 if quaternionic.
    pub fn indicator(&self, row: usize) -> i8 {
        self.rounded_mean(|g, _| {
            self.value(row, self.classes().class_of(self.elements().product(g, g))).re
        }) as i8
    }

    /// How often an irreducible occurs in the group's action on its points.
    pub fn multiplicity(&self, row: usize) -> usize {
        self.rounded_mean(|g, class| {
            let fixed = (0..self.group().degree()).filter(|&x| self.elements().image(g, x) == x);
            fixed.count() as f64 * self.value(row, class).re
        }) as usize
    }

    /// The central projection `d/|G| · Σ conj(χ(g))·P_g` on an irreducible's isotypic component.
    ///
    /// # Errors
    /// [`Error::TooLarge`] past [`MAX_DEGREE`].
    pub fn central_projection(&self, row: usize) -> Result<Mat<c64>, Error> {
        let (n, order) = (self.group().degree(), self.elements().len());
        check_limit("the degree", n, MAX_DEGREE)?;
        let share = self.dimension(row) as f64 / order as f64;
        let mut projection = Mat::zeros(n, n);
        for (class, value) in self.character(row).into_iter().enumerate() {
            for &g in self.classes().members(class) {
                for (x, &image) in self.elements().element(g as usize).images().iter().enumerate() {
                    projection[(image as usize, x)] += value.conj() * share;
                }
            }
        }
        Ok(projection)
    }

    /// The mean over the group of a class function of (representative, class), as an integer.
    fn rounded_mean(&self, function: impl Fn(usize, usize) -> f64) -> f64 {
        let term = |class| {
            self.class_size(class) as f64 * function(self.classes().representative(class), class)
        };
        ((0..self.class_count()).map(term).sum::<f64>() / self.elements().len() as f64).round()
    }
}
