//! [`Blocks`] as JSON, text and HTML.

use serde::Serialize;

use super::group::GroupFacts;
use super::names::{Names, headline, number};
use super::words::{counted, figure};
use super::{Page, json};
use crate::discovery::lie::{LieAlgebra, site_rotations, spin_operators};
use crate::rep::Sites;
use crate::{Block, BlockSpectrum, Blocks, Error, SparseMatrix, c64};

/// The candidates that `spins`, `spins:LEVELS` or `rotations` names; `None` for any other text.
pub fn named_candidates(
    text: &str,
    sites: &Sites,
) -> Option<Result<Vec<SparseMatrix<c64>>, Error>> {
    let found = match text {
        "rotations" => site_rotations(sites),
        "spins" => spin_operators(sites.variables(), 2),
        _ => spin_operators(sites.variables(), text.strip_prefix("spins:")?.parse().ok()?),
    };
    Some(found.map_err(Error::from))
}

/// Split matrices, and how to speak of them.
pub struct BlocksAnswer<'a> {
    blocks: &'a Blocks,
    title: &'a str,
    names: Option<&'a [String]>,
    spectrum: Option<&'a BlockSpectrum>,
}

#[derive(Serialize)]
struct Output<'a> {
    variables: usize,
    matrices: usize,
    sites: usize,
    group: GroupFacts<'a>,
    turned: bool,
    sectors: usize,
    point_group: Option<&'a str>,
    algebra: Option<Algebra<'a>>,
    complete: bool,
    tolerance: f64,
    residual: f64,
    looser: Vec<Looser>,
    saving: f64,
    blocks: Vec<Listed<'a>>,
    warnings: Vec<String>,
}

#[derive(Serialize)]
struct Algebra<'a> {
    name: Option<&'a str>,
    dimension: usize,
    /// A basis, as weights of the generators.
    centre: Vec<Vec<f64>>,
    /// `[a, b, c, f]` for `a < b < c`.
    structure_constants: Vec<(usize, usize, usize, f64)>,
    residual: f64,
}

impl<'a> Algebra<'a> {
    fn new(algebra: &'a LieAlgebra) -> Self {
        let dimension = algebra.dimension();
        let triples =
            (0..dimension).flat_map(|c| (0..c).flat_map(move |b| (0..b).map(move |a| (a, b, c))));
        Self {
            name: algebra.name(),
            dimension,
            centre: algebra.centre().col_iter().map(|own| own.iter().copied().collect()).collect(),
            structure_constants: triples
                .map(|(a, b, c)| (a, b, c, algebra.structure_constant(a, b, c)))
                .collect(),
            residual: algebra.residual(),
        }
    }
}

#[derive(Serialize)]
struct Looser {
    tolerance: f64,
    order: String,
}

#[derive(Serialize)]
struct Listed<'a> {
    label: &'a str,
    size: usize,
    copies: usize,
    real: bool,
    start: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    spin: Option<f64>,
    /// Each once, as its real and imaginary part.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    eigenvalues: Vec<[f64; 2]>,
}

impl<'a> BlocksAnswer<'a> {
    /// `title` names the input, such as its files.
    pub fn new(blocks: &'a Blocks, title: &'a str) -> Self {
        Self { blocks, title, names: None, spectrum: None }
    }

    /// The names of the sites. They are used if there is one for each.
    #[must_use]
    pub fn names(self, names: Option<&'a [String]>) -> Self {
        Self { names: names.filter(|names| names.len() == self.blocks.sites().count()), ..self }
    }

    /// Shows these eigenvalues beside their blocks.
    #[must_use]
    pub fn spectrum(self, spectrum: Option<&'a BlockSpectrum>) -> Self {
        Self { spectrum, ..self }
    }

    /// Why there may be more symmetry than was found.
    pub fn warnings(&self) -> Vec<String> {
        let step = |(tolerance, order): &(f64, _)| {
            format!("--tolerance {tolerance:e} gives {}", number(order))
        };
        let steps: Vec<_> = self.blocks.looser().iter().map(step).collect();
        let found = number(&self.blocks.group().order());
        let noise = (!steps.is_empty()).then(|| {
            format!(
                "if small differences are noise, there are more permutations than {found}: {}",
                steps.join(", ")
            )
        });
        let cut = self.blocks.was_cut_short().then(|| {
            "the search ended early; a larger --work-limit or another --tolerance may find more"
                .to_owned()
        });
        noise.into_iter().chain(cut).collect()
    }

