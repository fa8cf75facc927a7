//! The two ways in which a colouring is stored.
//!
//! Both give each ordered pair a 64-bit *weight*, an injective hash of its colours in the two
//! directions. Refinement adds weights; checks compare them, which is exact.

/// A bijection of the 64-bit words that scatters them, and keeps 0.
#[inline]
pub(super) fn scatter(mut word: u64) -> u64 {
    word = (word ^ (word >> 32)).wrapping_mul(0xd6e8_feb8_6659_fd93);
    word = (word ^ (word >> 32)).wrapping_mul(0xd6e8_feb8_6659_fd93);
    word ^ (word >> 32)
}

#[inline]
fn pair_weight(forward: u32, backward: u32) -> u64 {
    scatter(u64::from(forward) << 32 | u64::from(backward))
}

#[derive(Clone, Debug)]
pub(super) enum Graph {
    Dense(Dense),
    Sparse(Sparse),
}

impl Graph {
    /// Chooses the faster form for a row-major matrix of colours.
    pub(super) fn from_matrix(degree: usize, colours: Vec<u32>) -> Self {
        let mut dense = Dense { degree, colours, reads_columns: true };
        let background = dense.likely_background();
        let others = dense.count_off_diagonal(|colour| colour != background);
        let is_symmetric = dense.all_mirrored(|a, b| a == b);
        let is_plain = is_symmetric && others <= degree * degree * 5 / 8 && {
            let other = dense.off_diagonal().flatten().find(|&&colour| colour != background);
            dense.count_off_diagonal(|colour| Some(&colour) == other) == others
        };
        if is_plain {
            return Self::Sparse(dense.to_plain(background, others));
        }
        if others <= degree * degree / 12 {
            return Self::Sparse(Sparse::from_arcs(degree, dense.arcs(background)));
        }
        dense.reads_columns = !is_symmetric && !dense.has_mirror_table();
        Self::Dense(dense)
    }

    /// Whether sums of weights are plain counts, which cannot collide.
    pub(super) fn is_plain(&self) -> bool {
        matches!(self, Self::Sparse(sparse) if sparse.weights.is_empty())
    }
}

/// Every colour, row by row.
#[derive(Clone, Debug)]
pub(super) struct Dense {
    degree: usize,
    colours: Vec<u32>,
    /// False if the colour of a pair decides that of the reversed pair, so that rows say it all.
    pub(super) reads_columns: bool,
}

impl Dense {
    #[inline]
    pub(super) fn row(&self, point: u32) -> &[u32] {
        &self.colours[point as usize * self.degree..][..self.degree]
    }

    #[inline]
    pub(super) fn weight(&self, from: u32, to: u32) -> u64 {
        let backward = if self.reads_columns { self.row(to)[from as usize] } else { 0 };
        pair_weight(backward, self.row(from)[to as usize])
    }

    /// Adds `weight(from, targets[i])` to `sums[i]`.
    pub(super) fn add_weights(&self, from: u32, targets: &[u32], sums: &mut [u64]) {
        let row = self.row(from);
        if self.reads_columns {
            for (sum, &to) in sums.iter_mut().zip(targets) {
                *sum = sum.wrapping_add(self.weight(from, to));
            }
        } else {
            for (sum, &to) in sums.iter_mut().zip(targets) {
                *sum = sum.wrapping_add(pair_weight(0, row[to as usize]));
            }
        }
    }

    /// The stretches between one diagonal entry and the next.
    fn off_diagonal(&self) -> impl Iterator<Item = &[u32]> {
        self.colours.chunks(self.degree + 1).map(|stretch| &stretch[1..])
    }

    fn count_off_diagonal(&self, counts: impl Fn(u32) -> bool) -> usize {
        let in_stretch =
            |stretch: &[u32]| stretch.iter().map(|&c| u32::from(counts(c))).sum::<u32>();
        self.off_diagonal().map(|stretch| in_stretch(stretch) as usize).sum()
    }

