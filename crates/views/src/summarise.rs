//! From a view and rows to a figure: filter, part into series, group by x, and summarise.

use crate::cumulative;
use crate::figure::{Figure, Key, Point, Role, Series};
use crate::measure::{Cell, Measure, Missing, Mistake};
use crate::rows::{LeftOut, Rows};
use crate::statistics::summarise;
use posetbench_results::view::{Curve, Kind, Summary, View};
use posetbench_results::{Row, Unit};
use std::collections::HashMap;

/// No strategy can pass these.
const FLOORS: [&str; 8] = [
    "least_cost",
    "least_expected_cost",
    "optimum",
    "proven_bound",
    "least_expected",
    "expected_bound",
    "cost_bound",
    "expected_cost_bound",
];

/// The view must have passed [`View::check_shape`].
pub fn figure(view: &View, rows: &Rows) -> Result<Figure, Mistake> {
    let parsed = |curves: &[Curve]| {
        curves.iter().map(|curve| Measure::parse(&curve.measure)).collect::<Result<Vec<_>, _>>()
    };
    let y = if view.y.is_empty() { vec![Curve::of("worst_cost")] } else { view.y.clone() };
    let by = view.by.clone().unwrap_or(vec!["strategy".into()]);
    let by = parsed(&Vec::from_iter(by.iter().map(|own| Curve::of(own))))?;
    let (x, measures, references) = (parsed(&view.x)?, parsed(&y)?, parsed(&view.references)?);
    let filter = view.filter.as_deref().map(Measure::parse).transpose()?;

    let mut left_out = LeftOut::default();
    let maker = Maker { view, rows, x: &x, games: rows.passing(filter.as_ref(), &mut left_out) };
    let mut figure =
        Figure::blank(view, Unit::of(maker.games.iter().flatten().map(|cell| cell.row)));
    for (index, (curve, measure)) in y.iter().zip(&measures).enumerate() {
        for (place, (keys, cells)) in
            maker.parts(&by, measure, &mut left_out).into_iter().enumerate()
        {
            let points = maker.points(&cells, curve, measure, &mut left_out);
            let own = (y.len() > 1 || by.is_empty()).then(|| curve.name().to_owned());
            let label = |(key, by): (&Key, &Measure)| match key {
                Key::Text(text) => text.clone(),
                number => format!("{} = {number}", by.text),
            };
            let [name, label] = [
                keys.iter().map(Key::to_string).collect(),
                keys.iter().zip(&by).map(label).collect(),
            ]
            .map(|words: Vec<_>| Vec::from_iter(words.into_iter().chain(own.clone())).join(", "));
            let look = match by.iter().any(|own| own.text.trim() == "strategy") {
                true => rows.place(cells[0].row),
                false => {
                    if by.is_empty() {
                        index
                    } else {
                        place
                    }
                }
            };
            let is_alike =
                |other: &&Series| matches!(other.role, Role::Data { look: own, .. } if own == look);
            let role = Role::Data { look, variant: figure.series.iter().filter(is_alike).count() };
            if !points.is_empty() {
                figure.series.push(Series {
                    name,
                    label,
                    measure: curve.measure.clone(),
                    written: own.and(curve.label.clone()),
                    role,
                    is_curve: view.kind != Kind::Scatter,
                    points,
                });
            }
        }
    }
    figure.notes.extend(left_out.account("row").map(|account| match view.kind.is_cumulative() {
        true => format!("Never reached: {account}."),
        false => format!("Left out: {account}."),
    }));
    for (index, (curve, measure)) in view.references.iter().zip(&references).enumerate() {
        let (mut left_out, label) = (LeftOut::default(), curve.name().to_owned());
        let cells = maker.parts(&[], measure, &mut left_out).pop().unwrap_or_default().1;
        let mut points = maker.grouped(&cells, curve, measure, &mut left_out);
        points.iter_mut().for_each(|point| point.band = None);
        let role = if FLOORS.contains(&curve.measure.trim()) {
            Role::Floor
        } else {
            Role::Reference(index)
        };
        let is_curve = view.kind != Kind::Scatter || measure.follows(&x[0]);
        figure.notes.extend(
            left_out.account("row").map(|account| format!("Left out of {label}: {account}.")),
        );
        figure.series.push(Series {
            name: label.clone(),
            label,
            measure: curve.measure.clone(),
            written: curve.label.clone(),
            role,
            is_curve,
            points,
        });
    }
    if figure.points().any(|point| point.band.is_some()) {
        figure.notes.push("A mean over random draws has its 95% interval.".into());
    }
    if maker.games.is_empty() {
        figure.notes.push("No row meets the view's condition.".into());
    }
    let cut_short = maker.games.iter().flatten().filter(|cell| cell.row.cut_short).count();
    figure.notes.extend((cut_short > 0).then(|| {
        format!(
            "A time limit cut short {cut_short} of the rows, which may differ on another machine."
        )
    }));
    Ok(figure)
}

struct Maker<'a, 'r> {
    view: &'a View,
    rows: &'r Rows<'a>,
    x: &'a [Measure],
    games: Vec<Vec<Cell<'a>>>,
}

fn keys<'a>(measures: &'a [Measure], cell: Cell<'a>) -> Result<Vec<Key>, Missing<'a>> {
    measures.iter().map(|measure| measure.value(cell).map(Key::from)).collect()
}

