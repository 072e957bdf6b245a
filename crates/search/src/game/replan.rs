//! The next query once a search has left its plan: after a skip, or when it resumes under another plan.
//!
//! The strategy plans for the candidates and the positives that are left. If its first query is a
//! skipped node or near one, a node with a like share of the candidates stands in for it.

use super::plan::{Game, Next, past_known};
use anyhow::{Context, Result, ensure};
use posetbench_plugin::referee::Branch;
use posetbench_poset::{Node, Poset, after_positive};

/// The most stand-ins whose upsets are sized.
const STAND_INS: usize = 2000;

pub fn next(game: &Game, answers: &[(Node, Option<bool>)]) -> Result<Next> {
    let (poset, added_root) = (&game.labelled.poset, game.labelled.added_root);
    let (mut left, mut skipped) = (vec![true; poset.len()], vec![false; poset.len()]);
    let (mut k, mut is_empty_possible) = (game.rules.k, added_root.is_none());
    for &(node, answer) in answers {
        skipped[node as usize] = answer.is_none();
        let Some(positive) = answer else { continue };
        let mut agrees = vec![!positive; poset.len()];
        poset.principal_upset(node).into_iter().for_each(|v| agrees[v as usize] = positive);
        left.iter_mut().zip(agrees).for_each(|(left, agrees)| *left &= agrees);
        if positive {
            (k, is_empty_possible) = (after_positive(k), false);
        }
    }
    let mut nodes: Vec<Node> = poset.nodes().filter(|&v| left[v as usize]).collect();
    let suspects: Vec<_> =
        nodes.iter().copied().map(Some).chain(is_empty_possible.then_some(None)).collect();
    ensure!(!suspects.is_empty(), "the answers in the log contradict each other; add --restart");
    // A least candidate is known to be positive, and plays the empty ideal.
    let is_minimal = |&v: &Node| poset.lower_covers(v).iter().all(|&u| !left[u as usize]);
    let least =
        nodes.first().copied().filter(|_| !is_empty_possible && !nodes[1..].iter().any(is_minimal));
    nodes.retain(|&v| Some(v) != least);
    let skipped: Vec<bool> = nodes.iter().map(|&v| skipped[v as usize]).collect();
    let Some(last) =
        skipped.iter().rposition(|skipped| !skipped).filter(|_| k > 0 && suspects.len() > 1)
    else {
        return Ok(Next::Done(suspects));
    };
    let rest = induced(poset, &nodes);
    let rules = game.rules.with_k(k).restricted(&nodes, least.unwrap_or(poset.len() as Node));
    let tree = game.plan(&rest, &rules)?;
    let first = match past_known(&tree, tree.root, None) {
        Branch::Query(index) => Some(tree.queries[index as usize].node),
        _ => None,
    };
    let first = first.context("the strategy has no query for what is left")?;
    let chosen = match k {
        // A yes must leave nothing that could still be tested.
        1 if skipped[first as usize] => last as Node,
        1 => first,
        _ => stand_in(&rest, first, &skipped, k == posetbench_poset::UNLIMITED),
    };
    Ok(Next::Ask(nodes[chosen as usize]))
}

/// The poset on `nodes`, which ascend and hold all that lies between them.
fn induced(poset: &Poset, nodes: &[Node]) -> Poset {
    let (mut starts, mut covers) = (vec![0], Vec::new());
    for &v in nodes {
        covers.extend(
            poset.upper_covers(v).iter().filter_map(|w| Some(nodes.binary_search(w).ok()? as Node)),
        );
        starts.push(covers.len() as u32);
    }
    Poset::from_upper_arrays(starts, covers)
}

/// What breaks one node tends to break its neighbours. So the quarter of the nodes nearest to a skip
/// is avoided.
fn stand_in(poset: &Poset, wanted: Node, skipped: &[bool], may_be_larger: bool) -> Node {
    let (mut reached, mut nearest) =
        (skipped.to_vec(), Vec::from_iter(poset.nodes().filter(|&v| skipped[v as usize])));
    let (skips, mut done) = (nearest.len(), 0);
    let avoided = skips + (poset.len() - skips) / 4;
    while let Some(&v) = nearest.get(done).filter(|_| nearest.len() < avoided) {
        for &w in poset.lower_covers(v).iter().chain(poset.upper_covers(v)) {
            if nearest.len() < avoided && !std::mem::replace(&mut reached[w as usize], true) {
                nearest.push(w);
            }
        }
        done += 1;
    }
    if !reached[wanted as usize] {
        return wanted;
    }
    let size = |v| poset.principal_upset(v).len();
    let (target, step) = (size(wanted), (poset.len() - nearest.len()).div_ceil(STAND_INS));
    // With few positives, a yes to too many costs far more than one to too few.
    let distance = |&v: &Node| match size(v) {
        size if size > target && !may_be_larger => 3 * (size - target),
        size => size.abs_diff(target),
    };
    poset
        .nodes()
        .filter(|&v| !reached[v as usize])
        .step_by(step)
        .min_by_key(distance)
        .unwrap_or(wanted)
}
