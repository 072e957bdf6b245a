//! `posetbench inspect`.

use crate::cli::inspection;
use crate::cli::reading::Reading;
use anyhow::Result;
use posetbench_experiment::parse_k;
use posetbench_formats::Error;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// A file of posets, or a git repository
    file: PathBuf,
    /// The values of k to give bounds for
    #[arg(short, value_parser = parse_k, value_delimiter = ',', default_value = "1,2,3,4,6,unlimited")]
    k: Vec<u32>,
    /// List each reading that a table could have, best first, with what speaks for it
    #[arg(long)]
    why: bool,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(args: Args) -> Result<u8> {
    let read = args.reading.read(&args.file);
    if args.why {
        let stopped =
            |error: &anyhow::Error| error.downcast_ref::<Error>().map(|own| own.ranking.clone());
        inspection::why(
            &read
                .as_ref()
                .map_or_else(stopped, |read| Some(read.notes.ranking.clone()))
                .unwrap_or_default(),
        );
    }
    inspection::show(&read?, &args.k);
    Ok(0)
}
