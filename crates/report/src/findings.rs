//! The sentences that a report opens with.

use crate::group::grouped;
use crate::ranking::{Standing, Standings};
use posetbench_results::text::{counted, listed};
use posetbench_results::{Results, Row, claimant};

/// The strategy that Theorem A is about.
const PUBLISHED: &str = "strategy-3-1";

pub fn findings(results: &Results, standings: &Standings) -> Vec<String> {
    let mut findings: Vec<_> =
        standings.iter().map(|(family, standings)| winner(family, standings)).collect();
    let failed = results.rows.iter().filter(|row| row.status.is_failure()).count();
    if failed > 0 {
        findings.push(format!("{failed} of {} failed.", counted(results.rows.len(), "cell")));
    }
    findings.extend(claims(results));
    findings.extend(theorem_a(results));
    findings
}

fn winner(family: &str, standings: &[Standing]) -> String {
    let finished = standings.iter().filter(|standing| standing.finished > 0);
    let Some(first) = finished.clone().next() else {
        return format!("{family}: no strategy finished a cell.");
    };
    let (winners, others): (Vec<_>, Vec<_>) =
        finished.partition(|s| (s.finished, s.worst_ratio) == (first.finished, first.worst_ratio));
    let verb =
        if winners.len() > 1 { "tie for the best worst case" } else { "has the best worst case" };
    let (distance, base) = if first.optimal == first.finished {
        ("proven optimal in every cell".into(), "the optimum")
    } else {
        (format!("at {:.3} times the proven bound", first.worst_ratio), "that bound")
    };
    let rest = listed(others.iter().map(|s| format!("{} {:.3}", s.label, s.worst_ratio)), 8);
    let rest = if rest.is_empty() { rest } else { format!(" As multiples of {base}: {rest}.") };
    format!("{family}: {} {verb}, {distance}.{rest}", listed(winners.iter().map(|s| s.label), 8))
}

/// Names each strategy that gave a bound beyond what is proven.
pub fn claims(results: &Results) -> Vec<String> {
    let games = results.rows.chunk_by(Row::same_game);
    let claims: Vec<_> = games.filter_map(|game| Some((claimant(game)?, &game[0]))).collect();
    let doubtful = results.predates_checking && claims.iter().any(|claim| claim.1.k == Some(2));
    let sentence = |own: Vec<(&str, &Row)>| {
        let (label, row) = own[0];
        format!(
            "{label} claims a lower bound that was not checked, on {}. On {} it claims {}, and {} is proven.",
            counted(own.len(), "game"),
            row.game(),
            row.lower_bound,
            row.proven_bound
        )
    };
    let mut sentences: Vec<_> =
        grouped(claims, |claim| claim.0).into_iter().map(sentence).collect();
    sentences.extend(doubtful.then(|| {
        "WARNING: these results are from a release whose `exact` could claim too much at k = 2. Run them again.".into()
    }));
    sentences
}

/// Holds every row of Strategy 3.1 against f.
pub fn theorem_a(results: &Results) -> Option<String> {
    let published = results
        .strategies
        .iter()
        .filter(|strategy| strategy.name == PUBLISHED || strategy.label == PUBLISHED);
    let labels: Vec<_> = published.map(|strategy| &*strategy.label).collect();
    let covered =
        |row: &&Row| labels.contains(&&*row.strategy) && row.worst.is_some() && row.f.is_some();
    let rows = results.rows.iter().filter(covered);
    let above = listed(
        rows.clone()
            .filter(|row| row.exceeds_f())
            .map(|row| format!("{} on {}", row.strategy, row.game())),
        10,
    );
    if !above.is_empty() {
        return Some(format!("WARNING: above f, which Theorem A rules out: {above}."));
    }
    let tight = rows
        .clone()
        .filter(|row| row.worst.map(|worst| worst.to_string()).as_deref() == row.f.as_deref())
        .count();
    let is_worst = |label: &str| {
        let own = results.strategies.iter().find(|strategy| strategy.label == label);
        own.is_some_and(|own| own.options.get("tie_break").is_some_and(|ties| ties == "worst"))
    };
    let worst = rows.clone().filter(|row| is_worst(&row.strategy));
    let every_tie = match (worst.clone().filter(|row| row.message.is_none()).count(), worst.count())
    {
        (_, 0) => String::new(),
        (exact, all) if exact == all => format!(" Of those, {all} are under the worst tie-break."),
        (exact, all) => format!(
            " Of those, {exact} are under the worst tie-break, and {} under the worst that was found.",
            all - exact
        ),
    };
    let count = rows.count();
    (count > 0).then(|| {
        format!(
            "Theorem A holds: {PUBLISHED} is within f in {count} of {}, and equals f in {tight}.{every_tie}",
            counted(count, "cell")
        )
    })
}
