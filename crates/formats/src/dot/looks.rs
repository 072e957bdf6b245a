//! Where a drawing shows something else than its edges say.

use crate::error::quoted;
use crate::graph::Graph;
use posetbench_poset::Node;

/// Whether an edge is invisible, and whether it is drawn backwards.
#[derive(Clone, Copy, Default)]
pub(super) struct Looks([bool; 2]);

impl Looks {
    pub fn set(&mut self, key: &str, value: &str) {
        match key {
            "style" => self.0[0] = value.contains("invis"),
            "dir" => self.0[1] = value == "back",
            _ => {}
        }
    }
}

/// The first edge and the count of each kind in [`Looks`].
#[derive(Default)]
pub(super) struct Doubts([Doubt; 2]);

type Doubt = Option<((Node, Node), usize)>;

impl Doubts {
    pub fn note(&mut self, looks: Looks, edge: (Node, Node), count: usize) {
        for (doubt, _) in self.0.iter_mut().zip(looks.0).filter(|pair| pair.1) {
            doubt.get_or_insert((edge, 0)).1 += count;
        }
    }

    pub fn warnings(&self, graph: &Graph) -> Vec<String> {
        let kinds = [
            "style=invis, and is read like any other; remove those that only serve the layout or a legend",
            "dir=back, and is read with its tail as the lower node; turn those round whose arrow gives the order",
        ];
        let warning = |(doubt, kind): (&Doubt, &str)| {
            let ((tail, head), count) = (*doubt)?;
            let [tail, head] = [tail, head].map(|v| quoted(graph.labels().get(v)));
            let more =
                if count > 1 { format!(", like {} more,", count - 1) } else { String::new() };
            Some(format!("the edge {tail} -> {head}{more} has {kind}"))
        };
        self.0.iter().zip(kinds).filter_map(warning).collect()
    }
}

/// A label without its line breaks and its HTML tags.
pub(super) fn plain_text(label: &str) -> String {
    let text = label.replace("\\n", " ").replace("\\l", " ").replace("\\r", " ");
    let Some((first, rest)) =
        text.split_once('<').filter(|_| text.contains("</") || text.contains("/>"))
    else {
        return text;
    };
    let parts = rest.split('<').map(|part| part.split_once('>').map_or(part, |halves| halves.1));
    Vec::from_iter([first].into_iter().chain(parts)).join(" ")
}
