//! GraphML. The source of an edge is the lower node.

use crate::error::Problem;
use crate::graph::Graph;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

const MAX_NESTING: usize = 200;

pub(crate) fn parse(text: &str) -> Result<Graph, Problem> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut graph = Graph::default();
    // For each open element: whether edges are directed in it, or `None` inside `<data>`.
    let mut open: Vec<Option<bool>> = Vec::new();
    let mut graphs = 0;
    loop {
        let offset = reader.buffer_position() as usize;
        let fail = |message: String| Problem::at_offset(text, offset, message);
        let element = match reader
            .read_event()
            .map_err(|error| fail(format!("this is not well-formed XML: {error}")))?
        {
            Event::Start(element) => element,
            Event::End(_) => {
                open.pop();
                continue;
            }
            Event::Eof if !open.is_empty() => {
                return Err(fail("the file ends inside an element; is it cut short?".into()));
            }
            Event::Eof if graphs == 0 => {
                return Err(Problem::new(
                    "it has no <graph> element; if it is not GraphML, set `format`",
                ));
            }
            Event::Eof => return Ok(graph),
            _ => continue,
        };
        if open.len() >= MAX_NESTING {
            return Err(fail(format!("elements nest deeper than the limit of {MAX_NESTING}")));
        }
        let optional = |key| attribute(&element, key).map_err(fail);
        let required = |key| {
            optional(key)?.ok_or_else(|| fail(format!("this element needs the attribute `{key}`")))
        };
        let mut directed = open.last().copied().unwrap_or(Some(true));
        match (element.local_name().as_ref(), directed) {
            (_, None) | ("data" | "default" | "desc", _) => directed = None,
            ("graph", _) => {
                graphs += usize::from(open.len() <= 1);
                if graphs > 1 {
                    return Err(fail("a second <graph>; keep one graph to a file".into()));
                }
                directed = Some(optional("edgedefault")?.as_deref() != Some("undirected"));
            }
            ("node", _) => drop(graph.node(&required("id")?)?),
            ("edge", Some(default)) => {
                if !optional("directed")?.map_or(default, |own| own == "true" || own == "1") {
                    return Err(fail(
                        "an undirected edge gives no order; set edgedefault=\"directed\"".into(),
                    ));
                }
                graph.edge(&required("source")?, &required("target")?)?;
            }
            ("hyperedge", _) => {
                return Err(fail("a hyperedge gives no order; replace it by edges".into()));
            }
            _ => {}
        }
        open.push(directed);
    }
}

fn attribute(element: &BytesStart, key: &str) -> Result<Option<String>, String> {
    let Some(found) = element.try_get_attribute(key).map_err(|error| error.to_string())? else {
        return Ok(None);
    };
    let value =
        found.normalized_value(XmlVersion::Implicit1_0).map_err(|error| error.to_string())?;
    Ok(Some(value.into_owned()))
}
