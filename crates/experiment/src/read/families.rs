//! The generated families: their keys, and the id and parameters of each member.

use super::entry::Entry;
use super::values::{combinations, numbers, samples};
use crate::description::{MAX_POSETS, Member};
use anyhow::Result;
use posetbench_families::{Class, Family, Growth, Lattice, bounded_class};
use posetbench_results::Params;
use serde_json::Value;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Chain,
    Tree,
    Rectangle,
    Product,
    Boolean,
    Divisors,
    Star,
    Fibonacci,
    Comb,
    RandomTree,
    RandomDag,
    All,
    Young,
    Partitions,
    Tamari,
    Permutations,
}

impl Kind {
    pub fn keys(self) -> &'static [&'static str] {
        match self {
            Self::Chain | Self::Star => &["nodes"],
            Self::All => &["class", "nodes", "degree", "height"],
            Self::Young => &["shape"],
            Self::Partitions | Self::Tamari | Self::Permutations => &["size"],
            Self::Fibonacci => &["height"],
            Self::Comb => &["teeth"],
            Self::Tree => &["degree", "height"],
            Self::Rectangle => &["rows", "columns"],
            Self::Product => &["chains"],
            Self::Boolean => &["rank"],
            Self::Divisors => &["number"],
            Self::RandomTree => &["nodes", "degree", "height", "samples"],
            Self::RandomDag => &["nodes", "degree", "height", "density", "samples"],
        }
    }

    fn values(self, key: &'static str, table: &Entry) -> Result<Vec<Value>> {
        let random = matches!(self, Self::RandomTree | Self::RandomDag);
        let entry = match (key, table.get(key)) {
            (_, Some(entry)) => entry,
            ("degree", None) if self == Self::RandomDag => return Ok(vec![4.into()]),
            ("degree" | "height", None) if random => return Ok(vec![Value::Null]),
            ("nodes" | "degree" | "height", None)
                if self == Self::All
                    && (key != "nodes"
                        || table.get("degree").or(table.get("height")).is_some()) =>
            {
                return Ok(vec![Value::Null]);
            }
            ("density", None) => return Ok(vec![1.0.into()]),
            ("samples", None) => return Ok(vec![1.into()]),
            ("class", None) => return Ok(vec!["posets".into()]),
            ("shape", None) => table.require(key, "shape = [3, 2, 1]")?,
            ("chains", None) => table.require(key, "chains = [3, 4, 5]")?,
            (_, None) => table.require(key, &format!("{key} = 4"))?,
        };
        let least = u64::from(!matches!((self, key), (Self::Chain, _) | (Self::Boolean, _)));
        match key {
            "samples" => Ok((1..=samples(&entry)?).map(Value::from).collect()),
            "class" => entry
                .nonempty_items()?
                .iter()
                .map(|item| item.choice(Class::NAMES).and(item.text()).map(Value::from))
                .collect(),
            "density" => Ok(entry
                .nonempty_items()?
                .iter()
                .map(densities)
                .collect::<Result<Vec<_>>>()?
                .concat()),
            "chains" | "shape" if entry.items().iter().all(|item| item.is_list()) => {
                entry.nonempty_items()?.iter().map(chains).collect()
            }
            "chains" | "shape" => Ok(vec![chains(&entry)?]),
            _ => Ok(numbers(&entry, least)?.into_iter().map(Value::from).collect()),
        }
    }

    /// Every combination of the values in `table`, with the last key running fastest.
    pub fn members(self, name: &str, table: &Entry) -> Result<Vec<Member>> {
        let axes =
            self.keys().iter().map(|key| self.values(key, table)).collect::<Result<Vec<_>>>()?;
        let combinations = combinations(table, &axes, "posets", MAX_POSETS)?;
        if self == Self::All {
            return census(table, &combinations);
        }
        let member = |values: Vec<Value>| {
            let keys = self.keys().iter().map(|&key| if key == "samples" { "sample" } else { key });
            let params = Params(
                keys.map(String::from).zip(values).filter(|param| !param.1.is_null()).collect(),
            );
            let member = self.member(name, params);
            let refused = |why| {
                table.error(format_args!(
                    "{} cannot be built: {why}; change its {}",
                    member.group,
                    self.keys().join(" or ")
                ))
            };
            member.family.check().map_err(refused)?;
            Ok(member)
        };
        combinations.into_iter().map(member).collect()
    }

    fn member(self, name: &str, params: Params) -> Member {
        let optional = |key| params.get(key).and_then(Value::as_u64);
        let number = |key| optional(key).unwrap_or(0);
        let product = |chains: Vec<u64>| {
            let lengths: Vec<_> = chains.iter().map(u64::to_string).collect();
            (lengths.join("x"), Family::Product { chains })
        };
        let list = |key| {
            Vec::from_iter(
                params
                    .get(key)
                    .and_then(Value::as_array)
                    .into_iter()
                    .flatten()
                    .filter_map(Value::as_u64),
            )
        };
        let sized = |lattice: fn(u64) -> Lattice| {
            (number("size").to_string(), Family::Lattice(lattice(number("size"))))
        };
        let (suffix, family) = match self {
            Self::All => unreachable!("`census` lists its members"),
            Self::Young => {
                (product(list("shape")).0, Family::Lattice(Lattice::Young(list("shape"))))
            }
            Self::Partitions => sized(Lattice::Partitions),
            Self::Tamari => sized(Lattice::Tamari),
            Self::Permutations => sized(Lattice::Permutations),
            Self::Chain => (number("nodes").to_string(), Family::Chain { nodes: number("nodes") }),
            Self::Star => (number("nodes").to_string(), Family::Star { nodes: number("nodes") }),
            Self::Fibonacci => {
                (number("height").to_string(), Family::Fibonacci { height: number("height") })
            }
            Self::Comb => (number("teeth").to_string(), Family::Comb { teeth: number("teeth") }),
            Self::Tree => {
                let (degree, height) = (number("degree"), number("height"));
                (format!("d{degree}-h{height}"), Family::Tree { degree, height })
            }
            Self::Rectangle => product(vec![number("rows"), number("columns")]),
            Self::Product => product(list("chains")),
            Self::Boolean => (number("rank").to_string(), Family::Boolean { rank: number("rank") }),
            Self::Divisors => {
                (number("number").to_string(), Family::Divisors { number: number("number") })
            }
            Self::RandomTree | Self::RandomDag => {
                let (degree, height) = (optional("degree"), optional("height"));
                let density = params.get("density").and_then(Value::as_f64);
                let mut suffix = number("nodes").to_string();
                suffix.extend(degree.map(|degree| format!("-d{degree}")));
                suffix.extend(height.map(|height| format!("-h{height}")));
                suffix.extend(density.map(|density| format!("-e{density}")));
                let (nodes, sample) = (number("nodes"), number("sample"));
                (
                    suffix,
                    Family::Random(Growth {
                        nodes,
                        degree,
                        height,
                        density: density.unwrap_or(0.0),
                        sample,
                    }),
                )
            }
        };
        let group = format!("{name}-{suffix}");
        let id =
            optional("sample").map_or_else(|| group.clone(), |sample| format!("{group}-s{sample}"));
        Member { id, group, params, family }
    }
}

