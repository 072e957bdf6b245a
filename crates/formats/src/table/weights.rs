//! A table with a column of nodes and a column of their weights.

use super::columns;
use super::heading::{SAMPLE, is_counter, is_number};
use super::rows::{Rows, TITLE_ROWS};
use super::words::{Role, mentions, role};
use crate::error::{Problem, quoted};
use crate::graph::Labelled;
use crate::options::Column;
use crate::weights::WeightOptions;
use posetbench_poset::Node;
use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

const MAX_COLUMNS: usize = 128;

struct Table<'a> {
    rows: &'a Rows,
    nodes: FxHashMap<&'a str, Node>,
    /// The first row of data.
    first: usize,
}

/// The weight of each node that has one, and what was guessed.
pub(crate) fn weights(
    rows: &Rows,
    labelled: &Labelled,
    options: &WeightOptions,
) -> Result<(Vec<Option<f64>>, Vec<String>), Problem> {
    if rows.len() == 0 {
        return Err(Problem::new("it is empty; write a `node,weight` pair on each line"));
    }
    let wanted: Vec<&Column> = options.node.iter().chain(&options.column).collect();
    let (given, named) = columns::locate(rows, &wanted, &options.table)?;
    let given_column = options.column.as_ref().and(given.last().copied());
    let mut table = Table { rows, nodes: labelled.labels.iter().zip(0..).collect(), first: 0 };
    let node = options.node.as_ref().map_or_else(|| table.node_column(given_column), |_| given[0]);
    table.first = match (named, options.table.header) {
        (Some(header), _) => header + 1,
        (_, Some(false)) => 0,
        (_, header) => table.headings(node).max(usize::from(header.is_some())),
    };
    let mut notes = Vec::new();
    let column = given_column.map_or_else(|| table.weight_column(node, &mut notes), Ok)?;
    if column == node {
        return Err(Problem::new("`node` and `column` are the same column; change one"));
    }
    Ok((table.read(node, column, labelled)?, notes))
}

