//! Edge lists that read back as the same poset.

use crate::error::quoted;
use crate::graph::Labelled;
use std::borrow::Cow;

/// As a first line, this says that no header follows.
pub(crate) const MARKER: &str = "# lower upper\n";

/// One `lower upper` line for each cover, and a line for each node that has none.
///
/// Fails on a label that no line can hold.
pub fn edge_list(labelled: &Labelled) -> Result<String, String> {
    let Labelled { poset, labels, .. } = labelled;
    if let Some(label) =
        labels.iter().find(|label| label.is_empty() || label.contains(['\n', '\r', '\0']))
    {
        return Err(format!(
            "the label {} is empty or has a line break; rename that node",
            quoted(label)
        ));
    }
    let numeric =
        labels.iter().all(|label| label.bytes().all(|byte| byte.is_ascii_digit() || byte == b'x'));
    let mut text =
        String::from(if numeric && !poset.is_empty() && poset.is_pointed() { "" } else { MARKER });
    for v in poset.nodes() {
        let lower = cell(labels.get(v));
        if poset.upper_covers(v).is_empty() && poset.lower_covers(v).is_empty() {
            text.extend([&*lower, "\n"]);
        }
        for &w in poset.upper_covers(v) {
            text.extend([&*lower, " ", &cell(labels.get(w)), "\n"]);
        }
    }
    Ok(text)
}

fn cell(label: &str) -> Cow<'_, str> {
    if label.chars().all(|c| c.is_alphanumeric() || "_.:/+-".contains(c)) && label != "--" {
        label.into()
    } else {
        format!("\"{}\"", label.replace('"', "\"\"")).into()
    }
}
