//! The bundled strategies, linked in behind the same table as any library: `cargo install` ships
//! no libraries.

use posetbench_plugin::abi::PbPlugin;
use posetbench_plugin::{Strategy, table as table_of};
use posetbench_strategies::{
    Budgeted, Descend, DfsInterleave, Exact, Golden, Greedy, Halving, Poms, Strategy31, TopDown,
    TsIgs,
};

type Bundled = (&'static str, fn(&str) -> &'static PbPlugin);

const fn entry<S: Strategy>() -> Bundled {
    (S::NAME, table_of::<S>)
}

const ALL: [Bundled; 11] = [
    entry::<Strategy31>(),
    entry::<TopDown>(),
    entry::<Halving>(),
    entry::<Budgeted>(),
    entry::<Exact>(),
    entry::<Descend>(),
    entry::<DfsInterleave>(),
    entry::<TsIgs>(),
    entry::<Poms>(),
    entry::<Golden>(),
    entry::<Greedy>(),
];

pub fn names() -> impl Iterator<Item = &'static str> {
    ALL.iter().map(|entry| entry.0)
}

pub fn table(name: &str) -> &'static PbPlugin {
    let found =
        ALL.iter().find(|entry| entry.0 == name).expect("the host sends only names from this list");
    found.1(env!("CARGO_PKG_VERSION"))
}
