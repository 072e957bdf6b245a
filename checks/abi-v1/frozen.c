// A plugin frozen at ABI version 1. Every later host must load it, so never edit it.
// It plays top-down, uses every field and callback, and aborts if the host breaks the contract.

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "posetbench.h"

typedef struct { const PbGame *game; long states; } Session;
static const char *note;

static uint32_t *new_state(Session *session, uint32_t queries) {
    uint32_t *state = malloc(sizeof *state);
    *state = queries;
    session->states++;
    return state;
}

static int32_t start(const PbGame *game, PbStart *out) {
    const PbPoset *poset = game->poset;
    assert(game->size >= sizeof(PbGame) && poset->size >= sizeof(PbPoset) && out->size >= sizeof(PbStart));
    assert(poset->upper_start[poset->nodes] == poset->lower_start[poset->nodes]);
    for (uint32_t v = 0; v < poset->nodes; v++) {
        for (uint32_t i = poset->upper_start[v]; i < poset->upper_start[v + 1]; i++)
            assert(poset->upper[i] > v && poset->height[poset->upper[i]] > poset->height[v]);
        for (uint32_t i = poset->lower_start[v]; i < poset->lower_start[v + 1]; i++)
            assert(poset->lower[i] < v);
    }
    if (poset->nodes > strtoul(game->option_values[0], NULL, 10)) {
        note = "too many nodes";
        return PB_DECLINED;
    }
    note = strcmp(game->option_values[1], "yes") == 0 ? "a caveat" : NULL;
    Session *session = calloc(1, sizeof *session);
    session->game = game;
    out->session = session;
    out->state = new_state(session, 0);
    out->lower_bound = game->k == 1 ? poset->nodes : 0;
    return PB_OK;
}

static int32_t choose(void *opaque, void *state, const PbSearch *search, PbMove *out) {
    const PbGame *game = ((Session *)opaque)->game;
    assert(search->size >= sizeof(PbSearch) && search->poset == game->poset);
    assert(*(uint32_t *)state == search->queries);
    assert(search->positives_left == (game->k == PB_UNLIMITED ? game->k : game->k - !search->empty_possible));
    uint32_t count = 0, before = PB_NONE;
    for (uint32_t v = search->first; v != PB_NONE; before = v, v = search->next[v], count++)
        assert(search->owner[v] == search->id && search->previous[v] == before);
    assert(count == search->count && before == search->last);
    out->kind = count + search->empty_possible == 1 ? PB_ANSWER : PB_QUERY;
    out->node = search->last;
    return PB_OK;
}

static int32_t split(void *session, void *state, uint32_t query, const PbSearch *positive,
                     const PbSearch *negative, void **out) {
    assert(positive->first == query && negative->owner[query] != negative->id);
    *out = new_state(session, ++*(uint32_t *)state);
    return PB_OK;
}

static void drop_state(void *session, void *state) {
    ((Session *)session)->states--;
    free(state);
}

static void finish(void *session) {
    assert(((Session *)session)->states == 0);
    free(session);
}

static const char *message(void) { return note; }

const PbPlugin *posetbench_plugin(void) {
    static const PbOption most = {"most", "Decline larger posets", "1000", "<integer>"};
    static const PbOption caveat = {"caveat", "Add a note", "no", "yes|no"};
    static const PbOption *const options[] = {&most, &caveat, NULL};
    static const PbPlugin plugin = {
        PB_ABI_VERSION, sizeof(PbPlugin), "frozen", "1", "Top-down at ABI version 1",
        choose, start, split, drop_state, finish, message, options,
    };
    return &plugin;
}
