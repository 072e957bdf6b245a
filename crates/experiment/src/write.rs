//! An experiment as a config, for its user to keep and to grow from.

use crate::description::*;
use posetbench_families::Draw;
use posetbench_poset::UNLIMITED;
use posetbench_results::view::View;
use posetbench_runner::{Limits, StrategySpec, Wanted};
use std::path::Path;
use toml::{Table, Value};

type Lines = Vec<(String, Value)>;

fn lines<K: Into<String>>(keys: impl IntoIterator<Item = (K, Value)>) -> Lines {
    keys.into_iter().map(|(key, value)| (key.into(), value)).collect()
}

fn path(path: &Path) -> Value {
    path.to_string_lossy().as_ref().into()
}

fn whole(number: u64) -> Value {
    i64::try_from(number).map_or_else(|_| number.to_string().into(), Value::from)
}

fn one_or_list(mut values: Vec<Value>) -> Option<Value> {
    if values.len() > 1 { Some(values.into()) } else { values.pop() }
}

impl Experiment {
    /// The text of a config that says the same. It can only name what a program holds in memory.
    pub fn to_toml(&self) -> String {
        let text = |keys: Lines| {
            String::from_iter(keys.iter().map(|(key, value)| format!("{key} = {value}\n")))
        };
        let ks = |posets: &Posets| {
            let k = |&k: &u32| if k == UNLIMITED { Value::from("unlimited") } else { k.into() };
            ("k".to_owned(), Vec::from_iter(posets.ks.iter().map(k)).into())
        };
        let shared = self
            .posets
            .first()
            .filter(|first| self.posets.iter().all(|other| other.ks == first.ks));
        let mut top = lines([("name", self.name.as_str().into())]);
        top.extend(shared.map(ks));
        top.push((
            "strategies".into(),
            Vec::from_iter(self.strategies.iter().map(strategy)).into(),
        ));
        if self.limits != Limits::default() {
            top.push((
                "time_limit".into(),
                humantime::format_duration(self.limits.time).to_string().into(),
            ));
            top.push(("memory_limit".into(), format!("{}B", self.limits.memory).into()));
        }
        let mut config = text(top);
        config += &format!("seed = {}\n", self.seed);
        config.extend(self.renumber.then_some("renumber = true\n"));
        for posets in &self.posets {
            let mut keys = posets.source.keys();
            keys.extend(shared.is_none().then(|| ks(posets)));
            let texts = [("name", &posets.name), ("where", &posets.filter)];
            keys.extend(lines(
                texts.into_iter().filter_map(|(key, text)| Some((key, text.as_deref()?.into()))),
            ));
            config += &format!("\n[[posets]]\n{}{}", text(keys), posets.rules.to_toml());
        }
        self.views.iter().fold(config, |config, each| config + "\n[[views]]\n" + &text(view(each)))
    }
}

fn view(view: &View) -> Lines {
    let mut keys = Table::try_from(view).unwrap_or_default();
    keys.retain(|key, value| key == "by" || value.as_array().is_none_or(|items| !items.is_empty()));
    lines(keys)
}

fn strategy(spec: &StrategySpec) -> Value {
    let mut keys = match &spec.wanted {
        Wanted::Name(name)
            if spec.options.is_empty() && spec.label.as_ref().is_none_or(|label| label == name) =>
        {
            return name.as_str().into();
        }
        Wanted::Name(name) => lines([("name", name.as_str().into())]),
        Wanted::Linked(_) => lines([("name", IN_MEMORY.into())]),
        Wanted::Library(library) => lines([("path", path(library))]),
        Wanted::Command { words, folder } if folder == Path::new(".") => {
            lines([("command", words.clone().into())])
        }
        Wanted::Command { words, folder } => {
            lines([("command", words.clone().into()), ("folder", path(folder))])
        }
    };
    keys.extend(spec.label.as_deref().map(|label| ("label".into(), label.into())));
    let options = Table::from_iter(
        spec.options.iter().map(|(name, value, _)| (name.clone(), value.as_str().into())),
    );
    keys.extend((!options.is_empty()).then(|| ("options".into(), options.into())));
    Table::from_iter(keys).into()
}

impl PosetSource {
    /// `family` comes first.
    pub(crate) fn keys(&self) -> Lines {
        let (family, keys) = match self {
            Self::Generated { family, keys, .. } => (&**family, lines(keys.clone())),
            Self::Generator(generator) => ("command", lines(generator.keys.clone())),
            Self::File(file) => {
                let (family, place) = match &file.range {
                    Some(range) => {
                        ("git", vec![("repo", path(&file.path)), ("range", range.as_str().into())])
                    }
                    None if file.content.is_some() && file.path == Path::new(GIVEN) => {
                        ("file", vec![("path", IN_MEMORY.into())])
                    }
                    None => ("file", vec![("path", path(&file.path))]),
                };
                (family, lines([place, file.options.keys()].concat()))
            }
        };
        [lines([("family", family.into())]), keys].concat()
    }
}

impl RuleSpec {
    /// As lines of a config.
    pub fn to_toml(&self) -> String {
        let keys = [
            ("root_known", self.root_known.then(|| true.into())),
            ("weights", one_or_list(self.weights.iter().map(weighing).collect())),
            ("costs", one_or_list(self.costs.iter().map(tariff).collect())),
            ("batch", one_or_list(self.batches.iter().map(|&batch| batch.into()).collect())),
        ];
        keys.into_iter().filter_map(|(key, value)| Some(format!("{key} = {}\n", value?))).collect()
    }
}

fn amounts(table: &AmountTable) -> Lines {
    match table {
        AmountTable::File(file, options) => {
            lines([vec![("file", path(file))], options.keys()].concat())
        }
        AmountTable::Given(_) => lines([("file", IN_MEMORY.into())]),
    }
}

fn weighing(weighing: &Weighing) -> Value {
    let mut keys = match weighing.law {
        Law::Equal => return "equal".into(),
        Law::Maximal => return "maximal".into(),
        Law::Table(ref table) => amounts(table),
        Law::Drawn { draw, seed, samples } => {
            let exponent = if let Draw::Zipf { exponent } = draw {
                Some(("exponent", exponent.into()))
            } else {
                None
            };
            let always = [("draw", draw_name(draw).into()), ("samples", whole(samples))];
            lines(always.into_iter().chain(exponent).chain(seed.map(|seed| ("seed", whole(seed)))))
        }
    };
    keys.extend(weighing.name.as_deref().map(|name| ("name".into(), name.into())));
    Table::from_iter(keys).into()
}

fn tariff(tariff: &Tariff) -> Value {
    let mut keys = Table::try_from(tariff).unwrap_or_default();
    keys.extend(tariff.table.iter().flat_map(amounts));
    if let Some((most, seed)) = tariff.draw {
        keys.extend(lines(
            [("draw", "uniform".into()), ("most", whole(most))]
                .into_iter()
                .chain(seed.map(|seed| ("seed", whole(seed)))),
        ));
    }
    keys.into()
}
