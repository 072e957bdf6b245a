//! The C ABI. `include/posetbench.h` is generated from this file.
//!
//! Fields are only ever appended. A reader ignores what lies past the size that it knows.

use std::ffi::{c_char, c_void};

/// The version of the ABI that this header describes.
pub const PB_ABI_VERSION: u32 = 1;
/// No node: the end of a list, or the empty ideal as an answer.
pub const PB_NONE: u32 = 0xFFFF_FFFF;
/// The value of k when positives are not limited.
pub const PB_UNLIMITED: u32 = 0xFFFF_FFFF;

/// The call worked.
pub const PB_OK: i32 = 0;
/// From `start` only: the strategy does not handle this game. This is no failure.
pub const PB_DECLINED: i32 = 1;
/// The call failed, and the cell is reported as crashed.
pub const PB_FAILED: i32 = 2;

/// A move that asks whether `node` is in the hidden ideal.
pub const PB_QUERY: u32 = 1;
/// A move that names the ideal by its greatest node, or `PB_NONE` for the empty ideal.
pub const PB_ANSWER: u32 = 2;

/// A poset on the nodes 0 to `nodes - 1`. A lower node always has the smaller number.
#[repr(C)]
pub struct PbPoset {
    pub size: usize,
    pub nodes: u32,
    /// The upper covers of v are `upper[i]` for `upper_start[v] <= i < upper_start[v + 1]`.
    pub upper_start: *const u32,
    pub upper: *const u32,
    /// The lower covers, laid out in the same way.
    pub lower_start: *const u32,
    pub lower: *const u32,
    /// For each node, the number of nodes in a longest chain that ends there.
    pub height: *const u32,
    /// The weight of the ideal of each node, and at index `nodes` that of the empty ideal; or NULL
    /// if all are equal. They sum to at most 2^53. Read it only if `size` reaches this far, since
    /// the first release has no such field.
    pub weights: *const u64,
}

/// One cell of an experiment. It and all that it points to stay valid until `finish`.
#[repr(C)]
pub struct PbGame {
    pub size: usize,
    pub poset: *const PbPoset,
    /// The most positives that a search may receive, or `PB_UNLIMITED`.
    pub k: u32,
    /// The only source of randomness that a reproducible strategy may use.
    pub seed: u64,
    /// A checked value for each of the plugin's options, in the order of its table.
    pub option_values: *const *const c_char,
    /// The milliseconds for the whole cell, refereeing included, or 0 without a limit. Read it only
    /// if `size` reaches this far, since earlier releases have no such field.
    pub time_limit_ms: u64,
    /// The cost of asking each node, in whole units; or NULL if a search pays 1 for each query. Read
    /// this and the rest only if `size` reaches this far.
    pub costs: *const u64,
    /// The units that are added for each yes, each no and each round.
    pub yes_cost: u64,
    pub no_cost: u64,
    pub round_cost: u64,
    /// How many units make 1 in the user's own terms.
    pub cost_scale: u64,
    /// The most queries in a round.
    pub batch: u32,
}

/// Where one search stands. Valid only during the call that receives it.
#[repr(C)]
pub struct PbSearch {
    pub size: usize,
    pub poset: *const PbPoset,
    /// The positives still allowed, or `PB_UNLIMITED`.
    pub positives_left: u32,
    /// The queries asked so far.
    pub queries: u32,
    /// 1 while the empty ideal is possible, 0 after a positive.
    pub empty_possible: u32,
    /// The number of candidates: nodes that may still be the ideal's greatest node.
    pub count: u32,
    /// The candidates form an ascending list from `first` to `last`, which `PB_NONE` ends.
    pub first: u32,
    pub last: u32,
    pub next: *const u32,
    pub previous: *const u32,
    /// Node v is a candidate exactly when `owner[v] == id`.
    pub owner: *const u32,
    pub id: u32,
    /// The toolkit. Use it only if `size` reaches this far, since earlier releases have none. Pass
    /// each call this search. Any thread may call. `host` is private.
    pub host: *const c_void,
    /// The number of candidates at or above a node, which answer yes to it.
    pub positive_size: unsafe extern "C" fn(search: *const PbSearch, node: u32) -> u32,
    /// Their weight.
    pub positive_weight: unsafe extern "C" fn(search: *const PbSearch, node: u32) -> u64,
    /// The weight of all ideals that are still possible. Equal weights are 1 each.
    pub weight: unsafe extern "C" fn(search: *const PbSearch) -> u64,
    /// Of the candidates that part the ideals, the one whose yes side weighs nearest to `weight`; or
    /// `PB_NONE` if one ideal is left.
    pub nearest: unsafe extern "C" fn(search: *const PbSearch, weight: u64) -> u32,
    /// Of those candidates, the one with the largest yes side and then the smallest number.
    pub largest: unsafe extern "C" fn(search: *const PbSearch) -> u32,
    /// What asking a node costs, in the user's own terms. Use this and the next only if `size`
    /// reaches this far.
    pub cost: unsafe extern "C" fn(search: *const PbSearch, node: u32) -> f64,
    /// The most queries in a round.
    pub batch: u32,
}

