//! From a file to its reader, and from what that finds to posets.

use crate::document::{Document, Notes};
use crate::error::{Choice, Error, Problem, quoted};
use crate::graph::{Graph, Labelled};
use crate::options::{Format, ReadOptions};
use crate::source::{self, Opened};
use crate::write::{ESCAPED, MARKER};
use crate::{
    alike, detect, digraph6, dot, graphml, json, newick, obo, outline, paths, sage, sheet, table,
    taxdump, text,
};
use posetbench_text::Spelling;
use std::path::Path;

const MAX_CHOICES: usize = 6;
/// An offer that is in doubt itself brings more, and each is a whole reading of the file.
const MAX_TRIES: usize = 24;

/// What a reader has found. It no longer needs the text, which can be larger than the poset.
enum Found {
    One(Format, Graph),
    Several(Format, Vec<Labelled>),
}

/// Reads a file in the format that `options`, its extension or its content gives.
pub fn read(path: &Path, options: &ReadOptions) -> Result<Document, Error> {
    let (mut notes, in_file) =
        (Notes::default(), |problem: Problem| problem.in_file(path, options.spelling));
    let found = match source::open(path, &mut notes).map_err(in_file)? {
        Opened::Workbook(bytes) => find(path, options, &mut notes, &|options, notes| {
            sheet::parse(&bytes, options, notes).map(|(format, graph)| Found::One(format, graph))
        }),
        Opened::Text(bytes) => {
            let text = crate::decode::decode(bytes, options.encoding.as_deref(), &mut notes)
                .map_err(in_file)?;
            find(path, options, &mut notes, &|options, notes| find_in(&text, path, options, notes))
        }
    };
    finish(found?, options, notes).map_err(in_file)
}

/// Like [`read`], for text that is already in memory. `path` gives the extension.
pub fn parse(text: &str, path: &Path, options: &ReadOptions) -> Result<Document, Error> {
    let mut notes = Notes::default();
    let found =
        find(path, options, &mut notes, &|options, notes| find_in(text, path, options, notes))?;
    finish(found, options, notes).map_err(|problem| problem.in_file(path, options.spelling))
}

/// The poset on nodes with these labels, which all differ. An edge is two places in `labels`, the
/// lower first. Errors call it `name`.
pub fn from_edges<'a>(
    name: &str,
    labels: impl IntoIterator<Item = &'a str>,
    edges: &[(u32, u32)],
    options: &ReadOptions,
) -> Result<Document, Error> {
    let build = || {
        let mut graph = Graph::default();
        labels.into_iter().try_for_each(|label| graph.node(label).map(drop))?;
        if edges.iter().any(|&(lower, upper)| lower.max(upper) as usize >= graph.len()) {
            return Err(Problem::new("an edge names a node that has no label of its own"));
        }
        let loops = Vec::from_iter(edges.iter().filter(|edge| edge.0 == edge.1).map(|edge| edge.0));
        for &(lower, upper) in edges.iter().filter(|edge| edge.0 != edge.1) {
            graph.join(&[lower], &[upper])?;
        }
        graph.join_inner_loops(&loops)?;
        options.check_for(Format::Sage, false)?;
        finish(
            Found::One(Format::Sage, graph),
            options,
            Notes { is_exported: true, ..Notes::default() },
        )
    };
    build().map_err(|problem| problem.in_file(Path::new(name), options.spelling))
}

type Reader<'a> = dyn Fn(&ReadOptions, &mut Notes) -> Result<Found, Problem> + 'a;

/// If the reader stops, each reading that it offers is carried out, so that advice gives what it promises.
fn find(
    path: &Path,
    given: &ReadOptions,
    notes: &mut Notes,
    reader: &Reader,
) -> Result<Found, Error> {
    reader(given, notes).map_err(|mut problem| {
        let has_offers = !problem.offers.is_empty();
        let mut offers = Vec::from_iter(problem.offers.drain(..).rev());
        let (mut choices, mut failure) = (Vec::<(Choice, [usize; 3])>::new(), None);
        for _ in 0..MAX_TRIES {
            let Some(options) = offers.pop() else { break };
            let mut notes = Notes::default();
            match reader(&options, &mut notes).and_then(|found| finish(found, &options, notes)) {
                Ok(document) => {
                    let without = |mark| ReadOptions { none: vec![mark], ..options.clone() };
                    offers.splice(..0, document.notes.doubted.clone().map(without));
                    choices.extend(choice(&document, options, given));
                }
                Err(further) if further.offers.is_empty() => failure = failure.or(Some(further)),
                Err(further) => offers.extend(further.offers.into_iter().rev()),
            }
        }
        let mut seen = std::collections::HashSet::new();
        choices.retain(|(choice, size)| seen.insert((choice.examples.clone(), *size)));
        // Readings that branch upwards come first.
        choices.sort_by_key(|&(_, [_, minimal, maximal])| minimal > maximal);
        if choices.is_empty() && has_offers {
            problem.message += ", and no reading of it has an edge; check ⟨delimiter⟩ and ⟨header⟩";
        }
        let mut error =
            failure.filter(|_| choices.is_empty()).unwrap_or(problem).in_file(path, given.spelling);
        error.ranking = std::mem::take(&mut notes.ranking);
        error.choices = choices.into_iter().map(|choice| choice.0).take(MAX_CHOICES).collect();
        error
    })
}

