//! `copy SET FROM IMAGE...`: a set is as hard as another, of which it holds a copy.
//!
//! The images are those of the ideals of FROM, in ascending order; without any, they are the ideals
//! of SET in ascending order. Each query must part the images as some query parts the originals.
//! Then a strategy for SET, with its queries exchanged for those, is one for FROM.

use crate::line::Line;
use crate::proof::Proof;
use crate::refusal::{Checked, require};
use crate::sets::{bits, contains, count, include, members};
use posetbench_poset::{Node, Poset};

pub(super) fn check(Proof { poset, sets, .. }: &mut Proof, line: &mut Line) -> Checked {
    let (name, from) = (sets.name(line, poset)?, sets.name(line, poset)?);
    let set = &sets.all[name].bits;
    let originals: Vec<Node> = members(sets.all[from].bits.iter().copied()).collect();
    let images = if line.is_done() {
        members(set.iter().copied()).collect()
    } else {
        line.list(Line::ideal)?
    };
    let ideals = originals.len() as u64;
    require!(
        images.len() == originals.len()
            && count(bits(poset, images.iter().copied())) == ideals
            && images.iter().all(|&image| contains(set, image)),
        "each of the {ideals} ideals of s{from} needs an image of its own in s{name}"
    );

    let words = originals.len() / 64 + 1;
    let parts = |answers: &&[u64]| (1..ideals).contains(&count(answers.iter().copied()));
    let (original, image) = (answers(poset, &originals, words), answers(poset, &images, words));
    let mut possible: Vec<&[u64]> = original.chunks(words).filter(parts).collect();
    possible.sort_unstable();
    for (v, answers) in image.chunks(words).enumerate().filter(|(_, answers)| parts(answers)) {
        require!(
            possible.binary_search(&answers).is_ok(),
            "no query parts s{from} as node {v} parts its copy"
        );
    }
    let facts = sets.all[from].facts.clone();
    sets.all[name].facts.add_all(facts);
    Ok(())
}

/// `words` words for each node, in which bit i says whether `ideals[i]` answers yes to it.
/// The nodes after the last of `ideals` get no yes, and are left out.
fn answers(poset: &Poset, ideals: &[Node], words: usize) -> Vec<u64> {
    let nonempty =
        || ideals.iter().map(|&v| v as usize).enumerate().filter(|ideal| ideal.1 < poset.len());
    let nodes = nonempty().map(|(_, v)| v + 1).max().unwrap_or(0);
    let mut answers = vec![0; nodes * words];
    nonempty().for_each(|(i, v)| answers[v * words + i / 64] |= 1 << (i % 64));
    for v in (0..nodes).rev() {
        let (lower, own) = answers.split_at_mut(v * words);
        if own[..words].iter().any(|&word| word != 0) {
            for &u in poset.lower_covers(v as Node) {
                include(&mut lower[u as usize * words..][..words], &own[..words]);
            }
        }
    }
    answers
}
