//! The files that `blocks` writes.

use std::path::{Path, PathBuf};

use ad_io::Destination;
use algebraic_diversity::front::BlocksAnswer;
use algebraic_diversity::{BlockSpectrum, Blocks, MatRef};

use super::Args;
use crate::error::{Context, Error, Result};
use crate::save::{self, PendingFile};

/// Created before the work, so that a bad path costs no time.
pub(super) struct Outputs {
    reduced: Vec<PendingFile>,
    named: [Option<PendingFile>; 8],
}

fn reduced_path(directory: &Path, file: &Path) -> PathBuf {
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    let stem = name.split('.').find(|part| !matches!(*part, "" | "-")).unwrap_or("matrix");
    directory.join(format!("{stem}.mtx"))
}

impl Outputs {
    pub(super) fn create(args: &Args) -> Result<Self> {
        let named = [
            &args.eigenvalues,
            &args.labels,
            &args.eigenvectors,
            &args.save,
            &args.symmetrized,
            &args.orbits,
            &args.quotient,
            &args.report,
        ];
        let mut reduced = Vec::new();
        if let Some(directory) = &args.output {
            std::fs::create_dir_all(directory).about(&directory.to_string_lossy())?;
            reduced.extend(args.files.iter().map(|file| reduced_path(directory, file)));
        }
        let inputs = args
            .files
            .iter()
            .chain(&args.generator)
            .chain(&args.candidates)
            .chain(&args.coordinates);
        save::check_distinct(named.into_iter().flatten().chain(&reduced), inputs)?;
        for table in [&args.eigenvalues, &args.eigenvectors].into_iter().flatten() {
            save::format_of(table)?;
        }
        let mut outputs = Self { reduced: Vec::new(), named: Default::default() };
        for path in &reduced {
            outputs.reduced.extend(PendingFile::create(Some(path))?);
        }
        for (file, path) in outputs.named.iter_mut().zip(named) {
            *file = PendingFile::create(path.as_deref())?;
        }
        Ok(outputs)
    }

    /// The caller commits, so that no file is replaced unless all could be written.
    pub(super) fn fill(
        self,
        blocks: &Blocks,
        chosen: Option<usize>,
        spectrum: Option<&BlockSpectrum>,
        answer: &BlocksAnswer<'_>,
    ) -> Result<Vec<Destination>> {
        let [values, labels, vectors, model, symmetrized, orbits, quotient, report] = self.named;
        let mut filled = Vec::new();
        for (matrix, file) in self.reduced.into_iter().enumerate() {
            let parts = match chosen {
                Some(block) => blocks.block(matrix, block).map(|block| vec![block]),
                None => blocks.all_blocks(matrix),
            };
            filled.push(file.fill_diagonal(&parts.map_err(Error::failure)?)?);
        }
        if let Some((file, spectrum)) = values.zip(spectrum) {
            let values = spectrum.values();
            filled.push(
                file.fill_table(MatRef::from_row_major_slice(values, 1, values.len()), true)?,
            );
        }
        if let Some((file, spectrum)) = labels.zip(spectrum) {
            let label = |&block: &usize| [blocks.blocks()[block].label(), "\n"];
            filled.push(file.fill(&spectrum.blocks().iter().flat_map(label).collect::<String>())?);
        }
        if let Some((file, vectors)) = vectors.zip(spectrum.and_then(BlockSpectrum::vectors)) {
            filled.push(file.fill_table(vectors, false)?);
        }
        if let Some(file) = model {
            filled.push(file.fill(&blocks.model().to_json())?);
        }
        if let Some(file) = symmetrized {
            filled.push(file.fill_diagonal(&[blocks.symmetrized(0).map_err(Error::failure)?])?);
        }
        if let Some(file) = orbits {
            filled.push(file.fill_orbits(blocks.group())?);
        }
        if let Some(file) = quotient {
            filled.push(file.fill_diagonal(&[blocks.quotient(0).map_err(Error::failure)?])?);
        }
        if let Some(file) = report {
            filled.push(file.fill(&answer.html().map_err(Error::failure)?)?);
        }
        Ok(filled)
    }
}
