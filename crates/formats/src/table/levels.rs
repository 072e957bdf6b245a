//! Tables with a column for each level: which columns nest, and reading them.

use super::reading::{Candidate, Direction, Evidence, Preference, Reading};
use super::sample::{Facts, Sample};
use super::words::{Role, mentions_rank, series};
use crate::cell::{has_digit, single_spaced};
use crate::document::Notes;
use crate::error::Problem;
use crate::gaps::{fillers, settle};
use crate::graph::Graph;
use crate::options::ReadOptions;
use crate::paths::{self, ARROW};
use rustc_hash::FxHashSet;

type Chain<'a> = Vec<&'a Facts<'a>>;

/// How many different rows `columns` have, among the rows that fill `filled`.
fn groups(columns: &[&Facts], filled: &[&Facts]) -> usize {
    let is_filled = |&row: &usize| filled.iter().all(|column| column.values[row] > 0);
    let rows = (0..filled[0].values.len()).take(2000).filter(is_filled);
    let mix = |hash: u64, value: u32| {
        (hash.rotate_left(21) ^ u64::from(value)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    };
    let hash = |row| columns.iter().map(|column| column.values[row]).fold(0, mix);
    FxHashSet::from_iter(rows.map(hash)).len()
}

/// Whether `upper` has more values than `lower`, and nearly each goes with only one of those.
pub(super) fn nests(lower: &Facts, upper: &Facts) -> bool {
    let [low, high, pairs] =
        [&[lower][..], &[upper], &[lower, upper]].map(|columns| groups(columns, &[lower, upper]));
    high > low && 10 * high >= 8 * pairs
}

pub(super) fn is_code(column: &Facts) -> bool {
    let is_terse =
        |cell: &str| has_digit(cell) || cell.len() > 30 || !cell.contains(char::is_lowercase);
    column.texts.iter().all(|cell| !cell.contains(' ') && is_terse(cell))
}

/// Whether two columns say the same, as a code and a name do. Names may repeat a little.
pub(super) fn are_twins(a: &Facts, b: &Facts) -> bool {
    let (fewer, pairs) =
        (groups(&[a], &[a, b]).min(groups(&[b], &[a, b])), groups(&[a, b], &[a, b]));
    pairs > 0 && (fewer == pairs || 10 * fewer >= 9 * pairs && is_code(a) != is_code(b))
}

pub(super) fn candidates<'a>(sample: &'a Sample<'a>) -> Vec<Candidate> {
    let columns = &sample.columns;
    let is_text = |column: &&Facts| column.distinct > 0 && !column.is_numeric && !column.is_measure;
    let notes_too = Chain::from_iter(columns.iter().filter(is_text));
    let plain = Chain::from_iter(notes_too.iter().copied().filter(|own| own.role != Role::Note));
    let texts = if sample.ends_in_text() { &[][..] } else { &plain };
    let mut seeds: Vec<(Chain, Evidence, bool)> = Vec::new();
    let steps = stairs(texts).unwrap_or_default();
    let named = series(&Vec::from_iter(columns.iter().map(|column| column.name)));
    // `family` and `class` among the ranks of life are no series of their own.
    let is_part = |own: &[usize]| {
        named.iter().any(|all| all.len() > own.len() && own.iter().all(|slot| all.contains(slot)))
    };
    for named in named.iter().filter(|own| !is_part(own)) {
        let mut chain: Chain = named.iter().map(|&slot| &columns[slot]).collect();
        // Words such as `class` and `order` have other uses. Levels side by side may share names freely.
        let is_run = |own: &[&Facts]| {
            own[0].at.abs_diff(own[1].at) <= 2 && !nests(own[1], own[0]) && !own[1].is_numeric
        };
        let fits =
            |pair: &[&Facts]| nests(pair[0], pair[1]) || has_digit(pair[0].name) || is_run(pair);
        if !chain.windows(2).all(fits) {
            chain.sort_by_key(|column| column.at);
        }
        let suffices = chain.windows(2).all(fits);
        seeds.push((chain, if suffices { Evidence::Words } else { Evidence::Slight }, true));
    }
    for chain in longest_chains(texts) {
        // A constant column nests with any other. It is surely the root only right before the next level.
        let (is_sure, mut constants) =
            (chain.len() > 2, texts.iter().copied().filter(|column| column.distinct == 1));
        let before =
            constants.clone().find(|root| root.at + 1 == chain[0].at && chain[0].at < chain[1].at);
        let evidence = if is_sure { Evidence::Structure } else { Evidence::Fair };
        let suffices = is_sure || before.is_some_and(|root| chain[1].at == root.at + 2);
        let rooted = before.or(constants.next()).map(|root| [&[root], &chain[..]].concat());
        seeds.extend(rooted.map(|chain| (chain, evidence, suffices)));
        seeds.extend((is_sure && before.is_none()).then_some((chain, evidence, true)));
    }
    seeds.extend((!steps.is_empty()).then_some((steps.clone(), Evidence::Structure, true)));
    let mut found = Vec::new();
    for (mut chain, evidence, suffices) in seeds {
        // A column that nests with the chain belongs to it. Where it may be a mere attribute, both are offered.
        for in_doubt in [false, true] {
            for column in if evidence < Evidence::Words { &notes_too } else { &plain } {
                let place = place_in(&chain, column).filter(|&(_, is_sure)| is_sure || in_doubt);
                place.into_iter().for_each(|(at, _)| chain.insert(at, column));
            }
            // In stairs, each column up to the last level is a level too, whatever order the words have.
            let place = |level: &&Facts| steps.iter().position(|step| step.at == level.at);
            let last = chain.iter().try_fold(0, |last, own| Some(place(own)?.max(last)));
            // Short paths that are written from the leaf down look like stairs.
            let is_turned =
                chain.windows(2).any(|pair| pair[0].at > pair[1].at && nests(pair[0], pair[1]));
            chain = last.filter(|_| !is_turned).map_or(chain, |last| steps[..=last].into());
            let reading = match places(&chain)[..] {
                [a, b] if [[a, b], [b, a]].contains(&sample.first_two()) => {
                    Reading::Edges([a, b], Direction::Shown)
                }
                _ => Reading::Levels(places(&chain)),
            };
            let own = reading.on(evidence, suffices);
            found.push(Candidate { preference: Preference::Levels, ..own });
        }
    }
    // Fillers and sums can hide that the columns of names nest.
    let names = Vec::from_iter(columns.iter().filter(|column| column.has_names()));
    if names.len() > 2 && names[0].distinct < names[names.len() - 1].distinct {
        found.push(Reading::Levels(places(&names)).on(Evidence::None, false));
    }
    found
}

