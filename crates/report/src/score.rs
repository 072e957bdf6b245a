//! The score on a suite: the geometric mean of each figure over its record.

use crate::leaders::ratio;
use crate::table::{Column, Table};
use posetbench_results::text::decimals;
use posetbench_results::view::Summary;
use posetbench_results::{Record, Records, Results, Row, Status};
use posetbench_views::{grouped, summary_of};
use serde_json::{Map, Value, json};

/// Figures over their records, or geometric means of those.
#[derive(Clone, Copy, PartialEq)]
pub struct Ratios {
    pub worst: f64,
    pub expected: f64,
}

pub struct ScoredCell<'a> {
    /// The strategy's ratios row; for one on record, any row of that poset and k.
    pub row: &'a Row,
    pub record: &'a Record,
    pub is_finished: bool,
    pub ratios: Ratios,
}

pub struct Entrant<'a> {
    pub label: &'a str,
    /// Whether this run played it. Otherwise its figures are on record.
    pub is_played: bool,
    pub cells: Vec<ScoredCell<'a>>,
}

/// `libm` computes in software, so a score is the same on any machine.
fn geometric_mean(cells: &[&ScoredCell]) -> Ratios {
    let mean = |ratio: fn(Ratios) -> f64| {
        libm::exp(
            summary_of(Summary::Mean, cells.iter().map(|cell| libm::log(ratio(cell.ratios))))
                .unwrap_or(0.0),
        )
    };
    Ratios { worst: mean(|ratios| ratios.worst), expected: mean(|ratios| ratios.expected) }
}

fn k_of(cell: &ScoredCell) -> String {
    cell.record.k.clone()
}

fn limit_of(cell: &ScoredCell) -> String {
    if cell.row.k.is_some() { "limited" } else { "unlimited" }.into()
}

/// Each file is a family of its ratios.
fn family_of(ScoredCell { row, .. }: &ScoredCell) -> String {
    if &*row.family == "file" { &row.group } else { &row.family }.to_string()
}

impl<'a> Entrant<'a> {
    fn new(
        label: &'a str,
        is_played: bool,
        rows: impl Iterator<Item = &'a Row>,
        records: &'a Records,
    ) -> Self {
        let cell = |row: &'a Row| {
            let record = records.of(row);
            let figures = if is_played {
                row.worst_cost.zip(row.expected_cost)
            } else {
                records.figures(record, label)
            };
            let charged = figures.or_else(|| records.figures(record, Records::FALLBACK));
            let (worst, expected) = charged.expect("top-down finishes every cell");
            let ratios = Ratios {
                worst: ratio(worst, record.worst),
                expected: ratio(expected, record.expected),
            };
            ScoredCell { row, record, is_finished: figures.is_some(), ratios }
        };
        Self { label, is_played, cells: rows.map(cell).collect() }
    }

    pub fn score(&self) -> Ratios {
        geometric_mean(&Vec::from_iter(&self.cells))
    }

    fn finished(&self) -> usize {
        self.cells.iter().filter(|cell| cell.is_finished).count()
    }

    /// The cells that a limit on time or memory changed or stopped, and that may differ on another machine.
    pub fn limited(&self) -> [usize; 2] {
        let count = |is_so: fn(&Row) -> bool| {
            self.cells.iter().filter(|cell| self.is_played && is_so(cell.row)).count()
        };
        [
            count(|row| row.cut_short),
            count(|row| matches!(row.status, Status::Timeout | Status::OutOfMemory)),
        ]
    }

    fn by(&self, part: fn(&ScoredCell) -> String) -> Vec<(String, Ratios)> {
        let parts = grouped(&self.cells, |cell| part(cell));
        parts.iter().map(|cells| (part(cells[0]), geometric_mean(cells))).collect()
    }

    /// Its entry in `score.json`.
    pub fn json(&self) -> Value {
        let pair = |ratios: Ratios| json!({"worst": ratios.worst, "expected": ratios.expected});
        let parts = |part| {
            Map::from_iter(self.by(part).into_iter().map(|(name, ratios)| (name, pair(ratios))))
        };
        let mut score = pair(self.score());
        (score["cells"], score["finished"]) = (self.cells.len().into(), self.finished().into());
        [score["cut_short"], score["stopped"]] = self.limited().map(Value::from);
        (score["by_family"], score["by_k"]) = (parts(family_of).into(), parts(k_of).into());
        parts(limit_of).into_iter().for_each(|(name, ratios)| score[name] = ratios);
        score
    }
}

