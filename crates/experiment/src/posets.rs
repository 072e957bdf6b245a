//! The `[[posets]]` tables.

use crate::commands::{self, Printed};
use crate::costs;
use crate::entry::Entry;
use crate::families::Kind;
use crate::reading::{Inputs, read_options};
use crate::values::{self, MAX_POSETS};
use crate::variants;
use anyhow::Result;
use posetbench_formats::Document;
use posetbench_results::Params;
use posetbench_runner::{Instance, Origin, Subject, Variant};
use posetbench_text::{paths, suggest, tell};
use posetbench_views::{Measure, Vocabulary};
use serde_json::Value;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

/// The keys that stand above the first table.
pub(crate) const TOP_KEYS: &[&str] =
    &["name", "seed", "k", "time_limit", "memory_limit", "strategies", "posets", "views"];

#[derive(Clone, Copy)]
enum Family {
    Generated(Kind),
    File,
    Git,
    Command,
}

const FAMILIES: &[(&str, Family)] = &[
    ("chain", Family::Generated(Kind::Chain)),
    ("tree", Family::Generated(Kind::Tree)),
    ("rectangle", Family::Generated(Kind::Rectangle)),
    ("product", Family::Generated(Kind::Product)),
    ("boolean", Family::Generated(Kind::Boolean)),
    ("divisors", Family::Generated(Kind::Divisors)),
    ("star", Family::Generated(Kind::Star)),
    ("fibonacci", Family::Generated(Kind::Fibonacci)),
    ("comb", Family::Generated(Kind::Comb)),
    ("random-tree", Family::Generated(Kind::RandomTree)),
    ("random-dag", Family::Generated(Kind::RandomDag)),
    ("all", Family::Generated(Kind::All)),
    ("young", Family::Generated(Kind::Young)),
    ("partitions", Family::Generated(Kind::Partitions)),
    ("tamari", Family::Generated(Kind::Tamari)),
    ("permutations", Family::Generated(Kind::Permutations)),
    ("command", Family::Command),
    ("file", Family::File),
    ("git", Family::Git),
];

const FILE_KEYS: &[&str] = &[
    "path",
    "name",
    "format",
    "encoding",
    "reverse",
    "add_root",
    "lower",
    "upper",
    "levels",
    "paths",
    "codes",
    "padding",
    "depths",
    "separator",
    "sheet",
    "none",
    "keep_sums",
    "header",
    "skip_lines",
    "delimiter",
    "relations",
    "under",
    "id",
    "children",
];
const GIT_KEYS: &[&str] = &["repo", "range", "first_parent", "name", "reverse", "add_root"];

pub(crate) fn read(root: &Entry, seed: u64, inputs: &mut Inputs) -> Result<Vec<Instance>> {
    let default_ks = root.optional("k", values::ks)?;
    let mut instances: Vec<Instance> = Vec::new();
    // By id in lower case, since ids become file names.
    let mut taken: HashMap<String, usize> = HashMap::new();
    for table in root
        .require("posets", "[[posets]], then family = \"chain\" and nodes = 100")?
        .nonempty_items()?
    {
        let (name, family) = family_of(&table)?;
        let ks = table.optional("k", values::ks)?.or_else(|| default_ks.clone());
        let ks: Arc<[u32]> = ks
            .ok_or_else(|| table.error("`k` is missing; add a line such as k = [2, 3] at the top"))?
            .into();
        let new = match family {
            Family::Generated(kind) => (kind.members(name, &table)?.into_iter())
                .map(|member| Instance {
                    id: member.id.into(),
                    group: member.group.into(),
                    family: name.into(),
                    params: Arc::new(member.params),
                    ks: ks.clone(),
                    origin: Origin::Generated(member.family),
                    variant: Variant::default(),
                })
                .collect(),
            Family::File | Family::Git => from_outside(&table, name, &ks, &taken, inputs)?,
            Family::Command => from_command(&table, &ks, seed, inputs)?,
        };
        let varied =
            costs::apply(&table, variants::apply(&table, new, seed, inputs)?, seed, inputs)?;
        for instance in filtered(&table, varied, seed)? {
            let index = *taken.entry(instance.id.to_lowercase()).or_insert(instances.len());
            match instances.get_mut(index) {
                None => instances.push(instance),
                // Overlapping sweeps name the same poset; it runs once, with every k of both.
                Some(known)
                    if matches!(known.origin, Origin::Generated(_))
                        && known.variant == instance.variant =>
                {
                    let mut seen = HashSet::new();
                    known.ks = known
                        .ks
                        .iter()
                        .chain(&*instance.ks)
                        .copied()
                        .filter(|&k| seen.insert(k))
                        .collect();
                }
                Some(_) => {
                    return Err(table.error(format_args!(
                        "two posets have the id {}; give one of the files, commands, weights or costs another `name`",
                        instance.id
                    )));
                }
            }
        }
        if instances.len() > MAX_POSETS {
            return Err(table.error(format_args!(
                "the config has more posets than the limit of {MAX_POSETS}; split it"
            )));
        }
    }
    Ok(instances)
}

