//! `subtree NEW IDEAL`: the isolated subtree above an ideal. The poset is at least as hard.
//!
//! It holds that ideal's node, and all that is reached from there through nodes with one lower
//! cover. Above the empty ideal stand the minimal nodes. Every chain down from a node of the tree
//! runs through the tree to its root, so a query from outside holds all of the tree or none, and a
//! query from inside holds just its branch.

use crate::line::Line;
use crate::proof::Proof;
use crate::refusal::Checked;

pub(super) fn check(Proof { poset, trees, .. }: &mut Proof, line: &mut Line) -> Checked {
    line.new_name('t', trees.names.len())?;
    // Breadth first, so the branches of `nodes[i]` start at `nodes[ends[i]..ends[i + 1]]`.
    let (mut nodes, mut ends) = (vec![line.ideal()?], vec![1]);
    while let Some(&v) = nodes.get(ends.len() - 1) {
        if v as usize == poset.len() {
            nodes.extend(poset.minimal_nodes());
        } else {
            nodes.extend(
                poset.upper_covers(v).iter().filter(|&&w| poset.lower_covers(w).len() == 1),
            );
        }
        ends.push(nodes.len());
    }
    let mut found = vec![0; nodes.len()];
    for i in (0..nodes.len()).rev() {
        let branches = found[ends[i]..ends[i + 1]].iter().map(|&branch| (branch, 1));
        found[i] = trees.with_branches(&mut branches.collect())?;
    }
    trees.all[found[0]].in_poset = true;
    trees.names.push(found[0]);
    Ok(())
}
