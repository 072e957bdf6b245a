//! `posetbench plugins`.

use crate::cli::flags::PluginDirs;
use crate::cli::terminal::{say, tell};
use anyhow::Result;
use posetbench_runner::{Catalogue, LoadError};
use posetbench_text::wrap;
use std::collections::HashSet;
use std::path::Path;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    plugin_dirs: PluginDirs,
}

pub fn run(args: Args) -> Result<u8> {
    let catalogue = Catalogue::new(&args.plugin_dirs.given, Path::new("."))?;
    let mut seen = HashSet::new();
    for entry in catalogue.entries()? {
        let hidden = !seen.insert(entry.name());
        match &entry.found {
            Ok(_) if hidden => {}
            Ok(plugin) => {
                say(format!("{} {}", entry.name(), plugin.version).trim_end());
                say(wrap(&format!("  {}", plugin.description), 2));
                say(format_args!("  from: {}", entry.source));
                for option in &plugin.options {
                    say(wrap(
                        &format!(
                            "  {} = {} (default {}): {}",
                            option.name, option.values, option.default, option.description
                        ),
                        6,
                    ));
                }
                say("");
            }
            Err(LoadError::Rejected(why) | LoadError::Failed(_, why)) => {
                tell(format_args!("warning: {}: {why}", entry.source))
            }
        }
    }
    Ok(0)
}
