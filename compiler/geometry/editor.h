/* Small changes to a closed manifold mesh, each refused if it would spoil the mesh. */
#ifndef GEOMETRY_EDITOR_H
#define GEOMETRY_EDITOR_H

#include "geometry/mesh.h"

/* A corner is 3 * triangle + its place in the triangle. Removed triangles stay in the mesh, marked
 * as mesh_compact expects. */
typedef struct editor {
    mesh *mesh;
    uint32_t *first_corner; /* by point; NO_INDEX once it is removed */
    uint32_t *next_corner;  /* of the same point */
    uint32_t point_count;   /* that are left */

    /* The guard against a surface that passes through itself */
    arena guard_memory;
    bvh guard;
    uint32_t *guarded, *guard_item; /* the triangle of each item, and the reverse */
    index_list nearby;
} editor;

#define FOR_EACH_CORNER(corner, e, point)                                                          \
    for (uint32_t corner = (e)->first_corner[point]; (corner) != NO_INDEX;                         \
         (corner) = (e)->next_corner[corner])

/* The point `steps` further round a corner's triangle. */
static inline uint32_t point_after(const editor *e, uint32_t corner, uint32_t steps) {
    return e->mesh->triangles.at[corner / 3].corner[(corner + steps) % 3];
}

editor editor_open(arena *memory, mesh *m);

/* Compacts the mesh. */
void editor_close(editor *e);

/* From now on, refuses changes that make the surface cross itself. The check slows as the mesh
 * changes, and calling this again restores its speed. */
void editor_guard(editor *e);

/* Merges `gone` into `kept`, which moves to `place`. */
bool editor_collapse(editor *e, uint32_t kept, uint32_t gone, vec place);

/* Flips the edge that leaves a corner, if that gives better triangles and moves the surface by
 * less than `leeway` times the new edge's length. */
bool editor_flip(editor *e, uint32_t corner, double leeway);

bool editor_move(editor *e, uint32_t point, vec place);

#endif
