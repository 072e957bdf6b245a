//! The numbers that were chosen by measuring, and the limits that keep memory in bounds. No bound
//! rests on any of them. The shares of the methods are in their table, in `methods/mod.rs`.

// The budget.

/// The steps in one unit of the `effort` option.
pub(crate) const UNIT: u64 = 1_000_000;
/// The default effort of `exact` then ends with a whole round.
pub(crate) const FIRST_ROUND: u64 = 320_000;
/// The part of the budget that is kept for polishing: one in this many steps.
pub(crate) const CLOSING_PART: u64 = 12;
/// Each method that closes gets one in this many of those.
pub(crate) const CLOSING_TURNS: u64 = 2;

/// At the first percent of the time limit the methods are told to stop, and at the second their best is
/// taken whatever they do. The rest is for the referee and the checker.
pub(crate) const PLANNING_PERCENT: u32 = 70;
pub(crate) const LAST_PERCENT: u32 = 75;
/// On fewer nodes no loop between two looks at the clock takes long, and a thread would cost more than most runs.
pub(crate) const UNTHREADED_NODES: usize = 200;
pub(crate) const STEPS_PER_GLANCE: u64 = 1 << 20;

// The opening, which is played even on no budget.

/// A poset is too large if sizing its upsets, or one pass of fair splitting, takes more steps.
pub(crate) const SIZING_STEPS: u64 = 4_000_000_000;
pub(crate) const PASS_STEPS: u64 = 15_000_000_000;
/// If either takes more than one in this many of those, sampling gives a plan first.
pub(crate) const HASTY_PART: u64 = 16;
/// A rival that takes more steps, or more queries than this, is no contender.
pub(crate) const RIVAL_STEPS: u64 = 4_000_000_000;
pub(crate) const RIVAL_QUERIES: u32 = 2000;
/// The walks for each query, and the most nodes that probing leaves to exact sizes.
pub(crate) const PROBES: usize = 24;
pub(crate) const UNPROBED_NODES: usize = 12_000;
/// Probing stops within one in this many of the size that it wants, and passes it by at most one in twice this many.
pub(crate) const NEAR_ENOUGH_PART: usize = 100;
pub(crate) const OVERSHOOT_PART: usize = 4;
/// The lower covers that a probe tries at each step.
pub(crate) const PROBED_COVERS: usize = 4;

// Greedy passes.

/// After a side fails, these passes skip to this many 256ths of its size. They come first.
pub(crate) const BACK_OFFS: [u64; 5] = [192, 240, 128, 224, 248];
/// The passes that try every side, each with ties broken in its own way.
pub(crate) const TIE_BREAKS: usize = 12;
/// Above k = 2, one in this many passes leaves the widest fan to chance.
pub(crate) const CARELESS_PART: usize = 3;
/// An attempt may take this many steps and more for each node, or so many times as long as the longest that succeeded.
pub(crate) const GREEDY_STEPS: u64 = 100_000_000;
pub(crate) const GREEDY_STEPS_PER_NODE: u64 = 2500;
pub(crate) const GREEDY_PATIENCE: u64 = 3;

/// On a DAG of up to this many nodes, they leave the work to the search above k = 2.
pub(crate) const SEARCHED_NODES: usize = 1500;

/// With more positives, a rollout is worse than passes that keep an eye on the edge ranking.
pub(crate) const MAX_ROLLOUT_K: u32 = 3;
/// A rollout looks ahead to pieces of these percents, and looks again once its own have shrunk to this.
pub(crate) const LATER_PERCENTS: [u32; 2] = [70, 85];
pub(crate) const SURVEY_PERCENT: u32 = 85;

// Fewer positives.

/// The next k to try is never above this.
pub(crate) const MOST_FEWER: u32 = 6;
/// It waits for a slice of this many steps for each node, since it has an opening to pay for.
pub(crate) const FEWER_STEPS_PER_NODE: u64 = 3000;
/// At the close, a smaller k has this many times those steps to reach the same worst case.
pub(crate) const AS_LONG_PATIENCE: u64 = 4;

