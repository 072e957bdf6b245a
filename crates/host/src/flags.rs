//! Flags that several subcommands share.

use anyhow::Result;
use posetbench_experiment::{Caching, Config, DEFAULT_SEED, Plan, parse_memory, parse_time};
use posetbench_results::Row;
use posetbench_runner::{Cache, Catalogue, Limits, Pool, Strategy, StrategySpec};
use posetbench_text::counted;
use std::path::{Path, PathBuf};
use std::time::Duration;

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
    pub fn count(&self) -> usize {
        self.jobs.map_or_else(
            || std::thread::available_parallelism().map_or(1, usize::from),
            usize::from,
        )
    }
}

/// How the cells of a plan are run, and where they go.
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
    pub fn out(&self, default: PathBuf) -> PathBuf {
        self.out.clone().unwrap_or(default)
    }

    pub fn caching(&self, is_written: bool) -> Caching {
        let folder = self.cache.clone().or_else(|| Some(self.out.as_ref()?.join("cache")));
        Caching { folder, is_fresh: self.fresh, is_written, jobs: Some(self.jobs.count()) }
    }

    pub fn cache(&self, plan: &Plan, out: &Path) -> Result<Cache> {
        let folder = self.cache.clone().unwrap_or_else(|| out.join("cache"));
        Cache::open(&folder, plan.config.limits, self.fresh)
    }

    /// The rows, and a sentence on how many were cached.
    pub fn play(&self, plan: &mut Plan, out: &Path) -> Result<(Vec<Row>, String)> {
        plan.strategies.iter_mut().for_each(|strategy| strategy.show_output = self.show_output);
        let cache = self.cache(plan, out)?;
        let (rows, computed) = Pool::new(plan.schedule(), &cache).run(self.jobs.count())?;
        let (cells, cached) = (counted(rows.len(), "cell"), rows.len() - computed);
        Ok((rows, format!("{cells}: {computed} computed, {cached} cached.")))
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

impl Selection {
    pub fn plan(self, config: &Path, caching: &Caching) -> Result<Plan> {
        let Self { strategies, families, plugin_dirs } = self;
        Plan::of(
            Config::load(config, caching)?,
            &posetbench_experiment::Selection {
                strategies,
                families,
                plugin_dirs: plugin_dirs.given,
            },
        )
    }
}

/// The options and limits of strategies that no config describes.
#[derive(clap::Args)]
#[command(next_help_heading = "Running the strategy")]
pub struct Tuning {
    /// Set an option of the strategy; may be repeated
    #[arg(long = "option", value_name = "NAME=VALUE")]
    pub options: Vec<String>,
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
    pub fn strategy(
        &self,
        argument: &str,
        options: &[String],
        default: Limits,
    ) -> Result<Strategy> {
        let catalogue = Catalogue::new(&self.plugin_dirs.given, Path::new("."))?;
        Strategy::resolve(
            &StrategySpec::from_argument(argument, options)?,
            &catalogue,
            self.tuning.limits(default),
        )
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
