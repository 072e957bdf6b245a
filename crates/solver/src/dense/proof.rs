//! Writes out the search's plan or refutation on bit sets.

use super::apart::{self, Fans};
use super::narrow::{Narrow, Scratch};
use super::set::{Words, without};
use super::space::{Dense, Set};
use crate::effort::Effort;
use crate::plan::{Link, Plan, Spine};
use crate::refutation::{Reason, Text, ideal_name};
use crate::search::{Explorer, Witness};
use posetbench_poset::after_positive;
use rustc_hash::{FxHashMap, FxHashSet};
use std::fmt::Arguments;

impl Witness for Dense<'_> {
    fn extract(search: &mut Explorer<Self>, all: &Set, k: u32, effort: &mut Effort) -> Plan {
        Plan::build(|plan| Some(extract(search, all, k, plan, effort))).unwrap_or_default()
    }

    fn proof(
        search: &Explorer<Self>,
        all: &Set,
        reason: Reason,
        effort: &mut Effort,
    ) -> Option<String> {
        let (text, written) = (Text { lines: String::new(), effort }, Default::default());
        let poset = search.space.poset;
        let names = FxHashMap::from_iter([(all.words().into_owned(), 0)]);
        let mut writer = Writer {
            search,
            text,
            names,
            written,
            fans: Fans::new(poset),
            scratch: Scratch::new(poset.len()),
        };
        writer.prove(&all.words(), 0, reason).map(|()| writer.text.lines)
    }
}

/// Adds the best solution that `search` knows for `set` to the plan.
fn extract(
    search: &mut Explorer<Dense>,
    set: &Set,
    k: u32,
    plan: &mut Plan,
    effort: &mut Effort,
) -> Link {
    let mut spine = Spine::EMPTY;
    let mut rest = None;
    while let set = rest.as_ref().unwrap_or(set)
        && let Some(node) = search.best_move(set, k)
    {
        let side = search.space.upsets.side(&set.words(), node);
        let inside = search.space.inside(side.clone(), Default::default(), effort);
        let positive = extract(search, &inside, after_positive(k), plan, effort);
        spine.push(plan, node, inside.ideals, positive);
        rest = Some(search.space.outside(set, &side, Default::default(), effort));
    }
    spine.first
}

struct Writer<'a, 'p> {
    search: &'a Explorer<Dense<'p>>,
    text: Text<'a>,
    names: FxHashMap<Words, u32>,
    written: FxHashSet<(u32, Reason)>,
    fans: Fans,
    scratch: Scratch,
}

impl Writer<'_, '_> {
    fn prove(&mut self, set: &Words, name: u32, reason: Reason) -> Option<()> {
        if reason == Reason::Counting || !self.written.insert((name, reason)) {
            return Some(());
        }
        match reason {
            Reason::Branched(entry) => self.split(set, name, entry),
            Reason::Quick | Reason::Apart => self.apart(set, name, reason),
            Reason::Counting | Reason::Unlogged => None,
        }
    }

    /// Finds the most ideals that the search can have meant.
    fn apart(&mut self, set: &Words, name: u32, reason: Reason) -> Option<()> {
        let (Dense { poset, upsets, keys, .. }, effort) =
            (&self.search.space, &mut *self.text.effort);
        let mut ideals = Vec::new();
        if reason == Reason::Apart {
            let own = Narrow::new(poset, set, keys, &mut self.scratch, effort);
            ideals.extend(own.ideals(apart::among(&own, effort)));
        } else {
            while let Some(more) =
                self.fans.beyond(poset, upsets, set, ideals.len().saturating_sub(1) as u32, effort)
            {
                ideals = more;
            }
        }
        let names: Vec<_> = ideals.iter().map(|&v| ideal_name(v as usize, poset.len())).collect();
        self.text.write(format_args!("apart s{name} {}\n", names.join(" ")))
    }

    fn split(&mut self, set: &Words, name: u32, entry: u32) -> Option<()> {
        let (claim, cases) = self.search.log.entry(entry);
        let mut hints = String::new();
        // The checker will try every node on this set, and that is part of the cost.
        self.text.effort.spend(8 * self.search.space.poset.len());
        for &((query, positive), reason) in cases {
            let side = self.search.space.upsets.side(set, query);
            let (rule, side) = if positive { ("yes", side) } else { ("no", without(set, &side)) };
            let hint = self.name(&side, rule, format_args!("s{name} {query}"))?;
            self.prove(&side, hint, reason)?;
            hints += &format!(" s{hint}");
        }
        self.text.write(format_args!("split s{name} {claim}{hints}\n"))
    }

    /// The name of `set`. If it has none yet, `rule` gives it one.
    fn name(&mut self, set: &Words, rule: &str, words: Arguments) -> Option<u32> {
        if let Some(&name) = self.names.get(set) {
            return Some(name);
        }
        let name = self.names.len() as u32;
        self.names.insert(set.clone(), name);
        self.text.write(format_args!("{rule} s{name} {words}\n")).map(|()| name)
    }
}
