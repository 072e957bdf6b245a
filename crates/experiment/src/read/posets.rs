//! The `[[posets]]` tables.

use super::entry::Entry;
use super::families::Kind;
use super::keys::Keys;
use super::rules;
use super::strategies::watched;
use super::values::{self, combinations, samples, swept};
use crate::description::*;
use anyhow::Result;
use posetbench_formats::ReadOptions;
use posetbench_text::{field_names, note, paths, suggest};
use std::path::Path;

/// The keys that stand above the first table.
pub(crate) const TOP_KEYS: &[&str] = &[
    "name",
    "seed",
    "renumber",
    "k",
    "time_limit",
    "memory_limit",
    "strategies",
    "posets",
    "views",
];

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

const GIT_KEYS: &[&str] = &["repo", "range", "first_parent", "name", "reverse", "add_root"];
const COMMAND_KEYS: &[&str] =
    &["command", "folder", "params", "samples", "depends", "outputs", "name"];
/// They mean something else in a command, or in a row.
const RESERVED: [&str; 9] =
    ["seed", "sample", "index", "k", "path", "root_known", "weights", "costs", "batch"];
/// Each is a process.
const MAX_MEMBERS: usize = 100_000;

pub(super) fn read(root: &Entry) -> Result<Vec<Posets>> {
    let default_ks = root.optional("k", values::ks)?;
    let tables = root.require("posets", "[[posets]], then family = \"chain\" and nodes = 100")?;
    tables.nonempty_items()?.iter().map(|table| posets(table, default_ks.as_ref())).collect()
}

impl Posets {
    /// Those of a family of posetbench's, with its keys as in a config: `[("degree", 2), ("height", 5)]`.
    /// A value may also be an array, or a range such as `"2..=6"`.
    pub fn generated<'a>(
        family: &str,
        keys: impl IntoIterator<Item = (&'a str, impl Into<Keys>)>,
    ) -> Result<Self> {
        let keys = keys.into_iter().map(|(key, value)| (key.into(), value.into()));
        let table = Keys::table(keys.chain([("family".into(), family.into())]));
        posets(&Entry::root(Path::new(""), &table), Some(&vec![posetbench_poset::UNLIMITED]))
    }
}

fn posets(table: &Entry, default_ks: Option<&Vec<u32>>) -> Result<Posets> {
    let (family_name, family) = family_of(table)?;
    let ks = table.optional("k", values::ks)?.or_else(|| default_ks.cloned());
    let ks =
        ks.ok_or_else(|| table.error("`k` is missing; add a line such as k = [2, 3] at the top"))?;
    let mut name = table.optional("name", Entry::string)?;
    let file = |path: Entry, range| {
        let options = table.decode()?;
        anyhow::Ok(PosetSource::File(Box::new(match path.held() {
            Some(content) => PosetFile::given(content, options),
            None => PosetFile { path: path.text()?.into(), range, options, content: None },
        })))
    };
    let source = match family {
        Family::Generated(kind) => PosetSource::Generated {
            family: family_name.into(),
            members: kind.members(family_name, table)?,
            keys: written(table)?,
        },
        Family::File => file(table.require("path", "path = \"edges.txt\"")?, None)?,
        Family::Git => {
            let range = table.require("range", "range = \"v1.0..main\"")?.string()?;
            file(table.require("repo", "repo = \".\"")?, Some(range))?
        }
        Family::Command => {
            let name =
                name.insert(paths::safe_name(table.require("name", "name = \"mine\"")?.text()?));
            if FAMILIES.iter().any(|family| family.0 == name) {
                note(format_args!(
                    "`{name}` is a family of posetbench's, so yours is called my-{name}"
                ));
                name.insert_str(0, "my-");
            }
            PosetSource::Generator(generator(table, name)?.into())
        }
    };
    Ok(Posets {
        source,
        ks,
        name,
        filter: table.optional("where", Entry::string)?,
        rules: rules::read(table)?,
        places: table.places(),
    })
}

/// The keys that belong to the family.
fn written(table: &Entry) -> Result<toml::Table> {
    let mut fields = table.fields()?;
    fields.retain(|(_, field)| {
        !["family", "k", "name", "where"].contains(&field.key) && !rules::KEYS.contains(&field.key)
    });
    Ok(fields.iter().map(|(_, field)| (field.key.into(), field.value().to_toml())).collect())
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
    let mut of_reader = field_names::<ReadOptions>().to_vec();
    of_reader.retain(|&key| key != "first_parent");
    let known = match family {
        Family::Generated(kind) => kind.keys(),
        Family::File => &[&["path", "name"], &of_reader[..]].concat(),
        Family::Git => GIT_KEYS,
        Family::Command => &[COMMAND_KEYS, &of_reader].concat(),
    };
    let misplaced = |key: &str| {
        (key != "name" && TOP_KEYS.contains(&key)).then_some("belongs above the first [[posets]]")
    };
    table.allow_only(&[known, &["family", "k", "where"], &rules::KEYS].concat(), misplaced)?;
    Ok((entry.text()?, family))
}

fn generator(table: &Entry, name: &str) -> Result<Generator> {
    let command = table.require("command", r#"command = ["python3", "mine.py", "{n}"]"#)?;
    if !command.is_list() {
        return Err(command.expected(r#"a list of words, such as ["python3", "mine.py", "{n}"]"#));
    }
    let items = command.nonempty_items()?;
    let function = items[0].held();
    let words = items[usize::from(function.is_some())..]
        .iter()
        .map(Entry::scalar)
        .collect::<Result<Vec<_>>>()?;
    let members = combinations(table, &axes(table, &words)?, "posets", MAX_MEMBERS)?;
    let maker = match function {
        Some(function) => Maker::Function(function),
        None => Maker::Command {
            words,
            folder: table
                .optional("folder", Entry::path)?
                .unwrap_or(Path::new(".").join(table.folder))
                .canonicalize()?,
            watched: watched(
                table,
                posetbench_runner::StrategySpec { place: command.place(), ..name.into() },
            )?
            .into(),
        },
    };
    let mut keys = written(table)?;
    if let Maker::Command { folder, .. } = &maker {
        keys.insert("folder".into(), folder.to_string_lossy().as_ref().into());
    }
    Ok(Generator { maker, members, options: table.decode()?, keys })
}

/// The values of each parameter, and last of `sample` if the family is random.
fn axes(table: &Entry, words: &[String]) -> Result<Vec<Vec<(String, String)>>> {
    let is_used = |name: &str| words.iter().any(|word| word.contains(&format!("{{{name}}}")));
    let mut axes = Vec::new();
    for (place, param) in table.optional("params", Entry::fields)?.unwrap_or_default() {
        let name = param.key;
        if RESERVED.contains(&name) || !name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        {
            return Err(place.error(format_args!(
                "a parameter's name has only letters, digits and _, and is none of {}",
                RESERVED.join(", ")
            )));
        } else if !is_used(name) {
            return Err(place.error(format_args!(
                "no word of `command` has {{{name}}}; add it, or remove the parameter"
            )));
        }
        axes.push(swept(&param)?.into_iter().map(|value| (name.into(), value)).collect());
    }
    let is_random = is_used("seed") || is_used("sample");
    let count = match table.get("samples") {
        Some(entry) if samples(&entry)? > 1 && !is_random => {
            return Err(entry.error("all samples would be the same; put {seed} in `command`"));
        }
        given => given.as_ref().map_or(Ok(1), samples)?,
    };
    axes.extend(
        is_random
            .then(|| (1..=count).map(|sample| ("sample".into(), sample.to_string())).collect()),
    );
    Ok(axes)
}