// The searches.

/// One in this many steps of the search goes to the lower end alone.
pub(crate) const PROVING_PART: u64 = 4;
/// On a DAG a no leaves the low nodes, which few queries part, so that side is harder than its size says.
pub(crate) const NO_BIAS: f64 = 1.1;
/// The bit matrix takes 128 MB at this size, and the checker takes no more.
pub(crate) const MAX_DENSE_NODES: usize = 32_768;
/// For nodes times queries, as each level of the search on bit sets keeps a list of its queries.
pub(crate) const MAX_LISTED: usize = 40_000_000;
/// Recursion goes one level deeper with each query.
pub(crate) const MAX_QUERIES: u32 = 100_000;
/// The beam also runs where a plan is this near to counting.
pub(crate) const PACKED_QUERIES: u32 = 6;
/// For nodes times the width of the beam. Two levels of it take 320 MB.
pub(crate) const MAX_BEAM_NODES: usize = 40_000_000;
/// Each of these four is under 1 GB.
pub(crate) const MAX_STATES: usize = 7_000_000;
pub(crate) const MAX_SHAPE_BYTES: usize = 400 << 20;
pub(crate) const MAX_LOGGED_CASES: usize = 24_000_000;
pub(crate) const MAX_MEAN_LINES: usize = 3_000_000;
/// Fans wider than this are left to the isolated subtrees.
pub(crate) const WIDEST: usize = 128;
/// A costly bound may be tried this often in vain. Each success earns it more tries.
pub(crate) const FIRST_TRIES: i64 = 2000;
pub(crate) const TRIES_PER_SUCCESS: i64 = 25;

// Lagrangian bounds.

/// With more positives than this, edge ranking is the better bound.
pub(crate) const MAX_PRICED_K: u32 = 8;
/// What the dearest capacity costs. Coarse prices keep the lists of ways short.
pub(crate) const TOP_PRICE: f64 = 512.0;
pub(crate) const REGRET_ROUNDS: u32 = 100;
/// The weight of the best prices so far in the next ones.
pub(crate) const SMOOTHING: f64 = 0.75;
/// Bisection asks at one in this many of the way up, as the bound is mostly near the lower end.
pub(crate) const PRICED_PART: u32 = 4;
/// Refined mixes take this many times the rounds, and refined prices are finer by its cube.
pub(crate) const REFINEMENT: u32 = 3;
/// Column generation gives up after this many rounds with no new column.
pub(crate) const IDLE_ROUNDS: u32 = 3;
/// A column is dropped once it has had no part in this many mixes.
pub(crate) const COLUMN_LIFE: u32 = 12;
/// In branch and price, a mix counts as fitting at this load. Closing the rest costs more than another case does.
pub(crate) const FITTING_LOAD: f64 = 1.002;
/// Each stage bounds this many times as many subtrees as the one before.
pub(crate) const TIER_GROWTH: usize = 4;
pub(crate) const MAX_RECORDS: usize = 50_000_000;
/// The widest fans that a case may be about, and how deep cases nest.
pub(crate) const HUBS: usize = 48;
pub(crate) const MAX_CASE_DEPTH: usize = 60;
/// A hub whose capacity varies less than this in the mix is not worth a case.
pub(crate) const LEAST_SPREAD: f64 = 0.01;

// Shifts of weight to leaves.

pub(crate) const LEAVES_ROUNDS: u32 = 10;

// Local search.

