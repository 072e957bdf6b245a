//! What the text of one cell looks like.

/// How programs write a missing value.
pub(crate) const NULL_WORDS: [&str; 13] = [
    "NA", "N/A", "n/a", "#N/A", "<NA>", "NULL", "null", "Null", "None", "none", "nan", "NaN", "\\N",
];

pub(crate) fn is_null(cell: &str) -> bool {
    NULL_WORDS.contains(&cell)
}

/// How people write one: as those in any case, as dashes, or as one sign again and again. `/` and `∅` are names.
pub(crate) fn is_placeholder(cell: &str) -> bool {
    let bare = String::from_iter(cell.chars().filter(|c| c.is_alphanumeric())).to_lowercase();
    is_null(cell)
        || cell.chars().all(|c| "-–—._?0".contains(c))
        || bare.len() > 1 && bare.chars().all(|c| c == 'x')
        || ["na", "nan", "none", "null", "nil", "blank", "empty", "nobody"].contains(&&*bare)
}

pub(crate) fn is_total(cell: &str) -> bool {
    let words = ["total", "grand total", "gesamtergebnis", "total général"];
    words.iter().any(|word| word.eq_ignore_ascii_case(cell))
}

/// The rest of a cell such as `Fruit Total`, which is empty for `Total` itself.
pub(crate) fn without_total(cell: &str) -> Option<&str> {
    let words = ["subtotal", "sub-total", "sum", "gesamt", "summe", "ergebnis"];
    let says = |own: &str| is_total(own) || words.iter().any(|word| word.eq_ignore_ascii_case(own));
    let last = cell.rsplit_once(' ').map(|(rest, word)| (word, rest));
    let found = [Some((cell, "")), cell.split_once([' ', ':']), last]
        .into_iter()
        .flatten()
        .find(|own| says(own.0));
    found.map(|own| own.1.trim_matches([' ', ':', '-']))
}

pub(crate) fn has_digit(cell: &str) -> bool {
    cell.bytes().any(|byte| byte.is_ascii_digit())
}

pub(crate) fn is_number(cell: &str) -> bool {
    cell.ends_with(|c: char| c.is_ascii_digit())
        && (cell.parse::<f64>().is_ok()
            || cell.contains(',') && cell.replacen(',', ".", 1).parse::<f64>().is_ok())
}

/// Three numbers of which the first or the last is a year, perhaps before a time.
pub(crate) fn is_date(cell: &str) -> bool {
    let mut parts = cell.split([' ', 'T']).next().unwrap_or(cell).split(['-', '/', '.']);
    let mut length = || parts.next().filter(|part| part.parse::<u16>().is_ok()).map(str::len);
    matches!(
        [length(), length(), length(), length()],
        [Some(4), Some(2), Some(2), None] | [Some(1 | 2), Some(1 | 2), Some(4), None]
    )
}

/// pandas writes whole numbers as floats in a column that has a gap.
pub(crate) fn unfloated(cell: &str) -> &str {
    cell.strip_suffix(".0").filter(|whole| whole.parse::<i64>().is_ok()).unwrap_or(cell)
}

/// With each run of blanks as one space.
pub(crate) fn single_spaced(text: &str) -> std::borrow::Cow<'_, str> {
    let is_tidy = text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) && !text.contains("  ");
    if is_tidy {
        text.trim().into()
    } else {
        Vec::from_iter(text.split_whitespace()).join(" ").into()
    }
}
