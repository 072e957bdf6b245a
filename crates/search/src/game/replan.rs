//! A plan for what the answers have left, from the nodes that can be asked: the sites that are not skipped.
//!
//! The strategy plays on the suspects that are sites, in their order. Each stands for the *stretch* of
//! suspects above it that answer as it does. On a tree that is the whole game. A join can lie above
//! several sites and below none. It is counted with the highest, and a later plan parts it from that.

use super::plan::{Game, Plan};
use super::suspects::Suspects;
use anyhow::{Result, ensure};
use posetbench_poset::{MAX_EDGES, Node, Poset};

/// The plan for `sites`, which are suspects and ascend, and the order on them.
pub fn plan(game: &Game, suspects: &Suspects, sites: &[Node], k: u32) -> Result<(Plan, Poset)> {
    let (poset, empty) = (game.poset(), sites.len());
    let mut weights = vec![0; empty + 1];
    weights[empty] = if suspects.has_empty { game.rules.weight(poset.len() as Node) } else { 0 };
    // For each suspect, the sites that a way down from it meets first.
    let (mut nearest, mut edges, mut size) = (Vec::<Vec<Node>>::new(), Vec::new(), 0);
    for &v in &suspects.nodes {
        let lower = poset.lower_covers(v).iter().filter_map(|&u| suspects.place(u));
        let mut own = Vec::from_iter(lower.flat_map(|at| nearest[at].iter().copied()));
        own.sort_unstable();
        own.dedup();
        size += own.len();
        ensure!(
            size <= MAX_EDGES,
            "the order on the sites has more edges than the limit of {MAX_EDGES}; list more sites, or fewer"
        );
        if let Ok(site) = sites.binary_search(&v) {
            edges.extend(own.drain(..).map(|below| (below, site as Node)));
            own.push(site as Node);
        }
        weights[own.last().map_or(empty, |&site| site as usize)] += game.rules.weight(v);
        nearest.push(own);
    }
    let built = Poset::from_edges(sites.len(), edges).expect("each edge ascends");
    let nodes = Vec::from_iter(built.original.iter().map(|&site| sites[site as usize]));
    let mut rules = game.rules.with_k(k).restricted(&nodes, poset.len() as Node);
    let weights = Vec::from_iter(
        built.original.iter().map(|&site| site as usize).chain([empty]).map(|at| weights[at]),
    );
    // A skip or two hardly changes equal weights.
    let matter = game.rules.weights.is_some() || game.sites.is_some();
    rules.weights =
        (matter && weights.iter().any(|&weight| weight != weights[0])).then(|| weights.into());
    Ok((game.plan(&built.poset, nodes, rules)?, built.poset))
}

/// The most stand-ins whose upsets are sized.
const STAND_INS: usize = 2000;

/// What breaks one node tends to break its neighbours. So if `wanted` is in the quarter of the suspects
/// nearest to a skip, this gives a site further away with a like share. `order` is that on the plan's nodes.
pub fn stand_in(
    poset: &Poset,
    suspects: &Suspects,
    skipped: impl Iterator<Item = Node>,
    (plan, order): (&Plan, &Poset),
    wanted: Node,
) -> Option<Node> {
    let mut nearest = Vec::from_iter(skipped.filter(|&v| suspects.place(v).is_some()));
    let (mut reached, mut done) = (vec![false; poset.len()], 0);
    nearest.iter().for_each(|&v| reached[v as usize] = true);
    let avoided = nearest.len() + order.len() / 4;
    while let Some(&v) = nearest.get(done) {
        for &w in poset.lower_covers(v).iter().chain(poset.upper_covers(v)) {
            if nearest.len() < avoided
                && suspects.place(w).is_some()
                && !std::mem::replace(&mut reached[w as usize], true)
            {
                nearest.push(w);
            }
        }
        done += 1;
    }
    let is_near = |v: Node| reached[plan.nodes[v as usize] as usize];
    is_near(wanted).then_some(())?;
    let size = |v| order.principal_upset(v).len();
    let target = size(wanted);
    // With few positives, a yes to too many costs far more than one to too few.
    let distance = |&v: &Node| match size(v) {
        size if size > target && plan.rules.k != posetbench_poset::UNLIMITED => 3 * (size - target),
        size => size.abs_diff(target),
    };
    let far = order.nodes().filter(|&v| !is_near(v)).step_by(order.len().div_ceil(STAND_INS));
    far.min_by_key(distance).map(|v| plan.nodes[v as usize])
}