/// More steps than this, times the square of the nodes, gain nothing.
pub(crate) const AMPLE: u64 = 4000;
/// It closes a run for the worst case only if the total is this percent above its bound.
pub(crate) const WASTED_PERCENT: u128 = 6;
/// It then takes these percents of the ample steps, with equal weights and with others, and runs this much hotter.
pub(crate) const CLOSING_AMPLE_PERCENTS: [u64; 2] = [10, 1600];
pub(crate) const DEADLINE_HEAT: u128 = 8;
/// These are tried until a piece meets its deadline: the eighths of its weight to spread evenly, and the queries to spare.
pub(crate) const BLENDS: [(u64, u32); 5] = [(0, 0), (0, 1), (4, 0), (7, 0), (8, 0)];
/// The eighths of the weight that `polish` spreads evenly, in turn.
pub(crate) const STEERING_BLENDS: [u64; 4] = [0, 4, 7, 8];
/// For the mean, it starts from fair splitting with first pieces of these percents.
pub(crate) const START_PERCENTS: [u64; 7] = [100, 85, 120, 70, 145, 50, 200];
/// Its first temperature for the mean: one in this many of delaying an average piece by a query.
pub(crate) const MEAN_COLDNESS: u128 = 16;
/// For the worst case: one in this many of the penalty for a search as long as the best plan's.
pub(crate) const WORST_COLDNESS: u128 = 200;
/// The part of each slice that starts anew from the partition that the prices suggest.
pub(crate) const RESTART_PERCENT: u64 = 25;
/// The penalty grows about e-fold over a width in queries. That starts at this part of the interval,
/// and narrows in so many stages to the least.
pub(crate) const WIDTH_PART: f64 = 8.0;
pub(crate) const WIDTH_STAGES: u64 = 32;
pub(crate) const LEAST_WIDTH: f64 = 0.25;
/// This many widths past the best plan, the penalty goes on in a straight line.
pub(crate) const STEEP_WIDTHS: f64 = 6.0;
/// One in this many changes is made where the search is longest.
pub(crate) const CRITICAL_PART: usize = 10;
/// The penalty for a search as long as the best plan's.
pub(crate) const PENALTY: u64 = 1 << 32;
/// For the mean, each of these many doublings of the nodes earns one more level of positives a share.
pub(crate) const BITS_PER_LEVEL: u32 = 3;
/// A step up takes the heaviest of up to this many covers. A climb and a descent have up to so many steps.
pub(crate) const COVER_DRAWS: usize = 4;
pub(crate) const CLIMB: usize = 4;
pub(crate) const DESCENT: usize = 7;

/// What a change does to a query.
#[derive(Clone, Copy)]
pub(crate) enum Move {
    Down,
    Up,
    Aside,
    /// Finds another way to part its piece and one that it borders on.
    Repart,
    /// Gives it another rank, or else puts a late query above it.
    Reorder,
    /// Puts a late query anywhere.
    Jump,
    Drop,
    AddAbove,
    Add,
}

/// Each is as likely as the next.
pub(crate) const MOVES: [Move; 12] = {
    use Move::*;
    [Down, Down, Up, Up, Aside, Repart, Repart, Reorder, Jump, Drop, AddAbove, Add]
};

// Costs and rounds.

/// The planners' share of each round. Each rung of their race gets one in this many steps of the round.
pub(crate) const RACE_SHARE: u64 = 12;
pub(crate) const RUNG_PART: u64 = 3;
/// They go down the ladder once a rung gets this many steps for each node and each member of a yes side,
/// or else the last of these.
pub(crate) const LADDER_STEPS_PER_NODE: u64 = 4000;
pub(crate) const LADDER_STEPS_PER_MEMBER: u64 = 60;
pub(crate) const LAST_LADDER_STEPS: u64 = 100_000_000;
pub(crate) const MAX_LADDER_OPENING: u64 = 1_000_000_000;
pub(crate) const BATCH_LADDER: [u32; 15] = [1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 24, 32, 48, 64];
/// Each stage lasts up to so many steps for a rung, and at least a round. A rung leaves if it is that percent
/// behind the best, or that percent behind a rung below it.
pub(crate) const RACE_STAGES: [(u64, u128, Option<u128>); 4] = [
    (20_000_000, 25, None),
    (60_000_000, 16, Some(3)),
    (300_000_000, 10, Some(1)),
    (u64::MAX, 6, Some(0)),
];
/// For the worst case, the bounds that see node costs take this many nodes.
pub(crate) const MAX_PRICED_NODES: usize = 100_000;
/// `heads` counts costs in a unit that leaves this many slots.
pub(crate) const MOST_SLOTS: u64 = 1000;
/// Its first curves, for the first tier and for the others, and the factors by which it moves them in turn.
pub(crate) const FIRST_CURVES: [[f64; 5]; 2] =
    [[0.15, 0.1, 0.8, 0.1, 0.7], [0.12, 0.02, 0.1, 1.0, 0.7]];
