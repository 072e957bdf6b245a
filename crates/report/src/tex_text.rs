//! Any text as pdflatex sets it with no package, and how wide that comes out.

use posetbench_results::text::printable;

const GREEK: &str = "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu µmu νnu ξxi πpi \
    ρrho ςvarsigma σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi \
    ΨPsi ΩOmega ℓell ×times ∞infty ≥geq ≤leq ≠neq ≈approx ±pm →rightarrow †dagger ∅emptyset";

fn symbol(c: char) -> Option<&'static str> {
    GREEK.split(' ').find_map(|entry| entry.strip_prefix(c).filter(|_| !c.is_ascii()))
}

/// Latin letters that the default fonts have, or can put together.
fn is_latin(c: char) -> bool {
    ('À'..='ž').contains(&c) && c.is_alphabetic() && !"ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų".contains(c)
}

/// In points at `\footnotesize`, and rather too much than too little.
pub(crate) fn width(text: &str) -> f64 {
    let width = |c: char| match c {
        '.' | ',' | ' ' | '-' | 'i' | 'l' | 'j' | 'f' | 't' | '(' | ')' => 3.4,
        '0'..='9' | '–' => 4.9,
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
