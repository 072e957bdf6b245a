//! The sentences that a report opens with.

use crate::group::grouped;
use crate::lines::row_of;
use crate::ranking::{Standing, Standings};
use crate::table::Table;
use posetbench_results::text::{counted, listed};
use posetbench_results::{Results, Row, claimant};

/// The strategy that Theorem A is about.
pub const PUBLISHED: &str = "strategy-3-1";

pub fn findings(results: &Results, standings: &Standings) -> Vec<String> {
    let mut findings = vec![lead(results, standings)];
    findings.extend(ties(results));
    let failed = results.rows.iter().filter(|row| row.status.is_failure()).count();
    if failed > 0 {
        findings.push(format!("{failed} of {} failed.", counted(results.rows.len(), "cell")));
    }
    findings.extend(claims(results));
    findings.extend(theorem_a(results));
    findings
}

/// Those that finished the most cells and, among them, have the least `ratio`.
fn best<'a>(standings: &'a [Standing<'a>], ratio: fn(&Standing) -> f64) -> Vec<&'a Standing<'a>> {
    let most = standings.iter().filter(|s| s.finished > 0 && s.finished == standings[0].finished);
    let least = most.clone().map(ratio).fold(f64::INFINITY, f64::min);
    most.filter(|s| ratio(s) == least).collect()
}

fn lead(results: &Results, standings: &Standings) -> String {
    let wins = |label: &str| {
        standings
            .iter()
            .filter(|family| best(&family.1, |s| s.worst_ratio).iter().any(|s| s.label == label))
            .count()
    };
    let labels = results.strategies.iter().map(|strategy| &*strategy.label);
    let most = labels.clone().map(wins).max().unwrap_or(0);
    let winners: Vec<_> = labels.filter(|label| wins(label) == most).collect();
    let (verb, families) = (if winners.len() > 1 { "share" } else { "has" }, standings.len());
    let place = match most {
        0 => return "No strategy finished a cell.".into(),
        _ if families == 1 => String::new(),
        _ if most == families => format!(" on all {families} families"),
        _ => format!(" on {most} of {families} families"),
    };
    format!("{} {verb} the best worst case{place}.", listed(winners, 8))
}

pub fn winners(standings: &Standings) -> Table {
    let names =
        ["family", "best worst case", "against the bound", "best average", "against its bound"];
    let mut table = Table::new("", 1, &names);
    let above = |ratio: f64| {
        if ratio > 1.0 {
            format!("{:.1}% above", (1000.0 * (ratio - 1.0)).ceil() / 10.0)
        } else {
            "proven optimal".into()
        }
    };
    for (family, standings) in standings {
        let ratios: [fn(&Standing) -> f64; 2] = [|s| s.worst_ratio, |s| s.average_over_bound];
        let cells = ratios.into_iter().flat_map(|ratio| {
            let best = best(standings, ratio);
            [
                listed(best.iter().map(|s| s.label), 4),
                best.first().map_or("-".into(), |s| above(ratio(s))),
            ]
        });
        table.push([family.to_string()].into_iter().chain(cells));
    }
    table
}

/// Strategies whose curves of the worst case mostly hide each other.
fn ties(results: &Results) -> Vec<String> {
    let games = || results.rows.chunk_by(Row::same_game);
    let (count, labels) = (
        games().count(),
        Vec::from_iter(results.strategies.iter().take(20).map(|own| &*own.label)),
    );
    let tie = |(at, &label): (usize, &&str)| {
        let worst = |game, label| row_of(game, label)?.worst;
        let same = |other| {
            games()
                .filter(|game| {
                    worst(game, label).is_some() && worst(game, label) == worst(game, other)
                })
                .count()
        };
        let (same, other) =
            labels[..at].iter().rev().map(|&other| (same(other), other)).max_by_key(|tie| tie.0)?;
        (count > 1 && 2 * same > count).then(|| {
            format!("{other} and {label} have the same worst case in {same} of {count} games, where their lines coincide.")
        })
    };
    labels.iter().enumerate().filter_map(tie).take(4).collect()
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
