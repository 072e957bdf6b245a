//! The list of the bundled strategies that need no solver, compiled from their folders in `plugins/`.

use posetbench_plugin::abi::PbPlugin;
use posetbench_plugin::{
    DecisionTree, Game, OptionSpec, Stateful, Stateless, Strategy, Terms, decision_tree, table,
};

/// When a strategy is worth playing as a start for the solver.
#[derive(Clone, Copy, PartialEq)]
pub enum Contender {
    /// It sizes no upsets, so no poset is too large for it.
    Always,
    /// Where upsets can be sized.
    IfSized,
    /// Likewise, and only for the mean.
    ForTheMean,
    /// Only where there are costs. There, every strategy is played.
    IfPriced,
}

/// A strategy that is linked into the binary, because `cargo install` ships no libraries.
pub struct Bundled {
    pub name: &'static str,
    pub options: &'static [OptionSpec],
    /// The table that a library would export, for this version.
    pub table: fn(&str) -> &'static PbPlugin,
    pub decision_tree: fn(&Game, &mut Terms) -> Result<DecisionTree, String>,
    pub contender: Contender,
    /// Each set of options under which the solver starts from its plan.
    pub settings: &'static [&'static [(&'static str, &'static str)]],
}

impl Bundled {
    pub const fn of<S: Strategy>() -> Self {
        Self {
            name: S::NAME,
            options: S::OPTIONS,
            table: table::<S>,
            decision_tree: decision_tree::<S>,
            contender: Contender::ForTheMean,
            settings: &[&[]],
        }
    }
}

macro_rules! bundle {
    ($($module:ident $path:literal $name:ident = $strategy:ty $(, $key:ident: $value:expr)*;)*) => {
        $(
            #[path = $path]
            mod $module;
            pub type $name = $strategy;
        )*
        pub const ALL: &[Bundled] = &[$(Bundled { $($key: $value,)* ..Bundled::of::<$name>() }),*];
    };
}

bundle! {
    strategy_3_1 "../../../plugins/strategy-3-1/src/lib.rs" Strategy31 = strategy_3_1::Strategy31,
        contender: Contender::Always, settings: &[
            &[("tie_break", "first"), ("skip_known", "true")],
            &[("tie_break", "last"), ("skip_known", "true")],
            &[("tie_break", "random"), ("skip_known", "true")],
        ];
    top_down "../../../plugins/top-down/src/lib.rs" TopDown = Stateless<top_down::TopDown>;
    halving "../../../plugins/halving/src/lib.rs" Halving = Stateless<halving::Halving>, contender: Contender::IfSized;
    descend "../../../plugins/descend/src/lib.rs" Descend = Stateful<descend::Descend>,
        settings: &[&[("order", "largest")], &[("order", "number")]];
    dfs_interleave "../../../plugins/dfs-interleave/src/lib.rs" DfsInterleave = Stateful<dfs_interleave::DfsInterleave>;
    ts_igs "../../../plugins/ts-igs/src/lib.rs" TsIgs = Stateful<ts_igs::TsIgs>;
    poms "../../../plugins/poms/src/lib.rs" Poms = Stateful<poms::Poms>;
    golden "../../../plugins/golden/src/lib.rs" Golden = Stateful<golden::Golden>;
    greedy "../../../plugins/greedy/src/lib.rs" Greedy = Stateless<greedy::Greedy>;
    fair_share "../../../plugins/fair-share/src/lib.rs" FairShare = Stateful<fair_share::FairShare>;
    cost_greedy "../../../plugins/cost-greedy/src/lib.rs" CostGreedy = Stateful<cost_greedy::CostGreedy>, contender: Contender::IfPriced;
}