impl Table<'_> {
    /// pandas turns a column of ids into `1.0` and so on.
    fn find(&self, cell: &str) -> Option<Node> {
        self.nodes.get(cell).or_else(|| self.nodes.get(cell.strip_suffix(".0")?)).copied()
    }

    fn sample(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        (self.first..self.rows.len()).take(SAMPLE).map(move |row| self.rows.cell(row, column))
    }

    fn width(&self) -> usize {
        self.rows.typical_width().min(MAX_COLUMNS)
    }

    /// As pandas and R number their rows.
    fn is_index(&self, column: usize) -> bool {
        let is_unnamed = ["", "index", "X", "Unnamed: 0"].contains(&self.rows.cell(0, column));
        column == 0 && self.width() > 2 && is_unnamed && is_counter(self.rows, 1, column)
    }

    /// The first that has about as many different nodes as any.
    fn node_column(&self, taken: Option<usize>) -> usize {
        let found = |column| {
            FxHashSet::from_iter(self.sample(column).filter_map(|cell| self.find(cell))).len()
        };
        let open = || {
            (0..self.width().max(2))
                .filter(|&column| Some(column) != taken && !self.is_index(column))
        };
        let most = open().map(found).max().unwrap_or(0);
        let likely = || open().filter(|&column| 2 * found(column) >= most);
        likely()
            .find(|&column| role(self.rows.cell(0, column)) == Role::Id)
            .or(likely().next())
            .unwrap_or(0)
    }

    /// How many rows come before the data: those with neither a node nor a number.
    fn headings(&self, node: usize) -> usize {
        let is_heading = |&row: &usize| {
            let cell = self.rows.cell(row, node);
            let is_named = cell.is_empty() || role(cell) == Role::Id;
            self.find(cell).is_none() && (is_named || !self.rows.row(row).any(is_number))
        };
        (0..self.rows.len().min(TITLE_ROWS)).take_while(is_heading).count()
    }

    fn name(&self, column: usize) -> &str {
        self.first.checked_sub(1).map_or("", |header| self.rows.cell(header, column))
    }

    fn weight_column(&self, node: usize, notes: &mut Vec<String>) -> Result<usize, Problem> {
        let others =
            || (0..self.width()).filter(|&column| column != node && !self.is_index(column));
        let is_numeric = |&column: &usize| self.sample(column).any(is_number);
        let is_called =
            |&column: &usize| mentions(self.name(column), "weight count frequency probability");
        let key = |column: usize| match self.name(column) {
            "" => format!("column = {}", column + 1),
            name => format!("column = {name:?}"),
        };
        let (numeric, called): (Vec<_>, Vec<_>) =
            (others().filter(is_numeric).collect(), others().filter(is_called).collect());
        match (&numeric[..], &called[..]) {
            (_, &[column]) => {
                if numeric.iter().any(|&other| other != column) {
                    notes.push(format!(
                        "it has several columns of numbers; `{}` was chosen by its name",
                        key(column)
                    ));
                }
                Ok(column)
            }
            (&[column], _) => Ok(column),
            ([], _) => Ok(others().next().unwrap_or(node + 1)),
            (several, _) => {
                let keys: Vec<_> =
                    several.iter().take(12).map(|&column| format!("`{}`", key(column))).collect();
                Err(Problem::new(format!(
                    "several columns could hold the weights; set {}",
                    keys.join(", or ")
                )))
            }
        }
    }

    fn read(
        &self,
        node: usize,
        column: usize,
        labelled: &Labelled,
    ) -> Result<Vec<Option<f64>>, Problem> {
        let rows = self.rows;
        let cells = || (self.first..rows.len()).map(|row| rows.cell(row, column));
        // 1,234 may be a thousand. Only a cell such as 1,5 or 0,125 shows the comma to be a point.
        let shows_decimal = |cell: &str| {
            cell.split_once(',').is_some_and(|(whole, part)| part.len() != 3 || whole == "0")
        };
        let has_decimal_comma =
            cells().any(shows_decimal) && !cells().any(|cell| cell.contains('.'));
        let width = self
            .first
            .checked_sub(1)
            .map_or(rows.typical_width(), |header| rows.width(header))
            .max(column + 1)
            .max(node + 1);
        let (mut weights, mut lines) =
            (vec![None; labelled.poset.len()], vec![0; labelled.poset.len()]);
        for row in self.first..rows.len() {
            let (label, cell) = (rows.cell(row, node), rows.cell(row, column));
            let fail = |why: String| Err(Problem::at(rows.line(row), why));
            if self.first > 0 && (label, cell) == (self.name(node), self.name(column)) {
                continue;
            }
            let Some(v) = self.find(label) else { return fail(unknown(label, labelled)) };
            let label = quoted(label);
            if weights[v as usize].is_some() {
                return fail(format!(
                    "{label} has a weight already, on line {}; keep one of them",
                    lines[v as usize]
                ));
            }
            if rows.row(row).skip(width).any(|cell| !cell.is_empty()) {
                return fail(format!(
                    "the row of {label} has more than {width} cells; write its weight as one plain number"
                ));
            }
            let number = if has_decimal_comma {
                cell.replacen(',', ".", 1).parse()
            } else {
                cell.parse::<f64>()
            };
            match number {
                _ if cell.is_empty() => {
                    return fail(format!(
                        "{label} has no weight; write 0 or more, or check `column`"
                    ));
                }
                Ok(weight) if weight < 0.0 => {
                    return fail(format!("the weight of {label} is negative; write 0 or more"));
                }
                Ok(weight) if weight.is_finite() => weights[v as usize] = Some(weight),
                _ => {
                    return fail(format!(
                        "the weight of {label} is {}; write a plain number, such as 1234.5",
                        quoted(cell)
                    ));
                }
            }
            lines[v as usize] = rows.line(row);
        }
        Ok(weights)
    }
}

fn unknown(cell: &str, labelled: &Labelled) -> String {
    let plain =
        |label: &str| label.trim_start_matches('0').nfkc().collect::<String>().to_lowercase();
    let near = labelled
        .poset
        .nodes()
        .find(|&v| plain(labelled.labels.get(v)) == plain(cell) || labelled.name(v) == cell);
    let advice = match near {
        Some(v) => format!(
            "write its id as the poset does, {}, to the letter and in the same Unicode form",
            quoted(labelled.labels.get(v))
        ),
        None => "remove the row, or set `node` or `header`".into(),
    };
    format!("{} is no node of the poset; {advice}", quoted(cell))
}
