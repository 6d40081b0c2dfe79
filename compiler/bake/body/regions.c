/* Each node's neighbours, as rows of links: its region, for shape matching and for normals, and
 * its fan of boundary faces, for water. */
#include "bake/body/body.h"

/* Fills the rows from the lists. Padding links to the slot past the last, or to the slot itself. */
static void link_rows(const model *m, const node_lists *lists, const uint32_t *starts,
                      bool pads_with_self, kn_link_row *rows) {
    for (uint32_t slot = 0; slot < m->block_count * KN_BLOCK; slot++) {
        const uint32_t *start = &starts[slot / KN_BLOCK];
        uint32_t node = slot < m->node_count ? m->geometry->node_in[slot] : 0;
        uint32_t size = slot < m->node_count ? list_size(lists, node) : 0;
        for (uint32_t i = 0; i < start[1] - start[0]; i++) {
            uint32_t target = i < size ? m->geometry->slot_of[lists->at[lists->start[node] + i]]
                              : pads_with_self ? slot
                                               : m->block_count * KN_BLOCK;
            rows[start[0] + i].link[slot % KN_BLOCK] = target * (uint32_t)sizeof(kn_quad);
        }
    }
}

/* A node's mass is shared among the regions that hold it. */
static double *region_weights(const model *m) {
    double *weights = NEW(m->scratch, double, m->node_count), sum = 0;
    for (uint32_t i = 0; i < m->node_count; i++)
        sum += weights[i] = m->masses[i] / (list_size(&m->geometry->rings, i) + 1);
    for (uint32_t i = 0; i < m->node_count; i++)
        weights[i] = greater(weights[i] * m->node_count / sum, 1e-18); /* its square is a float */
    return weights;
}

static void bake_region(const model *m, const double *weights, uint32_t slot,
                        kn_region_block *block, kn_vector_block *offsets) {
    const body_geometry *f = m->geometry;
    const vec *nodes = f->cage.nodes.at;
    uint32_t node = f->node_in[slot], lane = slot % KN_BLOCK, size = list_size(&f->rings, node);
    const uint32_t *ring = f->rings.at + f->rings.start[node];
    double weight = weights[node];
    vec center = nodes[node];
    for (uint32_t i = 0; i < size; i++) {
        weight += weights[ring[i]];
        center = mix(center, nodes[ring[i]], weights[ring[i]] / weight);
    }
    mat moment = diagonal(all(0));
    for (uint32_t i = 0; i <= size; i++) {
        uint32_t member = i < size ? ring[i] : node;
        vec offset = sub(nodes[member], center);
        add_outer(&moment, offset, scale(offset, weights[member]));
    }
    /* Offsets are scaled so that the runtime's moment is near the identity at any size. */
    double unit = 3 / (moment.column[0].x + moment.column[1].y + moment.column[2].z);
    for (uint32_t i = 0; i < size; i++)
        store_vector(offsets[i].xyz, slot, scale(sub(nodes[ring[i]], center), unit));
    for (int i = 0; i < 3; i++)
        moment.column[i] = add_scaled(scale(moment.column[i], unit), unit_axis(i), 1e-6);
    const mat inverse = inverse_transposed(&moment);
    const vec *c = inverse.column;
    store_vector(block->inverse_moment, slot, xyz(c[0].x, c[1].y, c[2].z));
    store_vector(block->inverse_moment + 3, slot, xyz(c[1].z, c[2].x, c[0].y));
    store_vector(block->center, slot, sub(center, m->center));
    block->weight[lane] = (float)weights[node];
    block->inverse_weight[lane] = (float)(1 / weight);
    block->inverse_size[lane] = (float)(1.0 / (size + 1));
}

bool bake_regions(model *m) {
    kn_model_data *data = &m->data;
    uint32_t *starts = ADD_SECTION(m->memory, data->ring_starts, uint32_t, m->block_count + 1);
    start_rows(m, &m->geometry->rings, starts);
    uint32_t rows = starts[m->block_count];
    link_rows(m, &m->geometry->rings, starts, false,
              ADD_SECTION(m->memory, data->rings, kn_link_row, rows));
    kn_vector_block *offsets = ADD_SECTION(m->memory, data->ring_offsets, kn_vector_block, rows);
    kn_region_block *blocks =
        ADD_SECTION(m->memory, data->regions, kn_region_block, m->block_count);
    const double *weights = region_weights(m);
    for (uint32_t slot = 0; slot < m->node_count; slot++)
        bake_region(m, weights, slot, &blocks[slot / KN_BLOCK], offsets + starts[slot / KN_BLOCK]);
    return true;
}

static uint32_t corner_after(triangle t, uint32_t node, int steps) {
    int own = t.corner[0] == node ? 0 : t.corner[1] == node ? 1 : 2;
    return t.corner[(own + steps) % 3];
}

/* Walks round a node from face to face, and starts anew, by way of the node, where faces part. */
static void walk_fan(const model *m, uint32_t node, uint32_t *faces, uint32_t count,
                     index_list *walks) {
    const triangle *triangles = m->geometry->boundary.triangles.at;
    for (uint32_t reached = NO_INDEX; count > 0;) {
        uint32_t next = 0;
        while (next < count && corner_after(triangles[faces[next]], node, 1) != reached) next++;
        if (next == count) {
            if (reached != NO_INDEX) PUSH(m->scratch, *walks, node);
            PUSH(m->scratch, *walks, corner_after(triangles[faces[next = 0]], node, 1));
        }
        PUSH(m->scratch, *walks, reached = corner_after(triangles[faces[next]], node, 2));
        faces[next] = faces[--count];
    }
}

bool bake_fans(model *m) {
    const mesh *boundary = &m->geometry->boundary;
    node_lists faces =
        elements_at_nodes(m->scratch, m->node_count, (const uint32_t *)boundary->triangles.at,
                          boundary->triangles.count, 3);
    node_lists fans = {.start = NEW(m->scratch, uint32_t, m->node_count + 1)};
    index_list walks = {0};
    for (uint32_t node = 0; node < m->node_count; node++) {
        walk_fan(m, node, faces.at + faces.start[node], list_size(&faces, node), &walks);
        fans.start[node + 1] = walks.count;
    }
    fans.at = walks.at;
    uint32_t *starts = ADD_SECTION(m->memory, m->data.fan_starts, uint32_t, m->block_count + 1);
    start_rows(m, &fans, starts);
    link_rows(m, &fans, starts, true,
              ADD_SECTION(m->memory, m->data.fans, kn_link_row, starts[m->block_count]));
    return true;
}
