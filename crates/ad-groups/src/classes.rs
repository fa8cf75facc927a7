//! Disjoint sets of points.

/// A partition of `0..n` that can only get coarser. Lookup is one load, because a merge relabels
/// the smaller class; all merges together cost O(n log n).
///
/// Like indexing, its methods panic on a point that is not below `n`.
///
/// ```
/// let mut classes = ad_groups::Classes::singletons(4);
/// assert!(classes.merge(3, 1) && !classes.merge(1, 3));
/// assert_eq!(classes.lists(), [vec![0], vec![1, 3], vec![2]]);
/// ```
#[derive(Clone, Debug)]
pub struct Classes {
    leader: Vec<u32>,
    /// Each class is a circular list.
    next: Vec<u32>,
    size: Vec<u32>,
}

impl Classes {
    /// Each of `n` points alone.
    pub fn singletons(n: usize) -> Self {
        let points: Vec<u32> = (0..n as u32).collect();
        Self { leader: points.clone(), next: points, size: vec![1; n] }
    }

    /// The member that stands for the class of `point`.
    #[inline]
    pub fn leader(&self, point: u32) -> u32 {
        self.leader[point as usize]
    }

    /// Whether two points share a class.
    #[inline]
    pub fn together(&self, a: u32, b: u32) -> bool {
        self.leader(a) == self.leader(b)
    }

    /// The number of points in the class of `point`.
    #[inline]
    pub fn size(&self, point: u32) -> usize {
        self.size[self.leader(point) as usize] as usize
    }

    /// Joins two classes; false if they were one already.
    #[inline]
    pub fn merge(&mut self, a: u32, b: u32) -> bool {
        let (a, b) = (self.leader(a), self.leader(b));
        if a != b {
            self.merge_leaders(a as usize, b as usize);
        }
        a != b
    }

    fn merge_leaders(&mut self, a: usize, b: usize) {
        let (large, small) = if self.size[a] >= self.size[b] { (a, b) } else { (b, a) };
        let mut member = small;
        for _ in 0..self.size[small] {
            self.leader[member] = large as u32;
            member = self.next[member] as usize;
        }
        self.size[large] += self.size[small];
        self.next.swap(large, small);
    }

    /// The class number of each point, in order of first appearance, and the number of classes.
    pub fn labels(&self) -> (Vec<u32>, usize) {
        let mut label_of_leader = vec![u32::MAX; self.leader.len()];
        let mut count = 0;
        let labels = self.leader.iter().map(|&leader| {
            let label = &mut label_of_leader[leader as usize];
            if *label == u32::MAX {
                *label = count;
                count += 1;
            }
            *label
        });
        (labels.collect(), count as usize)
    }

    /// The classes, each sorted, in order of their least points.
    pub fn lists(&self) -> Vec<Vec<usize>> {
        let (labels, count) = self.labels();
        let mut lists = vec![Vec::new(); count];
        for (point, &label) in labels.iter().enumerate() {
            lists[label as usize].push(point);
        }
        lists
    }
}
