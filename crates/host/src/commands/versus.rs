//! `posetbench versus`.

use crate::outputs::Outputs;
use anyhow::{Result, bail, ensure};
use posetbench_report::versus;
use posetbench_results::{Results, Row};
use posetbench_text::{paths, say, suggest, tell};
use posetbench_views::{Measure, Rows, Versus};
use std::path::PathBuf;
use std::process::ExitCode;

const FILE_NAME: &str = "versus.json";

#[derive(clap::Args)]
pub struct Args {
    /// A results.json, or its folder
    results: PathBuf,
    /// The label of one strategy
    a: String,
    /// The label of the other
    b: String,
    /// What to compare; less is better [default: worst, or worst_cost where there are costs]
    #[arg(long, value_name = "MEASURE", allow_hyphen_values = true)]
    y: Option<String>,
    /// Keep only the games where this holds for both, as in 'k == 2'
    #[arg(long = "where", value_name = "MEASURE", allow_hyphen_values = true)]
    filter: Option<String>,
    /// The seed for resampling [default: that of the results]
    #[arg(long)]
    seed: Option<u64>,
    /// Where versus.json goes [default: beside the results]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let [y, filter] =
        [&args.y, &args.filter].map(|text| text.as_deref().map(Measure::parse).transpose());
    let (y, filter) = (y?, filter?);
    let results = super::view::load(&args.results, y.iter().chain(&filter))?;
    let y = y.map_or_else(
        || {
            Measure::parse(if results.rows.iter().any(Row::is_priced) {
                "worst_cost"
            } else {
                "worst"
            })
        },
        Ok,
    )?;
    let (labels, known) =
        ([&*args.a, &*args.b], Vec::from_iter(results.strategies.iter().map(|own| &*own.label)));
    if let Some(stray) = labels.iter().find(|label| !known.contains(label)) {
        bail!(suggest::unknown("strategy", stray, known));
    }
    let compared = Versus::new(
        &Rows::all(&results),
        labels,
        &y,
        filter.as_ref(),
        args.seed.unwrap_or(results.seed),
    );
    let why = compared
        .left_out
        .as_ref()
        .map_or("none passes --where".into(), |account| format!("left out are {account}"));
    ensure!(!compared.duels.is_empty(), "there is no game to compare: {why}");
    say(versus::text(&compared, labels, &y.text));
    let out = args.out.unwrap_or_else(|| paths::folder_of(&Results::locate(&args.results)).into());
    let mut outputs = Outputs::new(&out);
    outputs.add(FILE_NAME, &format!("{:#}\n", versus::json(&compared, labels, &y.text)))?;
    outputs.commit()?;
    tell(format_args!("{FILE_NAME} is in {}", out.display()));
    Ok(ExitCode::SUCCESS)
}
