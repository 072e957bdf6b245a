//! Each pair of columns as the ends of edges: which pass the tests, and what speaks for them.

use super::reading::{Candidate, Direction, Evidence, Link, Named, Preference, Reading};
use super::sample::{Facts, Sample};
use super::words::{self, Role::*, is_plain, mentions, words};

pub(super) fn candidates(sample: &Sample) -> Vec<Candidate> {
    let (first, are_columns) = (sample.first_two(), !sample.ends_in_text());
    let all = sample.columns.iter().flat_map(|a| sample.columns.iter().map(move |b| (a, b)));
    let (pairs, leads) =
        (all.clone().filter(|(a, b)| a.at != b.at), |own: &Facts| first.contains(&own.at));
    let mut found =
        Vec::from_iter(pairs.filter_map(|(a, b)| named(sample, a, b, leads(a) && leads(b))));
    let unnamed = |(a, b): (&Facts, &Facts)| match first == [a.at, b.at] {
        true => leading(sample, a, b),
        false => are_columns.then(|| later(sample, a, b))?,
    };
    if found.iter().all(|found| found.evidence < Evidence::NamedEdges) {
        found.extend(all.filter(|(a, b)| a.at < b.at && !sample.is_index(a)).filter_map(unnamed));
    }
    found
}

/// The reading with `lower` below `upper`, if the header's words suggest it.
fn named(sample: &Sample, lower: &Facts, upper: &Facts, is_first: bool) -> Option<Candidate> {
    let is_literal =
        lower.name.eq_ignore_ascii_case("lower") && upper.name.eq_ignore_ascii_case("upper");
    // A pointer names other nodes than its row's own.
    let (link, pointer, own, direction) = match (lower.role, upper.role) {
        _ if is_literal => (Link::Literal, lower, upper, Direction::Given),
        (Parent, Parent) | (Child, Child | Parent) => return None,
        (Downstream, Upstream) => (Link::Downstream, lower, upper, Direction::Leaning),
        (Parent, _) => (Link::Parent, lower, upper, Direction::Shown),
        (Downstream, _) => (Link::Downstream, lower, upper, Direction::Shown),
        (_, Child) => (Link::Child, upper, lower, Direction::Shown),
        (_, Upstream) => (Link::Child, upper, lower, Direction::Leaning),
        (Opened, Target) => (Link::Arrow, lower, upper, Direction::Assumed),
        (Target, Id | Name | Other) if upper.is_key() => {
            (Link::Target, lower, upper, Direction::Leaning)
        }
        _ => return None,
    };
    let opposites = [(Parent, Child), (Opened, Target), (Downstream, Upstream)];
    let are_both = is_literal || opposites.contains(&(lower.role, upper.role));
    let is_one_way = link > Link::Child && !are_both || link == Link::Target;
    let among = if is_one_way { pointer.within(own) } else { pointer.overlap(own) };
    let is_plain = is_plain(pointer.name);
    let stem = Vec::from_iter(words(pointer.name).into_iter().skip(1));
    let has_stem = !stem.is_empty() && words(own.name).ends_with(&stem);
    let measures = [pointer, own].iter().any(|column| column.is_measure || column.has_fractions);
    let is_sure = is_first && are_both && !pointer.is_measure || is_literal;
    let joins = among >= 50 && (own.is_key() || !measures)
        || among > 0 && (is_first || are_both || own.role == Id);
    // Without shared nodes, only the plainest words make a poset of two levels.
    let is_kin = mentions(pointer.name, "parent child children subcategory");
    let is_bare =
        is_plain && (are_both || is_kin && (is_first || link == Link::Parent && own.role == Id));
    let is_measure =
        measures && !(among >= 50 && own.is_key() && (has_stem || is_plain && link > Link::Arrow));
    let is_twin = 2 * pointer.loops(own) > pointer.pairs(own).count() && !is_plain;
    let repeats = (!is_plain || link < Link::Child) && pointer.repeats(own);
    if !is_sure && (!joins && !is_bare || is_measure || is_twin || repeats) {
        return None;
    }
    // Beside `parent` and `child`, a third column of numbers has their values by chance.
    let is_other_end = |end: &Facts| {
        let are_kin = matches!((pointer.role, end.role), (Parent, Child) | (Child, Parent));
        are_kin && end.is_numeric == pointer.is_numeric && words::is_plain(end.name)
    };
    if !are_both && own.role != Id && own.is_numeric && sample.columns.iter().any(is_other_end) {
        return None;
    }
    let signs = [
        is_plain,
        ![pointer, own].iter().any(|column| mentions(column.name, "name title label")),
        among >= 90,
        !sample.is_index(own),
        own.role == Id || has_stem || are_both,
        own.is_key(),
        !own.is_numeric || !pointer.has_cycle(own),
    ];
    let named = Named { are_both_named_and_first: is_sure, share_half: among >= 50, link, signs };
    // Numbers under `from` and `to` may be years or positions.
    let is_range =
        link < Link::Child && !is_first && own.is_numeric && words(pointer.name).concat().len() < 6;
    let evidence = match () {
        () if is_range || link == Link::Target && among < 50 => Evidence::Structure,
        () if joins || is_literal => Evidence::NamedEdges,
        () if link == Link::Arrow && !is_first => Evidence::Fair,
        () => Evidence::Words,
    };
    // In a history, the newest commit is the bottom.
    let is_history = mentions(upper.name, "commit sha hash revision");
    let (ends, turned) = ([lower.at, upper.at], [upper.at, lower.at]);
    let is_in_order = !is_first || lower.at < upper.at || is_literal;
    let reading = match direction {
        // Where the words and the order of the columns agree, there is no other way to lean.
        Direction::Leaning if is_in_order => Reading::Edges(ends, Direction::Shown),
        _ if is_in_order => Reading::Edges(ends, direction),
        Direction::Shown => Reading::Edges(if is_history { turned } else { ends }, direction),
        _ => Reading::Edges(turned, Direction::Leaning),
    };
    // A table that lists its roots should list its other parents too.
    let has_lists = pointer.texts.iter().any(|cell| cell.contains(['|', ';', ',', '[', ' ']));
    let suffices = among >= 50 || are_both || has_lists || pointer.texts.len() == own.texts.len();
    Some(Candidate { reading, evidence, preference: Preference::Named(named), suffices })
}

