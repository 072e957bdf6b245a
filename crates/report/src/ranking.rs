//! The strategies of each family, best first.

use crate::leaders::{Leaders, Objective, ratio};
use crate::lines::source;
use crate::table::Table;
use posetbench_results::text::{counted, decimals};
use posetbench_results::{Results, Row};
use posetbench_views::{Rows, best_cost, best_expected_cost, grouped, row_of};

pub const LEGEND: &str = "finished counts the cells in which a strategy has figures, best those in which no other has a lower worst case, \
and optimal those in which its worst case is proven to be the optimum. worst/bound is the worst case over the proven bound, \
avg/best the average over the best in this run, and avg/bound the average over its proven bound. \
Each is a mean over the finished cells. The rank counts those that are ahead on the games that both finished, in the worst case and then on average.";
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
    /// The worst case over f, for each finished cell that has an f.
    pub over_f: Vec<f64>,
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

pub fn standings(results: &Results) -> Standings<'_> {
    let families = grouped(results.rows.chunk_by(Row::same_game), |game| &game[0].family);
    let mut all = Vec::new();
    for games in families {
        let mut standings: Vec<_> =
            results.strategies.iter().map(|strategy| standing(&strategy.label, &games)).collect();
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
        let (family, rows) = (&*games[0][0].family, Rows::of(results, games));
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

fn standing<'a>(label: &'a str, games: &[&[Row]]) -> Standing<'a> {
    let mut sum = Standing {
        label,
        rank: 0,
        finished: 0,
        cells: 0,
        best: 0,
        optimal: 0,
        worst_ratio: 0.0,
        average_ratio: 0.0,
        cpu_seconds: Some(0.0),
        average_over_bound: 0.0,
        over_f: Vec::new(),
    };

    for game in games {
        let Some(row) = row_of(game, label) else { continue };
        sum.cells += 1;
        let (Some(worst), Some(expected)) = (row.worst_cost, row.expected_cost) else { continue };
        sum.finished += 1;
        sum.over_f.extend(row.plain_f().and_then(|f| f.parse().ok()).map(|f| ratio(worst, f)));
        sum.best += usize::from(row.worst_cost == best_cost(game));
        sum.optimal += usize::from(row.has_least_cost());
        sum.worst_ratio += ratio(worst, row.cost_bound);
        sum.average_ratio += ratio(expected, best_expected_cost(game).unwrap_or(expected));
        sum.cpu_seconds =
            sum.cpu_seconds.zip(row.cost).map(|(sum, cost)| sum + f64::from(cost.cpu_seconds));
        sum.average_over_bound += ratio(expected, row.expected_cost_bound);
    }
    sum.average_over_bound /= sum.finished.max(1) as f64;
    sum.worst_ratio /= sum.finished.max(1) as f64;
    sum.average_ratio /= sum.finished.max(1) as f64;
    sum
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
    table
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