    /// What `algdiv blocks --json` prints.
    pub fn json(&self) -> String {
        let (blocks, (turned, sectors)) = (self.blocks, self.blocks.turns());
        let listed = |(block, values): (&'a Block, Vec<c64>)| Listed {
            label: block.label(),
            size: block.size(),
            copies: block.copies(),
            real: block.is_real(),
            start: block.coefficients().start,
            spin: block.spin(),
            eigenvalues: values.iter().map(|value| [value.re, value.im]).collect(),
        };
        let looser = |(tolerance, order): &(f64, crate::groups::BigUint)| Looser {
            tolerance: *tolerance,
            order: order.to_string(),
        };
        json::render(&Output {
            variables: blocks.variables(),
            matrices: blocks.matrix_count(),
            sites: blocks.sites().count(),
            group: GroupFacts::brief(blocks.group()),
            turned,
            sectors,
            point_group: blocks.point_group(),
            algebra: blocks.algebra().map(Algebra::new),
            complete: blocks.is_complete(),
            tolerance: blocks.tolerance(),
            residual: blocks.residual(),
            looser: blocks.looser().iter().map(looser).collect(),
            saving: blocks.saving(),
            blocks: blocks.blocks().iter().zip(self.levels()).map(listed).collect(),
            warnings: self.warnings(),
        })
    }

    /// What `algdiv blocks` prints. Unless `verbose`, it is cut to fit one screen.
    pub fn text(&self, verbose: bool) -> Page {
        const SHOWN: usize = 12;
        let (blocks, mut page) = (self.blocks, Page::new(verbose));
        page.paragraph("Answer", &self.saving());
        page.gap();
        page.paragraph("Input", &format!("{}: {}", self.title, self.input()));
        page.paragraph("Symmetry", &self.symmetry());
        if !blocks.group().is_trivial() {
            page.line("Orbits", &Names(self.names).orbits(blocks.group()));
        }
        page.paragraph("How sure", &self.confidence());
        page.gap();
        let mut rows: Vec<_> = blocks.blocks().iter().zip(self.levels()).collect();
        rows.sort_by_key(|(block, _)| (block.copies(), block.label().len(), block.label()));
        if rows.len() > page.room(SHOWN) {
            rows.sort_by_key(|(block, _)| std::cmp::Reverse(block.size()));
        }
        let has_spins = blocks.blocks().iter().any(|block| block.spin().is_some());
        let cells = |(block, values): &(&Block, Vec<c64>)| {
            let lowest = self
                .spectrum
                .map(|_| values.first().map_or("-".into(), |value| format!("{:.6e}", value.re)));
            let spin = has_spins.then(|| block.spin().map_or("-".into(), |spin| spin.to_string()));
            [block.label().into(), block.size().to_string(), block.copies().to_string()]
                .into_iter()
                .chain(spin)
                .chain(lowest)
        };
        let further = has_spins
            .then_some("spin")
            .into_iter()
            .chain(self.spectrum.map(|_| "lowest eigenvalue"));
        let mut table = vec![(
            "Blocks",
            ["label", "size", "copies"].into_iter().chain(further).map(String::from).collect(),
        )];
        table.extend(rows.iter().take(page.room(SHOWN)).map(|row| ("", cells(row).collect())));
        page.table(&table);
        if let Some((next, _)) = rows.get(page.room(SHOWN)) {
            let more = rows.len() - SHOWN;
            page.line(
                "",
                &format!("and {more} more, of size {} or less (--verbose shows all)", next.size()),
            );
        }
        page
    }

    /// One page with the first matrix before and after, and its spectrum by label.
    ///
    /// # Errors
    /// If the blocks cannot be assembled or diagonalised.
    #[cfg(feature = "report")]
    pub fn html(&self) -> Result<String, Error> {
        let words = [self.input(), self.symmetry(), self.saving(), self.confidence()];
        super::report::blocks(self.blocks, self.spectrum, (self.title, self.names), &words)
    }

