//! Codes that extend their parent's, as in NAICS, ATC and ICD. A range such as `31-33` holds its members.

use crate::cell::has_digit;
use posetbench_poset::Node;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;
use std::iter::successors;
use std::num::NonZeroUsize;

/// Each code is tried against each range.
const MAX_RANGES: usize = 2000;

pub(crate) struct Codes<'a> {
    codes: Vec<&'a str>,
    pub parents: Vec<Option<Node>>,
}

fn range(code: &str) -> Option<(&str, &str)> {
    let is_numbered = |end: &str| end.starts_with(char::is_numeric);
    let (low, high) = code.split_once(['-', '–']).map(|(low, high)| (low.trim(), high.trim()))?;
    (low.len() == high.len() && !low.is_empty() && is_numbered(low) == is_numbered(high))
        .then_some((low, high))
}

/// The digits of a code without its last zeros, but for those within a level or in a first group, as in
/// `10-0000`; and without a check digit, as in `03110000-5`.
pub(crate) fn unpadded(code: &str, digits: NonZeroUsize) -> String {
    let checked = code.split_once('-').filter(|parts| parts.0.len() > 3 && parts.1.len() == 1);
    let groups = Vec::from_iter(checked.map_or(code, |parts| parts.0).split(['-', '.', ' ']));
    let (code, least) = (groups.concat(), if groups.len() > 1 { groups[0].len() } else { 1 });
    let length = code.trim_end_matches('0').len().max(least).next_multiple_of(digits.get());
    code.get(..length).unwrap_or(&code).into()
}

/// If zeros pad these codes to one length: the digits that a level may have, likeliest first.
pub(crate) fn paddings(codes: &[&str]) -> Vec<NonZeroUsize> {
    if codes.iter().any(|code| code.len() != codes[0].len() || code.len() < 3) {
        return Vec::new();
    }
    // How many codes then have a parent that is one level shorter.
    let steps = |&digits: &NonZeroUsize| {
        let all = FxHashSet::from_iter(codes.iter().map(|code| unpadded(code, digits)));
        let parents =
            all.iter().filter_map(|code| code.get(..code.len().checked_sub(digits.get())?));
        parents.filter(|own| all.contains(*own)).count()
    };
    let mut found = Vec::from_iter((1..4).filter_map(NonZeroUsize::new));
    found.retain(|own| 2 * steps(own) > codes.len());
    found.sort_by_cached_key(|own| Reverse(steps(own)));
    found
}

impl<'a> Codes<'a> {
    /// `codes` are distinct.
    pub fn new(codes: Vec<&'a str>) -> Self {
        let index: FxHashMap<&str, Node> = codes.iter().copied().zip(0..).collect();
        let mut ranges =
            Vec::from_iter(codes.iter().zip(0..).filter_map(|(code, v)| Some((range(code)?, v))));
        // Otherwise the dash only parts a code.
        let are_few = ranges.len() <= MAX_RANGES.min(codes.len() / 2);
        if !are_few || ranges.iter().any(|((low, high), _)| low > high) {
            ranges.clear();
        }
        let parent = |(code, v): (&&str, Node)| {
            let (low, high) = range(code).filter(|_| !ranges.is_empty()).unwrap_or((code, code));
            let mut lengths = (1..low.len().min(64)).rev();
            let prefix = lengths.find_map(|length| Some((length, *index.get(low.get(..length)?)?)));
            let holds = |&&((from, to), own): &&((&str, &str), Node)| {
                let is_finer = prefix.is_none_or(|prefix| prefix.0 < from.len());
                let ends_within = high.get(..to.len()).is_some_and(|high| high <= to);
                own != v && is_finer && low.get(..from.len()) >= Some(from) && ends_within
            };
            let holding = ranges.iter().filter(holds);
            let narrowest = holding.max_by_key(|((from, to), _)| (from.len(), *from, Reverse(*to)));
            narrowest.map(|range| range.1).or(prefix.map(|prefix| prefix.1))
        };
        Self { parents: codes.iter().zip(0..).map(parent).collect(), codes }
    }

    /// Whether the cells of a column can be such codes, and if so whether they surely are.
    pub fn judge(cells: &[&'a str], is_expected: bool) -> Option<bool> {
        let is_code = |cell: &&str| {
            cell.len() <= 20
                && cell.chars().all(|c| c.is_ascii_alphanumeric() || ".-–_".contains(c))
        };
        cells.iter().take(20).filter(|cell| is_code(cell)).nth(cells.len().min(20) / 2)?;
        let mut all = FxHashSet::default();
        let bare = cells.iter().map(|cell| cell.trim_end_matches('.'));
        let own = Self::new(bare.filter(|cell| is_code(cell) && all.insert(*cell)).collect());
        let (codes, count) = (&own.codes, own.codes.len());
        let edges = Vec::from_iter((0..count).filter_map(|v| Some((own.parents[v]? as usize, v))));
        // Where a separator follows the parent, the code is a path as well.
        let extending = Vec::from_iter(edges.iter().filter(|&&(parent, v)| {
            !codes[v].strip_prefix(codes[parent]).unwrap_or("").starts_with(['.', '-', '_'])
        }));
        // Counting gives prefixes too, as 1.1 is one of 1.10, but then the number before each is there.
        let follows = |code: &str| {
            let (stem, digits) =
                code.split_at(code.trim_end_matches(|c: char| c.is_ascii_digit()).len());
            let before = digits.parse::<u64>().ok().and_then(|number| number.checked_sub(1));
            before.is_some_and(|n| {
                [digits.len(), 0].iter().any(|&width| all.contains(&*format!("{stem}{n:0width$}")))
            })
        };
        let gaps = extending.iter().filter(|edge| !follows(codes[edge.1])).count();
        let is_numbering = gaps == 1 && codes.iter().any(|code| code.matches('.').count() > 1);
        let has_digits = 2 * codes.iter().filter(|code| has_digit(code)).count() > count;
        let is_sparse = 2 * count < cells.len() || 5 * edges.len() < 2 * count;
        if is_sparse || gaps == 0 || 8 * gaps < extending.len() || is_numbering || !has_digits {
            return None;
        }
        let inner = FxHashSet::from_iter(edges.iter().map(|edge| edge.0));
        let roots = || (0..count).filter(|&v| own.parents[v].is_none());
        let length = |v: usize| range(codes[v]).map_or(codes[v].len(), |range| range.0.len());
        let lengths = FxHashSet::from_iter(roots().filter(|v| inner.contains(v)).map(length));
        // Lists of codes have each right after its parent, or after its sibling's branch.
        let below = |v: usize| successors(v.checked_sub(1), |&v| Some(own.parents[v]? as usize));
        let in_order =
            edges.iter().filter(|edge| below(edge.1).take(64).any(|v| v == edge.0)).count();
        // Numbers in their order may be any ids. Counting never gives a root without a digit.
        let is_rising = codes.is_sorted_by_key(|code| (code.len(), *code));
        let is_lettered = roots().all(|v| !has_digit(codes[v]));
        let is_listed = 10 * in_order >= 9 * edges.len()
            || lengths.len() == 1 && (is_lettered || is_expected && !is_rising);
        // 3.10 may as well be the tenth under 3.
        let is_ten = |code: &str| code.contains('.') && code.ends_with('0');
        let are_tens = extending.iter().all(|edge| is_ten(codes[edge.1]));
        let are_level = lengths.len() <= 2 && roots().all(|v| lengths.contains(&length(v)));
        Some(gaps > 1 && !are_tens && is_listed && are_level)
    }
}
