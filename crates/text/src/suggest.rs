//! What a mistyped name was probably meant to be.

use crate::prose::listed;

pub fn nearest<'a>(given: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let given = given.to_lowercase();
    let scored = known.map(|name| (strsim::jaro_winkler(&given, &name.to_lowercase()), name));
    scored.filter(|(score, _)| *score > 0.75).min_by(|a, b| b.0.total_cmp(&a.0)).map(|best| best.1)
}

/// "unknown WHAT `given`", then the nearest known name if one is near, then the known names.
pub fn unknown<'a>(what: &str, given: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let known: Vec<&str> = known.into_iter().collect();
    let guess = nearest(given, known.iter().copied())
        .map_or(String::new(), |name| format!(" did you mean `{name}`?"));
    let choices = if known.is_empty() {
        "There are none.".into()
    } else {
        format!("Known: {}", listed(known, 20))
    };
    format!("unknown {what} `{given}`{}{guess} {choices}", if guess.is_empty() { "." } else { ";" })
}

/// The value that `given` names in `table`.
pub fn look_up<T: Copy>(what: &str, given: &str, table: &[(&str, T)]) -> Result<T, String> {
    let found = table.iter().find(|entry| entry.0 == given).map(|entry| entry.1);
    found.ok_or_else(|| unknown(what, given, table.iter().map(|entry| entry.0)))
}
