//! GraphML, and GEXF and XGMML where they say the same. The source of an edge is the lower node.

use crate::error::{Problem, bail, quoted};
use crate::foreign::{self, TO_OBO};
use crate::graph::Graph;
use posetbench_poset::Node;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

const MAX_NESTING: usize = 200;

pub(crate) fn parse(text: &str) -> Result<Graph, Problem> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut graph = Graph::default();
    // For each open element: whether edges are directed in it, or `None` inside `<data>`.
    let mut open: Vec<Option<bool>> = Vec::new();
    let (mut graphs, mut is_gexf) = (0, false);
    let mut names = Names::default();
    loop {
        let offset = reader.buffer_position() as usize;
        let fail = |message: String| Problem::at_offset(text, offset, message);
        let event = reader
            .read_event()
            .map_err(|why| fail(format!("this is not well-formed XML: {why}")))?;
        let Event::Start(element) = event else {
            match event {
                Event::End(_) => {
                    open.pop();
                    names.close(open.len(), &mut graph);
                }
                Event::Text(text) => names.hear(&text.xml10_content()),
                Event::CData(text) => names.hear(&text.xml10_content()),
                Event::GeneralRef(name) => {
                    let reference = format!("&{};", name.xml10_content());
                    names.hear(&quick_xml::escape::unescape(&reference).unwrap_or_default());
                }
                Event::Eof if !open.is_empty() => {
                    return Err(fail("the file ends inside an element; is it cut short?".into()));
                }
                Event::Eof if graphs > 0 => return Ok(graph),
                Event::Eof => {
                    bail!("it has no <graph> element; if it is not GraphML, set ⟨format⟩")
                }
                _ => {}
            }
            continue;
        };
        if open.len() >= MAX_NESTING {
            return Err(fail(format!("elements nest deeper than the limit of {MAX_NESTING}")));
        }
        let optional = |key| attribute(&element, key).map_err(|why| fail(why.to_string()));
        let required = |key| {
            optional(key)?.ok_or_else(|| fail(format!("this element needs the attribute `{key}`")))
        };
        let mut directed = open.last().copied().unwrap_or(Some(true));
        let name = element.local_name();
        if open.is_empty() {
            refuse_other_xml(name.as_ref())?;
            is_gexf = name.as_ref() == "gexf";
        }
        names.open(name.as_ref(), open.len(), |key| attribute(&element, key).ok().flatten());
        match (name.as_ref(), directed) {
            (_, None) | ("data" | "default" | "desc", _) => directed = None,
            ("graph", _) => {
                graphs += usize::from(open.len() <= 1);
                if graphs > 1 {
                    return Err(fail("a second <graph>; keep one graph to a file".into()));
                }
                let is = |key, value| optional(key).map(|own| own.as_deref() == Some(value));
                directed = Some(match is_gexf {
                    true => is("defaultedgetype", "directed")?,
                    false => !is("edgedefault", "undirected")? && !is("directed", "0")?,
                });
            }
            ("node", _) if is_gexf && (optional("pid")?.is_some() || !names.nodes.is_empty()) => {
                let way_out = "write each node and its parent as a table";
                return Err(foreign::refusal("GEXF with nested nodes", way_out));
            }
            ("node", _) => {
                let (v, label) = (graph.node(&required("id")?)?, optional("label")?);
                names.nodes.push((v, open.len(), label.is_some()));
                graph.set_title(v, &label.unwrap_or_default());
            }
            ("edge", Some(default)) => {
                let own = optional(if is_gexf { "type" } else { "directed" })?;
                if !own.map_or(default, |own| ["true", "1", "directed"].contains(&&*own)) {
                    let format = if is_gexf { "GEXF" } else { "GraphML" };
                    return Err(fail(format!(
                        "an undirected edge of {format} gives no order, as either end may come first; save a directed graph"
                    )));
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

fn refuse_other_xml(root: &str) -> Result<(), Problem> {
    let (what, way_out) = match root {
        "graphml" | "graph" | "gexf" => return Ok(()),
        "RDF" | "Ontology" => ("OWL or RDF".into(), TO_OBO),
        "phyloxml" | "nexml" => ("phyloXML or NeXML".into(), "save its tree as Newick"),
        "html" | "HTML" => ("a web page".into(), "download the raw file"),
        "opml" => ("OPML".into(), "export it as indented text"),
        other => (
            format!("XML with the root {}", quoted(other)),
            "save it as GraphML, or as a table of nodes and their parents",
        ),
    };
    Err(foreign::refusal(&what, way_out))
}

/// Gathers what nodes are called: yEd's labels, and the data whose key is `label` or `name`.
#[derive(Default)]
struct Names {
    keys: Vec<String>,
    /// Each open node, its depth, and whether it has a name yet.
    nodes: Vec<(Node, usize, bool)>,
    /// The depth of the element that holds a name, and its text so far.
    text: Option<(usize, String)>,
}

impl Names {
    fn open(&mut self, element: &str, depth: usize, attribute: impl Fn(&str) -> Option<String>) {
        let is_name = |name: String| ["label", "name"].contains(&&*name.to_lowercase());
        // An edge inside a group has labels too, but lies deeper than the group's own data.
        let unnamed = self.nodes.last().filter(|node| !node.2).map(|node| depth - node.1);
        match (element, unnamed) {
            ("key", _) if attribute("attr.name").is_some_and(is_name) => {
                self.keys.extend(attribute("id"))
            }
            ("data", Some(1)) if attribute("key").is_some_and(|key| self.keys.contains(&key)) => {
                self.text = Some((depth, String::new()))
            }
            ("NodeLabel", Some(_)) => self.text = Some((depth, String::new())),
            _ => {}
        }
    }

    fn hear(&mut self, text: &str) {
        self.text.iter_mut().for_each(|own| own.1 += text);
    }

    fn close(&mut self, depth: usize, graph: &mut Graph) {
        if let Some(((_, text), node)) =
            self.text.take_if(|text| text.0 == depth).zip(self.nodes.last_mut())
        {
            graph.set_title(node.0, &text);
            node.2 = !text.trim().is_empty();
        }
        self.nodes.pop_if(|node| node.1 == depth);
    }
}

fn attribute(element: &BytesStart, key: &str) -> quick_xml::Result<Option<String>> {
    let found = element.try_get_attribute(key)?;
    found.map(|own| Ok(own.normalized_value(XmlVersion::Implicit1_0)?.into_owned())).transpose()
}
