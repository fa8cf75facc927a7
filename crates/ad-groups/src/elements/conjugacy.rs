use super::ElementTable;
use crate::classes::Classes;

/// The conjugacy classes of a group, in terms of the numbers of its [`ElementTable`].
///
/// They are sorted by the order of their elements and then by size, so class 0 is the identity.
/// Methods panic, like indexing, on a class or element that is out of range.
#[derive(Clone, Debug)]
pub struct ConjugacyClasses {
    class_of: Vec<u32>,
    /// The elements, class by class.
    members: Vec<u32>,
    starts: Vec<usize>,
}

impl ElementTable {
    /// The orbits of the group on itself by conjugation.
    pub fn conjugacy_classes(&self) -> ConjugacyClasses {
        let mut orbits = Classes::singletons(self.len());
        for generator in self.strong_generators() {
            for element in 0..self.len() {
                let (left, right) =
                    (self.product(generator, element), self.product(element, generator));
                orbits.merge(left as u32, right as u32);
            }
        }
        let mut lists = orbits.lists();
        lists.sort_by_key(|list| (self.order_of(list[0]), list.len()));
        let mut classes = ConjugacyClasses {
            class_of: vec![0; self.len()],
            members: Vec::new(),
            starts: vec![0],
        };
        for (list, class) in lists.iter().zip(0..) {
            list.iter().for_each(|&element| classes.class_of[element] = class);
            classes.members.extend(list.iter().map(|&element| element as u32));
            classes.starts.push(classes.members.len());
        }
        classes
    }
}

impl ConjugacyClasses {
    /// The number of classes.
    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The class of an element.
    #[inline]
    pub fn class_of(&self, element: usize) -> usize {
        self.class_of[element] as usize
    }

    /// The elements of a class, in increasing order.
    pub fn members(&self, class: usize) -> &[u32] {
        &self.members[self.starts[class]..self.starts[class + 1]]
    }

    /// The first element of a class.
    pub fn representative(&self, class: usize) -> usize {
        self.members(class)[0] as usize
    }

    /// The number of elements in a class.
    pub fn size(&self, class: usize) -> usize {
        self.members(class).len()
    }
}
