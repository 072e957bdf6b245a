//! The lines that only give a position a name. They prove nothing.

use crate::line::Line;
use crate::proof::Proof;
use crate::refusal::Checked;
use crate::sets::bits;

/// `yes NEW SET NODE`: the ideals of a set that answer yes.
pub(super) fn yes(proof: &mut Proof, line: &mut Line) -> Checked {
    answer(proof, line, |set, upset| set & upset)
}

/// `no NEW SET NODE`: those that answer no.
pub(super) fn no(proof: &mut Proof, line: &mut Line) -> Checked {
    answer(proof, line, |set, upset| set & !upset)
}

fn answer(
    Proof { poset, sets, .. }: &mut Proof,
    line: &mut Line,
    keep: fn(u64, u64) -> u64,
) -> Checked {
    line.new_name('s', sets.all.len())?;
    let (set, query) = (sets.name(line, poset)?, line.node()?);
    let words = sets.all[set].bits.iter().zip(&sets.upsets[query as usize]);
    sets.push(words.map(|(&set, &upset)| keep(set, upset)).collect())
}

/// `set NEW IDEAL...`: these ideals.
pub(super) fn set(Proof { poset, sets, .. }: &mut Proof, line: &mut Line) -> Checked {
    line.new_name('s', sets.all.len())?;
    sets.push(bits(poset, line.list(Line::ideal)?))
}

/// `tree NEW (TREE COPIES)...`: a root with these branches.
pub(super) fn tree(Proof { trees, .. }: &mut Proof, line: &mut Line) -> Checked {
    line.new_name('t', trees.names.len())?;
    let mut branches =
        line.list(|line| Ok((trees.name(line)?, line.number("a number of copies")?)))?;
    let tree = trees.with_branches(&mut branches)?;
    trees.names.push(tree);
    Ok(())
}
