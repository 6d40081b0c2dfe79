/* The elastic material: its tets, and the factor of a step's system at rest. */
#include "bake/body/fields.h"
#include "bake/material/factor_cache.h"
#include "bake/material/material.h"
#include "bake/solve/panels.h"
#include "base/progress.h"
#include "base/table.h"

#define BALLAST 0.03 /* of the softest mode's stiffness */

enum { COMPLIANCE_SAMPLES = 24 };

typedef struct moduli {
    double mu, lambda; /* as in kn_tet_block */
} moduli;

static moduli *find_moduli(model *m, const value *material, vec_list centers) {
    const tet_mesh *cage = &m->geometry->cage;
    const double *young = scalar_field(m, field(material, "young"), "young", 1, 1e12, centers);
    if (!young) return NULL;
    double poisson = number_field(material, "poisson"),
           unit = pow(step_of(m), 2) * m->node_count / m->data.cage.at->mass;
    moduli *tets = NEW(m->scratch, moduli, cage->tets.count);
    for (uint32_t i = 0; i < cage->tets.count; i++) {
        double mu = unit * tet_volume(cage, cage->tets.at[i]) * young[i] / (2 + 2 * poisson);
        tets[i] = (moduli){mu, mu * 2 * poisson / (1 - 2 * poisson)};
    }
    return tets;
}

/* Tets that are near in space are near in memory. */
static void store_tets(model *m, const moduli *tets, vec_list centers) {
    const tet_mesh *cage = &m->geometry->cage;
    uint32_t count = cage->tets.count, block_count = kn_blocks_for(count);
    const uint32_t *order = index_points(m->scratch, centers).tree.items;
    uint32_t *slots = ADD_SECTION(m->memory, m->data.tet_slots, uint32_t, count);
    kn_tet_block *blocks = ADD_SECTION(m->memory, m->data.tet_blocks, kn_tet_block, block_count);
    kn_matrix_block *inverses =
        ADD_SECTION(m->memory, m->data.rest_inverses, kn_matrix_block, block_count);
    for (uint32_t slot = 0; slot < count; slot++) {
        uint32_t index = order[slot], lane = slot % KN_BLOCK;
        kn_tet_block *block = &blocks[slot / KN_BLOCK];
        mat inverse = tet_inverse(cage, cage->tets.at[index]);
        slots[index] = slot;
        for (int k = 0; k < 4; k++)
            block->corners[k].link[lane] =
                m->geometry->slot_of[cage->tets.at[index].node[k]] * (uint32_t)sizeof(kn_quad);
        for (int k = 0; k < 3; k++)
            store_vector(inverses[slot / KN_BLOCK].column[k], slot, inverse.column[k]);
        block->mu[lane] = (float)tets[index].mu;
        block->lambda[lane] = (float)tets[index].lambda;
    }
}

static void store_stars(model *m) {
    uint32_t *starts = ADD_SECTION(m->memory, m->data.star_starts, uint32_t, m->block_count + 1);
    start_rows(m, &m->geometry->tets_at, starts);
    kn_link_row *rows = ADD_SECTION(m->memory, m->data.stars, kn_link_row, starts[m->block_count]);
    uint32_t *filled = NEW(m->scratch, uint32_t, m->node_count),
             quads = 4 * KN_BLOCK * m->data.tet_blocks.count;
    for (size_t i = 0; i < (size_t)m->data.stars.count * KN_BLOCK; i++)
        rows[i / KN_BLOCK].link[i % KN_BLOCK] = quads * (uint32_t)sizeof(kn_quad);
    for (uint32_t quad = 0; quad < quads; quad++) {
        uint32_t block = quad / (4 * KN_BLOCK), lane = quad % KN_BLOCK;
        if (block * KN_BLOCK + lane >= m->data.tets.count) continue;
        uint32_t slot =
            m->data.tet_blocks.at[block].corners[quad / KN_BLOCK % 4].link[lane] / sizeof(kn_quad);
        rows[starts[slot / KN_BLOCK] + filled[slot]++].link[slot % KN_BLOCK] =
            quad * (uint32_t)sizeof(kn_quad);
    }
}

