//! One file for each rule, with the argument for it on top.
//!
//! A rule reads the rest of its line, and then names a position or adds a fact about one.

mod apart;
mod case;
mod copy;
mod cost;
mod cut;
mod distinct;

mod naming;
mod partition;
mod prices;
mod rank;
mod split;
mod subtree;
mod tiers;
mod total;
mod waste;

use crate::line::Line;
use crate::proof::Proof;
use crate::refusal::{Checked, require};
use partition::Fans;

type Rule = fn(&mut Proof, &mut Line) -> Checked;

const RULES: &[(&str, Rule)] = &[
    ("yes", naming::yes),
    ("no", naming::no),
    ("set", naming::set),
    ("tree", naming::tree),
    ("split", split::check),
    ("copy", copy::check),
    ("apart", apart::check),
    ("subtree", subtree::check),
    ("cut", cut::check),
    ("rank", rank::check),
    ("prices", |proof, line| prices::check(proof, line, Fans::Shared)),
    ("tiers", |proof, line| tiers::check(proof, line, Fans::Shared)),
    ("distinct", distinct::check),
    ("waste", waste::check),
    ("case", case::open),
    ("fans", total::fans),
    ("columns", total::columns),
    ("leaves", total::leaves),
    ("first", total::first),
    ("parts", total::parts),
    ("exhaust", cost::exhaust),
    ("layers", cost::layers),
    ("heads", cost::heads),
    ("ranks", cost::ranks),
];

pub(crate) fn apply(proof: &mut Proof, line: &mut Line) -> Checked {
    if line.is_done() {
        return Ok(());
    }
    let (name, rule) = line.word("a rule", |word| RULES.iter().find(|rule| rule.0 == word))?;
    rule(proof, line)?;
    require!(line.is_done(), "there are more words than `{name}` takes");
    Ok(())
}
