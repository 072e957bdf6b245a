//! The strategies of each family, best first.

use crate::leaders::{LEAST_COST, Leaders, Objective, ratio};
use crate::lines::source;
use crate::table::Table;
use posetbench_results::text::{counted, decimals};
use posetbench_results::view::Summary;
use posetbench_results::{Results, Row};
use posetbench_views::{Measure, Rows, grouped, row_of, summary_of};

const LEGEND: &str = "finished counts the cells in which a strategy has figures, best those in which no other has a lower worst case, \
and optimal those in which its worst case is proven to be the optimum. worst/bound is the worst case over the proven bound, \
avg/best the average over the best in this run, and avg/bound the average over its proven bound. \
Each is a mean over the finished cells. The rank counts those that are ahead on the games that both finished, in the worst case and then on average.";
const LONE_LEGEND: &str = "finished counts the cells in which the strategy has figures, and optimal those in which its worst case is proven to be the optimum. \
worst/bound and avg/bound are its worst case and its average over their proven bounds. Each is a mean over the finished cells.";
pub const TIME_LEGEND: &str = "cpu is the time over those cells, and depends on the machine.";

pub struct Standing<'a> {
    pub label: &'a str,
    /// From 1; equal strategies share one.
    pub rank: usize,
    pub finished: usize,
    pub cells: usize,
    pub best: usize,
    pub optimal: usize,
    pub worst_ratio: f64,
    pub average_ratio: f64,
    pub average_over_bound: f64,
    /// The mean of the worst case over f, in the finished cells that have an f.
    pub share_of_f: Option<f64>,
    /// Over its finished cells; `None` unless all were timed.
    pub cpu_seconds: Option<f64>,
}

/// The strategies on one family, best first.
pub struct Field<'a> {
    pub family: &'a str,
    /// The family's name, or that of its file.
    pub name: String,
    pub standings: Vec<Standing<'a>>,
    /// For the worst case, and for the average.
    pub leaders: [Leaders<'a>; 2],
}

pub type Standings<'a> = Vec<Field<'a>>;

/// Whether the run has several strategies. A lone one is not the best of anything.
pub fn is_a_contest(standings: &Standings) -> bool {
    standings.iter().any(|field| field.standings.len() > 1)
}

pub fn legend(standings: &Standings) -> &'static str {
    if is_a_contest(standings) { LEGEND } else { LONE_LEGEND }
}

pub fn standings(results: &Results) -> Standings<'_> {
    let families = grouped(results.rows.chunk_by(Row::same_game), |game| &game[0].family);
    let mut all = Vec::new();
    for games in families {
        let rows = Rows::of(results, games.clone());
        let mut standings: Vec<_> =
            results.strategies.iter().map(|strategy| standing(&strategy.label, &rows)).collect();
        let order = |s: &Standing| {
            (std::cmp::Reverse(s.finished), s.worst_ratio.to_bits(), s.average_ratio.to_bits())
        };
        standings.sort_by_key(order);

        let name = match &grouped(&games, |game| source(&game[0]))[..] {
            [only] => source(&only[0][0]).into(),
            several => counted(
                several.len(),
                if &*games[0][0].family == "git" { "history" } else { "file" },
            ),
        };
        let family = &*games[0][0].family;
        let contenders =
            Vec::from_iter(standings.iter().filter(|s| s.finished > 0).map(|s| s.label));
        let leaders = [Objective::Worst, Objective::Average]
            .map(|objective| Leaders::new(&contenders, objective, &rows, results.seed));
        // Means over different games cannot be compared.
        for s in &mut standings {
            let is_ahead = |other: &&&str| match Objective::Worst.lead(&rows.games, other, s.label)
            {
                Some(1.0) => Objective::Average.lead(&rows.games, other, s.label) > Some(1.0),
                lead => lead > Some(1.0) || s.finished == 0,
            };
            s.rank = 1 + contenders.iter().filter(is_ahead).count();
        }
        standings.sort_by_key(|s| s.rank);
        all.push(Field { family, name, standings, leaders });
    }
    all
}

