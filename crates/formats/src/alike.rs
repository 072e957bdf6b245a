//! Labels that were probably meant to be one.

use crate::cell::single_spaced;
use crate::error::quoted;
use crate::graph::Graph;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::borrow::Cow;
use std::hash::BuildHasher;
use unicode_normalization::UnicodeNormalization;

pub(crate) fn warning(graph: &Graph) -> Option<String> {
    let labels = graph.labels();
    // Only labels that folding changes are kept here; the graph itself finds the others.
    let mut folded = FxHashMap::default();
    let mut pairs = labels.iter().zip(0..).filter_map(|(label, v)| {
        let Cow::Owned(plain) = fold(label) else { return None };
        let earlier = *folded.entry(FxBuildHasher.hash_one(&plain)).or_insert(v);
        let same = Some(earlier).filter(|&w| w != v && fold(labels.get(w)) == plain);
        same.or_else(|| graph.find(&plain).filter(|&w| w != v)).map(|w| (label, labels.get(w)))
    });
    let (one, other) = pairs.next()?;
    let how = match () {
        () if whole_number(one).or(whole_number(other)).is_some() => "how a number is spelt",
        () if one.to_lowercase() == other.to_lowercase() => "letter case",
        () => "Unicode form, case, spacing or a full stop",
    };
    let more =
        Some(pairs.count()).filter(|&count| count > 0).map(|count| format!(", like {count} more"));
    let (one, other, more) = (quoted(one), quoted(other), more.unwrap_or_default());
    let doubt = format!("{one} and {other} are two nodes that differ only in {how}{more}");
    Some(doubt + "; if they are one, write them alike")
}

fn fold(label: &str) -> Cow<'_, str> {
    if let Some(number) = whole_number(label) {
        return number.into();
    }
    let is_plain = |c: char| c.is_ascii() && !c.is_ascii_uppercase() && !c.is_ascii_whitespace();
    if label.chars().all(is_plain) && !label.ends_with('.') {
        return label.into();
    }
    let is_seen = |c: &char| !matches!(c, '\u{200B}'..='\u{200F}' | '\u{AD}' | '\u{2060}');
    let text: String =
        if label.is_ascii() { label.into() } else { label.nfkc().filter(is_seen).collect() };
    single_spaced(text.to_lowercase().trim_end_matches('.')).into_owned().into()
}

/// The plain digits of a whole number that is written another way, such as `007`, `7.0` or `7e+05`.
fn whole_number(label: &str) -> Option<String> {
    let digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = label.strip_prefix('+').unwrap_or(label);
    let whole = unsigned.strip_suffix(".0").or(unsigned.strip_suffix(".00")).unwrap_or(unsigned);
    if digits(whole) {
        let plain =
            &whole[whole.bytes().take(whole.len() - 1).take_while(|&byte| byte == b'0').count()..];
        return (plain != label).then(|| plain.into());
    }
    // A hash such as `12e45` is no number, so the exponent needs its sign.
    let value: f64 = label.parse().ok().filter(|_| label.contains("e+") || label.contains("E+"))?;
    (value.fract() == 0.0 && value.abs() < 1e15).then(|| format!("{value:.0}"))
}
