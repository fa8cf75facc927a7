//! GraphML.

use std::collections::HashMap;
use std::io::Read;

use super::builder::Builder;
use crate::error::{Place, Result};
use crate::source::Content;
use crate::text::Text;
use crate::xml::{Element, Xml};
use crate::{ParallelEdges, ReadOptions, quoted};

/// Each default is shown for every node or edge, so their number is bounded.
pub(super) const MAX_DEFAULTS: usize = 256;

/// The attributes that a document declares for its nodes or for its edges.
#[derive(Default)]
pub(super) struct Keys {
    /// By identifier; `None` for one that says how things are drawn.
    pub(super) names: HashMap<String, Option<String>>,
    /// Names and values.
    pub(super) defaults: Vec<(String, String)>,
}

impl Keys {
    pub(super) fn declare(&mut self, id: &str, name: Option<&str>, default: Option<&str>) {
        self.names.insert(id.to_owned(), name.map(str::to_owned));
        if let Some((name, value)) = name.zip(default) {
            self.defaults.push((name.to_owned(), value.trim().to_owned()));
        }
    }

    pub(super) fn name_of<R: Read>(&self, id: &str, xml: &Xml<R>) -> Result<Option<&str>> {
        let undeclared =
            || xml.error(format!("the attribute {} is not declared; declare it", quoted(id)));
        self.names.get(id).map(Option::as_deref).ok_or_else(undeclared)
    }

    pub(super) fn check<R: Read>(&self, xml: &Xml<R>) -> Result<()> {
        match self.defaults.len() > MAX_DEFAULTS {
            true => Err(xml
                .error(format!("more than the limit of {MAX_DEFAULTS} attributes have defaults"))),
            false => Ok(()),
        }
    }
}

/// What reading a graph from XML takes, in either dialect.
pub(super) struct Parser<R> {
    pub(super) xml: Xml<R>,
    pub(super) graph: Builder,
    pub(super) node_keys: Keys,
    pub(super) edge_keys: Keys,
    pub(super) declared: Vec<u32>,
}

impl Parser<Box<dyn Read>> {
    /// Enters the document's root, which must have this name.
    pub(super) fn start(text: Text, root: &str, options: &ReadOptions) -> Result<Self> {
        let origin = text.origin.clone();
        let mut xml = Xml::new(text.into_xml(options), &origin);
        if xml.child()?.is_none_or(|element| element.name() != root) {
            return Err(
                xml.error(format!("the document is not a <{root}>; name its format with --format"))
            );
        }
        let graph = Builder::new(ParallelEdges::Sum, options, &origin);
        Ok(Self {
            xml,
            graph,
            node_keys: Keys::default(),
            edge_keys: Keys::default(),
            declared: Vec::new(),
        })
    }
}

impl<R: Read> Parser<R> {
    /// Declares a node, with the defaults.
    pub(super) fn start_node(&mut self, node: &Element) -> Result<u32> {
        let vertex = self.graph.vertex(self.xml.need(node, "id")?.as_bytes(), self.xml.line)?;
        self.declared.push(vertex);
        self.node_keys
            .defaults
            .iter()
            .for_each(|(name, value)| self.graph.marks.offer(vertex, name, value));
        Ok(vertex)
    }

    /// The ends of an edge, which gets the defaults.
    pub(super) fn start_edge(&mut self, edge: &Element) -> Result<[u32; 2]> {
        let line = self.xml.line;
        for (name, value) in &self.edge_keys.defaults {
            self.graph.weights.offer(name, value.as_bytes(), line)?;
        }
        let mut end = |name| self.graph.vertex(self.xml.need(edge, name)?.as_bytes(), line);
        Ok([end("source")?, end("target")?])
    }

    pub(super) fn note_nesting(&self) {
        let note = "the nodes inside this node were read as its equals";
        self.xml.origin.note_at(Place::line(self.xml.line), note);
    }

    fn key(&mut self, key: &Element) -> Result<()> {
        let default = self.xml.child_named("default")?.map(|_| self.xml.text()).transpose()?;
        if default.is_some() {
            self.xml.leave()?;
        }
        let id = self.xml.need(key, "id")?;
        let name =
            key.get("attr.name").or_else(|| key.get("yfiles.type").is_none().then(|| id.clone()));
        let holder = key.get("for").unwrap_or("all".into());
        for (own, keys) in [("node", &mut self.node_keys), ("edge", &mut self.edge_keys)] {
            // Writers use a key outside what it is declared for; only its default must not stray.
            let applies = holder == own || holder == "all";
            if applies || !keys.names.contains_key(&*id) {
                keys.declare(&id, name.as_deref(), default.as_deref().filter(|_| applies));
            }
            keys.check(&self.xml)?;
        }
        Ok(())
    }

    fn graph(&mut self, graph: &Element) -> Result<()> {
        let is_directed = graph.get("edgedefault").is_some_and(|word| word == "directed");
        while let Some(element) = self.xml.child()? {
            match element.name() {
                "node" => self.node(&element)?,
                "edge" => self.edge(&element, is_directed)?,
                "hyperedge" => {
                    return Err(self
                        .xml
                        .error("a hyperedge has no adjacency matrix; make it a node"));
                }
                _ => self.xml.leave()?,
            }
        }
        Ok(())
    }

    fn node(&mut self, node: &Element) -> Result<()> {
        let vertex = self.start_node(node)?;
        while let Some(element) = self.xml.child()? {
            match element.name() {
                "data" => {
                    let (id, value) = (self.xml.need(&element, "key")?, self.xml.text()?);
                    if let Some(name) = self.node_keys.name_of(&id, &self.xml)? {
                        self.graph.marks.offer(vertex, name, value.trim());
                    }
                }
                "graph" => {
                    self.note_nesting();
                    self.graph(&element)?;
                }
                _ => self.xml.leave()?,
            }
        }
        Ok(())
    }

    fn edge(&mut self, edge: &Element, is_directed: bool) -> Result<()> {
        let (line, ends) = (self.xml.line, self.start_edge(edge)?);
        while let Some(data) = self.xml.child_named("data")? {
            let (id, value) = (self.xml.need(&data, "key")?, self.xml.text()?);
            if let Some(name) = self.edge_keys.name_of(&id, &self.xml)? {
                self.graph.weights.offer(name, value.trim().as_bytes(), self.xml.line)?;
            }
        }
        let is_directed =
            edge.get("directed").map_or(is_directed, |word| word == "true" || word == "1");
        self.graph.edge(ends, is_directed, line)
    }
}

pub(crate) fn open(text: Text, options: &ReadOptions) -> Result<Content> {
    let (mut parser, mut has_graph) = (Parser::start(text, "graphml", options)?, false);
    while let Some(element) = parser.xml.child()? {
        match element.name() {
            "key" => parser.key(&element)?,
            "graph" if std::mem::replace(&mut has_graph, true) => {
                return Err(parser.xml.error("a second graph starts here; save one alone"));
            }
            "graph" => parser.graph(&element)?,
            _ => parser.xml.leave()?,
        }
    }
    parser.graph.finish_declared(&parser.declared)
}
