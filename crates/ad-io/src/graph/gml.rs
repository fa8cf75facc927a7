//! GML: nested lists of keys and values.

use super::builder::Builder;
use crate::error::{Error, Place, Result};
use crate::source::Content;
use crate::text::{Text, decode_name};
use crate::{MAX_LINE_BYTES, ParallelEdges, ReadOptions, quoted};

/// Whether `graph [` opens the text, after any comments and keys such as `Creator`.
pub(crate) fn has_graph(bytes: &[u8]) -> bool {
    const PREAMBLE: [&[u8]; 4] = [b"#", b"Creator", b"Version", b"comment"];
    let mut rest = bytes.trim_ascii_start();
    while PREAMBLE.iter().any(|word| rest.starts_with(word)) {
        rest = rest[memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len())..].trim_ascii_start();
    }
    rest.strip_prefix(b"graph").is_some_and(|rest| rest.trim_ascii_start().starts_with(b"["))
}

enum Token {
    Open,
    Close,
    Word(String),
}

struct Parser {
    text: Text,
    /// The current line, its number, and how much of it is consumed.
    bytes: Vec<u8>,
    line: u64,
    at: usize,
}

pub(crate) fn open(text: Text, options: &ReadOptions) -> Result<Content> {
    let mut graph = Builder::new(ParallelEdges::Sum, options, &text.origin);
    let mut parser = Parser { text, bytes: Vec::new(), line: 0, at: 0 };
    let mut declared = None;
    while let Some(token) = parser.token()? {
        match parser.pair_from(token)? {
            Some((key, None)) if key == "graph" && declared.is_none() => {
                declared = Some(parser.graph(&mut graph)?)
            }
            Some((key, None)) if key == "graph" => {
                return Err(parser.error("a second graph starts here; save one alone"));
            }
            Some((_, None)) => parser.skip_list()?,
            Some(_) => {}
            None => return Err(parser.error("this `]` closes nothing")),
        }
    }
    let declared = declared.ok_or_else(|| {
        graph.origin.error("a GML file has a list `graph [ … ]`, and this has none")
    })?;
    graph.finish_declared(&declared)
}

impl Parser {
    /// Reads the rest of a graph's list, and gives its nodes.
    fn graph(&mut self, graph: &mut Builder) -> Result<Vec<u32>> {
        let (mut declared, mut is_directed) = (Vec::new(), false);
        while let Some((key, value)) = self.pair()? {
            match (&*key, value) {
                ("node", None) => declared.push(self.node(graph)?),
                ("edge", None) => self.edge(graph, is_directed)?,
                ("directed", Some(value)) if value != "0" => {
                    is_directed = true;
                    graph.direct_earlier_edges();
                }
                (_, None) => self.skip_list()?,
                _ => {}
            }
        }
        Ok(declared)
    }

    fn node(&mut self, graph: &mut Builder) -> Result<u32> {
        let (line, mut pairs) = (self.line, self.flat_list()?);
        let vertex = graph.vertex(self.take(&mut pairs, "id", line)?.as_bytes(), line)?;
        pairs.iter().for_each(|(key, value)| graph.marks.offer(vertex, key, value));
        Ok(vertex)
    }

    fn edge(&mut self, graph: &mut Builder, is_directed: bool) -> Result<()> {
        let (line, mut pairs) = (self.line, self.flat_list()?);
        let from = graph.vertex(self.take(&mut pairs, "source", line)?.as_bytes(), line)?;
        let to = graph.vertex(self.take(&mut pairs, "target", line)?.as_bytes(), line)?;
        for (key, value) in pairs.iter().filter(|pair| pair.0 != "id" && pair.0 != "key") {
            graph.weights.offer(key, value.as_bytes(), line)?;
        }
        graph.edge([from, to], is_directed, line)
    }

    fn take(&self, pairs: &mut Vec<(String, String)>, key: &str, line: u64) -> Result<String> {
        let found = pairs.iter().position(|pair| pair.0 == key).map(|index| pairs.remove(index).1);
        found.ok_or_else(|| {
            self.text.origin.error_at(Place::line(line), format!("the list has no `{key}`; add it"))
        })
    }