fn places(chain: &[&Facts]) -> Vec<usize> {
    chain.iter().map(|column| column.at).collect()
}

/// The longest series of columns in which each divides all those before it. Of twins, the first counts.
fn longest_chains<'a>(texts: &[&'a Facts<'a>]) -> Vec<Chain<'a>> {
    let is_copy = |own: &Facts| {
        let mut earlier = texts.iter().filter(|other| other.at < own.at);
        earlier.any(|other| other.texts.len() == own.texts.len() && are_twins(other, own))
    };
    let open: Chain =
        texts.iter().copied().filter(|column| column.distinct > 1 && !is_copy(column)).collect();
    let divides = |lower: &Facts, upper: &Facts| {
        // Far from the level before, a column may be an attribute that nearly nests by chance.
        let is_exact = || {
            20 * groups(&[upper], &[lower, upper]) >= 19 * groups(&[lower, upper], &[lower, upper])
        };
        // Edges pass a name on to other rows. Levels share one only within a row, as a city and its province do.
        let namesakes = FxHashSet::from_iter(lower.pairs(upper).filter(|pair| pair.0 == pair.1));
        let is_apart = 5 * lower.found_in(upper).saturating_sub(namesakes.len()) < lower.distinct;
        is_apart && nests(lower, upper) && (upper.at == lower.at + 1 || is_exact())
    };
    let above = |lower| Vec::from_iter((0..open.len()).filter(|&slot| divides(lower, open[slot])));
    let above = Vec::from_iter(open.iter().copied().map(above));
    let mut chains = Vec::from_iter((0..open.len()).map(|slot| vec![slot]));
    loop {
        let longer = chains.iter().flat_map(|chain| {
            let next = above[chain[chain.len() - 1]].iter().filter(|next| !chain.contains(next));
            next.map(move |&next| [chain, &[next][..]].concat())
        });
        match Vec::from_iter(longer.take(500)) {
            longer if longer.is_empty() => break,
            longer => chains = longer,
        }
    }
    let longest = chains.iter().filter(|chain| chain.len() > 1).take(6);
    longest.map(|chain| chain.iter().map(|&slot| open[slot]).collect()).collect()
}

/// Where `column` would be a further level of `chain`, and whether it surely is one.
fn place_in(chain: &[&Facts], column: &Facts) -> Option<(usize, bool)> {
    let count = |length: usize, with: bool| {
        groups(&[&chain[..length], &[column][..usize::from(with)]].concat(), &[column])
    };
    let is_other = !chain.iter().any(|level| level.at == column.at) && column.distinct > 1;
    let at = (0..=chain.len()).rev().find(|&at| is_other && count(at, true) > count(at, false))?;
    let (own, is_rank) = (count(at, true), mentions_rank(column.name) && column.role != Role::Id);
    let margin =
        |more: usize, fewer: usize| if is_rank { more > fewer } else { 4 * more >= 5 * fewer };
    let is_nested = 20 * groups(&[column], &[column]) >= 19 * own && margin(own, count(at, false));
    let only_labels = column.is_key() && (is_code(column) || column.role == Role::Id);
    let fits = if at < chain.len() { margin(count(at + 1, false), own) } else { !only_labels };
    let is_between =
        |next: &&Facts| at > 0 && (chain[at - 1].at < column.at) == (column.at < next.at);
    (is_nested && fits).then_some((at, is_rank || chain.get(at).is_some_and(is_between)))
}

