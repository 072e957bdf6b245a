//! The least total of queries over all ideals, by branch and bound on sets of at most 128 ideals.

use super::canonical::canonical;
use crate::Queries;
use crate::effort::Effort;
use crate::hash::Fingerprint;
use crate::plan::{Link, Plan, Step, top_down_total};
use posetbench_poset::{Node, Poset, after_positive};
use rustc_hash::FxHashMap;

pub(crate) const MAX_AVERAGE_NODES: usize = 127;
const MEMO_LIMIT: usize = 7_000_000;

/// The least total below `known`, with its plan; `Ok(None)` if there is none; `Err` if effort ran out.
pub(crate) fn least_total(
    poset: &Poset,
    k: u32,
    queries: Queries,
    known: u64,
    effort: &mut Effort,
) -> Result<Option<Plan>, OutOfEffort> {
    let mut upsets = vec![0u128; poset.len()];
    for v in poset.nodes().rev() {
        let above = poset.upper_covers(v).iter();
        upsets[v as usize] = above.fold(1 << v, |set, &w| set | upsets[w as usize]);
    }
    let ideals = poset.len() + 1;
    let k = k.min(poset.len() as u32);
    let mut solver = Average {
        upsets,
        queries,
        floors: Floors::new(ideals, k),
        memo: FxHashMap::default(),
        by_form: FxHashMap::default(),
    };
    let all = u128::MAX >> (128 - ideals);
    let least = solver.total(all, k, known as u32, effort)?;
    if u64::from(least) >= known {
        return Ok(None);
    }
    let mut plan = Plan::default();
    plan.root = solver.extract(all, k, least, &mut plan, &mut Effort::new(u64::MAX))?;
    Ok(Some(plan))
}

pub(crate) struct OutOfEffort;

/// `[k][ideals][most]`: the least total if no positive side has more than `most` ideals.
struct Floors(Vec<Vec<Vec<u32>>>);

impl Floors {
    fn new(ideals: usize, k: u32) -> Self {
        let mut table = vec![vec![vec![u32::MAX / 4; ideals + 1]; ideals + 1]; k as usize + 1];
        table.iter_mut().for_each(|by_ideals| by_ideals[1].fill(0));
        for k in 1..=k as usize {
            for n in 2..=ideals {
                for most in 1..=ideals {
                    let cut = |size: usize| {
                        n as u32 + table[k - 1][size][size] + table[k][n - size][most]
                    };
                    table[k][n][most] = (1..=most.min(n - 1)).map(cut).min().unwrap_or(0);
                }
            }
        }
        Self(table)
    }
}

#[derive(Clone, Copy)]
struct Bound {
    total: u32,
    exact: bool,
}

struct Average {
    upsets: Vec<u128>,
    queries: Queries,
    floors: Floors,
    memo: FxHashMap<(u128, u32), Bound>,
    by_form: FxHashMap<(Fingerprint, u32), Bound>,
}

