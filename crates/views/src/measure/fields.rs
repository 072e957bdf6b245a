//! What a measure can read of a row.

use posetbench_results::{Row, Status, StrategyInfo};
use std::fmt;

/// A row, among those of its game.
#[derive(Clone, Copy)]
pub struct Cell<'a> {
    pub row: &'a Row,
    pub game: &'a [Row],
    pub strategy: &'a StrategyInfo,
}

#[derive(Clone, Copy)]
pub enum Value<'a> {
    Number(f64),
    Text(&'a str),
}

/// Why a measure has no value.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Missing<'a> {
    Status(&'a str, Status),
    Unproven(&'a str),
    Absent(&'a str),
    NoRow(&'a str),
    NoNumber,
    NotFinite,
    NotPositive,
}

impl fmt::Display for Missing<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Status(label, status) => write!(f, "the status of {label} is {status}"),
            Self::Unproven(name) => write!(f, "`{name}` is not proven"),
            Self::Absent(name) if posetbench_results::invariant(name).is_some() => write!(
                f,
                "the results have no `{name}` for the poset; run again with a view that names it"
            ),
            Self::Absent(name) => write!(f, "there is no `{name}`"),
            Self::NoRow(label) => write!(f, "{label} was not run"),
            Self::NoNumber => f.write_str("text stands in place of a number"),
            Self::NotFinite => f.write_str("the value is not finite"),
            Self::NotPositive => f.write_str("the value is not above 0"),
        }
    }
}

pub struct Field {
    pub name: &'static str,
    /// Whether it can differ between the strategies of one game.
    pub is_of_strategy: bool,
    pub is_text: bool,
    read: for<'a> fn(Cell<'a>) -> Option<Value<'a>>,
}

impl Field {
    pub fn value<'a>(&self, cell: Cell<'a>) -> Result<Value<'a>, Missing<'a>> {
        (self.read)(cell).ok_or(match cell.row.status {
            _ if self.name == "optimum" || self.name.starts_with("least_") => {
                Missing::Unproven(self.name)
            }
            status if status != Status::Ok && self.is_of_strategy => {
                Missing::Status(&cell.row.strategy, status)
            }
            _ => Missing::Absent(self.name),
        })
    }
}

pub fn row_of<'a>(game: &'a [Row], label: &str) -> Option<&'a Row> {
    game.iter().find(|row| *row.strategy == *label)
}

pub fn best_worst(game: &[Row]) -> Option<u32> {
    game.iter().filter_map(|row| row.worst).min()
}

pub fn best_cost(game: &[Row]) -> Option<f64> {
    game.iter().filter_map(|row| row.worst_cost).reduce(f64::min)
}

pub fn best_expected_cost(game: &[Row]) -> Option<f64> {
    game.iter().filter_map(|row| row.expected_cost).reduce(f64::min)
}

fn number<'a>(value: Option<impl Into<f64>>) -> Option<Value<'a>> {
    value.map(|value| Value::Number(value.into()))
}

macro_rules! fields {
    (|$row:ident, $game:ident, $strategy:ident|
     text { $($text:literal $text_is_own:literal $text_value:expr;)* }
     numbers { $($name:literal $is_own:literal $value:expr;)* }) => {
        #[allow(unused_variables)]
        pub const FIELDS: &[Field] = &[
            $(Field { name: $name, is_of_strategy: $is_own, is_text: false,
                read: |Cell { row: $row, game: $game, .. }| number($value) },)*
            $(Field { name: $text, is_of_strategy: $text_is_own, is_text: true,
                read: |Cell { row: $row, strategy: $strategy, .. }| Some(Value::Text($text_value)) },)*
        ];
    };
}

fields! { |row, game, strategy|
    text {
        "strategy" true &row.strategy;
        "plugin" true &strategy.name;
        "status" true row.status.name();
        "family" false &row.family;
        "group" false &row.group;
        "poset" false &row.poset;
    }
    numbers {
        "worst" true row.worst;
        "expected" true row.expected;
        "average" true row.average;
        "optimum" false game.iter().any(Row::is_proven_optimal).then_some(row.proven_bound);
        "least_expected" false game.iter().any(Row::is_proven_least).then_some(row.expected_bound);
        "worst_cost" true row.worst_cost;
        "expected_cost" true row.expected_cost;
        "worst_rounds" true row.worst_rounds;
        "least_cost" false game.iter().any(Row::has_least_cost).then_some(row.cost_bound);
        "least_expected_cost" false game.iter().any(Row::has_least_expected_cost).then_some(row.expected_cost_bound);
        "cost_bound" false Some(row.cost_bound);
        "expected_cost_bound" false Some(row.expected_cost_bound);
        "best_cost" false best_cost(game);
        "best_expected_cost" false best_expected_cost(game);
        "batch" false Some(row.batch);
        "f" false row.f.as_ref().and_then(|f| f.parse::<f64>().ok());
        "tau" false Some(row.tau);
        "k" false Some(row.k.map_or(f64::INFINITY, f64::from));
        "nodes" false Some(row.nodes);
        "covers" false Some(row.covers);
        "degree" false Some(row.degree);
        "height" false Some(row.height);
        "pointed" false Some(row.pointed);
        "total" true row.total.map(|total| total as f64);
        "max_positives" true row.max_positives;
        "proven_bound" false Some(row.proven_bound);
        "expected_bound" false Some(row.expected_bound);
        "lower_bound" false Some(row.lower_bound);
        "claimed_bound" true row.claimed_bound;
        "best_worst" false best_worst(game);
        "best_expected" false game.iter().filter_map(|row| row.expected).reduce(f64::min);
        "optimal" true row.worst.map(|_| row.is_proven_optimal());
        "cut_short" true Some(row.cut_short);
        "record_worst" false row.record_worst;
        "record_bound" false row.record_bound;
        "record_expected" false row.record_expected;
        "record_expected_bound" false row.record_expected_bound;
        "cpu_seconds" true row.cost.map(|cost| cost.cpu_seconds);
    }
}
