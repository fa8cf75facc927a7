//! A file whose format is known, before it is taken as rows or as a matrix.

use crate::error::{Origin, Result};
use crate::source::Content;
use crate::{Input, Matrix, ReadOptions, Table, colours, detect, transposed};

/// An opened file, for a caller that treats sparse and dense input apart.
///
/// A sparse format has been read whole by now; of any other, only the start has.
pub struct Document {
    origin: Origin,
    content: Content,
    /// What is left to apply.
    options: ReadOptions,
}

impl Document {
    /// Detects the format and the layout.
    ///
    /// # Errors
    /// If the input is unreadable, malformed, ambiguous or past a limit.
    pub fn open(input: Input, options: &ReadOptions) -> Result<Self> {
        let origin = Origin { name: input.name, notify: options.notify.clone() };
        let mut options = options.clone();
        let content = match detect::open(input.bytes, &options, &origin)? {
            content if !options.transpose => content,
            Content::Sparse(sparse) => Content::Sparse(sparse.transposed(&origin)?),
            Content::Rows(rows) => Content::Rows(transposed::open(rows, &mut options, &origin)?),
        };
        let document = Self { origin, content, options };
        if let (Some(attribute), false) = (&document.options.colour_by, document.has_colours()) {
            return Err(colours::no_such_attribute(attribute, &document.origin));
        }
        let ReadOptions { undirected, ends, weight, parallel_edges, .. } = &document.options;
        if !document.is_graph()
            && (*undirected || ends.is_some() || weight.is_some() || parallel_edges.is_some())
        {
            return Err(document.origin.error(
                "it is a matrix, not a list of edges; leave out --undirected, --ends, --weight and --parallel-edges",
            ));
        }
        Ok(document)
    }

    /// Whether the file gives only the non-zero entries.
    pub fn is_sparse(&self) -> bool {
        matches!(self.content, Content::Sparse(_))
    }

    /// Whether it is sparse, and has as many rows as columns.
    pub fn is_sparse_square(&self) -> bool {
        matches!(&self.content, Content::Sparse(sparse) if sparse.matrix.height() == sparse.matrix.width)
    }

    /// Whether the file was read in a format that only graphs use.
    pub fn is_graph(&self) -> bool {
        match &self.content {
            Content::Sparse(sparse) => sparse.is_graph,
            Content::Rows((file, _)) => file.is_graph,
        }
    }

    /// The number of columns of numbers, before the options choose among them.
    pub fn columns(&self) -> usize {
        match &self.content {
            Content::Sparse(sparse) => sparse.matrix.width,
            Content::Rows((file, _)) => file.schema.columns() - file.labels.len(),
        }
    }

    fn has_colours(&self) -> bool {
        matches!(&self.content, Content::Sparse(sparse) if sparse.colours.is_some())
    }

    /// Gives the vertices the colours in a file: one on each line, or a table of vertices and
    /// colours. `column` names the colours in a table that has more.
    ///
    /// # Errors
    /// Unless each vertex gets one colour.
    pub fn with_colours(mut self, input: Input, column: Option<&str>) -> Result<Self> {
        let count = self.columns();
        let (names, slot) = match &mut self.content {
            Content::Sparse(sparse) => {
                (sparse.names.as_ref().map(|names| names.all(count)), &mut sparse.colours)
            }
            Content::Rows((file, _)) => (file.numeric_names(), &mut file.colours),
        };
        *slot = Some(colours::read(input, column, names, count, &self.origin.notify)?);
        Ok(self)
    }

    /// The rows, with their zeros.
    ///
    /// # Errors
    /// If a sparse matrix is too large for that, or the options choose columns that do not exist.
    pub fn into_table(self) -> Result<Table> {
        let rows = match self.content {
            Content::Sparse(sparse) => sparse.expanded(&self.origin)?,
            Content::Rows(rows) => rows,
        };
        Table::new(rows, &self.options, self.origin)
    }

    /// The square matrix, sparse if the file is.
    ///
    /// # Errors
    /// If it is not square, or a value is malformed or not finite.
    pub fn into_matrix(self) -> Result<Matrix> {
        match self.content {
            Content::Sparse(sparse) => Matrix::of_sparse(sparse, &self.options, self.origin),
            Content::Rows(rows) => Matrix::of_table(Table::new(rows, &self.options, self.origin)?),
        }
    }
}
