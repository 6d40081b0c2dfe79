#include "geometry/tets.h"

mat tet_edges(const tet_mesh *m, tet t) {
    const vec *at = m->nodes.at, first = at[t.node[0]];
    return (mat){{sub(at[t.node[1]], first), sub(at[t.node[2]], first), sub(at[t.node[3]], first)}};
}

mat tet_inverse(const tet_mesh *m, tet t) {
    mat edges = tet_edges(m, t), inverse = inverse_transposed(&edges);
    return transpose(&inverse);
}

double tet_volume(const tet_mesh *m, tet t) {
    mat edges = tet_edges(m, t);
    return determinant(&edges) / 6;
}

double tet_quality(const tet_mesh *m, tet t) {
    mat edges = tet_edges(m, t);
    double mean = 0;
    for (int i = 0; i < 3; i++)
        mean +=
            (square(edges.column[i]) + square(sub(edges.column[i], edges.column[(i + 1) % 3]))) / 6;
    return mean > 0 ? sqrt(2) * determinant(&edges) / (mean * sqrt(mean)) : 0;
}

triangle tet_face(tet t, int corner) {
    static const int faces[4][3] = {{1, 2, 3}, {0, 3, 2}, {0, 1, 3}, {0, 2, 1}};
    const int *face = faces[corner];
    return (triangle){{t.node[face[0]], t.node[face[1]], t.node[face[2]]}};
}

vec_list tet_centers(arena *memory, const tet_mesh *m) {
    vec_list centers = {NEW(memory, vec, m->tets.count), m->tets.count, 0};
    for (uint32_t i = 0; i < m->tets.count; i++)
        for (int k = 0; k < 4; k++)
            centers.at[i] = add_scaled(centers.at[i], m->nodes.at[m->tets.at[i].node[k]], 0.25);
    return centers;
}

double tets_volume(const tet_mesh *m) {
    double volume = 0;
    for (uint32_t i = 0; i < m->tets.count; i++) volume += tet_volume(m, m->tets.at[i]);
    return volume;
}

double worst_quality(const tet_mesh *m) {
    double worst = 1;
    for (uint32_t i = 0; i < m->tets.count; i++)
        worst = lesser(worst, tet_quality(m, m->tets.at[i]));
    return worst;
}

void tets_compact(tet_mesh *m) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < m->tets.count; i++)
        if (m->tets.at[i].node[0] != NO_INDEX) m->tets.at[kept++] = m->tets.at[i];
    m->tets.count = kept;
    drop_unused_points(&m->nodes, (uint32_t *)m->tets.at, 4 * (size_t)kept);
}

node_lists elements_at_nodes(arena *memory, uint32_t node_count, const uint32_t *corners,
                             uint32_t element_count, uint32_t width) {
    size_t total = (size_t)element_count * width;
    node_lists lists = {NEW(memory, uint32_t, (size_t)node_count + 2),
                        NEW(memory, uint32_t, total)};
    for (size_t i = 0; i < total; i++) lists.start[corners[i] + 2]++;
    for (uint32_t i = 0; i < node_count; i++) lists.start[i + 2] += lists.start[i + 1];
    for (size_t i = 0; i < total; i++)
        lists.at[lists.start[corners[i] + 1]++] = (uint32_t)(i / width);
    return lists;
}

node_lists tets_at_nodes(arena *memory, const tet_mesh *m) {
    return elements_at_nodes(memory, m->nodes.count, (const uint32_t *)m->tets.at, m->tets.count,
                             4);
}

node_lists rings_of_elements(arena *memory, uint32_t node_count, const uint32_t *corners,
                             uint32_t width, const node_lists *elements_at) {
    uint32_t *start = NEW(memory, uint32_t, (size_t)node_count + 1);
    uint32_t *seen_by = NEW(memory, uint32_t, node_count); /* a node's index plus 1 */
    index_list rings = {0};
    for (uint32_t node = 0; node < node_count; node++) {
        seen_by[node] = node + 1;
        for (uint32_t i = elements_at->start[node]; i < elements_at->start[node + 1]; i++)
            for (size_t k = 0; k < width; k++) {
                uint32_t other = corners[(size_t)elements_at->at[i] * width + k];
                if (seen_by[other] != node + 1) PUSH(memory, rings, other);
                seen_by[other] = node + 1;
            }
        start[node + 1] = rings.count;
    }
    arena_release(memory, seen_by);
    return (node_lists){start, rings.at};
}

node_lists rings_of_nodes(arena *memory, const tet_mesh *m, const node_lists *tets_at) {
    return rings_of_elements(memory, m->nodes.count, (const uint32_t *)m->tets.at, 4, tets_at);
}

node_lists widen_rings(arena *memory, const node_lists *rings, uint32_t node_count) {
    uint32_t *start = NEW(memory, uint32_t, (size_t)node_count + 1);
    uint32_t *seen_by = NEW(memory, uint32_t, node_count); /* a node's index plus 1 */
    index_list wide = {0};
    for (uint32_t node = 0; node < node_count; node++) {
        seen_by[node] = node + 1;
        /* A neighbour shares a tet, and so is some other neighbour's neighbour too. */
        for (uint32_t i = rings->start[node]; i < rings->start[node + 1]; i++)
            for (uint32_t j = rings->start[rings->at[i]]; j < rings->start[rings->at[i] + 1]; j++) {
                if (seen_by[rings->at[j]] != node + 1) PUSH(memory, wide, rings->at[j]);
                seen_by[rings->at[j]] = node + 1;
            }
        start[node + 1] = wide.count;
    }
    arena_release(memory, seen_by);
    return (node_lists){start, wide.at};
}

uint32_t tet_across(const tet_mesh *m, const node_lists *tets_at, uint32_t index, int corner) {
    triangle face = tet_face(m->tets.at[index], corner);
    int hub = 0; /* the corner with the fewest tets */
    for (int k = 1; k < 3; k++)
        if (list_size(tets_at, face.corner[k]) < list_size(tets_at, face.corner[hub])) hub = k;
    uint32_t node = face.corner[hub], a = face.corner[(hub + 1) % 3],
             b = face.corner[(hub + 2) % 3];
    for (uint32_t i = tets_at->start[node]; i < tets_at->start[node + 1]; i++) {
        tet other = m->tets.at[tets_at->at[i]];
        if (tets_at->at[i] != index && tet_has(other, a) && tet_has(other, b))
            return tets_at->at[i];
    }
    return NO_INDEX;
}

mesh tets_boundary(arena *memory, const tet_mesh *m, const node_lists *tets_at) {
    mesh boundary = {.points = m->nodes};
    for (uint32_t i = 0; i < m->tets.count; i++)
        for (int corner = 0; corner < 4; corner++)
            if (tet_across(m, tets_at, i, corner) == NO_INDEX)
                PUSH(memory, boundary.triangles, tet_face(m->tets.at[i], corner));
    return boundary;
}
