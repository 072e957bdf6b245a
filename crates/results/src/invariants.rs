//! What can be said of a poset's shape. To add an invariant, give it a function and a line in the table.

use crate::width::width;
use posetbench_poset::Poset;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::borrow::Cow;
use std::collections::BTreeMap;

/// Up to this many nodes, no invariant is dear.
const SMALL: usize = 1000;

pub struct Invariant {
    pub name: &'static str,
    /// `None` if the poset is too large for it.
    pub of: fn(&Poset) -> Option<u32>,
    /// Whether it is 1 or 0.
    pub is_flag: bool,
    storage: Storage,
}

#[derive(PartialEq)]
enum Storage {
    /// A row has a field for it.
    Field,
    Always,
    /// It takes more than a pass over a large poset, so there a measure must name it.
    IfNamed,
}

const fn line(
    name: &'static str,
    storage: Storage,
    is_flag: bool,
    of: fn(&Poset) -> Option<u32>,
) -> Invariant {
    Invariant { name, of, is_flag, storage }
}

pub const INVARIANTS: &[Invariant] = {
    use Storage::*;
    &[
        line("nodes", Field, false, |poset| Some(poset.len() as u32)),
        line("covers", Field, false, |poset| Some(poset.cover_count() as u32)),
        line("degree", Field, false, |poset| Some(poset.degree())),
        line("height", Field, false, |poset| Some(poset.height())),
        line("pointed", Field, true, |poset| Some(poset.is_pointed().into())),
        line("width", IfNamed, false, width),
        line("leaves", Always, false, |poset| {
            Some(poset.nodes().filter(|&v| poset.upper_covers(v).is_empty()).count() as u32)
        }),
        line("roots", Always, false, |poset| Some(poset.minimal_nodes().count() as u32)),
        line("joins", Always, false, |poset| {
            Some(poset.nodes().filter(|&v| poset.lower_covers(v).len() > 1).count() as u32)
        }),
        line("lower_degree", Always, false, |poset| {
            poset.nodes().map(|v| poset.lower_covers(v).len() as u32).max().or(Some(0))
        }),
        line("is_tree", Always, true, |poset| {
            Some((poset.is_pointed() && poset.is_forest()).into())
        }),
        line("is_graded", Always, true, |poset| Some(is_graded(poset).into())),
    ]
};

pub fn invariant(name: &str) -> Option<&'static Invariant> {
    INVARIANTS.iter().find(|invariant| invariant.name == name)
}

pub fn dear_invariants() -> impl Iterator<Item = &'static str> {
    INVARIANTS
        .iter()
        .filter(|invariant| invariant.storage == Storage::IfNamed)
        .map(|invariant| invariant.name)
}

/// Whether all maximal chains have the same length.
fn is_graded(poset: &Poset) -> bool {
    let (height, top) = (|v| poset.heights()[v as usize], poset.height());
    poset.covers().all(|(lower, upper)| height(upper) == height(lower) + 1)
        && poset.nodes().all(|v| height(v) == top || !poset.upper_covers(v).is_empty())
}

/// The values that a row has, by name: those of the table that are no fields, and the user's own.
#[derive(Clone, Default, PartialEq)]
pub struct Invariants(pub Vec<(Cow<'static, str>, f64)>);

impl Invariants {
    /// `is_named` says whether a measure reads one.
    pub fn of(poset: &Poset, is_named: impl Fn(&str) -> bool) -> Self {
        let is_wanted = |invariant: &&Invariant| match invariant.storage {
            Storage::Field => false,
            Storage::Always => true,
            Storage::IfNamed => {
                poset.len() <= SMALL || poset.is_forest() || is_named(invariant.name)
            }
        };
        let value =
            |invariant: &Invariant| Some((invariant.name.into(), (invariant.of)(poset)?.into()));
        Self(INVARIANTS.iter().filter(is_wanted).filter_map(value).collect())
    }

    pub fn get(&self, name: &str) -> Option<f64> {
        self.0.iter().find(|known| known.0 == name).map(|known| known.1)
    }
}

impl Serialize for Invariants {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let number = |value: f64| {
            if value.fract() == 0.0 && value.abs() < 1e15 {
                serde_json::Value::from(value as i64)
            } else {
                value.into()
            }
        };
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, number(*value))))
    }
}

impl<'de> Deserialize<'de> for Invariants {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut stored = BTreeMap::<String, f64>::deserialize(deserializer)?;
        let mut values =
            Vec::from_iter(INVARIANTS.iter().filter_map(|invariant| {
                Some((invariant.name.into(), stored.remove(invariant.name)?))
            }));
        values.extend(stored.into_iter().map(|(name, value)| (name.into(), value)));
        Ok(Self(values))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every order on six nodes that agrees with their numbers, against the definitions.
    #[test]
    fn width_and_gradedness_agree_with_all_antichains_and_all_maximal_chains() {
        let pairs =
            Vec::from_iter((0..6u32).flat_map(|upper| (0..upper).map(move |lower| (lower, upper))));
        for chosen in 0..1u32 << pairs.len() {
            let edges =
                (0..).zip(&pairs).filter(|(bit, _)| chosen >> bit & 1 == 1).map(|(_, &pair)| pair);
            let poset = Poset::from_edges(6, edges.collect()).unwrap().poset;
            let above = Vec::from_iter(poset.nodes().map(|v| {
                poset.principal_upset(v).iter().filter(|&&w| w != v).map(|w| 1u32 << w).sum::<u32>()
            }));
            let is_antichain = |set: &u32| {
                poset.nodes().all(|v| set >> v & 1 == 0 || above[v as usize] & set == 0)
            };
            assert_eq!(width(&poset), (0..64).filter(is_antichain).map(u32::count_ones).max());

            let (mut open, mut lengths) =
                (Vec::from_iter(poset.minimal_nodes().map(|v| (v, 1))), Vec::new());
            while let Some((v, length)) = open.pop() {
                open.extend(poset.upper_covers(v).iter().map(|&upper| (upper, length + 1)));
                lengths.extend(poset.upper_covers(v).is_empty().then_some(length));
            }
            assert_eq!(is_graded(&poset), lengths.iter().min() == lengths.iter().max());
        }
    }
}
