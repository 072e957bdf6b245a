/* The posetbench plugin ABI. Generated from abi.rs by `just header`; do not edit. */

#ifndef POSETBENCH_H
#define POSETBENCH_H

#include <stddef.h>
#include <stdint.h>

// The version of the ABI that this header describes.
#define PB_ABI_VERSION 1

// No node: the end of a list, or the empty ideal as an answer.
#define PB_NONE 4294967295

// The value of k when positives are not limited.
#define PB_UNLIMITED 4294967295

// The call worked.
#define PB_OK 0

// From `start` only: the strategy does not handle this game. This is no failure.
#define PB_DECLINED 1

// The call failed, and the cell is reported as crashed.
#define PB_FAILED 2

// A move that asks whether `node` is in the hidden ideal.
#define PB_QUERY 1

// A move that names the ideal by its greatest node, or `PB_NONE` for the empty ideal.
#define PB_ANSWER 2

// A poset on the nodes 0 to `nodes - 1`. A lower node always has the smaller number.
typedef struct PbPoset {
  size_t size;
  uint32_t nodes;
  // The upper covers of v are `upper[i]` for `upper_start[v] <= i < upper_start[v + 1]`.
  const uint32_t *upper_start;
  const uint32_t *upper;
  // The lower covers, laid out in the same way.
  const uint32_t *lower_start;
  const uint32_t *lower;
  // For each node, the number of nodes in a longest chain that ends there.
  const uint32_t *height;
  // The weight of the ideal of each node, and at index `nodes` that of the empty ideal; or NULL
  // if all are equal. They sum to at most 2^53. Read it only if `size` reaches this far, since
  // the first release has no such field.
  const uint64_t *weights;
} PbPoset;

// Where one search stands. Valid only during the call that receives it.
typedef struct PbSearch {
  size_t size;
  const struct PbPoset *poset;
  // The positives still allowed, or `PB_UNLIMITED`.
  uint32_t positives_left;
  // The queries asked so far.
  uint32_t queries;
  // 1 while the empty ideal is possible, 0 after a positive.
  uint32_t empty_possible;
  // The number of candidates: nodes that may still be the ideal's greatest node.
  uint32_t count;
  // The candidates form an ascending list from `first` to `last`, which `PB_NONE` ends.
  uint32_t first;
  uint32_t last;
  const uint32_t *next;
  const uint32_t *previous;
  // Node v is a candidate exactly when `owner[v] == id`.
  const uint32_t *owner;
  uint32_t id;
  // The toolkit. Use it only if `size` reaches this far, since earlier releases have none. Pass
  // each call this search. Any thread may call. `host` is private.
  const void *host;
  // The number of candidates at or above a node, which answer yes to it.
  uint32_t (*positive_size)(const struct PbSearch *search, uint32_t node);
  // Their weight.
  uint64_t (*positive_weight)(const struct PbSearch *search, uint32_t node);
  // The weight of all ideals that are still possible. Equal weights are 1 each.
  uint64_t (*weight)(const struct PbSearch *search);
  // Of the candidates that part the ideals, the one whose yes side weighs nearest to `weight`; or
  // `PB_NONE` if one ideal is left.
  uint32_t (*nearest)(const struct PbSearch *search, uint64_t weight);
  // Of those candidates, the one with the largest yes side and then the smallest number.
  uint32_t (*largest)(const struct PbSearch *search);
  // What asking a node costs, in the user's own terms. Use this and the next only if `size`
  // reaches this far.
  double (*cost)(const struct PbSearch *search, uint32_t node);
  // The most queries in a round.
  uint32_t batch;
} PbSearch;

// A strategy's move.
typedef struct PbMove {
  // `PB_QUERY` or `PB_ANSWER`.
  uint32_t kind;
  uint32_t node;
} PbMove;