    /// The eigenvalues of each block, once for all its copies.
    fn levels(&self) -> Vec<Vec<c64>> {
        let blocks = self.blocks.blocks();
        let (mut levels, mut seen) = (vec![Vec::new(); blocks.len()], vec![0; blocks.len()]);
        for (&value, &block) in self.spectrum.iter().flat_map(|s| s.values().iter().zip(s.blocks()))
        {
            if seen[block] % blocks[block].copies() == 0 {
                levels[block].push(value);
            }
            seen[block] += 1;
        }
        levels
    }

    fn input(&self) -> String {
        let (blocks, n, sites) = (self.blocks, self.blocks.variables(), self.blocks.sites());
        let field = if blocks.is_real() { "real" } else { "complex" };
        let matrices = match blocks.matrix_count() {
            1 => format!("a {field} {n} x {n} matrix"),
            count => format!("{count} {field} {n} x {n} matrices"),
        };
        if sites.largest() == 1 {
            matrices
        } else {
            format!("{matrices} on {}", counted(sites.count(), "site"))
        }
    }

    fn symmetry(&self) -> String {
        let (blocks, (is_turned, sectors)) = (self.blocks, self.blocks.turns());
        let turns = match (blocks.sites().largest(), blocks.is_real()) {
            (1, true) => "signs",
            (1, false) => "phases",
            _ => "a turn of each site",
        };
        let mut words = match (blocks.group().is_trivial(), is_turned) {
            _ if blocks.is_any() => "any change of basis that keeps all the matrices".to_owned(),
            (true, false) if sectors == 1 && blocks.is_beyond_group() => {
                "no permutation".to_owned()
            }
            (true, false) if sectors == 1 => "none".to_owned(),
            (true, _) => "no permutation, only signs and turns in place".to_owned(),
            (false, false) => format!("permutations: {}", headline(blocks.group())),
            (false, true) => format!("permutations with {turns}: {}", headline(blocks.group())),
        };
        if sectors > 1 {
            words += &format!("; {sectors} parts are not coupled");
        }
        match blocks.algebra().map(|algebra| (algebra.dimension(), algebra.name())) {
            None => {}
            Some((0, _)) => words += "; nothing continuous among the candidates",
            Some((_, Some(name))) => words = format!("continuous {name}; {words}"),
            Some((dimension, _)) => {
                words = format!("continuous, of dimension {dimension}; {words}")
            }
        }
        blocks.point_group().map_or(words.clone(), |name| format!("point group {name}; {words}"))
    }

    fn confidence(&self) -> String {
        let blocks = self.blocks;
        if blocks.is_any() {
            let residual = figure(blocks.residual());
            let advice = if blocks.saving() == 1.0 {
                " If the entries are noisy, pass --tolerance."
            } else {
                ""
            };
            return format!(
                "No finer form exists. The blocks leave out {residual} of the matrix.{advice}"
            );
        }
        let whole = if blocks.is_complete() {
            "and proven to be all there is"
        } else {
            "but more is not ruled out"
        };
        let mut words = match blocks.residual() {
            0.0 => format!("Exact, {whole}."),
            residual if blocks.tolerance() == 0.0 => format!(
                "Exact, {whole}. Rounding leaves {} of the matrix out of the blocks.",
                figure(residual)
            ),
            residual => format!(
                "Checked on every entry to {}, {whole}. The blocks leave out {} of the matrix.",
                figure(blocks.tolerance()),
                figure(residual)
            ),
        };
        if blocks.group().is_trivial()
            && blocks.sites().largest() == 1
            && blocks.algebra().is_none()
        {
            words += " If the variables are the components of vectors, pass --sites.";
        }
        words
    }

    fn saving(&self) -> String {
        let (blocks, n) = (self.blocks.blocks(), self.blocks.variables());
        let largest = blocks.iter().map(Block::size).max().unwrap_or(0);
        let times = self.blocks.saving();
        let times =
            if (10.0..1e6).contains(&times) { format!("{times:.0}") } else { figure(times) };
        match blocks.len() {
            1 if largest == n => "No symmetry splits the matrix.".to_owned(),
            count => format!(
                "The symmetry leaves {}, the largest of size {largest}: {times} times less work to diagonalise.",
                counted(count, "block")
            ),
        }
    }
}
