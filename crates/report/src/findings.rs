//! The sentences that a report opens with.

use crate::leaders::Leaders;
use crate::ranking::{Field, Standings, is_a_contest};
use crate::table::Table;
use posetbench_results::text::{counted, listed};
use posetbench_results::{Results, Row, claimant};
use posetbench_views::{grouped, row_of};
use std::collections::BTreeSet;

/// The strategy that Theorem A is about.
pub const PUBLISHED: &str = "strategy-3-1";

pub fn findings(results: &Results, standings: &Standings) -> Vec<String> {
    let mut findings = vec![headline(standings)];
    findings.extend(ties(results));
    findings.extend(alarms(results));
    findings
}

/// What a reader must not miss: failures, unchecked bounds, and how Theorem A fares.
pub fn alarms(results: &Results) -> Vec<String> {
    let failed = results.rows.iter().filter(|row| row.status.is_failure()).count();
    let failures = (failed > 0)
        .then(|| format!("{failed} of {} failed.", counted(results.rows.len(), "cell")));
    failures
        .into_iter()
        .chain(claims(results))
        .chain(theorem_a(results))
        .chain(no_solver(results))
        .collect()
}

fn no_solver(results: &Results) -> Option<String> {
    let games = results.rows.chunk_by(Row::same_game);
    let open = games.clone().filter(|game| !game.iter().any(Row::has_least_cost)).count();
    let has_solver = results.strategies.iter().any(|strategy| strategy.name == "exact");
    (open > 0 && !has_solver && results.shard.is_none()).then(|| {
        format!("The optimum is not proven in {open} of {}. To narrow its interval, add the solver `exact` to the strategies.", counted(games.count(), "game"))
    })
}

/// The names, with "and" before the last.
fn joined(names: &[&str]) -> String {
    match names {
        [most @ .., last] if (1..6).contains(&most.len()) => {
            format!("{} and {last}", most.join(", "))
        }
        _ => listed(names, 6),
    }
}

/// A sentence for each set of winners, and then what was left out.
fn headline(standings: &Standings) -> String {
    let mut outcomes = grouped(standings, |field| {
        let (leaders, finishers) =
            (&field.leaders[0], field.standings.iter().filter(|s| s.finished > 0).count());
        (
            BTreeSet::from_iter(leaders.best.iter().copied().filter(|_| leaders.is_clear())),
            finishers.min(2),
        )
    });
    outcomes.sort_by_key(|fields| std::cmp::Reverse(fields.len()));
    let sentence = |fields: &Vec<&Field>| {
        let place = match fields.len() {
            _ if standings.len() == 1 => String::new(),
            all if all == standings.len() => format!(" on all {all} families"),
            _ => {
                format!(" on {}", joined(&Vec::from_iter(fields.iter().map(|field| &*field.name))))
            }
        };
        let leaders = &fields[0].leaders[0];
        match (fields[0].standings.iter().filter(|s| s.finished > 0).count(), &leaders.best[..]) {
            (0, _) => format!("No strategy finished a cell{place}."),
            (1, only) => {
                format!("Only {} has figures{place}, so there is nothing to compare.", only[0])
            }
            _ if !leaders.is_clear() => {
                format!("There is no clear winner in the worst case{place}.")
            }
            (_, [only]) => format!("{only} has the best worst case{place}."),
            (_, tied) => format!("{} tie for the best worst case{place}.", joined(tied)),
        }
    };
    Vec::from_iter(outcomes.iter().map(sentence).chain(left_out(standings))).join(" ")
}

fn left_out(standings: &Standings) -> Option<String> {
    let by_strategy = grouped(standings.iter().flat_map(|field| &field.standings), |s| s.label);
    let gaps = by_strategy.iter().filter_map(|own| {
        let (finished, cells) =
            own.iter().fold((0, 0), |sums, s| (sums.0 + s.finished, sums.1 + s.cells));
        (finished < cells).then(|| format!("{} of {cells} for {}", cells - finished, own[0].label))
    });
    let gaps = Some(listed(gaps, 6)).filter(|gaps| !gaps.is_empty() && by_strategy.len() > 1)?;
    Some(format!(
        "Two strategies are compared on the games that both finished, which leaves out {gaps}."
    ))
}

pub fn winners_legend(standings: &Standings) -> &'static str {
    match is_a_contest(standings) {
        true => {
            "Percentages are means over posets and values of k. The last column says how much more the next best strategy asks or pays. On a random family, a winner must be ahead of each other strategy at 95% confidence."
        }
        false => "Percentages are means over posets and values of k.",
    }
}

/// Who is best on each family, how far from the optimum and from f, and by how much.
pub fn winners(standings: &Standings) -> Table {
    let mut table = Table::new(
        "",
        2,
        &["family", "measure", "best", "above the optimum", ">share of f", "next best"],
    );
    let percent = |ratio: f64| (1000.0 * (ratio - 1.0)).ceil() / 10.0;
    for Field { name, standings, leaders, .. } in standings {
        for (measure, leaders @ Leaders { best, close, next }) in
            ["worst", "avg"].into_iter().zip(leaders)
        {
            let Some(first) = best
                .iter()
                .chain(close)
                .next()
                .and_then(|&label| standings.iter().find(|s| s.label == label))
            else {
                continue;
            };
            let ratio =
                if measure == "worst" { first.worst_ratio } else { first.average_over_bound };

            table.push([
                if measure == "worst" { name.clone() } else { String::new() },
                measure.into(),
                if leaders.is_clear() { listed(best, 2) } else { "no clear winner".into() },
                if !leaders.is_clear() {
                    String::new()
                } else if ratio > 1e3 {
                    "no useful bound".into()
                } else if ratio > 1.0 {
                    format!("at most {:.1}%", percent(ratio))
                } else {
                    "proven optimal".into()
                },
                match first.share_of_f.filter(|_| measure == "worst") {
                    None => String::new(),
                    Some(..0.01) => "under 1%".into(),
                    Some(share) => format!("{:.0}%", 100.0 * share),
                },
                match next {
                    _ if !leaders.is_clear() => {
                        format!("close: {}", listed(best.iter().chain(close), 2))
                    }
                    Some((label, lead)) => format!("{label} +{:.1}%", percent(*lead)),
                    None => String::new(),
                },
            ]);
        }
    }
    let has_f = table.rows.iter().any(|row| !row[4].text.is_empty());
    table.select(|column| match &*column.name {
        "best" | "next best" => is_a_contest(standings),
        "share of f" => has_f,
        _ => true,
    })
}

/// Strategies whose curves of the worst case mostly hide each other.
fn ties(results: &Results) -> Vec<String> {
    let games = || results.rows.chunk_by(Row::same_game);
    let (count, labels) = (
        games().count(),
        Vec::from_iter(results.strategies.iter().take(20).map(|strategy| &*strategy.label)),
    );
    let tie = |(at, &label): (usize, &&str)| {
        let worst = |game, label| row_of(game, label)?.worst_cost;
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
    sentences.extend(results.caveat().map(|caveat| format!("WARNING: {caveat}")));
    sentences
}

/// Holds every row of Strategy 3.1 against f.
pub fn theorem_a(results: &Results) -> Option<String> {
    let published = results
        .strategies
        .iter()
        .filter(|strategy| strategy.name == PUBLISHED || strategy.label == PUBLISHED);
    let labels: Vec<_> = published.map(|strategy| &*strategy.label).collect();
    let covered = |row: &&Row| {
        labels.contains(&&*row.strategy) && row.worst.is_some() && row.plain_f().is_some()
    };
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