/// A measure for `value / base`, as [`ratio`](crate::leaders::ratio) has it.
fn over(value: &str, base: &str) -> String {
    format!("({value} == {base}) + ({value} != {base}) * {value} / max({base}, {LEAST_COST})")
}

fn standing<'a>(label: &'a str, rows: &Rows) -> Standing<'a> {
    let values = |measure: &str| {
        rows.values(label, &Measure::parse(measure).expect("the report's measures are valid"))
    };
    let summary = |summary, measure: &str| summary_of(summary, values(measure)).unwrap_or(0.0);
    let (finished, times) = (values("worst_cost").len(), values("cpu_seconds + 0 * worst_cost"));
    let over_f = rows
        .games
        .iter()
        .filter_map(|game| row_of(game, label))
        .filter_map(|row| Some(ratio(row.worst_cost?, row.plain_f()?.parse().ok()?)));
    Standing {
        label,
        rank: 0,
        finished,
        cells: values("nodes").len(),
        best: summary(Summary::Sum, "worst_cost == best_cost") as usize,
        optimal: summary(Summary::Sum, "worst_cost == cost_bound") as usize,
        worst_ratio: summary(Summary::Mean, &over("worst_cost", "cost_bound")),
        average_ratio: summary(Summary::Mean, &over("expected_cost", "best_expected_cost")),
        average_over_bound: summary(Summary::Mean, &over("expected_cost", "expected_cost_bound")),
        share_of_f: summary_of(Summary::Mean, over_f),
        cpu_seconds: (times.len() == finished).then(|| times.iter().sum()),
    }
}

pub fn table(standings: &Standings) -> Table {
    let names = [
        "family",
        ">rank",
        "strategy",
        ">finished",
        ">best",
        ">optimal",
        ">worst/bound",
        ">avg/best",
        ">avg/bound",
    ];
    let mut table = Table::new("Ranking", 3, &names);
    let ratios: [fn(&Standing) -> f64; 3] =
        [|s| s.worst_ratio, |s| s.average_ratio, |s| s.average_over_bound];
    let digits = ratios
        .map(|ratio| decimals(standings.iter().map(|field| field.standings.iter().map(ratio)), 3));
    for Field { name, standings, .. } in standings {
        for (position, s) in standings.iter().enumerate() {
            let ratio = |at: usize| {
                if s.finished > 0 {
                    format!("{:.*}", digits[at], ratios[at](s))
                } else {
                    "-".into()
                }
            };
            table.push([
                if position == 0 { name.clone() } else { String::new() },
                s.rank.to_string(),
                s.label.into(),
                format!("{}/{}", s.finished, s.cells),
                s.best.to_string(),
                s.optimal.to_string(),
                ratio(0),
                ratio(1),
                ratio(2),
            ]);
        }
    }
    if is_a_contest(standings) {
        return table;
    }
    let lone = table.select(|column| !["rank", "best", "avg/best"].contains(&&*column.name));
    Table { title: "Against the proven bounds".into(), keys: 2, ..lone }
}

/// The ranking with a last column of times, if any are known.
pub fn timed_table(standings: &Standings) -> Option<Table> {
    let times = standings
        .iter()
        .flat_map(|field| &field.standings)
        .map(|s| s.cpu_seconds.filter(|_| s.finished > 0));
    times.clone().flatten().next()?;
    let mut table = table(standings);
    table.columns.extend(Table::new("", 0, &[">cpu"]).columns);
    for (row, seconds) in table.rows.iter_mut().zip(times) {
        // One width, so that the layout does not depend on the machine too.
        row.push(seconds.map_or("-".into(), |seconds| format!("{seconds:7.3} s")).into());
    }
    Some(table)
}
