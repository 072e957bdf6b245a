//! `posetbench export`.

use crate::files;
use anyhow::{Context, Result, anyhow, ensure};
use posetbench_experiment::Config;
use posetbench_text::{counted, paths, tell};
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Args {
    /// The experiment, a TOML file
    config: PathBuf,
    /// The folder for the files, one POSET.txt each
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let config = Config::load(&args.config)?;
    files::create_folder(&args.out)?;
    let given = config
        .instances
        .iter()
        .filter_map(|instance| instance.params.get("path")?.as_str())
        .collect::<std::collections::HashSet<_>>();
    let inputs: Vec<_> = given
        .iter()
        .filter_map(|path| paths::folder_of(&config.path).join(path).canonicalize().ok())
        .collect();
    for instance in &config.instances {
        let path = args.out.join(format!("{}.txt", instance.id));
        let is_input = path.canonicalize().is_ok_and(|path| inputs.contains(&path));
        ensure!(
            !is_input,
            "{} is one of the config's own files; choose another --out",
            path.display()
        );
        let text = posetbench_formats::edge_list(&instance.build(config.seed).labelled())
            .map_err(|why| anyhow!("{}: {why}", instance.id))?;
        std::fs::write(&path, text).with_context(|| format!("cannot write {}", path.display()))?;
    }
    tell(format_args!(
        "{} written to {}",
        counted(config.instances.len(), "poset"),
        args.out.display()
    ));
    Ok(ExitCode::SUCCESS)
}
