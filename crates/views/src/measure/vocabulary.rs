//! The names that the rows of one experiment give a meaning to.

use super::expression::{Expression, Name};
use super::fields::FIELDS;
use posetbench_results::{INVARIANTS, Params, Results, Status, StrategyInfo};
use posetbench_text::suggest;
use std::collections::BTreeSet;

#[derive(Default)]
pub struct Vocabulary {
    labels: BTreeSet<String>,
    plugins: BTreeSet<String>,
    families: BTreeSet<String>,
    parameters: BTreeSet<String>,
    options: BTreeSet<String>,
    /// The user's own.
    invariants: BTreeSet<String>,
}

impl Vocabulary {
    /// `posets` has the family and the parameters of each.
    pub fn new<'a>(
        strategies: &[StrategyInfo],
        posets: impl Iterator<Item = (&'a str, &'a Params)>,
    ) -> Self {
        let (mut families, mut parameters) = (BTreeSet::new(), BTreeSet::new());
        for (family, params) in posets {
            families.insert(family);
            parameters.extend(params.0.iter().map(|param| &*param.0));
        }
        Self {
            labels: strategies.iter().map(|strategy| strategy.label.clone()).collect(),
            plugins: strategies.iter().map(|strategy| strategy.name.clone()).collect(),
            options: strategies
                .iter()
                .flat_map(|strategy| strategy.options.keys().cloned())
                .collect(),
            families: families.into_iter().map(String::from).collect(),
            parameters: parameters.into_iter().map(String::from).collect(),
            invariants: BTreeSet::new(),
        }
    }

    pub fn with_invariants<'a>(self, names: impl Iterator<Item = &'a str>) -> Self {
        Self {
            invariants: BTreeSet::from_iter(names).into_iter().map(String::from).collect(),
            ..self
        }
    }

    pub fn of(results: &Results) -> Self {
        Self::new(&results.strategies, results.rows.iter().map(|row| (&*row.family, &*row.params)))
            .with_invariants(
                results.rows.iter().flat_map(|row| &row.invariants.0).map(|known| &*known.0),
            )
    }

    pub(super) fn check(&self, part: &Expression) -> Result<(), (usize, String)> {
        let among = |what, word: &str, at: &usize, known: Vec<&str>| match known.contains(&word) {
            true => Ok(()),
            false => Err((*at, suggest::unknown(what, word, known))),
        };
        fn all(set: &BTreeSet<String>) -> Vec<&str> {
            set.iter().map(|word| &**word).collect()
        }
        match part {
            Expression::Rival(_, label, at) => among("strategy", label, at, all(&self.labels)),
            Expression::Name(Name::Parameter(word), at) => {
                among("parameter", word, at, all(&self.parameters))
            }
            Expression::Name(Name::Option(word), at) => {
                among("option", word, at, all(&self.options))
            }
            Expression::Name(Name::Either(word), at) => {
                let invariants = INVARIANTS
                    .iter()
                    .map(|invariant| invariant.name)
                    .filter(|name| FIELDS.iter().all(|field| field.name != *name));
                let fields = FIELDS.iter().map(|field| field.name).chain(invariants).collect();
                among(
                    "name",
                    word,
                    at,
                    [all(&self.parameters), fields, all(&self.options), all(&self.invariants)]
                        .concat(),
                )
            }
            Expression::Equal(sides) => match &**sides {
                [Expression::Name(Name::Field(field), _), Expression::Text(text, at)]
                | [Expression::Text(text, at), Expression::Name(Name::Field(field), _)] => {
                    match field.name {
                        "strategy" => among("strategy", text, at, all(&self.labels)),
                        "plugin" => among("plugin", text, at, all(&self.plugins)),
                        "family" => among("family", text, at, all(&self.families)),
                        "status" => among("status", text, at, Status::ALL.map(Status::name).into()),
                        "k" => Err((*at, "k is a number, or `unlimited` without quotes".into())),
                        name if !field.is_text => {
                            Err((*at, format!("`{name}` is a number, and not text")))
                        }
                        _ => Ok(()),
                    }
                }
                _ => Ok(()),
            },
            _ => Ok(()),
        }
    }
}
