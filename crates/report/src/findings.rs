//! The sentences that a report opens with.

use crate::ranking::{Field, Leaders, RATIOS, Standings};
use crate::table::Table;
use posetbench_results::text::{counted, listed};
use posetbench_results::{Results, Row, claimant};
use posetbench_views::{grouped, row_of};

/// The strategy that Theorem A is about.
pub const PUBLISHED: &str = "strategy-3-1";

pub fn findings(results: &Results, standings: &Standings) -> Vec<String> {
    let mut findings = vec![lead(results, standings)];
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
    let has_solver = results.strategies.iter().any(|own| own.name == "exact");
    (open > 0 && !has_solver && results.shard.is_none()).then(|| {
        format!("The optimum is not proven in {open} of {}. To narrow its interval, add the solver `exact` to the strategies.", counted(games.count(), "game"))
    })
}

fn lead(results: &Results, standings: &Standings) -> String {
    let is_clear = |field: &&Field| field.leaders[0].close.is_empty();
    let wins = |label: &str| {
        let has_won = |field: &&Field| {
            field.leaders[0].best.iter().any(|&at| field.standings[at].label == label)
        };
        standings.iter().filter(is_clear).filter(has_won).count()
    };
    let unclear =
        listed(standings.iter().filter(|field| !is_clear(field)).map(|field| &field.name), 4);
    let unclear = (!unclear.is_empty())
        .then(|| format!("On {unclear}, the random draws show no clear winner in the worst case."));
    let labels = results.strategies.iter().map(|strategy| &*strategy.label);
    let most = labels.clone().map(wins).max().unwrap_or(0);
    let winners: Vec<_> = labels.filter(|label| wins(label) == most).collect();
    let (verb, families) = (if winners.len() > 1 { "share" } else { "has" }, standings.len());
    let place = match most {
        0 => return unclear.unwrap_or("No strategy finished a cell.".into()),
        _ if families == 1 => String::new(),
        _ if most == families => format!(" on all {families} families"),
        _ => format!(" on {most} of {families} families"),
    };
    let names = match &winners[..] {
        [one, other] => format!("{one} and {other}"),
        all => listed(all, 8),
    };
    format!(
        "{names} {verb} the best worst case{place}.{}",
        unclear.map(|own| format!(" {own}")).unwrap_or_default()
    )
}

pub const WINNERS_LEGEND: &str = "Percentages are means over posets and values of k. The last column says how much more the next best strategy asks or pays. On a random family, a winner must be ahead of each other strategy at 95% confidence.";

/// Who is best on each family, how far from the optimum and from f, and by how much.
pub fn winners(standings: &Standings) -> Table {
    let mut table = Table::new(
        "",
        2,
        &["family", "measure", "best", "above the optimum", ">share of f", "next best"],
    );
    let percent = |ratio: f64| (1000.0 * (ratio - 1.0)).ceil() / 10.0;
    for Field { name, standings, leaders, .. } in standings {
        for ((measure, ratio), Leaders { best, close }) in
            ["worst", "avg"].into_iter().zip(RATIOS).zip(leaders)
        {
            let Some(first) = best.first().map(|&at| &standings[at]) else { continue };
            let others = standings
                .iter()
                .filter(|s| s.finished == first.finished && ratio(s) > ratio(first));
            let next = others.min_by(|a, b| ratio(a).total_cmp(&ratio(b)));
            let share = 100.0 * first.over_f.iter().sum::<f64>() / first.over_f.len() as f64;
            table.push([
                if measure == "worst" { name.clone() } else { String::new() },
                measure.into(),
                if close.is_empty() {
                    listed(best.iter().map(|&at| standings[at].label), 2)
                } else {
                    "no clear winner".into()
                },
                if ratio(first) > 1e3 {
                    "no useful bound".into()
                } else if ratio(first) > 1.0 {
                    format!("at most {:.1}%", percent(ratio(first)))
                } else {
                    "proven optimal".into()
                },
                match () {
                    () if measure != "worst" || first.over_f.is_empty() => String::new(),
                    () if share < 1.0 => "under 1%".into(),
                    () => format!("{share:.0}%"),
                },
                match next {
                    _ if !close.is_empty() => format!(
                        "close: {}",
                        listed(best.iter().chain(close).map(|&at| standings[at].label), 2)
                    ),
                    Some(next) => {
                        format!("{} +{:.1}%", next.label, percent(ratio(next) / ratio(first)))
                    }
                    None => String::new(),
                },
            ]);
        }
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
