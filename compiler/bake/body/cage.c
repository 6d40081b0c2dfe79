/* The nodes and tets, with lumped masses: a quarter of each tet to each of its nodes. */
#include "bake/body/body.h"
#include "bake/body/face_bvh.h"
#include "bake/body/fields.h"
#include "geometry/sheet.h"

#define FIBER_DENSITY 1300 /* kg/m^3, between those of nylon and cotton: wet cloth sinks slowly */

/* Each tet's volume times its density, or times 1 if there are none. */
static double *lump(arena *memory, const tet_mesh *cage, const double *densities) {
    double *sums = NEW(memory, double, cage->nodes.count);
    for (uint32_t i = 0; i < cage->tets.count; i++)
        for (int k = 0; k < 4; k++)
            sums[cage->tets.at[i].node[k]] +=
                (densities ? densities[i] : 1) * (tet_volume(cage, cage->tets.at[i]) / 4);
    return sums;
}

/* Both set the masses, and give the volumes. */
static double *lump_solid(model *m) {
    const tet_mesh *cage = &m->geometry->cage;
    m->densities = scalar_field(m, field(field(m->body, "material"), "density"), "density", 1e-3,
                                1e6, tet_centers(m->scratch, cage));
    if (!m->densities) return NULL;
    m->masses = lump(m->scratch, cage, m->densities);
    return lump(m->scratch, cage, NULL);
}

static double *lump_sheet(model *m) {
    double *volumes = NEW(m->scratch, double, m->node_count);
    m->masses = areas_of_points(m->scratch, &m->geometry->boundary);
    for (uint32_t i = 0; i < m->node_count; i++) {
        m->masses[i] *= number_field(field(m->body, "material"), "weight");
        volumes[i] = m->masses[i] / FIBER_DENSITY;
    }
    return volumes;
}

static void weigh(model *m, const double *volumes, kn_stored_cage *whole) {
    const vec *nodes = m->geometry->cage.nodes.at;

    vec moment = all(0);

    for (uint32_t i = 0; i < m->node_count; i++) {

        whole->volume += volumes[i];
        whole->mass += m->masses[i];
        moment = add_scaled(moment, sub(nodes[i], nodes[0]), m->masses[i]);
    }
    m->center = add_scaled(nodes[0], moment, 1 / whole->mass);
    for (int i = 0; i < 3; i++) whole->center[i] = m->center.at[i];
}

static void bake_face_bvh(model *m, kn_stored_cage *whole) {
    const mesh *boundary = &m->geometry->boundary;
    store_face_bvh(boundary, m->geometry->slot_of,
                   ADD_SECTION(m->memory, m->data.face_blocks, kn_face_block,
                               kn_blocks_for(boundary->triangles.count)));
    whole->spacing = (float)usual_edge(boundary);
}

bool bake_cage(model *m) {
    const body_geometry *f = m->geometry;
    m->node_count = f->cage.nodes.count;
    m->block_count = kn_blocks_for(m->node_count);
    m->data.slots.at = f->slot_of;
    m->data.slots.count = m->node_count;
    m->data.tets.at = (const kn_tet *)f->cage.tets.at;
    m->data.tets.count = f->cage.tets.count;
    m->data.faces.at = (const kn_triangle *)f->boundary.triangles.at;
    m->data.faces.count = f->boundary.triangles.count;

    kn_stored_cage *whole = ADD_SECTION(m->memory, m->data.cage, kn_stored_cage, 1);
    kn_node_block *blocks = ADD_SECTION(m->memory, m->data.nodes, kn_node_block, m->block_count);
    const double *volumes = is_sheet(m->body) ? lump_sheet(m) : lump_solid(m);
    if (!volumes) return false;
    weigh(m, volumes, whole);
    bake_face_bvh(m, whole);
    for (uint32_t slot = 0; slot < m->node_count; slot++) {
        kn_node_block *block = &blocks[slot / KN_BLOCK];
        uint32_t node = f->node_in[slot], lane = slot % KN_BLOCK;
        vec rest = sub(f->cage.nodes.at[node], m->center);
        store_vector(block->rest, slot, rest);
        block->mass_share[lane] = (float)(m->masses[node] / whole->mass);
        block->inverse_mass[lane] = (float)lesser(1 / m->masses[node], 1e30);
        block->volume[lane] = (float)volumes[node];
        block->thickness[lane] = (float)cbrt(volumes[node]);
        block->skin[lane] = (float)f->skin[node];
        whole->radius = (float)greater(whole->radius, length(rest));
    }
    return true;
}
