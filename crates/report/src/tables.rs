//! The lines of each family as a table.

use crate::lines::{Line, Score, k_symbol, on_record, source};
use crate::table::{Cell, Column, Table};
use crate::varied::Varied;
use posetbench_results::text::{are_equal, decimals};
use posetbench_results::{Results, Unit};
use posetbench_views::grouped;

/// More strategies than this do not fit in a line with both of their figures.
pub const SIDE_BY_SIDE: usize = 5;

/// A table for each generated family and for each file, with the family.
pub fn tables(results: &Results, lines: &[Line]) -> Vec<(String, Table)> {
    let table = |lines: Vec<&Line>| {
        let family = lines[0].first().family.to_string();
        let has_claims = lines.iter().any(|line| line.claimants().next().is_some());
        let varied = Varied::among(lines.iter().map(|line| line.first()));
        let facts = [">k", ">nodes", ">degree", ">height", ">optimum", ">least avg", ">f"];
        let mut names = Vec::from_iter(["poset"].into_iter().chain(varied.names()).chain(facts));
        names.extend(
            lines[0]
                .first()
                .record_worst
                .iter()
                .flat_map(|_| [">optimum on record", ">avg on record"]),
        );
        names.extend(has_claims.then_some("unchecked claim"));
        let mut table = Table::new(source(lines[0].first()), 2 + varied.0.len(), &names);
        table.unit = Some(unit_of(&lines));
        for strategy in &results.strategies {
            table.columns.extend(Column::pair(&strategy.label, ["worst", "avg"]));
        }
        let decimals = [0, 1].map(|measure| decimals_of(&lines, measure));
        let fs = || lines.iter().filter_map(|line| line.mean_f()).filter(|&f| f < 1e7);
        let of_f = usize::from(fs().all(|f| f < 1e3) && fs().any(|f| f.fract() != 0.0));
        table.rows =
            lines.iter().map(|line| cells(line, &varied, has_claims, (decimals, of_f))).collect();
        if let Some(unit @ (Unit::Rounds | Unit::Cost)) = table.unit {
            table.title += if unit == Unit::Cost { ", in costs" } else { ", in rounds" };
            let f = names.iter().position(|&name| name == ">f").expect("it is listed above");
            table.columns.remove(f);
            table.rows.iter_mut().for_each(|row| drop(row.remove(f)));
        }
        (family, table)
    };
    grouped(lines, |line| source(line.first())).into_iter().map(table).collect()
}

pub fn unit_of(lines: &[&Line]) -> Unit {
    Unit::of(lines.iter().flat_map(|line| line.games.iter().copied().flatten()))
}

/// For the worst case or, at 1, for the average. A worst case that is always whole gets none.
pub fn decimals_of(lines: &[&Line], measure: usize) -> usize {
    let is_whole = |line: &&Line| {
        let mut figures = line.figures(measure).chain([line.optima()[measure].low]);
        measure == 0 && line.games.len() == 1 && figures.all(|figure| figure.fract() == 0.0)
    };
    decimals(
        lines.iter().map(|line| line.figures(measure)),
        if lines.iter().all(is_whole) { 0 } else { 2 },
    )
}

fn cells(
    line: &Line,
    varied: &Varied,
    with_claim: bool,
    (decimals, of_f): ([usize; 2], usize),
) -> Vec<Cell> {
    let [optimum, least_average] = line.optima();
    let (row, posets) = (line.first(), line.games.len());
    let facts = [
        k_symbol(row.k),
        line.range(|row| row.nodes),
        line.range(|row| row.degree),
        line.range(|row| row.height),
        optimum.text(decimals[0]),
        least_average.text(decimals[1]),
        line.f(of_f),
    ];
    let least = [0, 1].map(|measure| line.figures(measure).fold(f64::INFINITY, f64::min));
    let scores = line.scores.iter().flat_map(|score| match *score {
        Score::Absent => Default::default(),
        Score::Lacking(status, count) => {
            [status.to_string(), if posets > 1 { format!("in {count}") } else { String::new() }]
                .map(Cell::from)
        }
        Score::Figures { means, caveat } => [0, 1].map(|at| Cell {
            text: format!(
                "{}{:.*}",
                if caveat && at == 0 { "†" } else { "" },
                decimals[at],
                means[at]
            ),
            best: line.figures(at).count() > 1 && are_equal(means[at], least[at]),
        }),
    });
    line.keys(varied)
        .into_iter()
        .chain(facts)
        .chain(on_record(row).into_iter().flatten())
        .chain(with_claim.then(|| line.claim(decimals[0])))
        .map(Cell::from)
        .chain(scores)
        .collect()
}

/// The same with a row for each strategy and a pair of columns for each line, for a narrow page.
pub fn turned(table: &Table) -> Table {
    let place = |name: &str| table.columns.iter().position(|column| column.name == name);
    let facts = [("nodes", "nodes", ""), ("f", "f", ""), ("optimum", "optimum", "least avg")];
    let facts = facts.iter().map(|fact| (fact.0, [place(fact.1), place(fact.2)]));
    let facts = facts.filter(|fact| fact.1[0].is_some());
    let strategies = table.groups().into_iter().filter(|group| group.len() > 1);
    let strategies = strategies.map(|group| {
        (&*table.columns[group.start].group, [Some(group.start), Some(group.start + 1)])
    });
    let mut turned = Table::new(&table.title, 1, &["strategy"]);
    for row in &table.rows {
        let keys = table.columns.iter().zip(row).take(table.keys).skip(1);
        let group = keys.fold(row[0].text.clone(), |text, (column, cell)| {
            format!("{text} {}={}", column.name, cell.text)
        });
        turned.columns.extend(Column::pair(&group, ["worst", "avg"]));
    }
    for (name, places) in facts.chain(strategies) {
        let cells = table
            .rows
            .iter()
            .flat_map(|row| places.map(|at| at.map_or(Cell::default(), |at| row[at].clone())));
        turned.rows.push([Cell::from(name.to_owned())].into_iter().chain(cells).collect());
    }
    turned
}

/// The same as three tables, for a page on which it would be split: the worst cases, the averages, and the posets.
pub fn by_measure(table: &Table) -> [Table; 3] {
    let is_key =
        |column: &Column| table.columns[..table.keys].iter().any(|key| key.name == column.name);
    let part = |what: &str, measure: &str, is_fact: fn(&str) -> bool| {
        let mut part = table.select(|column| match column.group.is_empty() {
            true => is_key(column) || is_fact(&column.name),
            false => column.name == measure,
        });
        for column in part.columns.iter_mut().filter(|column| !column.group.is_empty()) {
            column.name = std::mem::take(&mut column.group);
        }
        // The optimum stays beside the strategies if the table is split further.
        let keys = table.keys + usize::from(!measure.is_empty());
        Table { title: format!("{}: {what}", table.title), keys, ..part }
    };
    [
        part("the worst case", "worst", |name| name == "optimum"),
        part("the average", "avg", |name| name == "least avg"),
        part("the posets", "", |name| !["optimum", "least avg"].contains(&name)),
    ]
}
