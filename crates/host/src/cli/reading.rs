//! The flags that say how a file of posets or of weights is read.

use crate::cli::terminal::tell;
use anyhow::{Result, ensure};
use posetbench_experiment::PosetFile;
use posetbench_formats::{
    Column, DecimalMark, Delimiter, Document, Error, ReadOptions, WeightOptions,
};
use posetbench_text::Spelling;
use std::io::{IsTerminal, stderr, stdin};
use std::path::Path;

/// The keys of `family = "file"` and `family = "git"`.
#[derive(clap::Args)]
#[command(next_help_heading = "Reading the poset")]
pub struct Reading {
    /// Read these commits, as in GOOD..BAD; FILE is then the repository
    #[arg(long)]
    pub range: Option<String>,
    #[command(flatten)]
    pub options: ReadOptions,
}

impl Reading {
    pub fn is_given(&self) -> bool {
        self.range.is_some() || !self.options.keys().is_empty()
    }

    /// The file and the options that it was read with. On a terminal, the user settles any doubt.
    fn settle(&self, path: &Path) -> Result<(Document, ReadOptions)> {
        ensure!(
            self.range.is_some() || !path.is_dir(),
            "{} is a folder; for a git history, add --range GOOD..BAD",
            path.display()
        );
        let options = self.options.clone();
        if let Some(range) = &self.range {
            return Ok((posetbench_formats::read_git(path, range, &options)?, options));
        }
        match posetbench_formats::read(path, &options) {
            Ok(document) => Ok((document, options)),
            Err(error) => {
                let chosen = pick(error)?;
                Ok((posetbench_formats::read(path, &chosen)?, chosen))
            }
        }
    }

    pub fn file(&self, path: &Path) -> Result<PosetFile> {
        let (document, options) = self.settle(path)?;
        Ok(PosetFile {
            path: path.into(),
            range: self.range.clone(),
            options,
            content: Some(document.into()),
        })
    }

    /// Also prints the reader's warnings.
    pub fn read(&self, path: &Path) -> Result<Document> {
        let (document, _) = self.settle(path)?;
        let warn = |warning| tell(format_args!("warning: {}: {warning}", path.display()));
        document.notes.warnings.iter().for_each(warn);
        Ok(document)
    }
}

fn pick(mut error: Error) -> Result<ReadOptions> {
    if error.choices.is_empty() || !stdin().is_terminal() || !stderr().is_terminal() {
        return Err(error.into());
    }
    tell(&error);
    loop {
        tell("Or type its number now. An empty line stops.");
        let mut line = String::new();
        stdin().read_line(&mut line)?;
        ensure!(!line.trim().is_empty(), "no reading was chosen");
        if let Some(number) =
            line.trim().parse().ok().filter(|number| (1..=error.choices.len()).contains(number))
        {
            let choice = error.choices.swap_remove(number - 1usize);
            tell(format_args!("To read it so next time, add {}", choice.settings.join(" ")));
            return Ok(choice.options);
        }
    }
}

/// The keys of a table of amounts, as flags that begin with `$what`.
macro_rules! amount_flags {
    ($name:ident, $what:literal, $spelling:ident) => {
        #[derive(clap::Args)]
        #[command(next_help_heading = concat!("Reading the ", $what))]
        pub struct $name {
            /// The column of amounts, by number from 1 or by name
            #[arg(id = concat!($what, "-column"), long = concat!($what, "-column"), value_name = "COLUMN", requires = $what)]
            column: Option<Column>,
            /// The column that names the nodes
            #[arg(id = concat!($what, "-node"), long = concat!($what, "-node"), value_name = "COLUMN", requires = $what)]
            node: Option<Column>,
            /// Add up the rows that name the same node
            #[arg(id = concat!($what, "-sum"), long = concat!($what, "-sum"), requires = $what)]
            sum: bool,
            /// The decimal mark: point or comma
            #[arg(id = concat!($what, "-decimal"), long = concat!($what, "-decimal"), value_name = "MARK", requires = $what)]
            decimal: Option<DecimalMark>,
            /// Like --header, for this table
            #[arg(id = concat!($what, "-header"), long = concat!($what, "-header"), value_name = "HEADER", requires = $what)]
            header: Option<bool>,
            /// Like --delimiter, for this table
            #[arg(id = concat!($what, "-delimiter"), long = concat!($what, "-delimiter"), value_name = "DELIMITER", requires = $what)]
            delimiter: Option<Delimiter>,
            /// Like --encoding, for this table
            #[arg(id = concat!($what, "-encoding"), long = concat!($what, "-encoding"), value_name = "ENCODING", requires = $what)]
            encoding: Option<String>,
            /// Like --skip-lines, for this table
            #[arg(id = concat!($what, "-skip-lines"), long = concat!($what, "-skip-lines"), value_name = "N", requires = $what)]
            skip_lines: Option<usize>,
            /// Like --sheet, for this table
            #[arg(id = concat!($what, "-sheet"), long = concat!($what, "-sheet"), value_name = "SHEET", requires = $what)]
            sheet: Option<Column>,
        }

        impl $name {
            pub fn options(&self) -> WeightOptions {
                let table = ReadOptions {
                    header: self.header,
                    delimiter: self.delimiter,
                    encoding: self.encoding.clone(),
                    skip_lines: self.skip_lines.unwrap_or(0),
                    sheet: self.sheet.clone(),
                    spelling: Spelling::$spelling,
                    ..ReadOptions::default()
                };
                WeightOptions { node: self.node.clone(), column: self.column.clone(), sum: self.sum, decimal: self.decimal, table }
            }
        }
    };
}

amount_flags!(Weighing, "weights", WeightFlags);
amount_flags!(Costing, "costs", CostFlags);
amount_flags!(Listing, "sites", SiteFlags);
