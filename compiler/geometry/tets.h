/* Tetrahedral meshes. */
#ifndef GEOMETRY_TETS_H
#define GEOMETRY_TETS_H

#include "geometry/mesh.h"

/* Its volume is positive when 0, 1, 2 run anticlockwise as seen from 3. */
typedef struct tet {
    uint32_t node[4];
} tet;

typedef struct tet_mesh {
    vec_list nodes;
    LIST(tet) tets;
} tet_mesh;

/* From node 0 to the others. */
mat tet_edges(const tet_mesh *m, tet t);

/* Of that. Its rows are the gradients of the weights of corners 1 to 3. */
mat tet_inverse(const tet_mesh *m, tet t);

double tet_volume(const tet_mesh *m, tet t);

/* Its volume over that of the regular tet with the same mean squared edge: 1 at best. */
double tet_quality(const tet_mesh *m, tet t);

/* The face opposite a corner, anticlockwise from outside. */
triangle tet_face(tet t, int corner);

vec_list tet_centers(arena *memory, const tet_mesh *m);
double tets_volume(const tet_mesh *m);
double worst_quality(const tet_mesh *m);

/* Removes the tets whose first node is NO_INDEX, and then the nodes that none uses. */
void tets_compact(tet_mesh *m);

/* A list for each node: node i has at[start[i]] up to at[start[i + 1]]. */
typedef struct node_lists {
    uint32_t *start, *at;
} node_lists;

static inline uint32_t list_size(const node_lists *lists, uint32_t node) {
    return lists->start[node + 1] - lists->start[node];
}

/* For each node, the elements that name it. `corners` holds `width` nodes for each element. */
node_lists elements_at_nodes(arena *memory, uint32_t node_count, const uint32_t *corners,
                             uint32_t element_count, uint32_t width);

node_lists tets_at_nodes(arena *memory, const tet_mesh *m);

/* For each node, the others that share a tet with it. */
node_lists rings_of_nodes(arena *memory, const tet_mesh *m, const node_lists *tets_at);

/* The same for any elements, as elements_at_nodes takes them. */
node_lists rings_of_elements(arena *memory, uint32_t node_count, const uint32_t *corners,
                             uint32_t width, const node_lists *elements_at);

/* Each node's neighbours, and theirs. */
node_lists widen_rings(arena *memory, const node_lists *rings, uint32_t node_count);

/* The tet on the other side of a face, or NO_INDEX. */
uint32_t tet_across(const tet_mesh *m, const node_lists *tets_at, uint32_t index, int corner);

/* The faces that have one tet. Its points are the mesh's own nodes, not a copy. */
mesh tets_boundary(arena *memory, const tet_mesh *m, const node_lists *tets_at);

static inline bool tet_has(tet t, uint32_t node) {
    return t.node[0] == node || t.node[1] == node || t.node[2] == node || t.node[3] == node;
}

#endif
