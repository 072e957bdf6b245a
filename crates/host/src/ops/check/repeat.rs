//! Whether a strategy plays a game the same way whatever it has played before. If it does not, its
//! figures depend on how a run deals out the cells.

use super::cases::PATIENCE;
use super::cases::play;
use super::finding::{Finding, Kind};
use anyhow::Result;
use posetbench_hunt::Case;
use posetbench_runner::{Played, Strategy};
use std::time::Instant;

/// How many games also get a process of their own. Starting one for each would be slow.
const ALONE: usize = 16;

pub struct Repeater<'a> {
    pub strategy: &'a Strategy,
    pub seed: u64,
}

impl Repeater<'_> {
    /// Plays the games again, last first, and returns one that goes differently.
    pub fn hunt(&self, games: &[(Case, Played)]) -> Result<Option<(Case, Finding)>> {
        let mut worker = None;
        for (index, (case, first)) in games.iter().enumerate().rev() {
            let also_alone = index % games.len().div_ceil(ALONE) == 0;
            if play(case, self.strategy, self.seed, &mut worker)? != *first
                || also_alone && self.after(None, case)? != *first
            {
                return Ok(Some((case.clone(), self.diagnose(games, index)?)));
            }
        }
        Ok(None)
    }

    /// The same finding on a smaller game, if it shows there.
    pub fn again(&self, case: &Case, finding: &Finding) -> Result<Option<Finding>> {
        match (finding.kind, &finding.earlier) {
            (Kind::Unrepeatable, _) => self.unrepeatable(case),
            (_, Some(earlier)) => self.remembers(earlier, case, &self.after(None, case)?),
            (_, None) => Ok(None),
        }
    }

    fn diagnose(&self, games: &[(Case, Played)], index: usize) -> Result<Finding> {
        let case = &games[index].0;
        if let Some(finding) = self.unrepeatable(case)? {
            return Ok(finding);
        }
        let (started, alone) = (Instant::now(), self.after(None, case)?);
        for (earlier, _) in games.iter().take_while(|_| started.elapsed() < PATIENCE) {
            if let Some(finding) = self.remembers(earlier, case, &alone)? {
                return Ok(finding);
            }
        }
        Ok(Finding::new(Kind::Remembers, remembering("a long run of other games")))
    }

    fn unrepeatable(&self, case: &Case) -> Result<Option<Finding>> {
        let first = self.after(None, case)?;
        for _ in 0..3 {
            if self.after(None, case)? != first {
                let text = "two runs with the same seed disagree; take all randomness from the game's seed";
                return Ok(Some(Finding::new(Kind::Unrepeatable, text)));
            }
        }
        Ok(None)
    }

    fn remembers(&self, earlier: &Case, case: &Case, alone: &Played) -> Result<Option<Finding>> {
        let differs = self.after(Some(earlier), case)? != *alone;
        let text = remembering("the game in earlier.txt");
        Ok(differs.then(|| Finding { kind: Kind::Remembers, text, earlier: Some(earlier.clone()) }))
    }

    /// Plays `case` in a new process, after at most one other game.
    fn after(&self, earlier: Option<&Case>, case: &Case) -> Result<Played> {
        let worker = &mut None;
        earlier.map(|earlier| play(earlier, self.strategy, self.seed, worker)).transpose()?;
        play(case, self.strategy, self.seed, worker)
    }
}

fn remembering(what: &str) -> String {
    format!(
        "two runs with the same seed disagree: it plays differently after {what}, so its figures depend on \
         --jobs. Carry nothing from one game to the next; set up each game in `start`"
    )
}
