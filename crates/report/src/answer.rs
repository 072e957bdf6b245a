//! The tables that a page opens with, where a config varies the rules or has nobody to compare.
//! Its question is then what a search takes, and each row gives that for every k.

use crate::lines::{Line, k_symbol};
use crate::table::Table;
use crate::tables::{decimals_of, unit_of};
use crate::varied::Varied;
use posetbench_results::{Results, Unit};
use posetbench_views::grouped;
use std::collections::BTreeSet;

/// A larger table is no answer at a glance, and the tables of the families have it all.
const MAX_ROWS: usize = 40;
const MAX_KS: usize = 12;

pub fn legend(tables: &[Table]) -> String {
    let are_means = tables.iter().any(|table| {
        table.title.contains('×') || table.rows.iter().any(|row| row[0].text.contains('×'))
    });
    let meaning = "k is the most positive answers that a search may get. One number is proven to be the least. \
        In a–b, no plan can beat a, and the best plan found needs b.";
    format!("{meaning}{}", if are_means { " ×m marks means over m posets." } else { "" })
}

pub fn tables(results: &Results, lines: &[Line]) -> Vec<Table> {
    let (lines, mut tables) = (Vec::from_iter(lines), Vec::new());
    // Posets that differ only in their family are no sweep of the rules.
    let posets = grouped(&lines, |line| line.first().origin(false));
    let is_swept =
        posets.iter().any(|own| !Varied::among(own.iter().map(|line| line.first())).0.is_empty());
    if !is_swept && results.strategies.len() > 1 {
        return tables;
    }
    let varied = Varied::among(lines.iter().map(|line| line.first()));
    let ks =
        BTreeSet::from_iter(lines.iter().map(|line| (line.first().k.is_none(), line.first().k)));
    let rows = grouped(&lines, |line| &line.first().group);
    let is_weighted = lines.iter().any(|line| line.first().weights_digest.is_some());
    for measure in (0..=usize::from(is_weighted))
        .filter(|_| (1..=MAX_ROWS).contains(&rows.len()) && ks.len() <= MAX_KS)
    {
        let least = match unit_of(&lines) {
            Unit::Cost => "The least cost".into(),
            unit => format!("The fewest {}", unit.name()),
        };
        let headings = Vec::from_iter(ks.iter().map(|k| format!(">k = {}", k_symbol(k.1))));
        let mut names = Vec::from_iter(["poset"].into_iter().chain(varied.names()));
        names.extend(headings.iter().map(|own| &**own));
        let title = format!("{least} {}", ["in the worst case", "on average"][measure]);
        let (mut table, decimals) =
            (Table::new(&title, 1 + varied.0.len(), &names), decimals_of(&lines, measure));
        for row in &rows {
            let at = |k: &(bool, Option<u32>)| row.iter().find(|line| line.first().k == k.1);
            let figures = ks
                .iter()
                .map(|k| at(k).map_or(String::new(), |line| line.optima()[measure].text(decimals)));
            table.push(row[0].keys(&varied).into_iter().chain(figures));
        }
        tables.push(table.without_common_poset());
    }
    tables
}
