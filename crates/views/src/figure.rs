//! What a view comes to: series of points, and notes for the reader.

use crate::measure::Value;
use crate::words;
use posetbench_results::Unit;
use posetbench_results::view::{Curve, Kind, Summary, View};
use std::collections::HashMap;
use std::fmt;

pub struct Figure {
    pub name: String,
    pub kind: Kind,
    pub title: String,
    pub subtitle: String,
    /// One for each part of x.
    pub x_labels: Vec<String>,
    pub y_label: String,
    pub log_x: Option<bool>,
    pub log_y: Option<bool>,
    pub series: Vec<Series>,
    /// Whole sentences, among them what was left out.
    pub notes: Vec<String>,
    /// The words that the view itself gave, which may hold maths.
    pub written: Vec<String>,
}

pub struct Series {
    /// For a program, as in `2`, and for a reader, as in `k = 2`.
    pub name: String,
    pub label: String,
    /// The text of its y.
    pub measure: String,
    /// The end of the label, if the view itself gave that.
    pub written: Option<String>,
    pub role: Role,
    /// Whether a line through its points would mean something.
    pub is_curve: bool,
    pub points: Vec<Point>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// A strategy has the same `look` in every figure. `variant` tells several series of one apart.
    Data { look: usize, variant: usize },
    /// The reference at this index.
    Reference(usize),
    /// A reference that no strategy can pass.
    Floor,
}

#[derive(Default)]
pub struct Point {
    pub x: Vec<Key>,
    pub y: Option<f64>,
    /// The rows that it stands for, and those that it would if they had a value.
    pub count: usize,
    pub missing: usize,
    /// The 95% interval of a mean over random draws.
    pub band: Option<(f64, f64)>,
    pub witness: Option<String>,
}

/// A value by which rows are grouped.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Key {
    /// The bits of a float.
    Number(u64),
    Text(String),
}

impl Key {
    pub fn of(number: f64) -> Self {
        Self::Number((number + 0.0).to_bits())
    }

    pub fn number(&self) -> Option<f64> {
        if let Self::Number(bits) = self { Some(f64::from_bits(*bits)) } else { None }
    }

    /// By each key in turn. Numbers ascend, and texts follow them in the order in which they come.
    pub fn sort<T>(items: Vec<T>, keys: impl Fn(&T) -> &[Self]) -> Vec<T> {
        let mut seen = HashMap::new();
        let mut rank = |key: &Self| {
            let next = seen.len() + 1;
            key.number().map_or_else(
                || (*seen.entry(key.clone()).or_insert(next), 0.0),
                |number| (0, number),
            )
        };
        let mut ranked = Vec::from_iter(
            items.into_iter().map(|item| (Vec::from_iter(keys(&item).iter().map(&mut rank)), item)),
        );
        ranked.sort_by(|a, b| a.0.partial_cmp(&b.0).expect("a key is never NaN"));
        ranked.into_iter().map(|own| own.1).collect()
    }
}

impl From<Value<'_>> for Key {
    fn from(value: Value) -> Self {
        match value {
            Value::Number(number) => Self::of(number),
            Value::Text(text) => Self::Text(text.into()),
        }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (self, self.number()) {
            (Self::Text(text), _) => f.write_str(text),
            (_, Some(f64::INFINITY)) => f.write_str("unlimited"),
            (_, number) => number.unwrap_or_default().fmt(f),
        }
    }
}

impl Figure {
    /// With its words, and no series yet.
    pub(crate) fn blank(view: &View, costs: Unit) -> Self {
        let y = view.y_label.clone().unwrap_or(words::label(&view.y, costs));
        let measure = view.y.first().map_or("worst case", |curve| curve.name());
        let (title, mut x_labels, y_label) = match view.kind {
            Kind::Profile => (
                "Performance profile".into(),
                vec![format!("{measure}, as a multiple of the best")],
                "share of games within that".into(),
            ),
            Kind::Distribution => (
                "Queries over hidden ideals".into(),
                vec!["queries".into()],
                "share of ideals found within that".into(),
            ),
            _ => (
                view.name.clone(),
                Vec::from_iter(view.x.chunks(1).map(|curve| words::label(curve, costs))),
                y.clone(),
            ),
        };
        if let Some((own, given)) = x_labels.first_mut().zip(view.x_label.clone()) {
            *own = given;
        }
        let summary = view.summary.filter(|&own| own != Summary::Mean && view.kind != Kind::Table);
        let summary = summary.map(|own| format!("the {} at each point", own.noun()));
        let filter =
            view.filter.as_deref().map(|filter| format!("where {}", words::condition(filter)));
        let subtitle = Vec::from_iter(summary.into_iter().chain(filter));
        // A table has no axis to name its measure. Its headings name several.
        let noun = |curve: &Curve| curve.summary.or(view.summary).unwrap_or_default().noun();
        let lead = match &view.y[..] {
            _ if view.kind != Kind::Table => None,
            [only] => Some(format!("Each figure is the {} of {y}.", noun(only))),
            [first, ..] if view.y.iter().all(|other| noun(other) == noun(first)) => {
                let unit = words::unit(&view.y, costs).map(|unit| format!(", in {}", unit.name()));
                Some(format!("Each figure is a {}{}.", noun(first), unit.unwrap_or_default()))
            }
            _ => None,
        };
        let labels =
            [&view.x, &view.y, &view.references].into_iter().flatten().map(|curve| &curve.label);
        let written =
            [&view.title, &view.subtitle, &view.x_label, &view.y_label].into_iter().chain(labels);
        Self {
            name: view.name.clone(),
            kind: view.kind,
            title: view.title.clone().unwrap_or(title),
            subtitle: view.subtitle.clone().unwrap_or(subtitle.join(", ")),
            x_labels,
            y_label: view.y_label.clone().unwrap_or(y_label),
            log_x: view.log_x,
            log_y: view.log_y,
            series: Vec::new(),
            notes: lead.into_iter().collect(),
            written: written.flatten().cloned().collect(),
        }
    }

    pub fn points(&self) -> impl Iterator<Item = &Point> + Clone {
        self.series.iter().flat_map(|series| &series.points)
    }

    pub fn is_empty(&self) -> bool {
        let data = self.series.iter().filter(|series| matches!(series.role, Role::Data { .. }));
        data.flat_map(|series| &series.points).all(|point| point.y.is_none())
    }
}
