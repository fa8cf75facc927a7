//! Splits a graph into the factors of a Cartesian product.

/// A graph's vertices as a grid. This is a proposal: callers check what they rely on.
pub(super) struct Factors {
    /// The copy of each factor through the root: the root, then the rest ascending. The factor
    /// with the lowest vertex comes last, as the fast axis of a row-major grid does.
    pub(super) layers: Vec<Vec<usize>>,
    /// For one vertex after another, its shadow in each layer.
    shadows: Vec<u32>,
}

impl Factors {
    /// `None` unless the graph is connected and its edges at `root` point in at least
    /// `least_factors` independent directions.
    pub(super) fn find(
        len: usize,
        root: usize,
        least_factors: usize,
        neighbours: impl Fn(usize) -> Vec<usize>,
    ) -> Option<Self> {
        let directions = directions(len, root, &neighbours);
        // Each factor at least doubles the size.
        let axes = directions.len();
        if axes < least_factors.max(1) || axes > len.ilog2() as usize {
            return None;
        }
        let (mut distance, mut shadows) = (vec![u32::MAX; len], vec![root as u32; len * axes]);
        let (mut layers, mut queue) = (vec![Vec::new(); axes], vec![root]);
        distance[root] = 0;
        for (axis, direction) in directions.iter().enumerate() {
            direction.iter().for_each(|&vertex| shadows[vertex * axes + axis] = vertex as u32);
        }
        for next in 0..len {
            let (vertex, own) = queue.get(next).map(|&vertex| (vertex, vertex * axes))?;
            // A vertex reached along one axis only is its own shadow there.
            let mut moved = (0..axes).filter(|&axis| shadows[own + axis] as usize != root);
            if let (Some(axis), None) = (moved.next(), moved.next()) {
                shadows[own + axis] = vertex as u32;
                layers[axis].push(vertex);
            }
            for other in neighbours(vertex) {
                if distance[other] == u32::MAX {
                    distance[other] = distance[vertex] + 1;
                    queue.push(other);
                }
                for axis in 0..if distance[other] > distance[vertex] { axes } else { 0 } {
                    let (candidate, shadow) =
                        (shadows[own + axis], &mut shadows[other * axes + axis]);
                    if distance[candidate as usize] > distance[*shadow as usize] {
                        *shadow = candidate;
                    }
                }
            }
        }
        for layer in &mut layers {
            layer.sort_unstable();
            layer.insert(0, root);
        }
        Some(Self { layers, shadows })
    }

    /// The vertices in row-major order of the layers as they are now listed, if they fill the grid.
    pub(super) fn grid(&self) -> Option<Vec<usize>> {
        let len = self.shadows.len() / self.layers.len();
        if self.layers.iter().try_fold(1usize, |size, layer| size.checked_mul(layer.len()))? != len
        {
            return None;
        }
        // Layers meet only in the root, so one table holds the position of each vertex in its own.
        let mut positions = vec![0; len];
        for layer in &self.layers {
            layer.iter().enumerate().for_each(|(position, &vertex)| positions[vertex] = position);
        }
        let mut grid = vec![None; len];
        for (vertex, shadows) in self.shadows.chunks(self.layers.len()).enumerate() {
            let step = |index, (layer, &shadow): (&Vec<usize>, &u32)| {
                index * layer.len() + positions[shadow as usize]
            };
            *grid.get_mut(self.layers.iter().zip(shadows).fold(0, step))? = Some(vertex);
        }
        grid.into_iter().collect()
    }
}

/// The root's neighbours by factor. Edges of different factors span exactly one chordless square.
fn directions(
    len: usize,
    root: usize,
    neighbours: impl Fn(usize) -> Vec<usize>,
) -> Vec<Vec<usize>> {
    let near = neighbours(root);
    let beyond: Vec<Vec<usize>> = near.iter().map(|&vertex| neighbours(vertex)).collect();
    let mut unplaced: Vec<usize> = (0..near.len()).collect();
    let mut directions = Vec::new();
    while !unplaced.is_empty() {
        let mut members = vec![unplaced.remove(0)];
        let mut next = 0;
        while let Some(&a) = members.get(next) {
            let mut touches = vec![false; len];
            beyond[a].iter().for_each(|&vertex| touches[vertex] = vertex != root);
            let spans_square = |b: usize| {
                let mut corners = beyond[b].iter().filter(|&&vertex| touches[vertex]);
                let corner = corners.next().filter(|corner| !near.contains(corner));
                !touches[near[b]] && corner.is_some() && corners.next().is_none()
            };
            members.extend(unplaced.extract_if(.., |&mut b| !spans_square(b)));
            next += 1;
        }
        directions.push(members.iter().map(|&member| near[member]).collect());
    }
    directions.reverse();
    directions
}
