//! `posetbench hunt`.

use crate::cli::flags::{Jobs, Playing, Seed, running};
use crate::cli::on_file::RuleFlags;
use crate::cli::terminal::{say, tell};
use crate::ops::publish::CONFIG;
use crate::{Goal, Hunt, Hunted, Limits, Running};
use anyhow::Result;
use posetbench_experiment::parse_k;
use signal_hook::consts::{SIGINT, SIGTERM};
use std::path::PathBuf;
use std::sync::atomic::Ordering;

#[derive(clap::Args)]
#[command(
    after_help = "Exit status: 0 done, 1 a strategy failed or nothing had a value, 2 bad input, 130 interrupted."
)]
pub struct Args {
    /// A plugin's name, a library, a Python script, or a command in quotes
    strategy: String,

    /// The most positives; of several, as in 2,3, the one with the greatest value counts
    #[arg(short, long, required = true, value_parser = parse_k, value_delimiter = ',')]
    k: Vec<u32>,
    #[command(flatten)]
    goal: Goal,
    /// Where the files go [default: reports/hunt-NAME]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    jobs: Jobs,
    #[command(flatten)]
    seed: Seed,
    #[command(flatten)]
    rules: RuleFlags,
    #[command(flatten)]
    playing: Playing,
}

pub fn run(Args { strategy, k, goal, out, jobs, seed, rules, playing }: Args) -> Result<u8> {
    let hunt = Hunt {
        rules: rules.spec(),
        seed: seed.master(),
        limits: playing.tuning.limits(Limits::default()),
        ..Hunt::new(playing.strategy(&strategy)?, k, goal)
    };
    // The first signal ends the hunt in good order, and a second one at once.
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register_conditional_default(signal, hunt.is_interrupted.clone())?;
        signal_hook::flag::register(signal, hunt.is_interrupted.clone())?;
    }
    let running = Running { jobs: jobs.count(), ..running(out, &playing.plugin_dirs) };
    let Hunted { best, has_failed, text, folder, summary } = crate::hunt(&hunt, &running)?;
    say(text);
    if let Some(out) = folder.filter(|_| best.is_some()) {
        tell(format_args!(
            "best.txt, best.svg, certificate.json and hunt.json are in {}. To get the figure again:",
            out.display()
        ));
        let (config, label) = (
            out.join(CONFIG).to_string_lossy().into_owned(),
            summary["strategy"].as_str().unwrap_or_default(),
        );
        tell(format_args!(
            "  {}\nTo see which query lost:",
            shlex::try_join(["posetbench", "run", &config])?
        ));
        tell(format_args!(
            "  {}",
            shlex::try_join([
                "posetbench",
                "explain",
                &config,
                "--poset",
                "best",
                "--strategy",
                label
            ])?
        ));
    }
    Ok(if hunt.is_interrupted.load(Ordering::Relaxed) && !has_failed {
        130
    } else {
        (has_failed || best.is_none()).into()
    })
}