impl<'a> Maker<'a, '_> {
    /// The cells of each series. Where no strategy matters, one row stands for its game.
    fn parts(
        &self,
        by: &'a [Measure],
        y: &Measure,
        left_out: &mut LeftOut<'a>,
    ) -> Vec<(Vec<Key>, Vec<Cell<'a>>)> {
        let is_of_strategy =
            by.iter().chain(self.x).chain([y]).any(|own| self.rows.is_of_strategy(own));
        let cells =
            self.games.iter().flat_map(|game| &game[..if is_of_strategy { game.len() } else { 1 }]);
        let labels = Vec::from_iter(
            self.rows.strategies.iter().map(|strategy| self.without_x(&strategy.label)),
        );
        let key = |measure: &'a Measure, cell: Cell<'a>| match measure.text.trim() {
            "strategy" => Ok(Key::Text(labels[self.rows.place(cell.row)].clone())),
            _ => measure.value(cell).map(Key::from),
        };
        let keyed = cells.filter_map(|&cell| {
            let keys: Result<Vec<_>, _> = by.iter().map(|own| key(own, cell)).collect();
            Some((left_out.note(cell, keys)?, cell))
        });
        sorted(keyed)
    }

    /// The strategies of a sweep are one series where x is their option.
    fn without_x(&self, label: &str) -> String {
        let Some((name, settings)) = label.strip_suffix(')').and_then(|own| own.split_once('('))
        else {
            return label.into();
        };
        let is_x = |setting: &&str| {
            setting.split_once('=').is_some_and(|own| {
                self.x.iter().any(|x| self.rows.is_of_strategy(x) && x.reads(own.0))
            })
        };
        match Vec::from_iter(settings.split(',').filter(|setting| !is_x(setting))).join(",") {
            rest if rest.is_empty() => name.into(),
            rest => format!("{name}({rest})"),
        }
    }

    fn points(
        &self,
        cells: &[Cell<'a>],
        curve: &Curve,
        y: &'a Measure,
        left_out: &mut LeftOut<'a>,
    ) -> Vec<Point> {
        match (self.view.kind, curve.summary.or(self.view.summary)) {
            (Kind::Distribution, _) => cumulative::distribution(cells, left_out),
            (Kind::Profile, _) => {
                let best = |game: &Vec<Cell<'a>>| {
                    let values = game.iter().filter_map(|&cell| y.number(cell).ok());
                    (game[0].game.as_ptr(), values.fold(f64::INFINITY, f64::min))
                };
                let best: HashMap<*const Row, f64> = self.games.iter().map(best).collect();
                cumulative::profile(cells, y, |cell| best[&cell.game.as_ptr()], left_out)
            }
            (Kind::Scatter, None) => {
                let point = |cell: Cell<'a>| {
                    let witness = Some(cell.row.poset.to_string());
                    Ok(Point {
                        x: keys(self.x, cell)?,
                        y: Some(y.number(cell)?),
                        count: 1,
                        witness,
                        ..Point::default()
                    })
                };
                cells.iter().filter_map(|&cell| left_out.note(cell, point(cell))).collect()
            }
            (Kind::Scatter, Some(summary)) => {
                let placed = cells.iter().filter(|&&cell| {
                    left_out.note(cell, self.x[0].number(cell).and(y.number(cell))).is_some()
                });
                let placed = Vec::from_iter(placed.copied());
                let [x, own] =
                    [&self.x[0], y].map(|measure| summarised(&placed, summary, measure, left_out));
                Vec::from_iter(x.y.map(|x| Point {
                    x: vec![Key::of(x)],
                    missing: cells.len() - own.count,
                    ..own
                }))
            }
            (Kind::Lines | Kind::Table, _) => self.grouped(cells, curve, y, left_out),
        }
    }

    /// A point for each value of x.
    fn grouped(
        &self,
        cells: &[Cell<'a>],
        curve: &Curve,
        y: &'a Measure,
        left_out: &mut LeftOut<'a>,
    ) -> Vec<Point> {
        let summary = curve.summary.or(self.view.summary).unwrap_or_default();
        let groups = sorted(
            cells.iter().filter_map(|&cell| Some((left_out.note(cell, keys(self.x, cell))?, cell))),
        );
        groups
            .into_iter()
            .map(|(x, cells)| Point { x, ..summarised(&cells, summary, y, left_out) })
            .collect()
    }
}

/// Grouped by key. Numbers ascend within each text, and texts keep the order in which they come.
fn sorted<'a>(keyed: impl Iterator<Item = (Vec<Key>, Cell<'a>)>) -> Vec<(Vec<Key>, Vec<Cell<'a>>)> {
    let (mut places, mut groups) = (HashMap::new(), Vec::<(Vec<Key>, Vec<Cell>)>::new());
    for (keys, cell) in keyed {
        let place = *places.entry(keys).or_insert_with_key(|keys| {
            groups.push((keys.clone(), Vec::new()));
            groups.len() - 1
        });
        groups[place].1.push(cell);
    }
    Key::sort(groups, |group| &group.0)
}

fn summarised<'a>(
    cells: &[Cell<'a>],
    summary: Summary,
    y: &'a Measure,
    left_out: &mut LeftOut<'a>,
) -> Point {
    let value = |cell| match y.number(cell)? {
        value if value <= 0.0 && summary == Summary::Geomean => Err(Missing::NotPositive),
        value => Ok((value, cell.row)),
    };
    let mut samples =
        Vec::from_iter(cells.iter().filter_map(|&cell| left_out.note(cell, value(cell))));
    let point =
        Point { count: samples.len(), missing: cells.len() - samples.len(), ..Point::default() };
    if samples.is_empty() {
        return point;
    }
    let (y, band, witness) = summarise(summary, &mut samples);
    Point { y: Some(y), band, witness: witness.map(|row| row.poset.to_string()), ..point }
}