    /// The rest of a list, without those inside it, which say how things are drawn.
    fn flat_list(&mut self) -> Result<Vec<(String, String)>> {
        const MOST: usize = 1 << 16;
        let mut pairs = Vec::new();
        while let Some((key, value)) = self.pair()? {
            match value {
                _ if pairs.len() == MOST => {
                    return Err(self.error(&format!("the list is past the limit of {MOST} keys")));
                }
                Some(value) => pairs.push((key, value)),
                None => self.skip_list()?,
            }
        }
        Ok(pairs)
    }

    fn skip_list(&mut self) -> Result<()> {
        let mut depth = 1u64;
        while depth > 0 {
            match self.needed_token()? {
                Token::Open => depth += 1,
                Token::Close => depth -= 1,
                Token::Word(_) => {}
            }
        }
        Ok(())
    }

    /// The next key of a list, with its value unless that opens a list; `None` at the list's end.
    fn pair(&mut self) -> Result<Option<(String, Option<String>)>> {
        let token = self.needed_token()?;
        self.pair_from(token)
    }

    fn pair_from(&mut self, token: Token) -> Result<Option<(String, Option<String>)>> {
        let key = match token {
            Token::Close => return Ok(None),
            Token::Open => return Err(self.error("a key must stand before this `[`")),
            Token::Word(key) => key,
        };
        match self.needed_token()? {
            Token::Open => Ok(Some((key, None))),
            Token::Word(value) => Ok(Some((key, Some(value)))),
            Token::Close => Err(self
                .error(&format!("{} has no value; text with spaces needs quotes", quoted(&key)))),
        }
    }

    fn needed_token(&mut self) -> Result<Token> {
        self.token()?.ok_or_else(|| self.error("the file is cut short: a list is never closed"))
    }

    fn token(&mut self) -> Result<Option<Token>> {
        loop {
            let rest = self.bytes[self.at..].trim_ascii_start();
            self.at = self.bytes.len() - rest.len() + 1;
            return Ok(Some(match rest.first() {
                None | Some(b'#') => match self.next_line()? {
                    true => continue,
                    false => return Ok(None),
                },
                Some(b'[') => Token::Open,
                Some(b']') => Token::Close,
                Some(b'"') => Token::Word(self.string()?),
                Some(_) => {
                    let len = rest
                        .iter()
                        .take_while(|byte| !byte.is_ascii_whitespace() && !b"[]\"".contains(byte))
                        .count();
                    let word = decode_name(&rest[..len]);
                    self.at += len - 1;
                    Token::Word(word)
                }
            }));
        }
    }

    /// The rest of a string, which may span lines.
    fn string(&mut self) -> Result<String> {
        let (place, mut string) = (Place::line(self.line), Vec::new());
        loop {
            let rest = &self.bytes[self.at..];
            let end = memchr::memchr(b'"', rest);
            string.extend_from_slice(&rest[..end.unwrap_or(rest.len())]);
            if let Some(end) = end {
                self.at += end + 1;
                return Ok(without_entities(&decode_name(&string)));
            }
            string.push(b' ');
            if string.len() > MAX_LINE_BYTES || !self.next_line()? {
                return Err(self
                    .text
                    .origin
                    .error_at(place, "this quote is never closed; close it"));
            }
        }
    }

    fn next_line(&mut self) -> Result<bool> {
        self.bytes.clear();
        self.at = 0;
        let Some((line, bytes)) = self.text.next_line()? else { return Ok(false) };
        self.line = line;
        self.bytes.extend_from_slice(bytes);
        Ok(true)
    }

    fn error(&self, message: &str) -> Error {
        self.text.origin.error_at(Place::line(self.line), message)
    }
}

/// `&#233;` and `&amp;` as the characters that they stand for.
fn without_entities(text: &str) -> String {
    let character = |name: &str| match name {
        "amp" => Some('&'),
        "quot" => Some('"'),
        "lt" => Some('<'),
        "gt" => Some('>'),
        _ => char::from_u32(match name.strip_prefix("#x") {
            Some(digits) => u32::from_str_radix(digits, 16).ok()?,
            None => name.strip_prefix('#')?.parse().ok()?,
        }),
    };
    let mut pieces = text.split('&');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let decoded = piece.split_once(';').and_then(|(name, rest)| Some((character(name)?, rest)));
        let (first, rest) = decoded.unwrap_or(('&', piece));
        plain.push(first);
        plain.push_str(rest);
    }
    plain
}
