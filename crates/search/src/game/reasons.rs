//! The answers behind a contradiction: a set from which none can be left out.

use super::plan::Game;
use super::position::Answer;
use super::suspects::Suspects;
use posetbench_poset::Node;

/// Few of `answers` that leave no suspect of `start`, as all of them do. It keeps
/// the later ones, and tries leaving out large runs first, as in delta debugging.
pub fn fewest(game: &Game, start: &Suspects, answers: &[Answer]) -> Vec<(Node, bool)> {
    let mut kept = Vec::from_iter(answers.iter().filter_map(|&(v, answer)| Some((v, answer?))));
    let suffice = |answers: &[(Node, bool)]| {
        let mut suspects = start.clone();
        // The yeses go first, as they leave the fewest to look at.
        let ordered = [true, false]
            .into_iter()
            .flat_map(|wanted| answers.iter().filter(move |answer| answer.1 == wanted));
        ordered.for_each(|&(v, answer)| suspects.keep(game.poset(), v, answer));
        suspects.len() == 0
    };
    for run in (0..=kept.len().checked_ilog2().unwrap_or(0)).rev().map(|bits| 1 << bits) {
        let mut at = 0;
        while at < kept.len() {
            let rest = [&kept[..at], &kept[(at + run).min(kept.len())..]].concat();
            if suffice(&rest) { kept = rest } else { at += run }
        }
    }
    kept
}
