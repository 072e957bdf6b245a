//! What stored configs say in an earlier release's words.

use posetbench_runner::{StrategySpec, Wanted};

/// The solver's methods of release 4a2515d that others have taken over.
const METHODS: [(&str, &str); 3] =
    [("steering", "polish"), ("cost-rivals", "rivals"), ("columns", "leaves")];

pub(super) fn migrated(mut spec: StrategySpec) -> StrategySpec {
    if matches!(&spec.wanted, Wanted::Name(name) if ["exact", "budgeted"].contains(&&**name)) {
        for (_, value, _) in spec.options.iter_mut().filter(|option| option.0 == "methods") {
            let current =
                |name| METHODS.iter().find(|pair| pair.0 == name).map_or(name, |pair| pair.1);
            *value = Vec::from_iter(value.split(',').map(current)).join(",");
        }
    }
    spec
}
