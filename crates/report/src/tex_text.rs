//! Any text as pdflatex sets it with no package, and how wide that comes out.

use crate::text::heading_lines;
use posetbench_results::text::printable;

const GREEK: &str = "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu µmu νnu ξxi πpi \
    ρrho ςvarsigma σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi \
    ΨPsi ΩOmega ℓell ×times ∞infty ≥geq ≤leq ≠neq ≈approx ±pm →rightarrow †dagger ∅emptyset …ldots";

pub(crate) fn symbol(c: char) -> Option<&'static str> {
    GREEK.split(' ').find_map(|entry| entry.strip_prefix(c).filter(|_| !c.is_ascii()))
}

/// Latin letters that the default fonts have, or can put together.
fn is_latin(c: char) -> bool {
    ('À'..='ž').contains(&c) && c.is_alphabetic() && !"ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų".contains(c)
}

/// Sizes in a class of 11 or 12 points would not fit the widths that are worked out here.
pub(crate) const FONT: &str = "\\fontsize{8}{9.5}\\selectfont";
/// One column of a two-column `article`, and the text of a one-column one, in points.
pub(crate) const COLUMN_WIDTH: f64 = 229.0;
pub(crate) const TEXT_WIDTH: f64 = 345.0;

/// In points at that size, and rather too much than too little.
pub(crate) fn width(text: &str) -> f64 {
    let width = |c: char| match c {
        '.' | ',' | '[' | ']' | ':' | 'i' | 'l' => 2.5,
        ' ' | '-' | 'j' | 'f' => 2.9,
        't' | 'r' | 's' | '(' | ')' | '_' => 3.5,
        '0'..='9' | '–' | '†' | '/' | 'a' | 'c' | 'e' | 'o' => 4.3,
        'M' | 'W' | '…' => 10.0,
        'm' | 'w' | '=' => 7.1,
        'a'..='z' => 4.8,
        _ if c.is_ascii() || is_latin(c) || symbol(c).is_some() => 8.8,
        _ => 48.0,
    };
    text.chars().map(width).sum()
}

pub(crate) fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for c in printable(text).chars() {
        match c {
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => escaped.extend(['\\', c]),
            // After \\, a bracket or a star would be taken for an argument.
            '[' | '*' => escaped.extend(['{', c, '}']),
            '-' | '`' | '\'' if escaped.ends_with([c, '!', '?']) => escaped.extend(['{', '}', c]),
            '\\' => escaped += "\\textbackslash{}",
            '~' => escaped += "\\textasciitilde{}",
            '^' => escaped += "\\textasciicircum{}",
            '<' => escaped += "\\textless{}",
            '>' => escaped += "\\textgreater{}",
            '|' => escaped += "\\textbar{}",
            '–' => escaped += "--",
            '"' => escaped += "\\texttt{\"}",
            _ if c.is_ascii() || is_latin(c) => escaped.push(c),
            _ => {
                escaped += &symbol(c)
                    .map_or(format!("{{[U+{:04X}]}}", u32::from(c)), |name| format!("$\\{name}$"))
            }
        }
    }
    escaped
}

/// Lines of about `letters` letters, of which none is much wider than that many digits.
pub(crate) fn lines_of(text: &str, letters: usize) -> Vec<String> {
    let lines =
        heading_lines(&printable(text), letters, letters.max(20)).into_iter().flat_map(|line| {
            let all = Vec::from_iter(line.chars());
            let each = if width(&line) > 5.75 * letters.max(20) as f64 {
                letters.max(20) / 7
            } else {
                all.len().max(1)
            };
            Vec::from_iter(all.chunks(each).map(String::from_iter))
        });
    lines.collect()
}
