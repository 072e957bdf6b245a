//! Making a game smaller while it still shows what was found.

use anyhow::Result;
use posetbench_poset::{Node, Poset};
use posetbench_rules::Rules;

#[derive(Clone)]
pub struct Case {
    pub poset: Poset,
    pub rules: Rules,
}

/// `shows` gives the finding on a smaller case, if that is like the one so far.
pub fn shrink<F>(
    mut case: Case,
    mut finding: F,
    mut shows: impl FnMut(&Case, &F) -> Result<Option<F>>,
) -> Result<(Case, F)> {
    'smaller: loop {
        for candidate in candidates(&case) {
            if let Some(found) = shows(&candidate, &finding)? {
                (case, finding) = (candidate, found);
                continue 'smaller;
            }
        }
        return Ok((case, finding));
    }
}

/// Fewer nodes, in runs from long to short; then fewer covers; then plainer rules.
fn candidates(case @ Case { poset, rules }: &Case) -> Vec<Case> {
    let nodes = poset.len() as Node;
    let lengths = std::iter::successors(Some(nodes.div_ceil(2)), |length| Some(length / 2))
        .take_while(|&length| length > 0);
    let runs = lengths.flat_map(|length| {
        (0..nodes)
            .step_by(length as usize)
            .rev()
            .map(move |start| start..(start + length).min(nodes))
    });
    let fewer_nodes = runs.map(|run| {
        let relations = poset
            .nodes()
            .flat_map(|u| poset.principal_upset(u).into_iter().skip(1).map(move |v| (u, v)));
        on(case, &Vec::from_iter(poset.nodes().filter(|v| !run.contains(v))), relations)
    });
    let all = Vec::from_iter(poset.nodes());
    let fewer_covers =
        poset.covers().map(|gone| on(case, &all, poset.covers().filter(|&cover| cover != gone)));
    let plain = rules.needs().next().map(|_| Rules::plain(rules.k));
    let plainer = plain.into_iter().chain((1..rules.k.min(8)).map(|k| rules.with_k(k)));
    fewer_nodes
        .chain(fewer_covers)
        .chain(plainer.map(|rules| Case { poset: poset.clone(), rules }))
        .collect()
}

/// The game on the nodes that are `kept`, ordered by those of `relations` that lie among them.
fn on(case: &Case, kept: &[Node], relations: impl Iterator<Item = (Node, Node)>) -> Case {
    let place = |v| kept.binary_search(&v).ok().map(|at| at as Node);
    let edges = relations.filter_map(|(u, v)| place(u).zip(place(v))).collect();
    let built = Poset::from_edges(kept.len(), edges).expect("edges point upwards");
    let old = Vec::from_iter(built.original.iter().map(|&at| kept[at as usize]));
    Case { poset: built.poset, rules: case.rules.restricted(&old, case.poset.len() as Node) }
}