/// Every poset of each class and size, numbered from 1. All sizes are checked before any is listed.
fn census(table: &Entry, wanted: &[Vec<Value>]) -> Result<Vec<Member>> {
    if wanted.iter().any(|values| !values[2].is_null() || !values[3].is_null()) {
        return Ok(wanted
            .iter()
            .map(|values| bounded(table, values))
            .collect::<Result<Vec<_>>>()?
            .concat());
    }
    let (mut sizes, mut total) = (Vec::new(), 0);
    for values in wanted {
        let &(name, class) = Class::NAMES
            .iter()
            .find(|known| values[0] == known.0)
            .expect("it was chosen from these");
        let nodes = values[1].as_u64().unwrap_or(0);
        total += class.count(nodes).map_err(|why| {
            table.get("nodes").unwrap_or(*table).error(format_args!("of the class `{name}`, {why}"))
        })?;
        sizes.push((name, class, nodes));
    }
    if total > MAX_POSETS {
        return Err(table.error(format_args!(
            "this makes {total} posets, and the limit is {MAX_POSETS}; take fewer sizes"
        )));
    }
    let members = sizes.into_iter().flat_map(|(name, class, nodes)| {
        (1u64..).zip(class.all(nodes as usize)).map(move |(index, small)| {
            let params =
                [("class", Value::from(name)), ("nodes", nodes.into()), ("index", index.into())];
            let params = Params(params.map(|(key, value)| (key.into(), value)).into());
            Member {
                id: format!("{name}-{nodes}-{index}"),
                group: format!("{name}-{nodes}"),
                params,
                family: Family::Listed(small),
            }
        })
    });
    Ok(members.collect())
}

/// The members of P(ℓ,n), or those of one size. `values` are those of the family's keys.
fn bounded(table: &Entry, values: &[Value]) -> Result<Vec<Member>> {
    let limit = |value: &Value| value.as_u64().map(|limit| limit.min(u32::MAX.into()) as u32);
    let (Some(degree), Some(height), true) =
        (limit(&values[2]), limit(&values[3]), values[0] == "pointed")
    else {
        return Err(table.error("`degree` and `height` go together, and with class = \"pointed\""));
    };
    let (class, mut group) =
        (Class::Bounded { degree, height }, format!("pointed-d{degree}-h{height}"));
    let families = match values[1].as_u64() {
        None => bounded_class(degree, height),
        Some(nodes) => {
            group += &format!("-{nodes}");
            class
                .count(nodes)
                .map(|_| class.all(nodes as usize).into_iter().map(Family::Listed).collect())
        }
    };
    let member = |(index, family): (u64, Family)| {
        let keys = Kind::All
            .keys()
            .iter()
            .map(|&key| key.into())
            .zip(values.iter().cloned())
            .filter(|param| !param.1.is_null());
        Member {
            id: format!("{group}-{index}"),
            group: group.clone(),
            params: Params(keys.chain([("index".into(), index.into())]).collect()),
            family,
        }
    };
    let families = families.and_then(|all| {
        if all.is_empty() {
            Err(format!("no poset of P({degree},{height}) has {} nodes", values[1]))
        } else {
            Ok(all)
        }
    });
    Ok((1..).zip(families.map_err(|why| table.error(why))?).map(member).collect())
}

fn densities(item: &Entry) -> Result<Vec<Value>> {
    if item.as_str().is_some() {
        return Ok(numbers(item, 0)?.into_iter().map(|whole| (whole as f64).into()).collect());
    }
    let density = item
        .scalar()?
        .parse::<f64>()
        .ok()
        .filter(|&density| density == 0.0 || (0.0001..=64.0).contains(&density));
    Ok(vec![density.ok_or_else(|| item.expected("0, or a number from 0.0001 to 64"))?.abs().into()])
}

fn chains(list: &Entry) -> Result<Value> {
    let lengths: Option<Vec<u64>> =
        list.items().iter().map(|item| item.whole().ok().filter(|&length| length > 0)).collect();
    let lengths = lengths.filter(|lengths| (1..=64).contains(&lengths.len()));
    Ok(lengths
        .ok_or_else(|| list.expected("1 to 64 lengths such as [3, 4, 5], or a list of such lists"))?
        .into())
}
