//! The flags that say how a file of posets or of weights is read.

use anyhow::{Result, ensure};
use posetbench_formats::{Column, Delimiter, Document, Error, Format, ReadOptions, WeightOptions};
use posetbench_text::suggest::look_up;
use posetbench_text::{Spelling, say, tell};
use std::io::{IsTerminal, stderr, stdin};
use std::path::Path;

/// The keys of `family = "file"` and `family = "git"`.
#[derive(clap::Args)]
#[command(next_help_heading = "Reading the poset")]
pub struct Reading {
    /// Read these commits, as in GOOD..BAD; FILE is then the repository
    #[arg(long)]
    pub range: Option<String>,
    /// Follow only the first parent of each merge
    #[arg(long, requires = "range")]
    pub first_parent: bool,
    /// One of edges, levels, paths, codes, adjacency, outline, newick, taxdump, json, obo, dot, graphml, node-link, sage, digraph6 [default: by extension and content]
    #[arg(long, value_parser = |text: &str| look_up("format", text, Format::NAMES))]
    format: Option<Format>,
    /// The text encoding, such as windows-1250
    #[arg(long)]
    encoding: Option<String>,
    /// Turn the order over
    #[arg(long)]
    pub reverse: bool,
    /// Add one node below all others
    #[arg(long)]
    add_root: bool,
    /// The column of lower nodes, by number from 1 or by name [default: by the header and the cells]
    #[arg(long, value_name = "COLUMN")]
    lower: Option<Column>,
    /// The column of upper nodes
    #[arg(long, value_name = "COLUMN")]
    upper: Option<Column>,
    /// The columns of levels, from the root up
    #[arg(long, value_name = "COLUMNS", value_delimiter = ',')]
    levels: Vec<Column>,
    /// The column of paths or dotted codes
    #[arg(long, value_name = "COLUMN")]
    paths: Option<Column>,
    /// The column of codes that extend their parent's, as 3111 does 311
    #[arg(long, value_name = "COLUMN")]
    codes: Option<Column>,
    /// The digits of each level, in codes that are padded with zeros [default: by the codes]
    #[arg(long, value_name = "DIGITS")]
    padding: Option<std::num::NonZeroUsize>,
    /// The column of depths, as in a bill of materials; --upper then gives the column of nodes
    #[arg(long, value_name = "COLUMN")]
    depths: Option<Column>,
    /// What stands between the levels of a path, or between the nodes in one cell
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    separator: Option<String>,
    /// The sheet of a workbook, by number from 1 or by name
    #[arg(long)]
    sheet: Option<Column>,
    /// A value that means "no node"; may be repeated
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    none: Vec<String>,
    /// Keep the rows that look like sums or footnotes
    #[arg(long)]
    keep_sums: bool,
    /// Whether the table has a header
    #[arg(long)]
    header: Option<bool>,
    /// Pass over this many lines first
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true)]
    skip_lines: usize,
    /// One of whitespace, tab, comma, semicolon, pipe
    #[arg(long, value_parser = |text: &str| look_up("delimiter", text, Delimiter::NAMES))]
    delimiter: Option<Delimiter>,
    /// OBO relations to follow besides is_a
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    relations: Vec<String>,
    /// In JSON, the key that the hierarchy is under
    #[arg(long, value_name = "KEY")]
    under: Option<String>,
    /// In JSON, the field that identifies a nested node
    #[arg(long, value_name = "FIELD")]
    id: Option<String>,
    /// In JSON, the field that holds a node's children
    #[arg(long, value_name = "FIELD")]
    children: Option<String>,
}

impl Reading {
    pub fn options(&self) -> ReadOptions {
        ReadOptions {
            format: self.format,
            encoding: self.encoding.clone(),
            reverse: self.reverse,
            add_root: self.add_root,
            lower: self.lower.clone(),
            upper: self.upper.clone(),
            levels: self.levels.clone(),
            paths: self.paths.clone(),
            codes: self.codes.clone(),
            padding: self.padding,
            depths: self.depths.clone(),
            separator: self.separator.clone(),
            sheet: self.sheet.clone(),
            none: self.none.clone(),
            keep_sums: self.keep_sums,
            touching: Vec::new(),
            header: self.header,
            skip_lines: self.skip_lines,
            delimiter: self.delimiter,
            relations: self.relations.clone(),
            first_parent: self.first_parent,
            under: self.under.clone(),
            id: self.id.clone(),
            children: self.children.clone(),
            spelling: Spelling::Flags,
        }
    }

    pub fn is_given(&self) -> bool {
        self.range.is_some() || !self.options().keys().is_empty()
    }

    /// The file and the options that it was read with. On a terminal, the user settles any doubt.
    pub fn settle(&self, path: &Path) -> Result<(Document, ReadOptions)> {
        ensure!(
            self.range.is_some() || !path.is_dir(),
            "{} is a folder; for a git history, add --range GOOD..BAD",
            path.display()
        );
        let options = self.options();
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

    /// Also prints the reader's warnings.
    pub fn read(&self, path: &Path) -> Result<Document> {
        let (document, _) = self.settle(path)?;
        let warn = |warning| tell(format_args!("warning: {}: {warning}", path.display()));
        document.notes.warnings.iter().for_each(warn);
        Ok(document)
    }
}

/// Prints how files were read.
pub fn announce(readings: &[String]) {
    readings.iter().for_each(say);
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
            #[arg(id = concat!($what, "-decimal"), long = concat!($what, "-decimal"), value_name = "MARK", requires = $what,
                value_parser = |text: &str| look_up("decimal mark", text, WeightOptions::DECIMALS))]
            decimal: Option<char>,
            /// Like --header, for this table
            #[arg(id = concat!($what, "-header"), long = concat!($what, "-header"), value_name = "HEADER", requires = $what)]
            header: Option<bool>,
            /// Like --delimiter, for this table
            #[arg(id = concat!($what, "-delimiter"), long = concat!($what, "-delimiter"), value_name = "DELIMITER", requires = $what,
                value_parser = |text: &str| look_up("delimiter", text, Delimiter::NAMES))]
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