/// The strategies of a run on a suite and those on record, best first.
pub struct Leaderboard<'a>(Vec<Entrant<'a>>);

impl<'a> Leaderboard<'a> {
    pub fn new(results: &'a Results, records: &'a Records) -> Self {
        let played = results.strategies.iter().map(|strategy| {
            let rows = results.rows.iter().filter(|row| *row.strategy == strategy.label);
            Entrant::new(&strategy.label, true, rows, records)
        });
        let recorded = records.strategies.iter().map(|label| {
            let games = results.rows.chunk_by(Row::same_game);
            Entrant::new(label, false, games.map(|game| &game[0]), records)
        });
        let mut entrants: Vec<_> = played.chain(recorded).collect();
        entrants.sort_by_cached_key(|entrant| (Self::order(entrant), entrant.label));
        // A bundled strategy that was played again stands once.
        entrants.dedup_by(|a, b| a.label == b.label && a.score() == b.score());
        Self(entrants)
    }

    fn order(entrant: &Entrant) -> [u64; 2] {
        let Ratios { worst, expected } = entrant.score();
        [worst, expected].map(f64::to_bits)
    }

    pub fn played(&self) -> impl Iterator<Item = &Entrant<'a>> + Clone {
        self.0.iter().filter(|entrant| entrant.is_played)
    }

    pub fn table(&self) -> Table {
        let mut table = Table::new("", 2, &[">rank", "strategy"]);
        table.columns.extend(
            ["all k", "limited k", "unlimited k"]
                .iter()
                .flat_map(|part| Column::pair(part, ["worst", "exp."])),
        );
        table.columns.extend(Table::new("", 0, &[">finished", "figures"]).columns);
        let digits = decimals([self.0.iter().map(|entrant| entrant.score().worst)], 3);
        for entrant in &self.0 {
            let parts = entrant.by(limit_of);
            let part = |name: &str| parts.iter().find(|part| part.0 == name).map(|part| part.1);
            let pair = |ratios: Option<Ratios>| {
                ratios.map_or(["-", "-"].map(String::from), |ratios| {
                    [ratios.worst, ratios.expected].map(|score| format!("{score:.digits$}"))
                })
            };
            let scores = [Some(entrant.score()), part("limited"), part("unlimited")]
                .into_iter()
                .flat_map(pair);
            let ahead = self.0.partition_point(|other| Self::order(other) < Self::order(entrant));
            table.push(
                [(ahead + 1).to_string(), entrant.label.into()].into_iter().chain(scores).chain([
                    format!("{}/{}", entrant.finished(), entrant.cells.len()),
                    match (entrant.is_played, entrant.limited().iter().sum()) {
                        (false, _) => "on record".into(),
                        (true, 0usize) => "<- this run".into(),
                        (true, cells) => format!("<- this run, {cells} cut short"),
                    },
                ]),
            );
        }
        table
    }

    /// The scores of this run's strategies by k and by family.
    pub fn breakdown(&self) -> Table {
        let mut table = Table::new("", 1, &["part of the suite"]);
        for entrant in self.played() {
            table.columns.extend(Column::pair(entrant.label, ["worst", "expected"]));
            let ks = entrant.by(k_of).into_iter().map(|(k, ratios)| (format!("k = {k}"), ratios));
            for (at, (name, ratios)) in ks.chain(entrant.by(family_of)).enumerate() {
                if at == table.rows.len() {
                    table.push([name]);
                }
                table.rows[at]
                    .extend([ratios.worst, ratios.expected].map(|x| format!("{x:.3}").into()));
            }
        }
        table
    }
}
