//! The bounds that the rows of one game share, and who stands behind those that are not proven.

use crate::row::Row;
use crate::status::Status;

/// The strategy whose unchecked claim is the game's `lower_bound`, if that is above what is proven.
pub fn claimant(game: &[Row]) -> Option<&str> {
    let claim = Some(game[0].lower_bound).filter(|&bound| bound > game[0].proven_bound)?;
    let row = game.iter().find(|row| row.claimed_bound == Some(claim));
    Some(row.map_or("an unknown strategy", |row| &row.strategy))
}

/// Gives each row the best bounds of its game. One that some strategy beats is left out, and with
/// `condemn` the row that claims it becomes invalid; shards leave that to the merge.
pub fn share_bounds(rows: &mut [Row], condemn: bool) {
    for poset in rows.chunk_by_mut(|a, b| a.poset == b.poset) {
        share_within(poset, condemn);
    }
}

/// A strategy for k is one for any larger k, so what is proven for that holds for k too.
fn share_within(poset: &mut [Row], condemn: bool) {
    let mut games: Vec<&mut [Row]> = poset.chunk_by_mut(Row::same_game).collect();
    games.sort_by_key(|game| std::cmp::Reverse(game[0].k.unwrap_or(u32::MAX)));
    let (mut proven, mut expected_bound) = (0, 0.0);
    let mut costs = (0.0, 0.0);
    for game in games {
        let best = game.iter().filter_map(|row| Some((row.worst?, row.strategy.clone()))).min();
        let beaten = |claim: &u32| best.as_ref().is_some_and(|best| best.0 < *claim);
        let proofs = game.iter().map(|row| row.proven_bound).filter(|bound| !beaten(bound));
        proven = proofs.fold(game[0].tau.max(proven), u32::max);
        let claims = game.iter().filter_map(|row| row.claimed_bound).filter(|claim| !beaten(claim));
        let bound = claims.fold(proven, u32::max);
        expected_bound = game.iter().map(|row| row.expected_bound).fold(expected_bound, f64::max);
        costs = game.iter().fold(costs, |so_far, row| {
            (row.cost_bound.max(so_far.0), row.expected_cost_bound.max(so_far.1))
        });
        for row in game {
            if let (true, Some(claim), Some((worst, rival))) =
                (condemn, row.claimed_bound.filter(beaten), &best)
            {
                row.status = Status::Invalid;
                row.message = Some(format!(
                    "it claims a lower bound of {claim}, but {rival} needs only {worst} queries"
                ));
                (
                    row.worst,
                    row.total,
                    row.average,
                    row.expected,
                    row.max_positives,
                    row.histogram,
                ) = Default::default();
                (row.worst_cost, row.expected_cost, row.worst_rounds) = Default::default();
            }
            (row.proven_bound, row.lower_bound, row.expected_bound) =
                (proven, bound, expected_bound);
            (row.cost_bound, row.expected_cost_bound) =
                if row.is_priced() { costs } else { (proven.into(), expected_bound) };
            row.optimal = row.worst == Some(bound);
        }
    }
}