    /// The majority colour of a sample of rows, if there is one (Boyer and Moore's vote).
    fn likely_background(&self) -> u32 {
        let sample = self.off_diagonal().step_by(self.degree.div_ceil(8)).flatten();
        let vote = |(leader, lead): (u32, usize), &colour: &u32| match lead {
            0 => (colour, 1),
            _ if colour == leader => (leader, lead + 1),
            _ => (leader, lead - 1),
        };
        sample.fold((0, 0), vote).0
    }

    /// Whether `holds` for the two colours of every pair. Tiles keep the columns in cache.
    fn all_mirrored(&self, mut holds: impl FnMut(u32, u32) -> bool) -> bool {
        const TILE: usize = 16;
        let n = self.degree;
        (0..n).step_by(TILE).all(|top| {
            (top..n).all(|j| {
                let mirrored = &self.colours[j * n..][top..j.min(top + TILE)];
                (top..).zip(mirrored).all(|(i, &colour)| holds(self.colours[i * n + j], colour))
            })
        })
    }

    /// Whether a table of modest size gives the colour of each reversed pair, as it does for
    /// orbitals and Hermitian matrices.
    fn has_mirror_table(&self) -> bool {
        let largest = self.colours.iter().copied().max().unwrap_or(0) as usize;
        if largest > self.colours.len() / 2 + 4096 {
            return false;
        }
        // One more than the mirror colour, or 0 while it is unknown.
        let mut mirror = vec![0; largest + 1];
        let mut agrees = |a: u32, b: u32| {
            let known = std::mem::replace(&mut mirror[a as usize], b + 1);
            known == 0 || known == b + 1
        };
        self.all_mirrored(|a, b| agrees(a, b) && agrees(b, a))
    }

    fn columns_without(&self, point: u32, background: u32) -> impl Iterator<Item = (u32, u32)> {
        let entries = (0..).zip(self.row(point).iter().copied());
        entries.filter(move |&(to, colour)| colour != background && to != point)
    }

    /// The arcs, with colours renamed so that the background is 0.
    fn arcs(&self, background: u32) -> impl Iterator<Item = (u32, u32, u32)> {
        (0..self.degree as u32).flat_map(move |from| {
            self.columns_without(from, background).map(move |(to, c)| (from, to, c ^ background))
        })
    }

    fn to_plain(&self, background: u32, arcs: usize) -> Sparse {
        let mut starts = vec![0];
        let mut targets = Vec::with_capacity(arcs);
        for from in 0..self.degree as u32 {
            targets.extend(self.columns_without(from, background).map(|(to, _)| to));
            starts.push(targets.len());
        }
        Sparse { starts, targets, weights: Vec::new() }
    }
}

/// For each point, the sorted points that it is joined to in either direction by a colour other
/// than the background, whose weight is 0.
#[derive(Clone, Debug)]
pub(super) struct Sparse {
    starts: Vec<usize>,
    targets: Vec<u32>,
    /// Empty if every weight is 1.
    weights: Vec<u64>,
}

impl Sparse {
    /// From distinct arcs `(from, to, colour)`, ascending.
    pub(super) fn from_arcs(degree: usize, arcs: impl Iterator<Item = (u32, u32, u32)>) -> Self {
        let (mut starts, mut targets, mut colours) = (vec![0; degree + 1], Vec::new(), Vec::new());
        for (from, to, colour) in arcs {
            starts[from as usize + 1] += 1;
            targets.push(to);
            colours.push(colour);
        }
        (0..degree).for_each(|from| starts[from + 1] += starts[from]);
        Self::from_rows(&starts, &targets, &colours)
    }

