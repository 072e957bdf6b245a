//! What the words of a header say of a column.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// It names the node below the row's own.
    Parent,
    Child,
    /// Which end of an arrow is the lower one is the user's choice.
    Source,
    Target,
    /// A river's root is downstream, and a pipeline's upstream.
    Downstream,
    Upstream,
    Id,
    Name,
    Path,
    /// A count, a kind or a length: never a node.
    Measure,
    Other,
}

const PHRASES: [&str; 16] = [
    "nextdown",
    "reportsto",
    "belongsto",
    "flowsto",
    "flowsinto",
    "drainsto",
    "drainsinto",
    "subclassof",
    "partof",
    "memberof",
    "childof",
    "dslinkno",
    "tributaryof",
    "nextdownid",
    "downid",
    "isa",
];

const WORDS: [(Role, &str); 10] = [
    (
        Role::Parent,
        "parent pid broader superclass supercategory hypernym ancestor manager supervisor boss into padre pai eltern",
    ),
    (
        Role::Child,
        "child children narrower subclass subcategory hyponym descendant tributary subordinate hijo",
    ),
    (Role::Downstream, "downstream"),
    (Role::Upstream, "upstream"),
    (Role::Source, "source from src tail predecessor"),
    (Role::Target, "target to dst dest destination head successor"),
    (Role::Path, "path lineage breadcrumb hierarchy taxonomy classification"),
    (Role::Id, "id node code key comid uid uuid taxid vertex lower upper"),
    (Role::Name, "name title label term caption"),
    (Role::Measure, "description desc note comment definition date"),
];

/// With these, a column such as `parent_count` or `child_type` names no node.
const MEASURES: &str = "count num n has level lvl depth type rank km area length size weight order sort position pos lft rgt value score distance";
const ENDINGS: &str = "s id ids node nodeid name code key comid taxid no term";

const LEVEL_STEMS: &str = "level lvl lv l tier layer cat category admin adm depth";
/// Each list runs from the root up.
const LEVELS: [&str; 3] = [
    "superkingdom domain realm kingdom subkingdom phylum division subphylum superclass class subclass superorder order suborder superfamily family subfamily tribe genus subgenus species subspecies",
    "continent subcontinent region subregion country state province county district municipality city town village",
    "company division department sector segment section industry group family class category subcategory subsubcategory team brick commodity product item",
];

fn has(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// The words of `parentId`, `PARENT_ID` and `parent id` alike.
fn words(cell: &str) -> Vec<String> {
    let mut spaced = String::new();
    for c in cell.chars().take(80) {
        if c.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(if c.is_alphabetic() { c } else { ' ' });
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}

pub(crate) fn role(cell: &str) -> Role {
    let words = words(cell);
    let joined = words.concat();
    let is_word = |word: &str, known: &str| {
        word.strip_prefix(known).is_some_and(|rest| rest.is_empty() || has(ENDINGS, rest))
    };
    if PHRASES.iter().any(|phrase| is_word(&joined, phrase)) {
        return Role::Parent;
    }
    if words.len() > 4 {
        return Role::Other;
    }
    if words.iter().any(|word| has(MEASURES, word)) && words.iter().all(|word| word != "id") {
        return Role::Measure;
    }
    let says = |list: &str| {
        list.split(' ')
            .any(|known| is_word(&joined, known) || words.iter().any(|word| is_word(word, known)))
    };
    WORDS.iter().find(|entry| says(entry.1)).map_or(Role::Other, |entry| entry.0)
}

/// Whether the cell says no more than `parent` or `parent_id` does, unlike `top_parent`.
pub(super) fn is_plain(cell: &str) -> bool {
    let words = words(cell);
    words.iter().skip(1).all(|word| has(ENDINGS, word))
        && !cell.contains(|c: char| c.is_ascii_digit())
}

pub(super) fn mentions(cell: &str, list: &str) -> bool {
    words(cell).iter().any(|word| {
        list.split(' ').any(|known| {
            word == known || known.len() > 3 && (word.starts_with(known) || word.ends_with(known))
        })
    })
}

/// The columns that a header calls levels, from the root up: numbered ones, or ranks such as genus.
pub(super) fn levels(header: &[&str]) -> Vec<usize> {
    let number = |cell: &str| {
        cell.split(|c: char| !c.is_ascii_digit()).find(|run| !run.is_empty())?.parse::<u32>().ok()
    };
    let numbered = header.iter().filter(|cell| {
        number(cell).is_some() && words(cell).iter().any(|word| has(LEVEL_STEMS, word))
    });
    let mut best: Vec<(u32, usize)> = Vec::new();
    let mut offer = |mut found: Vec<(u32, usize)>| {
        found.sort_unstable();
        found.dedup_by_key(|level| level.0);
        if found.len() > best.len() {
            best = found;
        }
    };
    for pattern in numbered.map(|cell| words(cell)) {
        offer(
            (0..)
                .zip(header)
                .filter(|(_, cell)| words(cell) == pattern)
                .filter_map(|(column, cell)| Some((number(cell)?, column)))
                .collect(),
        );
    }
    for ranks in LEVELS {
        let rank = |cell: &str| {
            let joined = words(cell).concat();
            ranks.split(' ').position(|rank| {
                joined.strip_prefix(rank).is_some_and(|rest| ["", "name", "title"].contains(&rest))
            })
        };
        offer(
            (0..)
                .zip(header)
                .filter_map(|(column, cell)| Some((rank(cell)? as u32, column)))
                .collect(),
        );
    }
    best.into_iter().map(|level| level.1).collect()
}