/// The games of which the table's `where` holds.
fn filtered(table: &Entry, mut instances: Vec<Instance>, seed: u64) -> Result<Vec<Instance>> {
    let Some(entry) = table.get("where") else { return Ok(instances) };
    let vocabulary = Vocabulary::new(&[], instances.iter().map(|own| (&*own.family, &*own.params)));
    let filter = Measure::checked(entry.text()?, &vocabulary)
        .map_err(|mistake| entry.error_at(mistake.at, mistake.why))?;
    for instance in &mut instances {
        let subject = Subject::new(instance, seed);
        let holds: Option<Vec<_>> = instance
            .ks
            .iter()
            .map(|&k| Some((k, filter.holds_unplayed(&subject.unplayed(k))?)))
            .collect();
        let holds = holds.ok_or_else(|| entry.error("here `where` can read only k and the poset, as nothing has been played; use it in a view"))?;
        instance.ks = holds.into_iter().filter(|own| own.1).map(|own| own.0).collect();
    }
    instances.retain(|instance| !instance.ks.is_empty());
    if instances.is_empty() {
        Err(entry.error("no poset of this table passes `where`"))
    } else {
        Ok(instances)
    }
}

/// Also refuses keys that the family does not have.
fn family_of<'a>(table: &Entry<'a>) -> Result<(&'a str, Family)> {
    let fields = table.fields()?;
    if table.get("family").is_none()
        && let Some((place, field)) = fields
            .iter()
            .find(|(_, field)| suggest::nearest(field.key, ["family"].into_iter()).is_some())
    {
        return Err(place.error(suggest::unknown("key", field.key, ["family"])));
    }
    let entry = table.require("family", "family = \"tree\"")?;
    let family = entry.choice(FAMILIES)?;
    let own = match family {
        Family::Generated(kind) => kind.keys(),
        Family::File => FILE_KEYS,
        Family::Git => GIT_KEYS,
        Family::Command => &[commands::KEYS, &FILE_KEYS[1..]].concat(),
    };
    let misplaced = |key: &str| {
        (key != "name" && TOP_KEYS.contains(&key)).then_some("belongs above the first [[posets]]")
    };
    table.allow_only(&[own, &["family", "k", "where"], &variants::KEYS].concat(), misplaced)?;
    Ok((entry.text()?, family))
}

fn from_command(
    table: &Entry,
    ks: &Arc<[u32]>,
    seed: u64,
    inputs: &mut Inputs,
) -> Result<Vec<Instance>> {
    let entry = table.require("name", "name = \"mine\"")?;
    let mut name = paths::safe_name(entry.text()?);
    if FAMILIES.iter().any(|family| family.0 == name) {
        tell(format_args!(
            "note: `{name}` is a family of posetbench's, so yours is called my-{name}"
        ));
        name.insert_str(0, "my-");
    }
    let instances = commands::run(table, &name, seed, inputs)?.into_iter().flat_map(
        |Printed { id, group, params, document }| {
            let group: Arc<str> = group.into();
            instances_of(document, &id, &name, &params, ks)
                .into_iter()
                .map(move |own| Instance { group: group.clone(), ..own })
        },
    );
    Ok(instances.collect())
}