/// The first columns, if each row leaves out what it shares with the row before.
fn stairs<'a>(texts: &[&'a Facts<'a>]) -> Option<Chain<'a>> {
    let run =
        texts.iter().zip(texts.first()?.at..).take_while(|(column, at)| column.at == *at).count();
    let are_stairs = |run: &&[&Facts]| {
        let blanks = |row: usize| run.iter().map(move |column| column.values[row] == 0);
        let is_step = |row| {
            blanks(row).skip_while(|&blank| blank).skip_while(|&blank| !blank).all(|blank| blank)
        };
        let mut rows = 0..run[0].values.len();
        let has_gaps = rows.clone().any(|row| run[1].values[row] == 0 && run[2].values[row] > 0);
        let are_apart = run.windows(2).all(|pair| pair[0].within(pair[1]) < 20);
        has_gaps && run[0].values[0] > 0 && are_apart && rows.all(is_step)
    };
    (3..=run).rev().map(|length| &texts[..length]).find(are_stairs).map(Vec::from)
}

/// A column before or between the `used` ones that nests with its neighbour, and the levels with all such.
pub(super) fn with_left_out(sample: &Sample, used: &[usize]) -> Option<(usize, Reading)> {
    let is_open = |own: &&Facts| used.contains(&own.at) || own.has_names();
    let (mut run, mut chain) = (Chain::from_iter(sample.columns.iter().filter(is_open)), vec![]);
    // Three levels or more show that a table runs from the leaves down.
    if used.len() > 2 && used.is_sorted_by(|a, b| a > b) {
        run.reverse();
    } else if !used.is_sorted() {
        return None;
    }
    run.truncate(1 + run.iter().position(|own| used.last() == Some(&own.at))?);
    for (at, &column) in run.iter().enumerate() {
        let count = |more: &[&Facts]| groups(&[&chain[..], more].concat(), &[column]);
        let nests_here = |next: &Facts| {
            let is_first = || nests(column, next) && next.at.abs_diff(column.at) == 1;
            let counts = [count(&[]), count(&[column]), count(&[column, next])];
            chain.last().map_or_else(is_first, |lower: &&Facts| nests(lower, column))
                && counts.windows(2).all(|pair| 4 * pair[1] >= 5 * pair[0])
        };
        let is_level = used.contains(&column.at) || nests_here(run[at + 1]);
        chain.extend(is_level.then_some(column));
    }
    Some((chain.iter().find(|own| !used.contains(&own.at))?.at, Reading::Levels(places(&chain))))
}

pub(super) fn read(
    sample: &Sample,
    columns: &[usize],
    notes: &mut Notes,
) -> Result<Graph, Problem> {
    let (mut graph, paths) = build(sample, columns, sample.options, notes)?;
    if let Some(options) = settle(fillers(&paths), sample.options, notes)? {
        graph = build(sample, columns, &options, &mut Notes::default())?.0;
    }
    let levels = Vec::from_iter(columns.iter().map(|&at| sample.header.describe(at))).join(", ");
    notes.reading = format!("the levels from the root up are {levels}");
    notes.details.push(("levels", levels));
    Ok(graph)
}

/// The graph, and the paths of the sampled rows.
fn build(
    sample: &Sample,
    columns: &[usize],
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<(Graph, Vec<Vec<String>>), Problem> {
    let rows = sample.rows;
    // Empty cells at the start of a row stand for those above them, as where cells were merged; unless they are rare.
    let roots =
        Vec::from_iter((sample.header.first..rows.len()).map(|row| rows.cell(row, columns[0])));
    let is_spelt_out = roots.windows(2).any(|pair| !pair[0].is_empty() && pair[0] == pair[1]);
    let gaps = roots.iter().filter(|root| root.is_empty()).count();
    let fills_down = rows.has_merges || !is_spelt_out || 5 * gaps >= roots.len();
    let (mut graph, mut path, mut seen) =
        (Graph::default(), vec![String::new(); columns.len()], Vec::new());
    sample.each(columns, notes, |row| {
        let is_new = |(&at, before): (&usize, &String)| {
            !(row.is_comment
                || row.cell(at).is_empty()
                || rows.has_merges && row.cell(at) == before)
        };
        let Some(start) = columns.iter().zip(&path).position(is_new) else { return Ok(()) };
        for (name, &at) in path.iter_mut().zip(columns).skip(if fills_down { start } else { 0 }) {
            name.replace_range(.., &single_spaced(row.cell(at)));
        }
        let names = path.iter().filter(|name| options.is_node(name));
        seen.extend((seen.len() < sample.sampled.len()).then(|| names.clone().cloned().collect()));
        let names = paths::lineage(names.map(String::as_str).collect());
        paths::add_levels(&mut graph, &names, ARROW)
            .map(drop)
            .map_err(|problem| problem.on(row.line))
    })?;
    Ok((graph, seen))
}
