/* Examples: the stretch of each region in each pose, and of each tet for the elastic material. */
#include "bake/body/fields.h"
#include "bake/direction/direction.h"
#include "bake/poses/poses.h"
#include "base/rigid.h"

#define MOST_EXAMPLE_BYTES 2e9

typedef struct example_baker {
    model *model;
    uint32_t count;
    kn_strain_block *regions, *tets;
} example_baker;

static void store_strain(kn_strain_block *block, uint32_t slot, const mat *f) {
    mat back = rotation_matrix(conjugate(nearest_rotation(f, (quat){.w = 1}))),
        stretch = multiply(&back, f);
    const vec *c = stretch.column;
    store_vector(block->symmetric, slot, xyz(c[0].x - 1, c[1].y - 1, c[2].z - 1));
    store_vector(block->symmetric + 3, slot, xyz(c[1].z, c[2].x, c[0].y));
}

static double region_weight(const model *m, uint32_t node) {
    uint32_t slot = m->geometry->slot_of[node];
    return m->data.regions.at[slot / KN_BLOCK].weight[slot % KN_BLOCK];
}

static mat region_gradient(const model *m, const vec *places, uint32_t node) {
    const body_geometry *f = m->geometry;
    const uint32_t *ring = f->rings.at + f->rings.start[node], size = list_size(&f->rings, node);
    double weight = 0;
    vec center = all(0);
    for (uint32_t i = 0; i <= size; i++) {
        uint32_t member = i < size ? ring[i] : node;
        weight += region_weight(m, member);
        center = mix(center, f->cage.nodes.at[member], region_weight(m, member) / weight);
    }
    mat moved = diagonal(all(0)), rest = moved;
    for (uint32_t i = 0; i <= size; i++) {
        uint32_t member = i < size ? ring[i] : node;
        vec offset = scale(sub(f->cage.nodes.at[member], center), region_weight(m, member));
        add_outer(&moved, sub(places[member], places[node]), offset);
        add_outer(&rest, sub(f->cage.nodes.at[member], center), offset);
    }
    mat inverse = inverse_transposed(&rest);
    return multiply(&moved, &inverse);
}

/* `inside` is by node, and null for everywhere. */
static void store_example(const example_baker *g, uint32_t index, vec *places, const bool *inside) {
    const model *m = g->model;
    const tet_mesh *cage = &m->geometry->cage, posed = {{places, m->node_count, 0}};
    for (uint32_t slot = 0; slot < m->node_count; slot++) {
        if (inside && !inside[m->geometry->node_in[slot]]) continue;
        mat f = region_gradient(m, places, m->geometry->node_in[slot]);
        store_strain(&g->regions[slot / KN_BLOCK * g->count + index], slot, &f);
    }
    for (uint32_t i = 0; i < m->data.tet_slots.count; i++) {
        const uint32_t *node = cage->tets.at[i].node, slot = m->data.tet_slots.at[i];
        if (inside && inside[node[0]] + inside[node[1]] + inside[node[2]] + inside[node[3]] < 3)
            continue;
        mat edges = tet_edges(&posed, cage->tets.at[i]),
            inverse = tet_inverse(cage, cage->tets.at[i]), f = multiply(&edges, &inverse);
        store_strain(&g->tets[slot / KN_BLOCK * g->count + index], slot, &f);
    }
}

static double product_of(const example_baker *g, uint32_t a, uint32_t b) {
    double sum = 0;
    for (size_t block = 0; block < g->model->block_count; block++) {
        const kn_strain_block *own = g->regions + block * g->count;
        for (int part = 0; part < 6; part++)
            for (int lane = 0; lane < KN_BLOCK; lane++)
                sum += (part < 3 ? 1.0 : 2.0) * own[a].symmetric[part][lane] *
                       own[b].symmetric[part][lane] *
                       g->model->data.nodes.at[block].mass_share[lane];
    }
    return sum;
}

static bool bake_set(const example_baker *g, const value *declared, const kn_example_set *set,
                     double *products) {
    model *m = g->model;
    const value *region = field(declared, "where");
    const bool *inside = region ? region_field(m, region, "where", m->geometry->cage.nodes) : NULL;
    if (region && !inside) return false;
    for (uint32_t i = set->first; i < set->first + set->count; i++) {
        const char *name = arena_print(m->scratch, "example %u", i - set->first + 1);
        vec *places = find_rest_pose(m, field(declared, "items")->items[i - set->first], name);
        if (!places) return false;
        store_example(g, i, places, inside);
        for (uint32_t k = set->first; k <= i; k++)
            products[i * g->count + k] = products[k * g->count + i] = product_of(g, i, k);
        if (!(products[i * g->count + i] > 1e-10))
            return FAIL(m->error, declared->where,
                        "%s does not change the body's shape%s; moving or turning it is not enough",
                        name, region ? " in its `where`" : "");
    }
    return true;
}

bool bake_examples(model *m) {
    const value *given = field(m->body, "examples");
    if (!given) return true;
    const value *const *declared = given->form == VALUE_LIST ? given->items : &given;
    kn_example_set *sets = ADD_SECTION(m->memory, m->data.example_sets, kn_example_set,
                                       given->form == VALUE_LIST ? given->count : 1);
    example_baker g = {m};
    for (uint32_t i = 0; i < m->data.example_sets.count; g.count += sets[i++].count) {
        sets[i] = (kn_example_set){"", g.count, field(declared[i], "items")->count,
                                   (float)number_field(declared[i], "strength")};
        store_name(sets[i].name, declared[i], "examples", i);
    }
    double most = lesser(KN_MAX_EXAMPLES, floor(MOST_EXAMPLE_BYTES / sizeof *g.regions /
                                                (m->block_count + m->data.tet_blocks.count)));
    if (g.count > most)
        return FAIL(m->error, m->body->where,
                    "it has %u examples, and this cage may have %.0f; use fewer", g.count, most);

    g.regions =
        ADD_SECTION(m->memory, m->data.example_regions, kn_strain_block, g.count * m->block_count);
    g.tets = ADD_SECTION(m->memory, m->data.example_tets, kn_strain_block,
                         g.count * m->data.tet_blocks.count);
    double *products = ADD_SECTION(m->memory, m->data.example_products, double, g.count *g.count);
    for (uint32_t i = 0; i < m->data.example_sets.count; i++)
        if (!bake_set(&g, declared[i], &sets[i], products)) return false;
    return true;
}
