#include "bake/material/factor.h"

#include "bake/material/contact_modes.h"
#include "bake/material/factor_cache.h"
#include "bake/solve/panels.h"
#include "base/progress.h"

#include <string.h>

#define BALLAST 0.03 /* of the softest mode's stiffness */

static void add_masses(const model *m, sparse_system *s, double factor) {
    for (uint32_t i = 0; i < s->nodes.count; i++) {
        uint32_t node = s->nodes.at[i];
        mat block = diagonal(all(factor * system_mass(m, node)));
        add_block(s, node, node, &block);
    }
}

/* The pressure at a node couples its whole ring. `pushes` is all zero, and is left so. */
static void add_pressure(const model *m, sparse_system *s, const moduli *tets, uint32_t node,
                         double bulk, vec *pushes) {
    const body_geometry *f = m->geometry;
    const uint32_t *ring = f->rings.at + f->rings.start[node], size = list_size(&f->rings, node);
    double weight = 0;
    for (uint32_t i = f->tets_at.start[node]; i < f->tets_at.start[node + 1]; i++) {
        tet t = f->cage.tets.at[f->tets_at.at[i]];
        vec gradients[4];
        find_gradients(&f->cage, t, gradients);
        weight += tets[f->tets_at.at[i]].mu;
        for (int k = 0; k < 4; k++)
            pushes[t.node[k]] =
                add_scaled(pushes[t.node[k]], gradients[k], tets[f->tets_at.at[i]].mu);
    }
    for (uint32_t i = 0; i <= size; i++)
        for (uint32_t j = 0; j <= size; j++) {
            uint32_t row = i < size ? ring[i] : node, column = j < size ? ring[j] : node;
            mat block = diagonal(all(0));
            add_outer(&block, pushes[row], scale(pushes[column], bulk / (4 * weight)));
            add_block(s, row, column, &block);
        }
    for (uint32_t i = 0; i <= size; i++) pushes[i < size ? ring[i] : node] = all(0);
}

static void assemble(model *m, sparse_system *s, const moduli *tets) {
    const tet_mesh *cage = &m->geometry->cage;
    double viscous = 1 + m->data.elastic.at->viscosity,
           bulk = KN_SLACK_SHARE * m->data.stepping.at->bulk;
    for (uint32_t i = 0; i < cage->tets.count; i++) {
        mat inverse = tet_inverse(cage, cage->tets.at[i]);
        add_tet_stiffness(s, cage->tets.at[i], &inverse, viscous * tets[i].mu,
                          viscous * tets[i].lambda);
    }
    vec *pushes = NEW(m->scratch, vec, m->node_count);
    for (uint32_t node = 0; node < m->node_count && bulk > 0; node++)
        add_pressure(m, s, tets, node, viscous * bulk, pushes);
    add_masses(m, s, 1);
}

/* The runtime takes rigid motion round the factor. So a stiff, free body's factor can be given more
 * mass, and then does not magnify what rounding and bending leave of that motion. */
static bool weigh_down(model *m, sparse_system *s, double softest) {
    if (m->data.elastic.at->is_anchored || !(BALLAST * softest > 2)) return true;
    add_masses(m, s, BALLAST * softest);
    return factor_system(s);
}

static bool store_factor(model *m, sparse_system *s, const moduli *tets, kn_elastic_block *blocks) {
    assemble(m, s, tets);
    for (uint32_t i = 0; i < s->nodes.count; i++) {
        uint32_t node = s->nodes.at[i], slot = m->geometry->slot_of[node];
        blocks[slot / KN_BLOCK].mass[slot % KN_BLOCK] = (float)greater(system_mass(m, node), 1e-30);
        blocks[slot / KN_BLOCK].inverse_diagonal[slot % KN_BLOCK] =
            (float)(1 / mean_diagonal(s, node));
    }
    progress_show("factoring", 0.3);
    if (!factor_system(s)) return false;
    progress_show("factoring", 0.6);
    if (!weigh_down(m, s, store_contact_modes(m, s))) return false;
    store_panels(m->memory, s, m->geometry->slot_of, &m->data);
    return true;
}

bool bake_factor(model *m, const moduli *tets) {
    kn_elastic_block *blocks =
        ADD_SECTION(m->memory, m->data.elastic_nodes, kn_elastic_block, m->block_count);
    if (!memchr(m->is_fixed, false, m->node_count)) return true;
    uint64_t key = factor_key(m, tets, m->data.tets.count * sizeof *tets);
    if (load_factor(m, key)) return true;
    progress_show("factoring", 0);
    node_lists coupled = m->data.stepping.at->bulk > 0
                             ? widen_rings(m->scratch, &m->geometry->rings, m->node_count)
                             : m->geometry->rings;
    sparse_system s;
    bool is_factored = open_system(m->scratch, &s, &coupled, m->node_count, m->is_fixed,
                                   field(m->body, "material")->where, m->error) &&
                       store_factor(m, &s, tets, blocks);
    close_system(&s);
    if (is_factored) save_factor(m, key);
    return is_factored;
}
