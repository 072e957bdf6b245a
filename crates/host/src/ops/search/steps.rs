//! A search that a program answers, one step at a time.

use super::plan::Plan;
use anyhow::{Result, ensure};
use posetbench_poset::{Node, UNLIMITED};
use posetbench_search::{Answer, Cursor, Log, Opening, Policy, Stage, Status};
use std::path::{Path, PathBuf};
use std::time::Duration;

/// A step has the log only while it reads and writes, so a longer wait means that a whole search has it.
pub const PATIENCE: Duration = Duration::from_secs(15);

/// How far a search believes its answers. By default it trusts each, or does as its log says.
#[derive(Clone, Copy, Default, clap::Args, serde::Deserialize)]
#[serde(default)]
pub struct Trust {
    /// Go on until one suspect has this chance; with 0, trust every answer [default: 0.98 with --oracle, else 0]
    #[arg(long, value_name = "P")]
    pub confidence: Option<f64>,
    /// Give up after this many runs [default: 200, and 10 for each query of the plan]
    #[arg(long, value_name = "N")]
    pub max_runs: Option<usize>,
}

impl Trust {
    pub(crate) fn over(self, logged: Policy) -> Policy {
        Policy {
            confidence: self.confidence.unwrap_or(logged.confidence),
            max_runs: self.max_runs.or(logged.max_runs),
            ..logged
        }
    }
}

/// Test the nodes of [`Search::ask`], and give each result to [`Search::answer`], until there are none.
pub struct Search {
    plan: Plan,
    trust: Trust,
    keeping: Keeping,
}

/// Where its state is.
enum Keeping {
    /// So far every answer was about the node that the first plan asked.
    OnPlan(Cursor, Vec<Answer>),
    InMemory(Box<posetbench_search::Search>),
    /// Others may add to the log, so each step reads it.
    InLog(PathBuf),
}

impl Plan {
    /// Begins a search in which every answer is trusted.
    pub fn search(&self) -> Result<Search> {
        self.search_with(Trust::default())
    }

    /// Begins a search.
    pub fn search_with(&self, trust: Trust) -> Result<Search> {
        let is_plain = trust.over(Policy::default()) == Policy::default();
        let keeping = match is_plain.then(|| Cursor::new(&self.subject)).transpose()?.flatten() {
            Some(cursor) => Keeping::OnPlan(cursor, Vec::new()),
            None => Keeping::InMemory(self.open(Log::default(), Opening::Restart, trust)?.into()),
        };
        Ok(Search { plan: self.clone(), trust, keeping })
    }

    /// Goes on with the search in a log, which the command can share, or begins one there.
    pub fn search_in(&self, log: &Path, restart: bool, trust: Trust) -> Result<Search> {
        let opening = if restart { Opening::Restart } else { Opening::Reopen };
        self.open(Log::open(log, PATIENCE)?, opening, trust)?.commit()?;
        Ok(Search { plan: self.clone(), trust, keeping: Keeping::InLog(log.into()) })
    }

    fn open(&self, log: Log, opening: Opening, trust: Trust) -> Result<posetbench_search::Search> {
        posetbench_search::Search::open(self.subject.clone(), log, opening, |logged| {
            trust.over(logged)
        })
    }

    /// The label of a node that a search names.
    pub fn label(&self, node: Node) -> &str {
        self.subject.label(node)
    }
}

impl Search {
    /// Leaves the cursor, if it has one.
    fn step<T>(
        &mut self,
        step: impl FnOnce(&mut posetbench_search::Search) -> Result<T>,
    ) -> Result<T> {
        match &mut self.keeping {
            Keeping::OnPlan(_, answers) => {
                let mut search = self.plan.open(Log::default(), Opening::Restart, self.trust)?;
                answers.iter().try_for_each(|&answer| search.answer(answer))?;
                self.keeping = Keeping::InMemory(search.into());
                self.step(step)
            }
            Keeping::InMemory(search) => step(search),
            Keeping::InLog(path) => {
                let mut search =
                    self.plan.open(Log::open(path, PATIENCE)?, Opening::Reopen, self.trust)?;
                let value = step(&mut search)?;
                search.conclude();
                search.commit().map(|()| value)
            }
        }
    }

    /// Its plan, which has the labels of the nodes.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// The node that the first plan asks next, as long as the search has kept to that plan. A step
    /// about it takes constant time.
    pub fn planned(&self) -> Option<Option<Node>> {
        if let Keeping::OnPlan(cursor, _) = &self.keeping { Some(cursor.ask()) } else { None }
    }

    /// The nodes of this round that have no answer yet. There are none once the search is over.
    pub fn ask(&mut self) -> Result<Vec<Node>> {
        self.planned().map_or_else(
            || self.step(|search| search.ask_sharing_log()),
            |node| Ok(Vec::from_iter(node)),
        )
    }

    /// Records an answer about the node with this label, or with `None` that it cannot be tested.
    pub fn answer(&mut self, label: &str, is_positive: Option<bool>) -> Result<()> {
        if let (Keeping::OnPlan(cursor, answers), Some(answer)) = (&mut self.keeping, is_positive)
            && let Some(node) = cursor.ask().filter(|&node| self.plan.label(node) == label)
        {
            cursor.answer(answer);
            answers.push((node, is_positive));
            return Ok(());
        }
        let node = self.plan.subject.find(label)?;
        self.step(|search| search.answer((node, is_positive)))
    }

    /// Takes back the last answer.
    pub fn undo(&mut self) -> Result<()> {
        ensure!(self.step(|search| search.undo())?, "there is no answer to undo");
        Ok(())
    }

    /// Each node that was asked, in order, with its answer or `None` for a skip.
    pub fn answers(&mut self) -> Result<Vec<Answer>> {
        if let Keeping::OnPlan(_, answers) = &self.keeping {
            return Ok(answers.clone());
        }
        self.step(|search| Ok(search.runs().into()))
    }

    fn status(&mut self) -> Result<Status> {
        self.step(|search| Ok(search.status()))
    }

    /// Whether it is over, and how it ended.
    pub fn stage(&mut self) -> Result<Stage> {
        match self.planned() {
            Some(next) => Ok(if next.is_some() { Stage::Open } else { Stage::Found }),
            None => Ok(self.status()?.stage),
        }
    }

    /// The greatest node of each ideal that agrees with the answers, with `None` for the empty ideal.
    pub fn suspects(&mut self) -> Result<Vec<Option<Node>>> {
        if let Keeping::OnPlan(cursor, _) = &self.keeping {
            return Ok(cursor.suspects());
        }
        Ok(self.status()?.suspects)
    }

    /// The node that was found. It is `None` until then, and for the empty ideal.
    pub fn found(&mut self) -> Result<Option<Node>> {
        Ok(if self.stage()? == Stage::Found { self.suspects()?.pop().flatten() } else { None })
    }

    /// It is `None` if there is no limit.
    pub fn positives_left(&mut self) -> Result<Option<u32>> {
        let Keeping::OnPlan(_, answers) = &self.keeping else {
            return self.step(|search| Ok(search.positives_left()));
        };
        let (k, yeses) = (
            self.plan.subject.game.rules.k,
            answers.iter().filter(|answer| answer.1 == Some(true)).count(),
        );
        Ok((k != UNLIMITED).then(|| k - yeses as u32))
    }
}