impl Average {
    fn queries(&self, set: u128) -> impl Iterator<Item = (Node, u128)> + '_ {
        let allowed = move |v: Node| self.queries == Queries::Any || set >> v & 1 == 1;
        let sides = (0..).zip(&self.upsets).map(move |(v, upset)| (v, upset & set));
        sides.filter(move |&(v, side)| side != 0 && side != set && allowed(v))
    }

    fn sides(&self, set: u128) -> Vec<u128> {
        let mut sides: Vec<u128> = self.queries(set).map(|query| query.1).collect();
        sides.sort_unstable();
        sides.dedup();
        sides
    }

    /// What is known without a search.
    fn bound(&self, set: u128, k: u32, effort: &mut Effort) -> Bound {
        let ideals = set.count_ones();
        if k == 1 || ideals <= 3 {
            return Bound { total: top_down_total(ideals) as u32, exact: true };
        }
        effort.spend(80 + 4 * self.upsets.len());
        self.memo.get(&(set, k)).copied().unwrap_or_else(|| {
            let most = self.queries(set).map(|query| query.1.count_ones()).max().unwrap_or(1);
            Bound {
                total: self.floors.0[k as usize][ideals as usize][most as usize],
                exact: most == 1,
            }
        })
    }

    /// The least total if that is below `limit`; otherwise a lower bound of at least `limit`.
    fn total(
        &mut self,
        set: u128,
        k: u32,
        limit: u32,
        effort: &mut Effort,
    ) -> Result<u32, OutOfEffort> {
        let mut bound = self.bound(set, k, effort);
        if bound.exact || bound.total >= limit {
            return Ok(bound.total);
        }
        if effort.is_spent() || self.memo.len() >= MEMO_LIMIT {
            return Err(OutOfEffort);
        }
        let sides = self.sides(set);
        let form = (canonical(set, &sides, effort).0, k);
        match self.by_form.get(&form) {
            Some(known) if known.exact || known.total >= limit => bound = *known,
            _ => {
                bound = self.branch(set, &sides, k, limit, effort)?;
                self.by_form.insert(form, bound);
            }
        }
        self.memo.insert((set, k), bound);
        effort.spend(400);
        Ok(bound.total)
    }

    fn branch(
        &mut self,
        set: u128,
        sides: &[u128],
        k: u32,
        limit: u32,
        effort: &mut Effort,
    ) -> Result<Bound, OutOfEffort> {
        let (ideals, fewer) = (set.count_ones(), after_positive(k));
        // An ideal that only its own query tells from the rest is best asked about last.
        let shared =
            sides.iter().filter(|side| side.count_ones() > 1).fold(0, |all, side| all | side);
        let mut options: Vec<_> = (sides.iter().filter(|&side| side & shared != 0))
            .map(|&side| {
                let negative = self.bound(set & !side, k, effort).total;
                (ideals + self.bound(side, fewer, effort).total + negative, negative, side)
            })
            .collect();
        options.sort_unstable();
        let mut least = u32::MAX;
        for (floor, negative_floor, side) in options {
            let goal = least.min(limit);
            if floor >= goal {
                least = least.min(floor);
                break;
            }
            let spent = ideals + self.total(side, fewer, goal - ideals - negative_floor, effort)?;
            let negative = if spent + negative_floor < goal {
                self.total(set & !side, k, goal - spent, effort)?
            } else {
                negative_floor
            };
            least = least.min(spent + negative);
        }
        Ok(Bound { total: least, exact: least < limit })
    }

    fn extract(
        &mut self,
        set: u128,
        k: u32,
        total: u32,
        plan: &mut Plan,
        effort: &mut Effort,
    ) -> Result<Link, OutOfEffort> {
        let (ideals, fewer) = (set.count_ones(), after_positive(k));
        if u64::from(total) == top_down_total(ideals) {
            return Ok(Link::TOP_DOWN);
        }
        for (node, side) in self.queries(set).collect::<Vec<_>>() {
            let rest = set & !side;
            let room = (total + 1 - ideals).saturating_sub(self.bound(rest, k, effort).total);
            let inside = self.total(side, fewer, room, effort)?;
            if inside >= room {
                continue;
            }
            let outside = total - ideals - inside;
            if self.total(rest, k, outside + 1, effort)? == outside {
                let positive = self.extract(side, fewer, inside, plan, effort)?;
                let negative = self.extract(rest, k, outside, plan, effort)?;
                return Ok(plan.add(Step { node, size: side.count_ones(), positive, negative }));
            }
        }
        unreachable!("some query reaches the least total")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The least total on a chain whose positive sides hold at most `most` ideals, by definition.
    fn least(ideals: u32, k: u32, most: u32) -> Option<u32> {
        let cut = |size| Some(ideals + least(size, k - 1, size)? + least(ideals - size, k, most)?);
        if ideals == 1 {
            Some(0)
        } else {
            (1..=most.min(ideals - 1)).filter(|_| k > 0).filter_map(cut).min()
        }
    }

    #[test]
    fn the_floors_are_the_least_totals_on_chains() {
        let floors = Floors::new(12, 4).0;
        for (k, ideals) in (1..=4).flat_map(|k| (1..=12).map(move |ideals| (k, ideals))) {
            assert_eq!(
                Some(posetbench_poset::least_total(ideals, k) as u32),
                least(ideals, k, ideals)
            );
            for most in 1..=ideals {
                assert_eq!(
                    Some(floors[k as usize][ideals as usize][most as usize]),
                    least(ideals, k, most)
                );
            }
        }
    }
}
