//! From a description to the game of a search, and its first plan.

use crate::ops::running::Running;
use crate::ops::setting::{advise_on_objective, default_strategy};
use crate::outputs::Outputs;
use anyhow::{Context, Result, bail, ensure};
use posetbench_experiment::{Content, Experiment, PosetFile, PosetSource};
use posetbench_formats::{Labelled, ReadOptions, WeightOptions, read, read_git, read_sites};
use posetbench_runner::digest;
use posetbench_search::*;
use posetbench_text::{note, paths, suggest};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The only nodes that can be asked.
#[derive(Clone)]
pub enum Sites {
    /// Those that a file lists.
    File(PathBuf, Box<WeightOptions>),
    /// Those with these labels.
    Labels(Vec<String>),
}

/// What a plan needs beside its experiment.
#[derive(Clone, Default)]
pub struct Planning {
    /// By default every node can be asked.
    pub sites: Option<Sites>,
    /// Further folders to look for plugins in.
    pub plugin_dirs: Vec<PathBuf>,
    /// In a git history, whether no commit outside the range may be tested.
    pub no_check: bool,
    /// The log that will be opened in this way. A search in it keeps the commits that its range had.
    #[doc(hidden)]
    pub log: Option<(PathBuf, Opening)>,
}

/// How to search one poset. Its first plan is made when it is first needed, and serves every search.
#[derive(Clone)]
pub struct Plan {
    pub(crate) subject: Arc<Subject>,
    pub(crate) history: Option<Arc<History>>,
}

impl Plan {
    /// For an experiment with one poset and one k, and one strategy or else [`default_strategy`].
    pub fn new(mut experiment: Experiment, planning: &Planning) -> Result<Self> {
        let [posets] = &mut experiment.posets[..] else { bail!("a search needs one poset") };
        let (spare, is_weighted) = (default_strategy(&posets.rules), posets.rules.is_weighted());
        let (mut history, mut range) = (None, None);
        if let PosetSource::File(file) = &mut posets.source {
            let path = experiment.folder.join(&file.path);
            history = file
                .range
                .as_ref()
                .map(|typed| commits(&path, typed, &file.options, planning))
                .transpose()?;
            range = history
                .as_ref()
                .zip(file.range.as_ref())
                .map(|(history, typed)| history.range(typed))
                .transpose()?;
            let whole = only_poset(file, &path, history.as_ref())?;
            posets.rules.sites = planning
                .sites
                .as_ref()
                .map(|sites| sites.among(&whole, history.as_ref()))
                .transpose()?;
        }
        let listed = posets.rules.sites.clone();
        let config = experiment.prepare(&Default::default())?;
        let (Experiment { seed, limits, strategies, .. }, [instance]) =
            (&config.experiment, &config.instances[..])
        else {
            bail!(
                "a search needs one poset, with one value each for the weights, the costs and the batch"
            )
        };
        ensure!(
            instance.ks.len() == 1 && strategies.len() < 2,
            "a search takes one k and one strategy"
        );
        let mut running = Running::default();
        running.selection.plugin_dirs.clone_from(&planning.plugin_dirs);
        let strategy = running.resolve(strategies.first().unwrap_or(&spare), *limits)?;
        is_weighted.then(|| advise_on_objective(&strategy));
        config.announce_readings();

        let built = instance.build(*seed);
        let (whole, rules) = (built.shared(), built.rules.with_k(instance.ks[0]));
        let sites = match (listed, &planning.sites) {
            (None, Some(sites)) => Some(sites.among(&whole, None)?),
            (listed, _) => listed,
        };
        let game = Game {
            labelled: if rules.root_known { whole.without_root().into() } else { whole.clone() },
            sites: sites.map(|sites| sites[usize::from(rules.root_known)..].into()),
            rules,
            is_history: history.is_some(),
            planner: Box::new(StrategyPlanner::new(strategy, *seed, spare, *limits)),
            first_plan: Default::default(),
        };
        Ok(Self {
            subject: Subject::new(game, whole, range).into(),
            history: history.map(Arc::new),
        })
    }

    /// Whether the first plan has been made.
    pub fn is_made(&self) -> bool {
        self.subject.game.first_plan.get().is_some()
    }

    /// What the first plan takes.
    pub fn outlook(&self) -> Result<Outlook> {
        Outlook::of(&self.subject.game)
    }

    fn identity(&self) -> (String, String, Option<Vec<bool>>) {
        let game = &self.subject.game;
        (digest(game.poset()), game.rules.digest(), game.sites.clone())
    }