static double mass_of(const model *m, uint32_t node) {
    return m->data.elastic.at->inertia * m->masses[node] * m->node_count / m->data.cage.at->mass;
}

static vec noise_at(uint64_t sample, uint32_t node) {
    return box_corner((box){all(-1), all(1)}, (int)(scramble((sample + 1) << 32 | node) & 7));
}

static void remove_rigid_motion(const model *m, vec *moves) {
    mat inertia = diagonal(all(0));
    vec momentum = all(0), angular = all(0);
    for (uint32_t i = 0; i < m->node_count; i++) {
        vec arm = sub(m->geometry->cage.nodes.at[i], m->center);
        momentum = add_scaled(momentum, moves[i], m->masses[i] / m->data.cage.at->mass);
        angular = add_scaled(angular, cross(arm, moves[i]), m->masses[i]);
        for (int k = 0; k < 3; k++)
            inertia.column[k] =
                add_scaled(inertia.column[k], cross(arm, cross(unit_axis(k), arm)), m->masses[i]);
    }
    mat inverse = inverse_transposed(&inertia);
    vec spin = apply(&inverse, angular);
    for (uint32_t i = 0; i < m->node_count; i++)
        moves[i] = sub(moves[i],
                       add(momentum, cross(spin, sub(m->geometry->cage.nodes.at[i], m->center))));
}

/* How far each node gives under a force on it alone, from samples. Contacts need only a rough
 * figure. */
static void store_compliances(model *m, sparse_system *s, kn_elastic_block *blocks) {
    vec *samples[COMPLIANCE_SAMPLES];
    for (uint64_t k = 0; k < COMPLIANCE_SAMPLES; k++) {
        samples[k] = NEW(m->scratch, vec, m->node_count);
        for (uint32_t i = 0; i < m->node_count; i++) samples[k][i] = noise_at(k, i);
    }
    correlate(s, samples, COMPLIANCE_SAMPLES);
    for (int k = 0; k < COMPLIANCE_SAMPLES && !m->data.elastic.at->is_anchored; k++)
        remove_rigid_motion(m, samples[k]);
    for (uint32_t i = 0; i < s->nodes.count; i++) {
        uint32_t node = s->nodes.at[i], slot = m->geometry->slot_of[node];
        vec on = all(0.1 * blocks[slot / KN_BLOCK].inverse_diagonal[slot % KN_BLOCK]), off = all(0);
        for (int k = 0; k < COMPLIANCE_SAMPLES; k++) {
            vec v = samples[k][node];
            on = add_scaled(on, times(v, v), 1.0 / COMPLIANCE_SAMPLES);
            off = add_scaled(off, xyz(v.y * v.z, v.z * v.x, v.x * v.y), 1.0 / COMPLIANCE_SAMPLES);
        }
        store_vector(blocks[slot / KN_BLOCK].compliance, slot, on);
        store_vector(blocks[slot / KN_BLOCK].compliance + 3, slot, off);
    }
}

static void add_masses(const model *m, sparse_system *s, double factor) {
    for (uint32_t i = 0; i < s->nodes.count; i++) {
        uint32_t node = s->nodes.at[i];
        mat block = diagonal(all(factor * mass_of(m, node)));
        add_block(s, node, node, &block);
    }
}

/* How many times its inertia the stiffness of a free body's softest mode is, by inverse iteration.
 */
static double softest_mode(model *m, sparse_system *s) {
    vec *mode = NEW(m->scratch, vec, m->node_count);
    double size = 0;
    for (uint32_t i = 0; i < m->node_count; i++) mode[i] = noise_at(0, i);
    for (int round = 0; round < 4; round++) {
        remove_rigid_motion(m, mode);
        size = 0;
        for (uint32_t i = 0; i < m->node_count; i++) size += mass_of(m, i) * square(mode[i]);
        for (uint32_t i = 0; i < m->node_count; i++)
            mode[i] = scale(mode[i], mass_of(m, i) / sqrt(size));
        solve_system(s, mode);
    }
    return 1 / sqrt(size);
}