fn from_outside(
    table: &Entry,
    family: &str,
    ks: &Arc<[u32]>,
    taken: &HashMap<String, usize>,
    inputs: &mut Inputs,
) -> Result<Vec<Instance>> {
    let options = read_options(table)?;
    let (entry, path, range) = if family == "git" {
        let range = table.require("range", "range = \"v1.0..main\"")?;
        (range, table.require("repo", "repo = \".\"")?, Some(range.text()?))
    } else {
        let path = table.require("path", "path = \"edges.txt\"")?;
        (path, path, None)
    };
    let path = if inputs.document.is_some() { path.text()?.into() } else { path.path()? };
    let document = match (inputs.document.take(), range) {
        (Some(document), _) => Ok(document),
        (None, Some(range)) => posetbench_formats::read_git(&path, range, &options),
        (None, None) => posetbench_formats::read(&path, &options),
    };
    let document = document.map_err(|error| entry.error(error))?;
    let (name, stem) = match range {
        Some(range) => (range.into(), format!("git-{}", range.replace("..", "-"))),
        None => (paths::name(&path), paths::stem(&path)),
    };
    inputs.note(&name, &document.summary());
    for warning in &document.notes.warnings {
        tell(format_args!("warning: {name}: {warning}"));
    }

    let stem = paths::safe_name(&stem)
        + if options.first_parent { "-first-parent" } else { "" }
        + if options.reverse { "-reversed" } else { "" };
    let rooted = stem.clone() + if options.add_root { "-rooted" } else { "" };
    let is_free = |id: &String| {
        [id.clone(), format!("{id}-1")].iter().all(|id| !taken.contains_key(&id.to_lowercase()))
    };
    let id = match table.optional("name", Entry::text)? {
        Some(name) => paths::safe_name(name),
        None => [rooted.clone()]
            .into_iter()
            .chain((2..).map(|copy| format!("{rooted}_{copy}")))
            .find(is_free)
            .unwrap_or(rooted),
    };
    let mut params = Params::default();
    for (_, field) in table.fields()?.iter().filter(|(_, field)| {
        !["family", "k", "name", "where"].contains(&field.key)
            && !variants::KEYS.contains(&field.key)
    }) {
        params.0.push((field.key.into(), json(field)?));
    }
    Ok(instances_of(document, &id, family, &params, ks))
}

/// One instance for each poset of a document. Those of a collection are numbered from 1.
fn instances_of(
    document: Document,
    id: &str,
    family: &str,
    params: &Params,
    ks: &Arc<[u32]>,
) -> Vec<Instance> {
    let (group, family, several) =
        (Arc::<str>::from(id), Arc::<str>::from(family), document.posets.len() > 1);
    let instance = |(index, poset)| {
        let mut params = params.clone();
        params.0.extend(several.then(|| ("index".into(), Value::from(index))));
        params.0.shrink_to_fit();
        Instance {
            id: if several { format!("{id}-{index}").into() } else { group.clone() },
            group: group.clone(),
            family: family.clone(),
            params: Arc::new(params),
            ks: ks.clone(),
            origin: Origin::Read(Arc::new(poset)),
            variant: Variant::default(),
        }
    };
    (1usize..).zip(document.posets).map(instance).collect()
}

fn json(entry: &Entry) -> Result<Value> {
    if entry.value().is_array() {
        return entry.items().iter().map(json).collect();
    }
    entry
        .flag()
        .map(Value::from)
        .or_else(|_| entry.whole().map(Value::from))
        .or_else(|_| entry.scalar().map(Value::from))
}