/// Whether `parents` could hold the parent of each row's `key`, and if so whether its roots have none.
fn points(parents: &Facts, key: &Facts) -> Option<bool> {
    let (missing, rows) = (parents.distinct - parents.found_in(key), key.texts.len());
    let edges = || parents.pairs(key).count() - parents.loops(key);
    let is_closed = missing < parents.distinct && missing <= 1 + parents.distinct / 10;
    let is_full = rows >= parents.texts.len() && 2 * edges() >= rows;
    let passes = key.is_key() && is_closed && is_full && !parents.has_cycle(key);
    passes.then(|| missing == 0 && parents.texts.len() < rows && parents.loops(key) == 0)
}

/// The first two columns, which by custom hold the lower and the upper node.
fn leading(sample: &Sample, a: &Facts, b: &Facts) -> Option<Candidate> {
    let is_bare = sample.columns.len() == 2 && sample.header.line.is_none();
    let is_about = |own: &Facts, other: &Facts| {
        own.is_measure || other.role == Id && matches!(own.role, Name | Path | Note)
    };
    if is_about(a, b) || is_about(b, a) || sample.rows.unordered && !a.shares(b) {
        return None;
    }
    if a.overlap(b) < if is_bare { 1 } else { 20 } {
        return two_levels(sample, a, b);
    }
    let (onward, has_loops) = (points(b, a), a.loops(b) > 0);
    let is_chance = a.is_numeric && !is_bare && (has_loops || onward == Some(false) && !b.is_key());
    let counts = |own: &Facts, other: &Facts| {
        own.is_counter && other.within(own) < 50 && sample.header.line.is_some()
    };
    let reading = match onward {
        Some(has_root) if has_root && !is_bare || has_loops => {
            Reading::Edges([b.at, a.at], Direction::Shown)
        }
        _ => Reading::Edges([a.at, b.at], Direction::Assumed),
    };
    let evidence = if is_chance || a.has_cycle(b) { Evidence::Fair } else { Evidence::Structure };
    let explains = is_bare
        || !counts(a, b) && !counts(b, a) && a.has_fractions == b.has_fractions
        || a.overlap(b) >= 50;
    explains.then(|| reading.on(evidence, !(is_chance && has_loops)))
}

