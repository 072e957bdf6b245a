//! What every format shows.

use crate::figures::Drawn;
use crate::lines::Line;
use crate::table::Table;
use crate::{answer, findings, legend, ranking, remarks, tables};
use posetbench_results::Results;

/// A view, with the family under which it stands: empty for all, and `None` for the config's own.
pub type Placed<'a> = (Option<&'a str>, Drawn);

pub struct Summary<'a> {
    pub results: &'a Results,
    pub answers: Vec<Table>,
    /// For some families, a sentence on the plots that were left out.
    pub omissions: Vec<(&'a str, String)>,
    /// Each with its family.
    pub tables: Vec<(String, Table)>,
    pub ranking: Table,
    pub timed_ranking: Option<Table>,
    pub standings: ranking::Standings<'a>,
    /// The winners of each family.
    pub winners: Table,
    pub findings: Vec<String>,
    /// Failures, caveats and the hardest posets of collections.
    pub remarks: Vec<String>,
}

impl<'a> Summary<'a> {
    pub fn new(results: &'a Results, lines: &[Line], omissions: Vec<(&'a str, String)>) -> Self {
        let standings = ranking::standings(results);
        Self {
            results,
            omissions,
            answers: answer::tables(results, lines),
            tables: tables::tables(results, lines),
            ranking: ranking::table(&standings),
            findings: findings::findings(results, &standings),
            remarks: remarks::remarks(results),
            timed_ranking: ranking::timed_table(&standings),
            winners: findings::winners(&standings),
            standings,
        }
    }

    /// The family of the table at `index`, if its plots belong there: after its last table.
    pub fn plots_after(&self, index: usize) -> Option<&str> {
        let family = &self.tables[index].0;
        self.tables[index + 1..].iter().all(|later| later.0 != *family).then_some(family)
    }

    /// A line for each column and mark of the tables.
    pub fn legend(&self) -> Vec<String> {
        let entries = legend::entries(&Vec::from_iter(self.tables.iter().map(|table| &table.1)));
        entries.iter().map(|(term, meaning)| format!("{term}: {meaning}")).collect()
    }

    /// The sentence that explains bold figures, if there are any.
    pub fn bold_legend(&self) -> Option<&'static str> {
        legend::has_best(&Vec::from_iter(self.tables.iter().map(|table| &table.1)))
            .then_some("Bold marks the best of a line.")
    }

    pub fn omissions_of(&self, family: &str) -> impl Iterator<Item = &String> {
        self.omissions.iter().filter(move |own| own.0 == family).map(|own| &own.1)
    }

    /// The ranking with any times, and its legend.
    pub fn ranking_with_times(&self) -> (&Table, String) {
        let legend = ranking::legend(&self.standings);
        match &self.timed_ranking {
            Some(timed) => (timed, format!("{legend} {}", ranking::TIME_LEGEND)),
            None => (&self.ranking, legend.into()),
        }
    }
}

/// What produced the results, without anything that differs between machines.
pub fn provenance(results: &Results) -> Vec<String> {
    let mut facts = vec![format!(
        "posetbench {}, results format {}, seed {}",
        results.posetbench, results.format, results.seed
    )];
    if !results.selection.is_empty() {
        facts.push(format!("only a part of the config: {}", results.selection.join(" ")));
    }
    facts.extend(results.shard.map(|shard| format!("only shard {}/{}", shard.index, shard.count)));
    for strategy in &results.strategies {
        let options: String =
            strategy.options.iter().map(|(name, value)| format!(", {name} = {value}")).collect();
        facts.push(format!(
            "{}: {}{options}",
            strategy.label,
            format!("{} {}", strategy.name, strategy.version).trim()
        ));
    }
    facts
}
