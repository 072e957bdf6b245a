//! A comparison of two strategies, in words and as JSON.

use crate::lines::k_symbol;
use crate::table::Table;
use posetbench_results::text::{counted, decimals, wrap};
use posetbench_views::{Duel, Versus};
use serde_json::{Value, json};

/// How many games are named in which one strategy is furthest ahead.
const SHOWN: usize = 5;

/// The games that the strategy at `side` wins, by most first.
fn furthest<'a>(versus: &'a Versus, side: usize) -> Vec<&'a Duel<'a>> {
    let mut won = Vec::from_iter(
        versus.duels.iter().filter(|duel| duel.values[side] < duel.values[1 - side]),
    );
    let lead = |duel: &Duel| duel.log_ratio().map_or(f64::INFINITY, f64::abs);
    won.sort_by(|a, b| lead(b).total_cmp(&lead(a)));
    won.truncate(SHOWN);
    won
}

pub fn text(versus: &Versus, labels @ [a, b]: [&str; 2], measure: &str) -> String {
    let ([wins, ties, losses], games) = (versus.tally(), counted(versus.duels.len(), "game"));
    let mut lines = vec![format!(
        "{a} against {b} on `{measure}`, over {games}: {}, {} and {losses} {}.",
        counted(wins, "win"),
        counted(ties, "tie"),
        if losses == 1 { "loss" } else { "losses" }
    )];
    if let Some(ratio) = versus.ratio {
        let ends = versus.interval.into_iter().flat_map(<[f64; 2]>::from);
        let digits = decimals(ends.chain([ratio]).map(|own| [own, 1.0]), 4);
        let interval =
            versus.interval.map_or("; one poset gives no interval".into(), |(low, high)| {
                format!(
                    ", with a 95% interval from {low:.digits$} to {high:.digits$} over {}",
                    counted(versus.posets, "poset")
                )
            });
        lines.push(format!("The geometric mean of {a} over {b} is {ratio:.digits$}{interval}."));
    }
    lines.extend(versus.interval.map(|_| match versus.winner() {
        Some(side) => format!("{} is ahead, as the interval excludes 1.", labels[side]),
        None => "Neither is clearly ahead, as the interval includes 1.".into(),
    }));
    let no_ratio = versus.duels.iter().filter(|duel| duel.log_ratio().is_none()).count();
    lines.extend((no_ratio > 0).then(|| {
        format!("The ratio leaves out {}, where a value is not above 0.", counted(no_ratio, "game"))
    }));
    lines.extend(versus.left_out.as_ref().map(|account| format!("Left out: {account}.")));
    let mut parts = vec![Vec::from_iter(lines.iter().map(|line| wrap(line, 0))).join("\n")];
    for (side, label) in labels.iter().enumerate() {
        let names = ["poset".into(), ">k".into(), format!(">{a}"), format!(">{b}")];
        let mut table = Table::new(
            &format!("Where {label} is furthest ahead"),
            2,
            &names.each_ref().map(|name: &String| &**name),
        );
        let duels = furthest(versus, side);
        let are_whole = duels.iter().flat_map(|duel| duel.values).all(|value| value.fract() == 0.0);
        let digits = decimals(duels.iter().map(|duel| duel.values), if are_whole { 0 } else { 3 });
        for Duel { row, values } in duels {
            let values = values.map(|value| format!("{value:.digits$}"));
            table.push([row.poset.to_string(), k_symbol(row.k)].into_iter().chain(values));
        }
        parts.extend((!table.rows.is_empty()).then(|| crate::text::table(&table)));
    }
    parts.join("\n\n")
}

pub fn json(versus: &Versus, [a, b]: [&str; 2], measure: &str) -> Value {
    let ([wins, ties, losses], (low, high)) = (versus.tally(), versus.interval.unzip());
    let game = |Duel { row, values }: &Duel| json!({"poset": row.poset, "k": row.k, "a": values[0], "b": values[1]});
    let [a_ahead, b_ahead] =
        [0, 1].map(|side| Vec::from_iter(furthest(versus, side).into_iter().map(game)));
    json!({
        "format": 1, "a": a, "b": b, "measure": measure, "wins": wins, "ties": ties, "losses": losses,
        "ratio": versus.ratio, "low": low, "high": high, "posets": versus.posets,
        "winner": versus.winner().map(|side| [a, b][side]), "left_out": versus.left_out,
        "a_ahead": a_ahead, "b_ahead": b_ahead,
    })
}