/// Two columns that share no nodes can still be the two levels of a poset.
fn two_levels(sample: &Sample, a: &Facts, b: &Facts) -> Option<Candidate> {
    let is_text = |column: &Facts| {
        !column.is_numeric && !column.texts.iter().all(|cell| cell.starts_with('{'))
    };
    let has_text = sample.columns.iter().any(|column| column.at > b.at && is_text(column));
    let has_spaces = |column: &Facts| column.texts.iter().any(|cell| cell.contains(' '));
    let is_syntax = |cell: &&&str| {
        cell.len() <= 2 && cell.starts_with(['=', '{', '}', '[', ']', ':', '-', '<', '→'])
    };
    let is_matching = a.pairs(b).count() > 1 && a.is_key() && b.is_key();
    let are_unlike = a.is_numeric != b.is_numeric || has_spaces(a) != has_spaces(b);
    let fails = 10 * a.texts.iter().chain(&b.texts).filter(is_syntax).count()
        >= a.texts.len().max(1)
        || a.has_fractions != b.has_fractions
        || is_matching && (has_text || are_unlike)
        || has_text && a.repeats(b)
        || a.pairs(b).count() == 0;
    let is_wide = sample.columns.iter().filter(|column| !column.is_measure).count() > 2;
    let is_doubted =
        has_text || sample.header.line.is_some() && (is_matching || are_unlike || is_wide);
    let evidence = if is_doubted { Evidence::Slight } else { Evidence::Fair };
    (!fails).then(|| Reading::Edges([a.at, b.at], Direction::Assumed).on(evidence, true))
}

/// Any other two columns. Small numbers fall among numbered nodes by chance, so they need more to show.
fn later(sample: &Sample, a: &Facts, b: &Facts) -> Option<Candidate> {
    let is_amount = |own: &Facts| own.has_fractions && !own.is_key() && a.overlap(b) < 90;
    if a.is_measure || b.is_measure || is_amount(a) || is_amount(b) {
        return None;
    }
    let pointers = [(a, b), (b, a)].map(|(own, key)| Some((points(own, key)?, own, key)));
    if let Some((has_root, parents, key)) =
        pointers.into_iter().flatten().min_by_key(|found| !found.0)
    {
        let direction =
            if has_root || !parents.is_key() { Direction::Shown } else { Direction::Unknown };
        let is_sure = has_root || !parents.is_numeric;
        let has_outlet = sample.header.line.is_some() && parents.loops(key) == 0;
        let evidence = if is_sure || has_outlet { Evidence::Structure } else { Evidence::Slight };
        return Some(Reading::Edges([parents.at, key.at], direction).on(evidence, is_sure));
    }
    // A triple has a verb between its ends, as in `dog is animal`.
    let is_triple = b.at == a.at + 2
        && matches!(&sample.columns[..], [_, verb, _] if verb.distinct <= 1 + a.texts.len() / 10);
    let is_full = 2 * a.pairs(b).count() > a.values.len();
    let joins = a.overlap(b) >= 30 && a.loops(b) == 0 && !a.repeats(b) && is_full;
    let is_clear = joins && (!a.is_numeric || sample.header.line.is_some());
    let evidence = if is_clear { Evidence::Structure } else { Evidence::Slight };
    let passes = (joins || is_triple && !b.is_numeric) && !a.has_cycle(b);
    passes.then(|| Reading::Edges([a.at, b.at], Direction::Unknown).on(evidence, false))
}
