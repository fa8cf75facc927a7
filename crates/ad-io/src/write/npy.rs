//! Writes `.npy` as rows arrive, and the header once their number and kind are known.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Seek, SeekFrom, Write};

use crate::npy::MAGIC;
use crate::number::KindTally;
use crate::store::{pack, unpack, words_in};
use crate::{Kind, Number, Schema};

pub(super) struct NpyWriter {
    schema: Schema,
    tally: KindTally,
    values: u64,
    bytes: Vec<u8>,
}

impl NpyWriter {
    pub(super) fn new(schema: &Schema) -> Self {
        Self { schema: schema.clone(), tally: KindTally::EMPTY, values: 0, bytes: Vec::new() }
    }

    pub(super) fn write(&mut self, rows: &[Number], file: &mut File) -> io::Result<()> {
        let before = self.tally.kind();
        rows.iter().for_each(|&number| self.tally.add(number));
        let kind = self.tally.kind();
        if self.values == 0 {
            file.seek(SeekFrom::Start(self.data_offset() as u64))?;
        } else if kind != before {
            self.widen(before, kind, file)?;
        }
        self.bytes.clear();
        for number in rows {
            pack(number.widened(kind), |word| self.bytes.extend(word.to_le_bytes()));
        }
        self.values += rows.len() as u64;
        file.write_all(&self.bytes)
    }

    pub(super) fn finish(&self, file: &mut File) -> io::Result<()> {
        let rows = self.values / self.schema.columns() as u64;
        let len = self.data_offset() - MAGIC.len() - 4;
        let announced =
            u16::try_from(len).map_err(|_| io::Error::other("too many axes for .npy"))?;
        let text = format!("{:1$}\n", self.dictionary(self.tally.kind(), rows), len - 1);
        file.rewind()?;
        file.write_all(&[MAGIC, &[1, 0], &announced.to_le_bytes(), text.as_bytes()].concat())
    }

    /// Leaves room for the longest header that this schema can need, aligned as NumPy's is.
    fn data_offset(&self) -> usize {
        (MAGIC.len() + 5 + self.dictionary(Kind::Complex, u64::MAX).len()).next_multiple_of(64)
    }

    fn dictionary(&self, kind: Kind, rows: u64) -> String {
        let descr = match kind {
            Kind::Integer => "<i8",
            Kind::Unsigned => "<u8",
            Kind::Real => "<f8",
            Kind::Complex => "<c16",
        };
        let first = (!self.schema.is_vector || rows != 1).then_some(rows);
        let axes = first.into_iter().chain(self.schema.row_shape.iter().map(|&axis| axis as u64));
        let shape: String = axes.map(|axis| format!("{axis}, ")).collect();
        format!("{{'descr': '{descr}', 'fortran_order': False, 'shape': ({shape}), }}")
    }

    /// Rewrites the rows so far, when text that began with integers turns real or complex.
    fn widen(&self, from: Kind, to: Kind, file: &mut File) -> io::Result<()> {
        let start = SeekFrom::Start(self.data_offset() as u64);
        let mut old = tempfile::tempfile()?;
        file.seek(start)?;
        io::copy(file, &mut old)?;
        old.rewind()?;
        file.seek(start)?;
        let (mut old, mut new) = (BufReader::new(old), BufWriter::new(file));
        let (mut words, mut bytes, mut widened) = ([0; 2], [0; 8], Vec::new());
        for _ in 0..self.values {
            for word in &mut words[..words_in(from)] {
                old.read_exact(&mut bytes)?;
                *word = u64::from_le_bytes(bytes);
            }
            widened.clear();
            pack(unpack(from, &words).widened(to), |word| widened.extend(word.to_le_bytes()));
            new.write_all(&widened)?;
        }
        new.flush()
    }
}
