//! Every cell as data for the page's table, which its script sorts, filters and shows a page at a time.

use crate::lines::{Interval, on_record};
use crate::varied::{Varied, value_text};
use posetbench_results::text::{printable, printable_lines};
use posetbench_results::{RULE_PARAMS, Results, Row, Status, Unit, claimant};
use posetbench_views::{best_cost, grouped};
use serde_json::{Value, json};

/// More rows than this would make the page slow to open.
const MAX_ROWS: usize = 100_000;

/// Each state that a cell can be in, and its meaning.
const STATES: [(&str, &str); 5] = [
    ("optimal", "Its worst case is proven to be the optimum."),
    ("unproven", "No cell of the game has a lower worst case, but the optimum may be lower."),
    ("beaten", "Another strategy has a lower worst case."),
    ("unsupported", "The strategy declined the game."),
    ("failed", "The strategy gave no valid plan, and the message says why."),
];

pub struct Cells {
    pub json: String,
    pub count: usize,
    pub legend: Vec<(&'static str, &'static str)>,
}

/// Takes a row, and all rows of its game.
type Reader<'a> = dyn Fn(&Row, &[Row]) -> Value + 'a;

/// A heading, the decimals if it has numbers, and its values.
struct Field<'a> {
    name: String,
    decimals: Option<usize>,
    value: Box<Reader<'a>>,
}

fn field<'a>(
    name: &str,
    decimals: Option<usize>,
    value: impl Fn(&Row, &[Row]) -> Value + 'a,
) -> Field<'a> {
    Field { name: printable(name), decimals, value: Box::new(value) }
}

fn state(row: &Row, game: &[Row]) -> String {
    match row.status {
        Status::Ok if row.has_least_cost() => "optimal".into(),
        Status::Ok if row.worst_cost == best_cost(game) => "unproven".into(),
        Status::Ok => "beaten".into(),
        status if status.is_failure() => format!("failed: {status}"),
        status => status.to_string(),
    }
}

/// A column for each name that has several values among the `pairs`, of which some of the `owners` may have none.
fn differing(pairs: Vec<(&str, String)>, owners: usize) -> Vec<(&str, Option<usize>)> {
    let mut all = grouped(pairs, |pair| pair.0);
    all.retain(|own| own.len() < owners || own.iter().any(|pair| pair.1 != own[0].1));
    let is_numeric = |own: &[(&str, String)]| own.iter().all(|pair| pair.1.parse::<f64>().is_ok());
    all.iter().map(|own| (own[0].0, is_numeric(own).then_some(0))).collect()
}