/* The runtime takes rigid motion round the factor. So a stiff, free body's factor can be given more
 * mass, and then does not magnify what rounding and bending leave of that motion. */
static bool weigh_down(model *m, sparse_system *s) {
    double more = m->data.elastic.at->is_anchored ? 0 : BALLAST * softest_mode(m, s);
    if (!(more > 2)) return true;
    add_masses(m, s, more);
    return factor_system(s);
}

static bool store_factor(model *m, sparse_system *s, const moduli *tets, kn_elastic_block *blocks) {
    const tet_mesh *cage = &m->geometry->cage;
    const kn_stored_elastic *material = m->data.elastic.at;
    for (uint32_t i = 0; i < cage->tets.count; i++) {
        mat inverse = tet_inverse(cage, cage->tets.at[i]);
        add_tet_stiffness(s, cage->tets.at[i], &inverse, (1 + material->viscosity) * tets[i].mu,
                          (1 + material->viscosity) * tets[i].lambda);
    }
    add_masses(m, s, 1);
    for (uint32_t i = 0; i < s->nodes.count; i++) {
        uint32_t node = s->nodes.at[i], slot = m->geometry->slot_of[node];
        blocks[slot / KN_BLOCK].mass[slot % KN_BLOCK] = (float)greater(mass_of(m, node), 1e-30);
        blocks[slot / KN_BLOCK].inverse_diagonal[slot % KN_BLOCK] =
            (float)(1 / mean_diagonal(s, node));
    }
    progress_show("factoring", 0.3);
    if (!factor_system(s) || !weigh_down(m, s)) return false;
    progress_show("factoring", 0.8);
    store_compliances(m, s, blocks);
    store_panels(m->memory, s, m->geometry->slot_of, &m->data);
    return true;
}

static uint32_t store_settings(model *m, const value *material, const moduli *tets) {
    const value *damping = field(material, "damping");
    kn_stored_elastic *stored = ADD_SECTION(m->memory, m->data.elastic, kn_stored_elastic, 1);
    *stored = (kn_stored_elastic){(uint32_t)number_field(material, "iterations"),
                                  (float)number_field(material, "tolerance"),
                                  (float)(1 + step_of(m) * number_field(damping, "mass")),
                                  (float)(number_field(damping, "stiffness") / step_of(m))};
    for (uint32_t i = 0; i < m->data.tets.count; i++)
        stored->total_mu += (1 + stored->viscosity) * (float)tets[i].mu;
    uint32_t free_nodes = 0;
    for (uint32_t i = 0; i < m->node_count; i++) {
        free_nodes += !m->is_fixed[i];
        stored->is_anchored |= m->is_fixed[i];
        stored->has_releasable_pins |= m->is_pinned[i] && !m->is_fixed[i];
    }
    return free_nodes;
}

bool bake_elastic(model *m) {
    const value *material = field(m->body, "material");
    vec_list centers = tet_centers(m->scratch, &m->geometry->cage);
    const moduli *tets = find_moduli(m, material, centers);
    if (!tets) return false;
    store_tets(m, tets, centers);
    store_stars(m);
    kn_elastic_block *blocks =
        ADD_SECTION(m->memory, m->data.elastic_nodes, kn_elastic_block, m->block_count);
    if (store_settings(m, material, tets) == 0) return true;
    uint64_t key = factor_key(m, tets, m->data.tets.count * sizeof *tets);
    if (load_factor(m, key)) return true;
    progress_show("factoring", 0);
    sparse_system s;
    bool is_factored = open_system(m->scratch, &s, &m->geometry->rings, m->node_count, m->is_fixed,
                                   material->where, m->error) &&
                       store_factor(m, &s, tets, blocks);
    close_system(&s);
    if (is_factored) save_factor(m, key);
    return is_factored;
}
