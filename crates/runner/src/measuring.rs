//! The invariants that a poset's rows have only on request.

use crate::instance::Instance;
use anyhow::{Result, ensure};
use posetbench_formats::Labelled;
use posetbench_results::Invariants;
use std::collections::BTreeMap;
use std::sync::Arc;

/// An invariant of the user's own.
pub type UserInvariant = Arc<dyn Fn(&Labelled) -> Result<f64> + Send + Sync>;

#[derive(Clone, Default)]
pub struct Measuring {
    /// Those of the table that a measure names.
    pub named: Vec<&'static str>,
    pub users: BTreeMap<String, UserInvariant>,
}

impl Measuring {
    /// `reads` says whether some measure has a name.
    pub fn new(users: &BTreeMap<String, UserInvariant>, reads: impl Fn(&str) -> bool) -> Self {
        Self {
            named: posetbench_results::dear_invariants().filter(|name| reads(name)).collect(),
            users: users.clone(),
        }
    }

    pub fn is_idle(&self) -> bool {
        self.named.is_empty() && self.users.is_empty()
    }

    pub fn apply(&self, instance: &mut Instance, seed: u64) -> Result<()> {
        if self.is_idle() {
            return Ok(());
        }
        let built = instance.build(seed);
        let mut values = Invariants::of(built.poset(), |name| self.named.contains(&name));
        for (name, function) in &self.users {
            let value = function(&built.labelled())?;
            ensure!(
                value.is_finite(),
                "the invariant `{name}` is {value} on {}; it must be a finite number",
                instance.id
            );
            values.0.push((name.clone().into(), value));
        }
        instance.invariants = Some(values.into());
        Ok(())
    }
}