// One cell of an experiment. It and all that it points to stay valid until `finish`.
typedef struct PbGame {
  size_t size;
  const struct PbPoset *poset;
  // The most positives that a search may receive, or `PB_UNLIMITED`.
  uint32_t k;
  // The only source of randomness that a reproducible strategy may use.
  uint64_t seed;
  // A checked value for each of the plugin's options, in the order of its table.
  const char *const *option_values;
  // The milliseconds for the whole cell, refereeing included, or 0 without a limit. Read it only
  // if `size` reaches this far, since earlier releases have no such field.
  uint64_t time_limit_ms;
  // The cost of asking each node, in whole units; or NULL if a search pays 1 for each query. Read
  // this and the rest only if `size` reaches this far.
  const uint64_t *costs;
  // The units that are added for each yes, each no and each round.
  uint64_t yes_cost;
  uint64_t no_cost;
  uint64_t round_cost;
  // How many units make 1 in the user's own terms.
  uint64_t cost_scale;
  // The most queries in a round.
  uint32_t batch;
} PbGame;

// What `start` fills in. The host sets `size` and zeroes the rest.
typedef struct PbStart {
  size_t size;
  // Passed to every later call for this game.
  void *session;
  // The state of the search before its first query.
  void *state;
  // A lower bound on the worst case of every strategy, or 0. Without a proof, it is a claim.
  uint32_t lower_bound;
  // A proof of the bound as docs/certificates.md specifies it, or NULL. It stays valid until
  // `finish`. Set it only if `size` reaches this far, since the first release has no such field.
  const char *proof;
  // Weights for the toolkit to use in place of the poset's, laid out like those; or NULL. They sum
  // to at most 2^62, and stay valid until `finish`. Set it only if `size` reaches this far.
  const uint64_t *weights;
  // For a strategy with several methods: those that found the plan and the bound, or NULL. They
  // stay valid until `finish`. Set these and the next only if `size` reaches this far.
  const char *plan_method;
  const char *bound_method;
  // 1 if the clock has had a say in the plan, so that it may differ on another machine.
  uint32_t cut_short;
} PbStart;

// An option that a config may set.
typedef struct PbOption {
  const char *name;
  const char *description;
  const char *default_value;
  // The allowed values joined by `|`, or `<integer>` (0 to 2^64 - 1), `<number>` or `<text>`; or
  // `<list>` and then allowed values, of which any number may be given with commas between.
  const char *values;
} PbOption;

// A strategy. Only `abi_version`, `size`, `name` and `choose` are required; leave the rest zero.
// All calls come from one thread. Text is UTF-8 and belongs to the plugin.
typedef struct PbPlugin {
  // `PB_ABI_VERSION`.
  uint32_t abi_version;
  // `sizeof(PbPlugin)`.
  uint32_t size;
  const char *name;
  const char *version;
  const char *description;
  // Picks the next move. Called until it answers, also when one ideal is left.
  int32_t (*choose)(void *session, void *state, const struct PbSearch *search, struct PbMove *out);
  // Begins a game.
  int32_t (*start)(const struct PbGame *game, struct PbStart *out);
  // Follows both answers to a query: updates `state` to the negative side, and stores a new
  // state for the positive side in `out`. Either side may hold no candidate.
  int32_t (*split)(void *session,
                   void *state,
                   uint32_t query,
                   const struct PbSearch *positive,
                   const struct PbSearch *negative,
                   void **out);
  // Frees a state that `start` or `split` made, unless it is NULL.
  void (*drop_state)(void *session, void *state);
  // Frees the session of a `start` that returned `PB_OK`, after its last state.
  void (*finish)(void *session);
  // Why the last call declined or failed; after a `start` that worked, a caveat for the
  // results. May return NULL. The host copies the text before its next call.
  const char *(*message)(void);
  // An array of pointers that NULL ends.
  const struct PbOption *const *options;
  // Called before `choose` if the batch is above 1. Writes the nodes of a round to `nodes`, which
  // has room for a batch, and their number to `count`; or leaves that at 0, for `choose` to move.
  // `split` then follows for each node in turn. No ideal may give more positives than are left.
  int32_t (*choose_round)(void *session,
                          void *state,
                          const struct PbSearch *search,
                          uint32_t *nodes,
                          uint32_t *count);
} PbPlugin;

#endif  /* POSETBENCH_H */

// The one symbol that a plugin exports. The table must stay valid for good.
#ifdef __cplusplus
extern "C"
#endif
__attribute__((visibility("default"))) const struct PbPlugin *posetbench_plugin(void);