    /// From ascending rows. Loops and arcs of colour 0 are passed over.
    pub(super) fn from_rows(starts: &[usize], targets: &[u32], colours: &[u32]) -> Self {
        let degree = starts.len() - 1;
        let row = |from: usize| {
            let arcs = (starts[from]..starts[from + 1]).map(|at| (targets[at], colours[at]));
            arcs.filter(move |&(to, colour)| colour != 0 && to as usize != from)
        };
        // The arcs into each vertex, ascending too.
        let mut ends = vec![0; degree + 1];
        (0..degree).flat_map(row).for_each(|(to, _)| ends[to as usize + 1] += 1);
        (0..degree).for_each(|to| ends[to + 1] += ends[to]);
        let mut incoming = vec![(0, 0); ends[degree]];
        for from in 0..degree {
            for (to, colour) in row(from) {
                incoming[ends[to as usize]] = (from as u32, colour);
                ends[to as usize] += 1;
            }
        }
        let targets = Vec::with_capacity(incoming.len());
        let mut graph = Self { starts: vec![0], targets, weights: Vec::new() };
        let (mut start, mut first_weight) = (0, None);
        for (from, &end) in ends[..degree].iter().enumerate() {
            let (mut out, mut back) =
                (row(from).peekable(), incoming[start..end].iter().peekable());
            while let Some(to) =
                out.peek().into_iter().chain(back.peek().copied()).map(|a| a.0).min()
            {
                let forward = out.next_if(|arc| arc.0 == to).map_or(0, |arc| arc.1);
                let weight =
                    pair_weight(forward, back.next_if(|arc| arc.0 == to).map_or(0, |arc| arc.1));
                // Weights are stored only once two differ.
                let first = *first_weight.get_or_insert(weight);
                if weight != first || !graph.weights.is_empty() {
                    graph.weights.resize(graph.targets.len(), first);
                    graph.weights.push(weight);
                }
                graph.targets.push(to);
            }
            graph.starts.push(graph.targets.len());
            start = end;
        }
        graph
    }

    /// From the neighbours of each point of an undirected graph, in any order.
    pub(super) fn from_neighbours(lists: Vec<Vec<u32>>) -> Self {
        let mut graph = Self { starts: vec![0], targets: Vec::new(), weights: Vec::new() };
        for mut list in lists {
            list.sort_unstable();
            list.dedup();
            graph.targets.extend(list);
            graph.starts.push(graph.targets.len());
        }
        graph
    }

    /// The graph with its points numbered breadth first, and the old number of each.
    pub(super) fn in_breadth_first_order(&self) -> (Self, Vec<u32>) {
        let degree = self.starts.len() - 1;
        let (mut order, mut numbers, mut roots) =
            (Vec::with_capacity(degree), vec![u32::MAX; degree], 0..degree);
        let (targets, weights) =
            (Vec::with_capacity(self.targets.len()), Vec::with_capacity(self.weights.len()));
        let (mut graph, mut row) = (Self { starts: vec![0], targets, weights }, Vec::new());
        for done in 0..degree {
            if done == order.len() {
                let root = roots.find(|&root| numbers[root] == u32::MAX).expect("a point is left");
                numbers[root] = done as u32;
                order.push(root as u32);
            }
            for (to, weight) in self.weighted(order[done]) {
                if numbers[to as usize] == u32::MAX {
                    numbers[to as usize] = order.len() as u32;
                    order.push(to);
                }
                row.push((numbers[to as usize], weight));
            }
            row.sort_unstable_by_key(|arc| arc.0);
            graph.targets.extend(row.iter().map(|arc| arc.0));
            graph
                .weights
                .extend(row.drain(..).map(|arc| arc.1).filter(|_| !self.weights.is_empty()));
            graph.starts.push(graph.targets.len());
        }
        (graph, order)
    }

    #[inline]
    pub(super) fn neighbours(&self, point: u32) -> &[u32] {
        &self.targets[self.starts[point as usize]..self.starts[point as usize + 1]]
    }

    /// The neighbours with their weights.
    #[inline]
    pub(super) fn weighted(&self, point: u32) -> impl Iterator<Item = (u32, u64)> {
        let weights = self.weights.get(self.starts[point as usize]..).unwrap_or(&[]);
        let neighbours = self.neighbours(point).iter().enumerate();
        neighbours.map(move |(index, &to)| (to, weights.get(index).copied().unwrap_or(1)))
    }
}
