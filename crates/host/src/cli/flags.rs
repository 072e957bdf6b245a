//! Flags that several subcommands share.

use super::terminal::tell;
use crate::{Out, Run};
use posetbench_experiment::{DEFAULT_SEED, parse_memory, parse_time};
use posetbench_runner::{Limits, StrategySpec};
use posetbench_text::counted;
use std::path::PathBuf;
use std::time::Duration;

/// What is said once every file is in place.
pub const DONE: &str = "Results and report.html are in";

/// Says where a run's files are, and returns its exit status.
pub fn conclude(Run { results, computed, folder, .. }: &Run) -> u8 {
    let (cells, cached) = (counted(results.rows.len(), "cell"), results.rows.len() - computed);
    folder.iter().for_each(|folder| {
        tell(format_args!(
            "{cells}: {computed} computed, {cached} cached. {DONE} {}",
            folder.display()
        ))
    });
    results.has_failures().into()
}

/// For a subcommand with no other flags about how it runs.
pub fn running(out: Option<PathBuf>, plugin_dirs: &PluginDirs) -> crate::Running {
    let selection =
        crate::Selection { plugin_dirs: plugin_dirs.given.clone(), ..Default::default() };
    crate::Running { out: out.map_or(Out::Reports, Out::In), selection, ..Default::default() }
}

#[derive(clap::Args, Clone, Default)]
pub struct PluginDirs {
    /// Also look for plugins in this folder; may be repeated
    #[arg(long = "plugin-dir", value_name = "DIR")]
    pub given: Vec<PathBuf>,
}

#[derive(clap::Args)]
pub struct Details {
    /// Also print the size of each poset, the least average, and a ranking with times
    #[arg(long = "details")]
    pub are_wanted: bool,
}

#[derive(clap::Args)]
pub struct Jobs {
    /// How many cells run at once [default: all cores]
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    jobs: Option<u16>,
}

impl Jobs {
    pub fn count(&self) -> Option<usize> {
        self.jobs.map(usize::from)
    }
}

/// How the cells of an experiment are run, and where they go.
#[derive(clap::Args)]
pub struct Running {
    /// Where results and reports go [default: reports/NAME]
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    #[command(flatten)]
    jobs: Jobs,
    /// Compute every cell again
    #[arg(long)]
    fresh: bool,
    /// Where finished cells are kept [default: OUT/cache]
    #[arg(long, value_name = "DIR")]
    cache: Option<PathBuf>,
    /// Pass on what plugins print
    #[arg(long)]
    show_output: bool,
}

impl Running {
    pub fn with(self, selection: crate::Selection) -> crate::Running {
        let Self { out, jobs, fresh, cache, show_output } = self;
        crate::Running {
            out: out.map_or(Out::Reports, Out::In),
            jobs: jobs.count(),
            fresh,
            cache,
            show_output,
            selection,
            ..Default::default()
        }
    }
}

/// The part of a config to run, and where its plugins are.
#[derive(clap::Args)]
pub struct Selection {
    /// Run only the strategy with this label, or on a poset file race this one; may be repeated
    #[arg(long = "strategy", value_name = "LABEL")]
    pub strategies: Vec<String>,
    /// Run only this family; may be repeated
    #[arg(long = "family", value_name = "FAMILY")]
    families: Vec<String>,
    #[command(flatten)]
    pub plugin_dirs: PluginDirs,
}

impl From<Selection> for crate::Selection {
    fn from(Selection { strategies, families, plugin_dirs }: Selection) -> Self {
        Self { strategies, families, plugin_dirs: plugin_dirs.given }
    }
}

/// The options and limits of strategies that no config describes.
#[derive(clap::Args)]
#[command(next_help_heading = "Running the strategy")]
pub struct Tuning {
    /// Set an option of the strategy; may be repeated
    #[arg(long = "option", value_name = "NAME=VALUE", value_parser = StrategySpec::parse_option)]
    pub options: Vec<(String, String)>,
    /// The time allowed for one poset and k
    #[arg(long, value_name = "TIME", value_parser = parse_time)]
    pub time_limit: Option<Duration>,
    /// The memory allowed [default: 4GiB]
    #[arg(long, value_name = "SIZE", value_parser = parse_memory)]
    pub memory_limit: Option<u64>,
}

impl Tuning {
    pub fn limits(&self, default: Limits) -> Limits {
        Limits {
            time: self.time_limit.unwrap_or(default.time),
            memory: self.memory_limit.unwrap_or(default.memory),
        }
    }
}

/// How to run a strategy that no config describes.
#[derive(clap::Args)]
pub struct Playing {
    #[command(flatten)]
    pub tuning: Tuning,
    #[command(flatten)]
    pub plugin_dirs: PluginDirs,
}

impl Playing {
    pub fn strategy(&self, argument: &str) -> anyhow::Result<StrategySpec> {
        Ok(StrategySpec::from_argument(argument)?.options(&self.tuning.options))
    }
}

/// The seed for a strategy that no config describes.
#[derive(clap::Args)]
pub struct Seed {
    /// The master seed [default: 1]
    #[arg(id = "seed", long = "seed", value_name = "SEED")]
    pub given: Option<u64>,
}

impl Seed {
    pub fn master(&self) -> u64 {
        self.given.unwrap_or(DEFAULT_SEED)
    }
}