fn fields<'a>(results: &'a Results, varied: &'a Varied) -> Vec<Field<'a>> {
    let (rows, text) = (&results.rows, |text: &str| json!(printable(text)));
    let mut fields =
        vec![field("poset", None, move |row, _| text(&varied.shortened(&row.poset, row)))];
    for &rule in &varied.0 {
        fields.push(field(rule, (rule == "batch").then_some(0), move |row, _| {
            text(&crate::varied::rule_text(row, rule))
        }));
    }
    // The name of a poset tells its family and its draw, so a parameter needs a column only where one family varies it.
    let is_shown = |name: &str| {
        !RULE_PARAMS.contains(&name) && !["sample", "index", "path", "nodes"].contains(&name)
    };
    let mut parameters = Vec::new();
    for family in grouped(rows.chunk_by(|a, b| a.params == b.params), |own| &own[0].family) {
        let pairs = family.iter().flat_map(|own| &own[0].params.0).filter(|pair| is_shown(&pair.0));
        parameters
            .extend(differing(pairs.map(|pair| (&*pair.0, value_text(&pair.1))).collect(), 0));
    }
    for (name, decimals) in grouped(parameters, |own| own.0).iter().map(|same| same[0]) {
        fields.push(field(name, decimals, move |row, _| {
            row.params.get(name).map_or(Value::Null, |own| text(&value_text(own)))
        }));
    }
    fields.extend([
        field("k", Some(0), |row, _| row.k.map_or(json!("∞"), |k| json!(k))),
        field("nodes", Some(0), |row, _| json!(row.nodes)),
        field("strategy", None, move |row, _| text(&row.strategy)),
    ]);
    let mut options = Vec::new();
    for plugin in grouped(&results.strategies, |strategy| &strategy.name) {
        let pairs =
            plugin.iter().flat_map(|own| &own.options).map(|pair| (&**pair.0, pair.1.clone()));
        options.extend(differing(pairs.collect(), plugin.len()));
    }
    for (name, decimals) in grouped(options, |own| own.0).iter().map(|same| same[0]) {
        let of = move |row: &Row| {
            results.strategies.iter().find(|own| own.label == *row.strategy)?.options.get(name)
        };
        fields.push(field(name, decimals, move |row, _| {
            of(row).map_or(Value::Null, |own| text(own))
        }));
    }
    let unit = |game: &[Row]| Unit::of(game);
    let (whole, is_mixed) =
        (Unit::of(rows), grouped(rows.chunk_by(Row::same_game), |game| unit(game) as u8).len() > 1);
    let heading = |name: &str| {
        if is_mixed && whole == Unit::Cost {
            name.into()
        } else {
            format!("{name} ({})", whole.name())
        }
    };
    let worst = || {
        rows.iter().filter_map(|row| row.worst_cost).chain(rows.iter().map(|row| row.cost_bound))
    };
    let decimals = (0..6)
        .find(|&count| worst().all(|cost| format!("{cost:.count$}").parse() == Ok(cost)))
        .unwrap_or(6);
    let optimum = move |row: &Row, game: &[Row]| {
        json!(Interval { low: row.cost_bound, high: best_cost(game) }.text(decimals))
    };
    let claim = move |row: &Row, game: &[Row]| {
        claimant(game).map_or(Value::Null, |by| text(&format!("≥{} by {by}", row.lower_bound)))
    };
    let number = |own: f64| if own.fract() == 0.0 { json!(own as u64) } else { json!(own) };
    fields.extend([
        field("state", None, |row, game| json!(state(row, game))),
        field(&heading("worst"), Some(decimals), move |row, _| json!(row.worst_cost.map(number))),
        field(&heading("optimum"), Some(decimals), optimum),
        field(&heading("average"), Some(3), move |row, _| {
            json!(row.expected_cost.map(|mean| number((mean * 1e3).round() / 1e3)))
        }),
        field("unit", None, move |_, game| {
            json!((is_mixed && whole == Unit::Cost).then(|| unit(game).name()))
        }),
        field("f", Some(0), |row, _| {
            json!(row.plain_f().map(|f| posetbench_results::published::brief(f, 9)))
        }),
        field("on record", None, |row, _| {
            json!(on_record(row).map(|[worst, mean]| format!("{worst}; average {mean}")))
        }),
        field("unchecked claim", None, claim),
        field("message", None, |row, _| json!(row.message.as_deref().map(printable_lines))),
    ]);
    fields
}

pub fn cells(results: &Results) -> Cells {
    let plain = |row: &&Row| row.message.is_none();
    let mut room = MAX_ROWS.saturating_sub(results.rows.iter().filter(|row| !plain(row)).count());
    let games = results.rows.chunk_by(Row::same_game);
    let kept = (games.clone().flat_map(|game| game.iter().map(move |row| (row, game))))
        .filter(|(row, _)| !plain(row) || room.checked_sub(1).map(|left| room = left).is_some());
    let (kept, varied) =
        (Vec::from_iter(kept.take(MAX_ROWS)), Varied::among(games.map(|game| &game[0])));
    let mut fields = fields(results, &varied);
    fields.retain(|field| kept.iter().any(|&(row, game)| !(field.value)(row, game).is_null()));
    let columns = Vec::from_iter(
        fields.iter().map(|field| json!({ "name": field.name, "decimals": field.decimals })),
    );
    let line = |&(row, game): &(&Row, &[Row])| {
        Value::from_iter(fields.iter().map(|field| (field.value)(row, game))).to_string()
    };
    let is_used =
        |own: &(&str, &str)| kept.iter().any(|&(row, game)| state(row, game).starts_with(own.0));
    Cells {
        json: format!(
            "[{},[{}]]",
            Value::from(columns),
            Vec::from_iter(kept.iter().map(line)).join(",")
        ),
        count: kept.len(),
        legend: STATES.into_iter().filter(is_used).collect(),
    }
}
