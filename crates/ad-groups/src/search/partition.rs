//! An ordered partition of the vertices whose splits can be undone.

/// The positions `start..start + len`. A cell keeps its positions when it is split.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    pub(super) start: u32,
    pub(super) len: u32,
}

impl Span {
    #[inline]
    pub(super) fn range(self) -> std::ops::Range<usize> {
        self.start as usize..(self.start + self.len) as usize
    }
}

/// Each cell is a run of `points`, and is known by the position at which it starts.
pub(super) struct Partition {
    points: Vec<u32>,
    positions: Vec<u32>,
    cells: Vec<u32>,
    lens: Vec<u32>,
    /// The cells that were split off the end of another, oldest first.
    trail: Vec<u32>,
    /// The individualised points, each with the length of the trail before it.
    choices: Vec<(u32, usize)>,
}

impl Partition {
    /// One cell for each colour.
    pub(super) fn by_colour(colours: &[u64]) -> Self {
        let n = colours.len();
        let mut partition = Self {
            points: (0..n as u32).collect(),
            positions: vec![0; n],
            cells: vec![0; n],
            lens: vec![n as u32; n],
            trail: Vec::with_capacity(n),
            choices: Vec::new(),
        };
        partition.points.sort_by_key(|&point| colours[point as usize]);
        for position in (0..n).rev() {
            let point = partition.points[position] as usize;
            partition.positions[point] = position as u32;
            if position > 0 && colours[partition.points[position - 1] as usize] != colours[point] {
                partition.split(0, position as u32);
            }
        }
        partition
    }

    #[inline]
    pub(super) fn points(&self) -> &[u32] {
        &self.points
    }

    #[inline]
    pub(super) fn members(&self, span: Span) -> &[u32] {
        &self.points[span.range()]
    }

    #[inline]
    pub(super) fn position(&self, point: u32) -> u32 {
        self.positions[point as usize]
    }

    #[inline]
    pub(super) fn cell_at(&self, start: u32) -> Span {
        Span { start, len: self.lens[start as usize] }
    }

    #[inline]
    pub(super) fn cell_of(&self, point: u32) -> Span {
        self.cell_at(self.cells[point as usize])
    }

    /// The cell that ends where the one at `start` begins.
    #[inline]
    pub(super) fn cell_before(&self, start: u32) -> Span {
        self.cell_of(self.points[start as usize - 1])
    }

    /// The cells into which the former cells `region` have been split.
    pub(super) fn cells_in<'a>(&'a self, region: &'a [Span]) -> impl Iterator<Item = Span> + 'a {
        region.iter().flat_map(move |span| {
            let next = move |cell: &Span| {
                let start = cell.start + cell.len;
                (start < span.start + span.len).then(|| self.cell_at(start))
            };
            std::iter::successors(Some(self.cell_at(span.start)), next)
        })
    }

    #[inline]
    pub(super) fn trail(&self) -> &[u32] {
        &self.trail
    }

    /// The individualised points, oldest first.
    pub(super) fn choices(&self) -> impl ExactSizeIterator<Item = u32> + DoubleEndedIterator {
        self.choices.iter().map(|&(point, _)| point)
    }

    /// The cells split off since there were `depth` choices.
    pub(super) fn trail_since(&self, depth: usize) -> &[u32] {
        &self.trail[self.choices[depth].1..]
    }

    /// Swaps `point` with the member of its cell at `position`.
    #[inline]
    pub(super) fn swap_to(&mut self, point: u32, position: u32) {
        let (displaced, from) = (self.points[position as usize], self.position(point));
        self.put(displaced, from);
        self.put(point, position);
    }

    /// For reordering a cell: the caller must put each of its members somewhere in it.
    #[inline]
    pub(super) fn put(&mut self, point: u32, position: u32) {
        self.points[position as usize] = point;
        self.positions[point as usize] = position;
    }

    /// Makes a new cell of the end of the cell at `start`, from position `at` on.
    #[inline]
    pub(super) fn split(&mut self, start: u32, at: u32) {
        let piece = Span { start: at, len: start + self.lens[start as usize] - at };
        self.lens[start as usize] -= piece.len;
        self.lens[at as usize] = piece.len;
        self.assign(piece, at);
        self.trail.push(at);
    }

    #[inline]
    fn assign(&mut self, span: Span, cell: u32) {
        for &point in &self.points[span.range()] {
            self.cells[point as usize] = cell;
        }
    }

    /// Gives `point` a cell of its own, and returns that cell.
    pub(super) fn individualise(&mut self, point: u32) -> u32 {
        self.choices.push((point, self.trail.len()));
        let cell = self.cell_of(point);
        let last = cell.start + cell.len - 1;
        self.swap_to(point, last);
        self.split(cell.start, last);
        last
    }

    /// Undoes all but the first `depth` choices, and every split after them.
    pub(super) fn retreat(&mut self, depth: usize) {
        let Some(&(_, kept)) = self.choices.get(depth) else { return };
        self.choices.truncate(depth);
        for index in (kept..self.trail.len()).rev() {
            let piece = self.cell_at(self.trail[index]);
            let parent = self.cell_before(piece.start).start;
            self.lens[parent as usize] += piece.len;
            self.assign(piece, parent);
        }
        self.trail.truncate(kept);
    }
}
