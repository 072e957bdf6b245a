//! `posetbench view`.

use crate::cli::terminal::{say, tell};
use crate::ops::publish::VIEWS;
use crate::ops::view::load;
use anyhow::Result;
use posetbench_report::plain_table;
use posetbench_results::Results;
use posetbench_results::view::{Curve, Kind, Summary, View};
use posetbench_text::suggest::look_up;
use posetbench_text::{paths, wrap};

use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// A results.json, or its folder
    results: PathBuf,
    /// The name of its files
    #[arg(long, default_value = "view")]
    name: String,
    /// One of lines, scatter, table, profile, distribution
    #[arg(long, default_value = "lines", value_parser = |text: &str| look_up("kind", text, Kind::NAMES))]
    kind: Kind,
    /// A measure, such as nodes; for a table it may be repeated
    #[arg(long, value_name = "MEASURE", allow_hyphen_values = true)]
    x: Vec<String>,
    /// A measure, such as 'worst / optimum'; may be repeated
    #[arg(long, value_name = "MEASURE", allow_hyphen_values = true)]
    y: Vec<String>,
    /// Keep only the rows where this holds, as in 'k == 2'
    #[arg(long = "where", value_name = "MEASURE", allow_hyphen_values = true)]
    filter: Option<String>,
    /// What parts the rows into series, or '' for nothing; may be repeated [default: strategy]
    #[arg(long, value_name = "MEASURE")]
    by: Option<Vec<String>>,
    /// One of mean, geomean, median, min, max, sum [default: mean]
    #[arg(long, value_parser = |text: &str| look_up("summary", text, Summary::NAMES))]
    summary: Option<Summary>,
    /// A curve to compare with, such as f; may be repeated
    #[arg(long = "reference", value_name = "MEASURE", allow_hyphen_values = true)]
    references: Vec<String>,
    /// The heading [default: the name]
    #[arg(long)]
    title: Option<String>,
    /// The line below the heading
    #[arg(long)]
    subtitle: Option<String>,
    /// The label of the x axis [default: the measure]
    #[arg(long, value_name = "TEXT")]
    x_label: Option<String>,
    /// The label of the y axis
    #[arg(long, value_name = "TEXT")]
    y_label: Option<String>,
    /// Make the x axis logarithmic, or with =false linear [default: by the values]
    #[arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    log_x: Option<bool>,
    /// The same for the y axis
    #[arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    log_y: Option<bool>,
    /// Where NAME.csv, NAME.svg and NAME.tex go [default: views, beside the results]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub fn run(args: Args) -> Result<u8> {
    let Args { kind, filter, summary, title, subtitle, x_label, y_label, log_x, log_y, .. } = args;
    let [x, y, references] = [args.x, args.y, args.references]
        .map(|texts| texts.iter().map(|text| Curve::of(text)).collect());
    let (name, by) = (
        paths::safe_name(&args.name),
        args.by.map(|by| by.into_iter().filter(|text| !text.is_empty()).collect()),
    );
    let view = View {
        name,
        kind,
        x,
        y,
        filter,
        by,
        summary,
        references,
        title,
        subtitle,
        x_label,
        y_label,
        log_x,
        log_y,
    };
    let results = load(&args.results, view.measures())?;
    let out =
        args.out.unwrap_or_else(|| paths::folder_of(&Results::locate(&args.results)).join(VIEWS));
    let drawn = crate::view(&results, &view, Some(&out))?;
    drawn.table.iter().for_each(|table| say(plain_table(table)));
    drawn.notes.iter().for_each(|note| say(wrap(note, 0)));
    tell(format_args!("{0}.csv, {0}.svg and {0}.tex are in {1}", view.name, out.display()));
    Ok(0)
}
