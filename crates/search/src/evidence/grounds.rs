//! What the nodes that were asked say about one hypothesis, if each answers as that has it.

use super::{Hypothesis, sums};
use posetbench_poset::{Node, Poset};

/// Each of `asked` with its answer under `hypothesis`.
pub fn truths(
    poset: &Poset,
    hypothesis: Hypothesis,
    asked: impl Iterator<Item = Node>,
) -> Vec<(Node, bool)> {
    let Hypothesis::Ideal(top) = hypothesis else {
        return asked.map(|v| (v, hypothesis == Hypothesis::Everywhere)).collect();
    };
    let above = sums::at_or_above(poset, &[(top, [1.0, 0.0])]);
    asked.map(|v| (v, above[v as usize][0] > 0.0)).collect()
}

/// For each node, how many of the yeses and of the noes lie at or below it.
fn counts_below(poset: &Poset, answers: &[(Node, bool)]) -> Vec<[f64; 2]> {
    sums::at_or_below(
        poset,
        &Vec::from_iter(answers.iter().map(|&(v, yes)| (v, [yes, !yes].map(f64::from)))),
    )
}

/// The hypotheses that give all of `answers`.
pub fn alike(poset: &Poset, answers: &[(Node, bool)]) -> Vec<Hypothesis> {
    let (yeses, below) =
        (answers.iter().filter(|answer| answer.1).count(), counts_below(poset, answers));
    let ideals =
        poset.nodes().filter(|&v| below[v as usize] == [yeses as f64, 0.0]).map(Hypothesis::Ideal);
    let others = [
        (yeses == 0).then_some(Hypothesis::Nowhere),
        (yeses == answers.len()).then_some(Hypothesis::Everywhere),
    ];
    ideals.chain(others.into_iter().flatten()).collect()
}

/// Few of `answers` that rule out all that the others do: the highest yeses, and a no for each
/// lowest ideal that those yeses leave and some no does not. The noes come first.
pub fn grounds(poset: &Poset, answers: &[(Node, bool)]) -> Vec<(Node, bool)> {
    let yeses =
        Vec::from_iter(answers.iter().filter(|answer| answer.1).map(|&(v, _)| (v, [1.0, 0.0])));
    let (below, above) = (sums::at_or_below(poset, &yeses), sums::at_or_above(poset, &yeses));
    let is_left = |v: Node| below[v as usize][0] == yeses.len() as f64;
    // For each node, the highest no at or below it.
    let mut refuter = vec![None; poset.len()];
    answers.iter().filter(|answer| !answer.1).for_each(|&(v, _)| refuter[v as usize] = Some(v));
    let mut noes = Vec::new();
    for v in poset.nodes() {
        let lower = poset.lower_covers(v);
        let is_lowest = lower.iter().all(|&u| !is_left(u) || refuter[u as usize].is_none());
        refuter[v as usize] =
            lower.iter().map(|&u| refuter[u as usize]).fold(refuter[v as usize], Option::max);
        noes.extend(refuter[v as usize].filter(|_| is_left(v) && is_lowest));
    }
    noes.sort_unstable();
    noes.dedup();
    let highest =
        yeses.iter().filter(|(v, _)| above[*v as usize][0] == 1.0).map(|&(v, _)| (v, true));
    noes.into_iter().map(|v| (v, false)).chain(highest).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use posetbench_families::{Stream, arbitrary_poset};

    #[test]
    fn the_grounds_leave_the_same_ideals_as_all_answers() {
        let mut stream = Stream::new(1, "grounds");
        for round in 0..400 {
            let poset = arbitrary_poset(1 + round % 25, &mut stream);
            let top = stream.below(poset.len()) as Node;
            let asked = Vec::from_iter(poset.nodes().filter(|_| stream.chance(0.6)));
            let answers = truths(&poset, Hypothesis::Ideal(top), asked.into_iter());
            let left = |answers: &[(Node, bool)]| {
                let agrees = |&g: &Node| {
                    answers.iter().all(|&(v, yes)| poset.principal_upset(v).contains(&g) == yes)
                };
                Vec::from_iter(poset.nodes().filter(agrees).map(Hypothesis::Ideal))
            };
            assert!(left(&answers).contains(&Hypothesis::Ideal(top)));
            assert!(alike(&poset, &answers).starts_with(&left(&answers)));
            assert_eq!(left(&grounds(&poset, &answers)), left(&answers));
        }
    }
}
