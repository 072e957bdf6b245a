//! The maths that a user wrote between `$` signs. All else stays text, and so does a formula that could do more than set maths.

use crate::tex_text::{escaped, symbol};

/// What LaTeX sets in a formula with no package.
const COMMANDS: &str = "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi varpi rho varrho \
    sigma varsigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega ell infty emptyset \
    partial nabla prime dagger ddagger star ast bullet circ cdot cdots ldots dots times div pm mp setminus cap cup wedge vee land lor neg lnot \
    oplus otimes le leq ge geq ne neq ll gg approx sim simeq cong equiv propto prec preceq succ succeq subset subseteq supset supseteq \
    in notin ni mid parallel perp top bot to gets mapsto rightarrow leftarrow Rightarrow Leftarrow leftrightarrow Leftrightarrow uparrow \
    downarrow forall exists not sum prod int bigcup bigcap frac sqrt choose over log ln lg exp min max inf sup lim arg det deg dim gcd Pr \
    sin cos tan bmod pmod lfloor rfloor lceil rceil langle rangle vert Vert left right big Big bigl bigr Bigl Bigr hat widehat bar overline \
    underline tilde widetilde vec dot ddot mathrm mathit mathbf mathsf mathtt mathcal mbox textrm textit textbf quad qquad displaystyle";

/// `text`, in which each of the `written` words may hold maths.
pub(crate) fn with_maths(text: &str, written: &[String]) -> String {
    let found = written
        .iter()
        .filter(|own| own.contains('$'))
        .filter_map(|own| Some((text.find(&**own)?, own)));
    match found.min_by_key(|(at, own)| (*at, usize::MAX - own.len())) {
        Some((at, own)) => {
            escaped(&text[..at]) + &formulas(own) + &with_maths(&text[at + own.len()..], written)
        }
        None => escaped(text),
    }
}

/// As in Pandoc, no space is just inside the signs of a formula, and no digit follows it. So "$5 or $10" is text.
fn formulas(text: &str) -> String {
    let Some((before, rest)) = text.split_once('$') else { return escaped(text) };
    let is_enclosed = |&(inside, after): &(&str, &str)| {
        !inside.is_empty()
            && inside.trim() == inside
            && !after.starts_with(|c: char| c.is_ascii_digit())
    };
    match rest
        .split_once('$')
        .filter(is_enclosed)
        .and_then(|(inside, after)| Some((formula(inside)?, after)))
    {
        Some((inside, after)) => format!("{}${inside}${}", escaped(before), formulas(after)),
        None => format!("{}\\${}", escaped(before), formulas(rest)),
    }
}

/// `None` unless it is whole, and has only what sets maths.
fn formula(mut rest: &str) -> Option<String> {
    // TeX reads ^^ and two digits as any character.
    let is_broken = ["^^", "__", "^_", "_^", "^}", "_}"].iter().any(|pair| rest.contains(pair))
        || rest.ends_with(['^', '_']);
    let (mut set, mut depth) = (String::new(), (!is_broken).then_some(0u32)?);
    while let Some(first) = rest.chars().next() {
        let letters = rest[first.len_utf8()..].bytes().take_while(u8::is_ascii_alphabetic).count();
        let length = match first {
            '\\' if letters > 0 => {
                COMMANDS.split(' ').any(|name| name == &rest[1..=letters]).then_some(1 + letters)?
            }
            '\\' => rest[1..]
                .starts_with([',', ';', ':', '!', ' ', '{', '}', '|', '%', '#', '&', '_'])
                .then_some(2)?,
            '%' | '#' | '&' => return None,
            _ => first.len_utf8(),
        };
        depth = (depth + u32::from(first == '{')).checked_sub(u32::from(first == '}'))?;
        match first {
            ' '..='~' => set += &rest[..length],
            _ => set += &format!("\\{} ", symbol(first)?),
        }
        rest = &rest[length..];
    }
    (depth == 0).then_some(set)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_the_user_wrote_is_maths_and_only_if_it_is_harmless() {
        let set = |text: &str| with_maths(text, &[text.into()]);
        assert_eq!(set(r"over $\ell^{n/k}$ & $τ_k$"), r"over $\ell^{n/k}$ \& $\tau _k$");
        assert_eq!(set("$5 or $10"), r"\$5 or \$10");
        for text in [r"$\input{x}$", "$^^5cinput$", "$a}{$", "$a%$", "$ x$", "$x^$", "$探$"] {
            assert_eq!(set(text), escaped(text));
        }
        assert_eq!(with_maths("$a$, $b$", &["$b$".into()]), r"\$a\$, $b$");
    }
}