/// With its numbers of covers, and of minimal and maximal nodes.
fn choice(
    document: &Document,
    options: ReadOptions,
    given: &ReadOptions,
) -> Option<(Choice, [usize; 3])> {
    let labelled = document.posets.first()?;
    let poset = &labelled.poset;
    let covers = poset.covers().next().into_iter().chain(poset.covers().skip(1).last());
    let name = |v| quoted(labelled.name(v));
    let edges = Vec::from_iter(covers.map(|(u, v)| format!("{} is below {}", name(u), name(v))));
    let (examples, mut settings) =
        (format!("For example, {}.", edges.join(", and ")), options.settings(given));
    if options.spelling != Spelling::Keys {
        settings = vec![settings.join(" ")];
    }
    let maximal = poset.nodes().filter(|&v| poset.upper_covers(v).is_empty()).count();
    let size = [poset.cover_count(), poset.minimal_nodes().count(), maximal];
    (!edges.is_empty())
        .then(|| (Choice { summary: document.summary(), examples, settings, options }, size))
}

fn find_in(
    whole: &str,
    path: &Path,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Found, Problem> {
    let (text, extension) =
        (&*text::after_lines(whole, options.skip_lines), &source::extension(path));
    let format = options.format.map_or_else(|| detect::format(text, extension, options), Ok)?;
    options.check_for(format, false)?;
    notes.is_exported = text.starts_with(MARKER);
    let (format, graph) = match format {
        Format::Table | Format::Edges | Format::Levels | Format::Codes | Format::Adjacency => {
            table::read(&table::split(text, extension, options, notes)?, options, notes)?
        }
        Format::Json | Format::NodeLink => json::parse(text, options, notes)?,
        Format::Paths => (format, paths::parse(text, options, notes)?),
        Format::Outline => (format, outline::parse(text, notes)?),
        Format::Taxdump => (format, taxdump::parse(text, notes)?),
        Format::Obo => (format, obo::parse(text, &options.relations, notes)?),
        Format::Dot => (format, dot::parse(text, notes)?),
        Format::Graphml => (format, graphml::parse(text)?),
        Format::Sage => (format, sage::parse(text)?),
        Format::Newick => return Ok(Found::Several(format, newick::parse(text, options)?)),
        Format::Digraph6 => return Ok(Found::Several(format, digraph6::parse(text, options)?)),
    };
    let is_escaped = format == Format::Edges && text.starts_with(&[MARKER, ESCAPED].concat());
    Ok(Found::One(format, if is_escaped { graph.unescaped()? } else { graph }))
}

fn finish(found: Found, options: &ReadOptions, mut notes: Notes) -> Result<Document, Problem> {
    let (format, posets) = match found {
        Found::Several(format, posets) => (format, posets),
        Found::One(format, graph) => {
            if !notes.is_exported {
                use Format::*;
                let is_inferred = matches!(format, Edges | Levels | Codes | Paths | Outline | Json);
                let lone = graph.mostly_lone().filter(|_| is_inferred && notes.warnings.is_empty());
                let advice = "; check with `posetbench inspect` how it is read";
                notes.warnings.extend(lone.map(|lone| lone + advice));
                // `01` and `1` are two codes.
                notes.warnings.extend(alike::warning(&graph).filter(|_| format != Codes));
            }
            notes.warnings.extend(graph.upside_down_warning(options.reverse));
            (format, vec![graph.finish(options)?])
        }
    };
    if notes.reading.is_empty() {
        notes.reading = format.meaning().into();
    }
    // The sentence about two columns has the reversal in it already.
    if options.reverse && notes.details.iter().all(|detail| detail.0 != "lower") {
        notes.reading += ", turned over";
    }
    notes.warnings.iter_mut().for_each(|warning| *warning = options.spelling.apply(warning));
    Ok(Document { posets, format: Some(format), notes })
}
