//! GEXF, the format of Gephi.

use std::io::Read;

use super::graphml::Parser;
use crate::ReadOptions;
use crate::error::Result;
use crate::source::Content;
use crate::text::Text;
use crate::xml::Element;

pub(crate) fn open(text: Text, options: &ReadOptions) -> Result<Content> {
    let mut parser = Parser::start(text, "gexf", options)?;
    let graph =
        parser.xml.child_named("graph")?.ok_or_else(|| parser.xml.error("there is no <graph>"))?;
    if graph.get("mode").is_some_and(|mode| mode == "dynamic") {
        parser.xml.origin.note("the graph changes over time; all its edges were read together");
    }
    let is_directed = graph.get("defaultedgetype").is_some_and(|word| word == "directed");
    while let Some(element) = parser.xml.child()? {
        match element.name() {
            "attributes" => attributes(&mut parser, &element)?,
            "nodes" => nodes(&mut parser)?,
            "edges" => edges(&mut parser, is_directed)?,
            _ => parser.xml.leave()?,
        }
    }
    parser.xml.leave()?;
    parser.graph.finish_declared(&parser.declared)
}

fn attributes<R: Read>(parser: &mut Parser<R>, list: &Element) -> Result<()> {
    let Parser { xml, node_keys, edge_keys, .. } = parser;
    let keys =
        if list.get("class").is_some_and(|class| class == "edge") { edge_keys } else { node_keys };
    while let Some(attribute) = xml.child_named("attribute")? {
        let default = xml.child_named("default")?.map(|_| xml.text()).transpose()?;
        if default.is_some() {
            xml.leave()?;
        }
        let id = xml.need(&attribute, "id")?;
        keys.declare(&id, Some(attribute.get("title").as_ref().unwrap_or(&id)), default.as_deref());
        keys.check(xml)?;
    }
    Ok(())
}

fn nodes<R: Read>(parser: &mut Parser<R>) -> Result<()> {
    while let Some(node) = parser.xml.child_named("node")? {
        let vertex = parser.start_node(&node)?;
        if let Some(label) = node.get("label") {
            parser.graph.marks.offer(vertex, "label", &label);
        }
        while let Some(element) = parser.xml.child()? {
            match element.name() {
                "attvalues" => {
                    for (id, value) in values(parser)? {
                        let name = parser.node_keys.name_of(&id, &parser.xml)?.unwrap_or(&id);
                        parser.graph.marks.offer(vertex, name, &value);
                    }
                }
                "nodes" => {
                    parser.note_nesting();
                    nodes(parser)?;
                }
                "edges" => {
                    return Err(parser
                        .xml
                        .error("edges inside a node are not read; flatten the hierarchy"));
                }
                _ => parser.xml.leave()?,
            }
        }
    }
    Ok(())
}

fn edges<R: Read>(parser: &mut Parser<R>, is_directed: bool) -> Result<()> {
    while let Some(edge) = parser.xml.child_named("edge")? {
        let (line, ends) = (parser.xml.line, parser.start_edge(&edge)?);
        if let Some(weight) = edge.get("weight") {
            parser.graph.weights.offer("weight", weight.trim().as_bytes(), line)?;
        }
        while parser.xml.child_named("attvalues")?.is_some() {
            for (id, value) in values(parser)? {
                // Gephi writes weights that change over time without declaring them.
                let name =
                    parser.edge_keys.names.get(&id).and_then(Option::as_deref).unwrap_or(&id);
                parser.graph.weights.offer(name, value.as_bytes(), line)?;
            }
        }
        parser.graph.edge(
            ends,
            edge.get("type").map_or(is_directed, |word| word == "directed"),
            line,
        )?;
    }
    Ok(())
}

/// The identifiers and values in an `<attvalues>`.
fn values<R: Read>(parser: &mut Parser<R>) -> Result<Vec<(String, String)>> {
    let (xml, mut values) = (&mut parser.xml, Vec::new());
    while let Some(value) = xml.child_named("attvalue")? {
        let id = value.get("id").map_or_else(|| xml.need(&value, "for"), Ok)?;
        values.push((id.into_owned(), xml.need(&value, "value")?.trim().to_owned()));
        xml.leave()?;
    }
    Ok(values)
}
