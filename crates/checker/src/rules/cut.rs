//! `cut TREE K QUERIES`: a tree needs that many queries, whichever branch is asked about first.
//!
//! Either the branch, or the tree without it, must need all but one of the queries: by counting or
//! by an earlier line. If it is the rest, that also settles every query higher in the branch, which
//! leaves a rest that includes this one. As in `split`, a lone leaf need not be tried.

use crate::facts::Fact;
use crate::line::Line;
use crate::proof::Proof;
use crate::refusal::{Checked, require};
use crate::trees::Trees;

pub(super) fn check(Proof { trees, .. }: &mut Proof, line: &mut Line) -> Checked {
    let tree = trees.name(line)?;
    let claim = Fact { k: line.k()?, queries: line.number("a number of queries")? };
    let ideals = trees.all[tree].size;
    require!(ideals > claim.queries.max(1), "this tree has too few ideals to need that many");
    let (after_yes, after_no) = claim.after_a_query();
    let (many_yes, many_no) = (after_yes.by_counting(), after_no.by_counting());

    // The subtrees from the root up, each with how many of its branches have been seen to.
    let mut path = vec![(tree, 0)];
    while let Some((below, seen)) = path.pop() {
        let Some(&(branch, _)) = trees.all[below].branches.get(seen) else { continue };
        path.push((below, seen + 1));
        let size = trees.all[branch].size;
        if u64::from(size) >= many_yes || trees.all[branch].facts.give(after_yes) {
            path.push((branch, 0));
        } else if size > 1 && u64::from(ideals - size) < many_no {
            let rest = without(trees, &path, branch)?;
            require!(
                trees.all[rest].facts.give(after_no),
                "no earlier line covers cutting off a branch of {size} nodes at height {}",
                path.len()
            );
        }
    }
    trees.all[tree].facts.add(claim);
    Ok(())
}

/// The tree at the start of `path`, with one copy of `branch` cut from its end.
fn without(trees: &mut Trees, path: &[(usize, usize)], branch: usize) -> Checked<usize> {
    let (mut old, mut new, mut branches) = (branch, None, Vec::with_capacity(16));
    for &(below, _) in path.iter().rev() {
        let kept = trees.all[below].branches.iter().map(|&(at, n)| (at, n - u32::from(at == old)));
        branches.clear();
        branches.extend(kept.chain(new.map(|at| (at, 1))));
        (old, new) = (below, Some(trees.with_branches(&mut branches)?));
    }
    Ok(new.expect("a path holds the root"))
}