/// Each factor comes with the most bands.
pub(crate) const STRIDES: [(f64, usize); 3] = [(2.0, 6), (1.4, 16), (1.15, 64)];

/// The rollout lists every yes side. It takes up to this many nodes, and entries in all lists.
pub(crate) const MAX_ROLLOUT_NODES: usize = 100_000;
pub(crate) const MAX_MEMBERS: usize = 20_000_000;
/// The first pass of a run may take this many of its slices.
pub(crate) const FIRST_PASS_SLICES: u64 = 8;
/// More passes than this for each ideal gain nothing.
pub(crate) const PASSES_PER_IDEAL: usize = 16;
/// The three runs of a turn: the quarters of what is left that each takes, and how often its energy squares each cost.
pub(crate) const ROLLOUT_RUNS: [(u64, u32); 3] = [(3, 5), (2, 6), (4, 8)];
/// A greedy round tries this often to swap each of its queries.
pub(crate) const GREEDY_SWEEPS: usize = 1;
/// It drops a query that alone gains less than the best by this factor for each query of the batch.
pub(crate) const HOPELESS_PART: usize = 4;
/// The first temperature for the worst cost: one in this many of the penalty for the dearest search.
pub(crate) const COST_COLDNESS: u128 = 10;
/// Its penalty is steep up to this multiple of the worst cost.
pub(crate) const STEEP_COST: f64 = 1.25;
/// The percents of the fair share, and the positives that a side keeps to spare, which passes try.
pub(crate) const COST_PERCENTS: [u32; 8] = [80, 125, 60, 150, 45, 30, 15, 7];
pub(crate) const SPARES: [u32; 4] = [3, 2, 5, 1];
/// A pass adds to the weight of an ideal in proportion to its cost, squared this many times.
pub(crate) const BOOSTING_POWER: u32 = 3;
pub(crate) const BOOSTING_PASSES: usize = 300;
/// A layer of a longer chain takes over a tenth of a second.
pub(crate) const MAX_INTERVAL_NODES: usize = 500;
/// Up to these nodes and this batch, the optimum is found at any effort above none.
pub(crate) const PROMISED_NODES: [(usize, u32); 2] = [(16, 1), (12, 3)];
/// More maximal nodes alone make too many sets.
pub(crate) const MAX_EXHAUSTED_WIDTH: usize = 20;

// The values of positions.

/// What the opening takes for each node and each cover, beside the steps that it counts.
pub(crate) const OPENING_STEPS_PER_COVER: usize = 300;
/// The bit matrix of a larger poset would take much of the budget.
pub(crate) const VALUED_DENSE_NODES: usize = 8192;
/// For the worst case, each query that an ideal must ask doubles its first weight up to this many times.
pub(crate) const FORCED_DOUBLINGS: f64 = 1.5;
/// No ideal counts more of them than this.
pub(crate) const FORCED_QUERIES: f64 = 20.0;
/// The potential of a steep round doubles this many times over the worst cost.
pub(crate) const STEEPNESS: f64 = 32.0;
pub(crate) const STEEP_CHANCE: f64 = 0.6;
/// In the fit for one k, a sample of another counts one in this many.
pub(crate) const POOLED_PART: f64 = 50.0;
