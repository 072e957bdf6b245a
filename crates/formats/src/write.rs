//! Edge lists that read back as the same poset.

use crate::graph::Labelled;
use std::borrow::Cow;

/// As a first line, this says that no header follows.
pub(crate) const MARKER: &str = "# lower upper\n";

/// As a second line, this says that a backslash starts an escape, as in JSON.
pub(crate) const ESCAPED: &str = "# escaped\n";

/// One `lower upper` line for each cover, and a line for each node that has none.
///
/// Fails on an empty label, which no line can hold.
pub fn edge_list(labelled: &Labelled) -> Result<String, String> {
    let Labelled { poset, labels, .. } = labelled;
    if labels.iter().any(str::is_empty) {
        return Err("a node has an empty label; give it one".into());
    }
    if labels.iter().any(|label| label.contains(['\n', '\r', '\0'])) {
        let escaped = labels.iter().map(|label| serde_json::Value::from(label).to_string());
        let labels = escaped.map(|quoted| quoted[1..quoted.len() - 1].to_owned()).collect();
        let text = edge_list(&Labelled::new(poset.clone(), labels))?;
        return Ok(text.replacen(MARKER, &[MARKER, ESCAPED].concat(), 1));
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
