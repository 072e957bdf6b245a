//! What `score` says about a run on a suite.

use super::news::improvements;
use crate::ops::publish::CONFIG;
use anyhow::Result;
use posetbench_experiment::LoadedSuite;
use posetbench_report::{Entrant, Leaderboard, ScoredCell, plain_table};

use posetbench_text::{Lines, counted, decimals, wrap};
use std::path::Path;

const LEGEND: &str = "A score is the geometric mean, over all cells, of a strategy's queries or costs divided by the least on \
    record: 1 matches every record, and lower is better. exp. is the score for the expected figure. \
    The published rivals were designed for unlimited k. A cell that is declined or fails costs what top-down would. \
    This run did not check the figures that are on record.";
/// How many of its worst cells, and of its new records, are shown for a strategy.
const SHOWN: usize = 3;

pub struct Summary<'a> {
    pub suite: &'a LoadedSuite,
    pub board: &'a Leaderboard<'a>,
    /// The folder with the config, which the commands that are suggested need.
    pub out: Option<&'a Path>,
}

impl Summary<'_> {
    pub fn text(&self) -> Result<String> {
        let mut text = Lines::default();
        let LoadedSuite { name, version, draw, .. } = self.suite;
        let suite = version.map_or(format!("the posets of {name}"), |version| {
            format!("version {version} of the {name} suite")
        });
        text.line(format_args!(
            "Scores on {suite}{}\n",
            draw.map(|draw| format!(", in draw {draw}")).unwrap_or_default()
        ));
        let unrecorded = if self.suite.is_as_released() {
            ""
        } else {
            " Where a game has no record, what `exact` reaches takes its place."
        };
        text.line(format_args!(
            "{}\n\n{}\n",
            plain_table(&self.board.table()),
            wrap(&[LEGEND, unrecorded].concat(), 0)
        ));
        for entrant in self.board.played().filter(|entrant| entrant.limited() != [0, 0]) {
            let [cut, stopped] = entrant.limited().map(|cells| counted(cells, "cell"));
            let warning = format!(
                "WARNING: of {}, the time limit cut short {cut}, and a limit stopped {stopped}. Its score may \
                 differ on another machine, so raise the limits before you publish it.",
                entrant.label
            );
            text.line(wrap(&warning, 0) + "\n");
        }
        text.line(plain_table(&self.board.breakdown()));
        for entrant in self.board.played() {
            self.worst_cells(entrant, &mut text)?;
            self.new_records(entrant, &mut text)?;
        }
        Ok(text.joined())
    }

    fn command(out: &Path, name: &str, label: &str, flags: &[&str]) -> Result<String> {
        let config = out.join(CONFIG);
        let words =
            ["posetbench", name, &config.to_string_lossy(), "--strategy", label].map(String::from);
        Ok(shlex::try_join(words.iter().map(String::as_str).chain(flags.iter().copied()))?)
    }

    fn worst_cells(&self, entrant: &Entrant, text: &mut Lines) -> Result<()> {
        let ratios = |cell: &ScoredCell| [cell.ratios.worst, cell.ratios.expected];
        let mut cells = Vec::from_iter(entrant.cells.iter().filter(|cell| ratios(cell) > [1.0; 2]));
        cells.sort_by_key(|cell| std::cmp::Reverse(ratios(cell).map(f64::to_bits)));
        if !cells.is_empty() {
            text.line(format_args!(
                "\nWhere {} is furthest from the record; each command shows which query lost:",
                entrant.label
            ));
        }
        for ScoredCell { row, record, .. } in cells.into_iter().take(SHOWN) {
            let what = match row.worst_cost.zip(row.expected_cost) {
                Some((worst, _)) if worst > record.worst => {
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
            text.line(wrap(&format!("  {}: {what}", row.game()), 6));
            let flags = ["--poset", &record.poset, "-k", &record.k];
            if let Some(out) = self.out {
                text.line(format_args!(
                    "    {}",
                    Self::command(out, "explain", entrant.label, &flags)?
                ));
            }
        }
        Ok(())
    }

    fn new_records(&self, entrant: &Entrant, text: &mut Lines) -> Result<()> {
        let news = Vec::from_iter(
            entrant.cells.iter().flat_map(|cell| improvements(cell.row, cell.record)),
        );
        if news.is_empty() || !self.suite.is_as_released() {
            return Ok(());
        }
        text.line(format_args!("\n{} beat {}:", entrant.label, counted(news.len(), "record")));
        news.iter().for_each(|line| text.line(wrap(&format!("  {line}"), 6)));
        let Some(out) = self.out else { return Ok(()) };
        let folder = out.join("certificates");
        let flags = ["--out", &folder.to_string_lossy()].map(String::from);
        let certify = Self::command(out, "certify", entrant.label, &[&flags[0], &flags[1]])?;
        text.line(format_args!(
            "To submit them, write certificates that anyone can verify:\n    {certify}"
        ));
        let rest = format!(
            "Then send the project a change that adds the files of these cells to configs/suites/certificates/{}/.",
            self.suite.name
        );
        text.line(wrap(&rest, 0));
        Ok(())
    }
}
