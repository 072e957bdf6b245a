//! Many short strings in one allocation.

use posetbench_poset::Node;

/// A label for each node.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Labels {
    text: String,
    ends: Vec<usize>,
}

impl Labels {
    /// The label of `v`.
    #[inline]
    pub fn get(&self, v: Node) -> &str {
        let start = v.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.text[start..self.ends[v as usize]]
    }

    /// All labels, in the order of their nodes.
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.count()).map(|v| self.get(v))
    }

    pub(crate) fn count(&self) -> Node {
        self.ends.len() as Node
    }

    pub(crate) fn push(&mut self, label: &str) {
        self.text.push_str(label);
        self.ends.push(self.text.len());
    }
}

impl<S: AsRef<str>> FromIterator<S> for Labels {
    fn from_iter<I: IntoIterator<Item = S>>(labels: I) -> Self {
        let mut all = Self::default();
        labels.into_iter().for_each(|label| all.push(label.as_ref()));
        all
    }
}