/// A strategy's move.
#[repr(C)]
pub struct PbMove {
    /// `PB_QUERY` or `PB_ANSWER`.
    pub kind: u32,
    pub node: u32,
}

/// What `start` fills in. The host sets `size` and zeroes the rest.
#[repr(C)]
pub struct PbStart {
    pub size: usize,
    /// Passed to every later call for this game.
    pub session: *mut c_void,
    /// The state of the search before its first query.
    pub state: *mut c_void,
    /// A lower bound on the worst case of every strategy, or 0. Without a proof, it is a claim.
    pub lower_bound: u32,
    /// A proof of the bound as docs/certificates.md specifies it, or NULL. It stays valid until
    /// `finish`. Set it only if `size` reaches this far, since the first release has no such field.
    pub proof: *const c_char,
    /// Weights for the toolkit to use in place of the poset's, laid out like those; or NULL. They sum
    /// to at most 2^62, and stay valid until `finish`. Set it only if `size` reaches this far.
    pub weights: *const u64,
    /// For a strategy with several methods: those that found the plan and the bound, or NULL. They
    /// stay valid until `finish`. Set these and the next only if `size` reaches this far.
    pub plan_method: *const c_char,
    pub bound_method: *const c_char,
    /// 1 if the clock has had a say in the plan, so that it may differ on another machine.
    pub cut_short: u32,
}

/// An option that a config may set.
#[repr(C)]
pub struct PbOption {
    pub name: *const c_char,
    pub description: *const c_char,
    pub default_value: *const c_char,
    /// The allowed values joined by `|`, or `<integer>` (0 to 2^64 - 1), `<number>` or `<text>`; or
    /// `<list>` and then allowed values, of which any number may be given with commas between.
    pub values: *const c_char,
}

/// A strategy. Only `abi_version`, `size`, `name` and `choose` are required; leave the rest zero.
/// All calls come from one thread. Text is UTF-8 and belongs to the plugin.
#[repr(C)]
pub struct PbPlugin {
    /// `PB_ABI_VERSION`.
    pub abi_version: u32,
    /// `sizeof(PbPlugin)`.
    pub size: u32,
    pub name: *const c_char,
    pub version: *const c_char,
    pub description: *const c_char,
    /// Picks the next move. Called until it answers, also when one ideal is left.
    pub choose: Option<
        unsafe extern "C" fn(
            session: *mut c_void,
            state: *mut c_void,
            search: *const PbSearch,
            out: *mut PbMove,
        ) -> i32,
    >,
    /// Begins a game.
    pub start: Option<unsafe extern "C" fn(game: *const PbGame, out: *mut PbStart) -> i32>,
    /// Follows both answers to a query: updates `state` to the negative side, and stores a new
    /// state for the positive side in `out`. Either side may hold no candidate.
    pub split: Option<
        unsafe extern "C" fn(
            session: *mut c_void,
            state: *mut c_void,
            query: u32,
            positive: *const PbSearch,
            negative: *const PbSearch,
            out: *mut *mut c_void,
        ) -> i32,
    >,
    /// Frees a state that `start` or `split` made, unless it is NULL.
    pub drop_state: Option<unsafe extern "C" fn(session: *mut c_void, state: *mut c_void)>,
    /// Frees the session of a `start` that returned `PB_OK`, after its last state.
    pub finish: Option<unsafe extern "C" fn(session: *mut c_void)>,
    /// Why the last call declined or failed; after a `start` that worked, a caveat for the
    /// results. May return NULL. The host copies the text before its next call.
    pub message: Option<unsafe extern "C" fn() -> *const c_char>,
    /// An array of pointers that NULL ends.
    pub options: *const *const PbOption,
    /// Called before `choose` if the batch is above 1. Writes the nodes of a round to `nodes`, which
    /// has room for a batch, and their number to `count`; or leaves that at 0, for `choose` to move.
    /// `split` then follows for each node in turn. No ideal may give more positives than are left.
    pub choose_round: Option<
        unsafe extern "C" fn(
            session: *mut c_void,
            state: *mut c_void,
            search: *const PbSearch,
            nodes: *mut u32,
            count: *mut u32,
        ) -> i32,
    >,
}
