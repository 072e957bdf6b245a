//! What the whole words of a header say of a column.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Role {
    /// It names the node below the row's own.
    Parent,
    Child,
    /// A river's root is downstream, and a pipeline's upstream.
    Downstream,
    Upstream,
    /// Which end of an arrow is the lower one is the user's choice.
    Opened,
    Target,
    Path,
    Id,
    Name,
    Note,
    #[default]
    Other,
}

const PHRASES: &str = "nextdown reportsto belongsto flowsto flowsinto drainsto drainsinto subclassof partof \
    memberof childof dslinkno dnhydroseq tributaryof downid isa subcategoryof";
const WORDS: [(Role, &str); 10] = [
    (
        Role::Parent,
        "parent pid broader superclass supercategory hypernym ancestor manager supervisor boss predecessor prerequisite into padre pai eltern",
    ),
    (
        Role::Child,
        "child children narrower subclass subcategory hyponym descendant tributary subordinate hijo",
    ),
    (Role::Downstream, "downstream"),
    (Role::Upstream, "upstream"),
    (Role::Opened, "source from src tail start in inlet"),
    (Role::Target, "target to dst dest destination head successor stop end out outlet"),
    (Role::Path, "path lineage breadcrumb hierarchy taxonomy classification taxon"),
    (
        Role::Id,
        "id ids node code key comid uid uuid taxid vertex lower upper below above column col",
    ),
    (Role::Name, "name title label term caption"),
    (Role::Note, "description desc note comment definition date"),
];
/// What may follow a word without a gap, as in `fromnode`.
const ENDINGS: &str = "id ids node nodeid name code key comid taxid no term";
const MEASURES: &str = "count num n w wt has level lvl depth type rank km area length size weight order sort position \
    pos lft rgt value score distance qty quantity amount price cost year diameter elevation";
const LEVEL_STEMS: &str = "level lvl lv l tier layer cat category admin adm depth rank";
/// Each list runs from the root up.
const RANKS: [&str; 3] = [
    "superkingdom domain realm kingdom subkingdom phylum division subphylum superclass class subclass superorder order suborder superfamily family subfamily tribe genus subgenus species subspecies",
    "continent subcontinent region subregion country state province county district municipality city town village",
    "company division department sector segment section industrygroup industry subindustry group subgroup family class category subcategory subsubcategory team brick commodity product item",
];

fn has(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// The words of `parentId`, `PARENT_ID` and `parent id` alike.
pub(crate) fn words(cell: &str) -> Vec<String> {
    let mut spaced = String::new();
    for c in cell.chars().take(80) {
        spaced.extend((c.is_uppercase() && spaced.ends_with(char::is_lowercase)).then_some(' '));
        spaced.push(if c.is_alphabetic() { c } else { ' ' });
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}

/// Whether `word` is in the list, as it stands, as a plural or with an ending.
fn is_among(list: &str, word: &str) -> bool {
    let is_ending = |known: &str, rest: &str| {
        rest.is_empty() || rest == "s" && known.len() > 3 || has(ENDINGS, rest)
    };
    list.split(' ').any(|known| word.strip_prefix(known).is_some_and(|rest| is_ending(known, rest)))
}

pub(crate) fn mentions(cell: &str, list: &str) -> bool {
    words(cell).iter().any(|word| is_among(list, word))
}

pub(crate) fn role(cell: &str) -> Role {
    let (count, joined) = (words(cell).len(), words(cell).concat());
    let says = |list| count <= 4 && (is_among(list, &joined) || mentions(cell, list));
    let role = WORDS.iter().find(|entry| says(entry.1)).map_or(Role::Other, |entry| entry.0);
    if is_among(PHRASES, &joined) { Role::Parent } else { role }
}

/// Whether numbers under this heading count or measure something, as in `child_count`.
pub(super) fn measures(cell: &str) -> bool {
    words(cell).iter().any(|word| has(MEASURES, word)) && !mentions(cell, "id")
}

/// Whether the cell says no more than `parent` or `parent_id` does, unlike `top_parent`.
pub(super) fn is_plain(cell: &str) -> bool {
    words(cell).iter().skip(1).all(|word| has(ENDINGS, word))
        && !cell.contains(|c: char| c.is_ascii_digit())
}

pub(super) fn mentions_rank(cell: &str) -> bool {
    RANKS.iter().any(|ranks| mentions(cell, ranks))
        || cell.len() < 12 && level_number(cell).is_some()
}

fn level_number(cell: &str) -> Option<usize> {
    let digits = cell.split(|c: char| !c.is_ascii_digit()).find(|run| !run.is_empty())?;
    digits.parse().ok().filter(|_| mentions(cell, LEVEL_STEMS))
}

/// Each series of levels in a header, from the root up: numbered ones, or ranks such as genus.
pub(super) fn series(header: &[&str]) -> Vec<Vec<usize>> {
    let by = |place: &dyn Fn(&str) -> Option<usize>| {
        let mut found =
            Vec::from_iter((0..header.len()).filter_map(|at| Some((place(header[at])?, at))));
        found.sort_unstable();
        found.dedup_by_key(|level| level.0);
        Vec::from_iter(found.into_iter().map(|level| level.1))
    };
    let numbered = header.iter().filter(|cell| level_number(cell).is_some());
    let numbered =
        numbered.map(|like| by(&|cell| level_number(cell).filter(|_| words(cell) == words(like))));
    let ranked = RANKS.map(|ranks| {
        by(&|cell| {
            let joined = words(cell).concat();
            let is_it = |rank| matches!(joined.strip_prefix(rank), Some("" | "name" | "title"));
            ranks.split(' ').position(is_it)
        })
    });
    numbered.chain(ranked).filter(|levels| levels.len() > 1).collect()
}
