//! What `score` says and writes about a run on a suite.

mod news;

use crate::publish::CONFIG;
use anyhow::Result;
use news::{contradictions, improvements};
use posetbench_experiment::Suite;
use posetbench_report::{Entrant, Leaderboard, ScoredCell, plain_table};
use posetbench_results::{Records, Results};
use posetbench_text::{counted, decimals, say, tell, wrap};
use std::path::Path;

pub const FILE_NAME: &str = "score.json";

const LEGEND: &str = "A score is the geometric mean, over all cells, of a strategy's queries or costs divided by the least on \
    record: 1 matches every record, and lower is better. exp. is the score for the expected figure. \
    The published rivals were designed for unlimited k. A cell that is declined or fails costs what top-down would. \
    This run did not check the figures that are on record.";
/// How many of its worst cells, and of its new records, are shown for a strategy.
const SHOWN: usize = 3;

pub struct Scoring<'a> {
    suite: Suite,
    results: &'a Results,
    board: Leaderboard<'a>,
    out: &'a Path,
}

impl<'a> Scoring<'a> {
    pub fn new(suite: Suite, results: &'a Results, records: &'a Records, out: &'a Path) -> Self {
        Self { suite, results, board: Leaderboard::new(results, records), out }
    }

    pub fn json(&self) -> Result<String> {
        let score = serde_json::json!({
            "format": 1,
            "suite": self.suite.name,
            "version": self.suite.version,
            "posetbench": self.results.posetbench,
            "experiment": self.results.experiment,
            "scores": self.board.json(),
        });
        Ok(serde_json::to_string_pretty(&score)? + "\n")
    }

    /// Returns whether the run agrees with the records.
    pub fn print(&self) -> Result<bool> {
        say(format_args!(
            "Scores on version {} of the {} suite\n",
            self.suite.version, self.suite.name
        ));
        say(format_args!("{}\n\n{}\n", plain_table(&self.board.table()), wrap(LEGEND, 0)));
        for entrant in self.board.played().filter(|entrant| entrant.limited() != [0, 0]) {
            let [cut, stopped] = entrant.limited().map(|cells| counted(cells, "cell"));
            let warning = format!(
                "WARNING: of {}, the time limit cut short {cut}, and a limit stopped {stopped}. Its score may \
                 differ on another machine, so raise the limits before you publish it.",
                entrant.label
            );
            say(wrap(&warning, 0) + "\n");
        }
        say(plain_table(&self.board.breakdown()));
        for entrant in self.board.played() {
            self.print_worst_cells(entrant)?;
            self.print_new_records(entrant)?;
        }
        let cells = self.board.played().flat_map(|entrant| &entrant.cells);
        let errors = Vec::from_iter(cells.flat_map(|cell| contradictions(cell.row, cell.record)));
        for error in &errors {
            tell(format_args!(
                "error: {error}. Both cannot be right, so do not use this score, and please report it"
            ));
        }
        Ok(errors.is_empty())
    }

    fn command(&self, name: &str, label: &str, flags: &[&str]) -> Result<String> {
        let config = self.out.join(CONFIG);
        let words =
            ["posetbench", name, &config.to_string_lossy(), "--strategy", label].map(String::from);
        Ok(shlex::try_join(words.iter().map(String::as_str).chain(flags.iter().copied()))?)
    }

    fn print_worst_cells(&self, entrant: &Entrant) -> Result<()> {
        let ratios = |cell: &ScoredCell| [cell.ratios.worst, cell.ratios.expected];
        let mut cells = Vec::from_iter(entrant.cells.iter().filter(|cell| ratios(cell) > [1.0; 2]));
        cells.sort_by_key(|cell| std::cmp::Reverse(ratios(cell).map(f64::to_bits)));
        if !cells.is_empty() {
            say(format_args!("\nWhere {} is furthest from the record:", entrant.label));
        }
        for ScoredCell { row, record, .. } in cells.into_iter().take(SHOWN) {
            let what = match row.worst_cost.zip(row.expected_cost) {
                Some((worst, _)) if worst > record.worst.into() => {
                    format!("{worst} at worst, against {} on record", record.worst)
                }
                Some((_, mean)) => {
                    let digits = decimals([[mean, record.expected]], 3);
                    format!(
                        "{mean:.digits$} expected, against {:.digits$} on record",
                        record.expected
                    )
                }
                None => format!("{}: {}", row.status, row.message.as_deref().unwrap_or_default()),
            };
            say(wrap(&format!("  {}: {what}", row.game()), 6));
            let flags = ["--poset", &record.poset, "-k", &record.k];
            say(format_args!("    {}", self.command("explain", entrant.label, &flags)?));
        }
        Ok(())
    }

    fn print_new_records(&self, entrant: &Entrant) -> Result<()> {
        let news = Vec::from_iter(
            entrant.cells.iter().flat_map(|cell| improvements(cell.row, cell.record)),
        );
        if news.is_empty() {
            return Ok(());
        }
        say(format_args!("\n{} beat {}:", entrant.label, counted(news.len(), "record")));
        news.iter().for_each(|line| say(wrap(&format!("  {line}"), 6)));
        let folder = self.out.join("certificates");
        let flags = ["--out", &folder.to_string_lossy()].map(String::from);
        let certify = self.command("certify", entrant.label, &[&flags[0], &flags[1]])?;
        say(format_args!(
            "To submit them, write certificates that anyone can verify:\n    {certify}"
        ));
        let rest = format!(
            "Then send the project a change that adds the files of these cells to configs/suites/certificates/{}/.",
            self.suite.name
        );
        say(wrap(&rest, 0));
        Ok(())
    }
}
