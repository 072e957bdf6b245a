//! The lines from which the checker gets the bound of a finished search.

use super::search::{Reason, Search, Set, key};
use posetbench_poset::after_positive;
use rustc_hash::FxHashSet;
use std::fmt::Write;

const MAX_LINES: usize = 3_000_000;

/// `None` if there would be too many.
pub(super) fn write(search: &Search, k: u32) -> Option<String> {
    let mut proof = Proof { search, written: FxHashSet::default(), text: String::new() };
    proof.prove(search.all, k, true)?;
    Some(proof.text)
}

struct Proof<'a> {
    search: &'a Search,
    written: FxHashSet<(u64, u64, u8)>,
    text: String,
}

impl Proof<'_> {
    /// The checker applies its floors to the whole poset only if some line is about a search.
    fn prove(&mut self, set: Set, k: u32, is_whole: bool) -> Option<()> {
        let (search, known) = (self.search, self.search.known(set, k));
        let is_free = known.reason == Reason::Floor && !is_whole || set.count_ones() < 2;
        if is_free || !self.written.insert(key(set, k)) {
            return Some(());
        }
        if known.reason == Reason::First {
            let needed = known.bound.saturating_sub(search.floors.weight(set));
            for (side, _) in search.sides(set, k) {
                let sides = [(side, after_positive(k)), (set & !side, k)];
                let [yes, no] = sides.map(|(set, k)| search.floor(set, k).bound);
                if yes + no < needed {
                    self.prove(side, sides[0].1, false)?;
                    if search.known(side, sides[0].1).bound + no < needed {
                        self.prove(set & !side, k, false)?;
                    }
                }
            }
        } else if known.reason == Reason::Parts {
            let (parts, root) = search.parts(set);
            parts.iter().try_for_each(|part| self.prove(part | root, k, false))?;
        }
        let rule = if known.reason == Reason::Parts { "parts" } else { "first" };
        writeln!(self.text, "{rule} {} {set:x}", key(set, k).2).ok()?;
        (self.written.len() <= MAX_LINES).then_some(())
    }
}
