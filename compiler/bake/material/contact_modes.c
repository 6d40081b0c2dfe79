#include "bake/material/contact_modes.h"

#include "base/table.h"

#include <lapacke.h>

/* Times its inertia: a mode that is stiffer answers within a tick, as a dent does. */
#define STIFFEST_MODE 900

enum {

    MOST_MODES = 12,
    SPARE_MODES = 4,
    BASIS = MOST_MODES + SPARE_MODES,
    ROUNDS = 4
};

typedef struct modes {
    int count;
    double values[BASIS]; /* rising */
    vec *shapes[BASIS];   /* by node; each weighs 1 */
} modes;

static vec noise_at(uint64_t sample, uint32_t node) {
    return box_corner((box){all(-1), all(1)}, (int)(scramble((sample + 1) << 32 | node) & 7));
}

static double weighted_product(const model *m, const vec *a, const vec *b) {
    double sum = 0;
    for (uint32_t i = 0; i < m->node_count; i++) sum += system_mass(m, i) * dot(a[i], b[i]);
    return sum;
}

static vec *make_noise(const model *m, uint64_t sample) {
    vec *noise = NEW(m->scratch, vec, m->node_count);
    for (uint32_t i = 0; i < m->node_count; i++)
        noise[i] = m->is_fixed[i] ? all(0) : noise_at(sample, i);
    return noise;
}

/* One round of inverse iteration, and then Rayleigh and Ritz. */
static bool refine(const model *m, sparse_system *s, modes *found, vec *const *moves) {
    int n = found->count;
    double stiff[BASIS * BASIS], heavy[BASIS * BASIS];
    for (int k = 0; k < n; k++) {
        if (!m->data.elastic.at->is_anchored) remove_rigid_motion(m, found->shapes[k]);
        for (uint32_t i = 0; i < m->node_count; i++)
            moves[k][i] = scale(found->shapes[k][i], system_mass(m, i));
    }
    solve_systems(s, moves, n);
    for (int k = 0; k < n; k++) {
        if (!m->data.elastic.at->is_anchored) remove_rigid_motion(m, moves[k]);
        for (int j = 0; j <= k; j++) {
            stiff[k * n + j] = weighted_product(m, moves[j], found->shapes[k]);
            heavy[k * n + j] = weighted_product(m, moves[j], moves[k]);
        }
    }
    if (LAPACKE_dsygv(LAPACK_COL_MAJOR, 1, 'V', 'U', n, stiff, n, heavy, n, found->values) != 0)
        return false;
    for (int k = 0; k < n; k++)
        for (uint32_t i = 0; i < m->node_count; i++) {
            found->shapes[k][i] = all(0);
            for (int j = 0; j < n; j++)
                found->shapes[k][i] =
                    add_scaled(found->shapes[k][i], moves[j][i], stiff[k * n + j]);
        }
    return true;
}

/* Contact needs them only roughly. There are none for a cage of a few nodes. */
static modes find_lowest_modes(const model *m, sparse_system *s) {
    modes found = {(int)lesser(s->nodes.count - 1, BASIS), {1}};
    vec *moves[BASIS];
    for (int k = 0; k < found.count; k++) {
        found.shapes[k] = make_noise(m, k);
        moves[k] = NEW(m->scratch, vec, m->node_count);
    }
    for (int round = 0; round < ROUNDS && found.count; round++)
        if (!refine(m, s, &found, moves)) return (modes){0, {1}};
    int kept = 0;
    while (kept < found.count - SPARE_MODES && found.values[kept] > 0 &&
           found.values[kept] < STIFFEST_MODE)
        kept++;
    found.count = kept;
    return found;
}

static void store_modes(model *m, const modes *lowest) {
    size_t count = lowest->count;
    kn_vector_block *stored = ADD_SECTION(m->memory, m->data.contact_modes, kn_vector_block,
                                          m->block_count * (uint32_t)count);
    for (size_t k = 0; k < count; k++)
        for (uint32_t slot = 0; slot < m->node_count; slot++)
            store_vector(
                stored[slot / KN_BLOCK * count + k].xyz, slot,
                scale(lowest->shapes[k][m->geometry->node_in[slot]], 1 / sqrt(lowest->values[k])));
}

double store_contact_modes(model *m, sparse_system *s) {
    modes lowest = find_lowest_modes(m, s);
    store_modes(m, &lowest);
    return lowest.values[0];
}