    /// The first plan, for [`Plan::restore`] in this version of posetbench.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        Ok(postcard::to_stdvec(&(self.identity(), first_plan(&self.subject.game)?))?)
    }

    /// Takes up a first plan that was made for the same game, so that it need not be made again.
    pub fn restore(&self, bytes: &[u8]) -> Result<()> {
        let (identity, plan): (_, Option<_>) =
            postcard::from_bytes(bytes).context("this is no saved plan")?;
        ensure!(
            self.identity() == identity,
            "the saved plan is for another game; a file that it was made from has changed"
        );
        plan.map(|plan| self.subject.game.first_plan.set(plan));
        Ok(())
    }

    /// Writes the whole plan as a key to print, in HTML or Markdown by the ending of `path`. `question`
    /// has `{}` for the node. Returns what the key takes, as text, and its number of steps.
    pub fn write_key(
        &self,
        path: &Path,
        title: &str,
        question: Option<&str>,
    ) -> Result<(String, usize)> {
        let is_html =
            match path.extension().map(|end| end.to_string_lossy().to_lowercase()).as_deref() {
                Some("html" | "htm") => true,
                Some("md" | "markdown") => false,
                _ => bail!(
                    "--plan {} must end in .html or .md, which chooses the format",
                    path.display()
                ),
            };
        let mut outputs = Outputs::new(paths::folder_of(path)).chosen_by("--plan");
        outputs.claim([paths::name(path)])?;
        let key = Key::new(&self.subject, title.into(), question)?;
        outputs.add(&paths::name(path), &if is_html { key.html() } else { key.markdown() })?;
        outputs.commit().map(|()| (key.outlook.clone(), key.steps()))
    }
}

/// With the commits that the range had when the search in the log began.
fn commits(
    repo: &Path,
    typed: &str,
    options: &ReadOptions,
    planning: &Planning,
) -> Result<History> {
    ensure!(
        !options.reverse,
        "--reverse does not go with --range; to look for the commit that fixed a test, add --yes-on 0 --no-on 1-124"
    );
    let (now, pinned) = (
        History::ends_of(repo, typed),
        planning.log.as_ref().and_then(|(log, opening)| pinned_ends(log, *opening, typed)),
    );
    if pinned.is_some() && pinned != now {
        note(format_args!(
            "{typed} has moved since the search began, which goes on with the commits that it had; --restart takes the new ones"
        ));
    }
    let Some(ends) = pinned.or(now) else {
        read_git(repo, typed, &ReadOptions::default())?;
        bail!("`{typed}` is no range of commits; write it as GOOD..BAD");
    };
    Ok(History {
        repo: repo.into(),
        ends,
        first_parent: options.first_parent,
        paths: options.touching.clone(),
        checks: !planning.no_check,
    })
}

/// Reads the file, unless that has been done.
fn only_poset(
    file: &mut PosetFile,
    path: &Path,
    history: Option<&History>,
) -> Result<Arc<Labelled>> {
    let content: Content = match (file.content.take(), history) {
        (_, Some(history)) => read_git(path, &history.ends.join(" "), &file.options)?.into(),
        (Some(content), _) => content,
        (None, None) => read(path, &file.options)?.into(),
    };
    match &file.content.insert(content).posets[..] {
        [only] => Ok(only.clone()),
        several => bail!(
            "{} holds {} posets; a search needs a file with one",
            path.display(),
            several.len()
        ),
    }
}

impl Sites {
    /// For each node, whether it is one.
    fn among(&self, whole: &Labelled, history: Option<&History>) -> Result<Vec<bool>> {
        match self {
            Self::File(path, options) => {
                let (sites, notes) =
                    read_sites(path, whole, options, &|name| history?.commit(name))?;
                notes.iter().for_each(|text| note(format_args!("{}: {text}", paths::name(path))));
                Ok(sites)
            }
            Self::Labels(labels) => {
                let (numbers, mut sites) = (
                    HashMap::<_, _>::from_iter(whole.labels.iter().zip(0..)),
                    vec![false; whole.poset.len()],
                );
                for label in labels {
                    let number =
                        numbers.get(&**label).or_else(|| numbers.get(&*history?.commit(label)?));
                    sites[*number
                        .with_context(|| suggest::unknown("site", label, whole.labels.iter()))?] =
                        true;
                }
                Ok(sites)
            }
        }
    }
}
