//! What the tables only hint at: why cells have no figures, and which posets are hard.

use posetbench_results::text::{counted, listed};
use posetbench_results::{Results, Row, k_text};
use posetbench_views::grouped;

/// How many distinct messages are shown for each strategy and status.
const MESSAGES: usize = 3;
/// Up to this many posets of a collection are all named.
const NAMED: usize = 60;

pub fn remarks(results: &Results) -> Vec<String> {
    let mut remarks = Vec::new();
    let collected = results
        .rows
        .iter()
        .filter(|row| row.params.get("index").is_some() && row.worst.is_some() && !row.is_priced());
    remarks.extend(
        grouped(collected, |row| (&row.group, row.k, &row.strategy)).into_iter().map(hardest),
    );

    let with_message = results.rows.iter().filter(|row| row.message.is_some());
    for rows in grouped(with_message, |row| (&row.strategy, row.status)) {
        let alike = grouped(rows, |row| &row.message);
        for rows in alike.iter().take(MESSAGES) {
            let row = rows[0];
            let what = if row.worst.is_some() {
                format!("† {}", row.strategy)
            } else {
                format!("{} ({})", row.strategy, row.status)
            };
            let others = if rows.len() > 1 {
                format!(" and {} more", rows.len() - 1)
            } else {
                String::new()
            };
            remarks.push(format!(
                "{what} on {}{others}: {}",
                row.game(),
                row.message.as_deref().unwrap_or_default()
            ));
        }
        let unshown: usize = alike.iter().skip(MESSAGES).map(Vec::len).sum();
        if unshown > 0 {
            let Row { strategy, status, .. } = alike[0][0];
            remarks.push(format!(
                "{strategy} ({status}) has a message in {}; see results.json.",
                counted(unshown, "more cell")
            ));
        }
    }
    remarks
}

/// One strategy on a collection: where it is furthest above the proven bound.
fn hardest(mut rows: Vec<&Row>) -> String {
    let (first, posets) = (rows[0], rows.len());
    let excess = |row: &Row| row.worst.unwrap_or(0).saturating_sub(row.proven_bound);
    rows.sort_by_key(|row| std::cmp::Reverse((excess(row), row.worst)));
    let above = rows.partition_point(|row| excess(row) > 0);
    let named = |count: usize| {
        let same =
            rows[..count].chunk_by(|a, b| (a.worst, a.proven_bound) == (b.worst, b.proven_bound));
        let text = |rows: &[&Row]| {
            format!(
                "{} against {} on {}",
                rows[0].worst.unwrap_or(0),
                rows[0].proven_bound,
                listed(rows.iter().map(|row| &row.poset), NAMED)
            )
        };
        same.map(text).collect::<Vec<_>>().join("; ")
    };
    let verdict = match above {
        0 => format!("optimal on all {posets} posets; most queries: {}", named(1)),
        1..=NAMED => {
            format!("above the proven bound on {above} of {posets} posets: {}", named(above))
        }
        _ => {
            format!("above the proven bound on {above} of {posets} posets; furthest: {}", named(5))
        }
    };
    format!("{} on {} at k = {} is {verdict}.", first.strategy, first.group, k_text(first.k))
}
