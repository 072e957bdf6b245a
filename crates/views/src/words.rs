//! Measures in words, for a reader who does not know their grammar.

use posetbench_results::Unit;
use posetbench_results::view::Curve;

/// Of two signs that begin alike, the longer comes first.
const SIGNS: [(&str, &str); 13] = [
    ("==", " is "),
    ("!=", " is not "),
    ("<=", " is at most "),
    (">=", " is at least "),
    ("<", " is below "),
    (">", " is above "),
    ("&&", " and "),
    ("||", " or "),
    ("!", " not "),
    ("params.", ""),
    ("options.", ""),
    ("is_", ""),
    ("_", " "),
];

/// `k == 2 && plugin != "exact"` becomes "k is 2 and plugin is not exact".
pub(crate) fn condition(mut measure: &str) -> String {
    let mut words = String::new();
    while let Some(first) = measure.chars().next() {
        let begins_a_word = !words.ends_with(char::is_alphanumeric);
        let sign = SIGNS
            .iter()
            .find(|sign| measure.starts_with(sign.0) && (begins_a_word || !sign.1.is_empty()));
        let (taken, said) = match sign {
            _ if first == '"' => {
                let mut is_escaped = false;
                let ends = |c| {
                    let ends = !is_escaped && c == '"';
                    is_escaped = !is_escaped && c == '\\';
                    ends
                };
                let end = measure[1..].find(ends).map_or(measure.len(), |at| at + 1);
                ((end + 1).min(measure.len()), &measure[1..end])
            }
            Some(&(sign, said)) => (sign.len(), said),
            None => (first.len_utf8(), &measure[..first.len_utf8()]),
        };
        (words, measure) = (words + said, &measure[taken..]);
    }
    Vec::from_iter(words.split_whitespace()).join(" ")
}

/// What a measure counts, if it is one field. `costs` is the unit of the rows.
fn unit_of(measure: &str, costs: Unit) -> Option<Unit> {
    match measure.trim() {
        "worst" | "expected" | "average" | "optimum" | "least_expected" | "best_worst"
        | "best_expected" | "proven_bound" | "lower_bound" | "expected_bound" => {
            Some(Unit::Queries)
        }
        "worst_cost"
        | "expected_cost"
        | "least_cost"
        | "least_expected_cost"
        | "best_cost"
        | "best_expected_cost"
        | "cost_bound"
        | "expected_cost_bound" => Some(costs),
        _ => None,
    }
}

/// The unit that all curves have, if there is one.
pub(crate) fn unit(curves: &[Curve], costs: Unit) -> Option<Unit> {
    let mut units = curves.iter().map(|curve| unit_of(&curve.measure, costs));
    units.next()?.filter(|&first| units.all(|other| other == Some(first)))
}

/// The names of the curves, with their unit if they have no labels.
pub(crate) fn label(curves: &[Curve], costs: Unit) -> String {
    let names = Vec::from_iter(curves.iter().map(Curve::name)).join(", ");
    match unit(curves, costs).filter(|_| curves.iter().all(|curve| curve.label.is_none())) {
        Some(unit) => format!("{names} ({})", unit.name()),
        None => names,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_condition_is_said_in_words_and_its_text_is_left_alone() {
        assert_eq!(condition(r#"k==2 && plugin != "a_b<c""#), "k is 2 and plugin is not a_b<c");
        assert_eq!(condition("params.axis_b >= 3 || !is_tree"), "axis b is at least 3 or not tree");
    }
}
