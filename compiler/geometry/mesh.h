/* Triangle meshes. */
#ifndef GEOMETRY_MESH_H
#define GEOMETRY_MESH_H

#include "geometry/facet.h"

typedef struct triangle {
    uint32_t corner[3];
} triangle;

typedef LIST(vec) vec_list;

typedef struct mesh {
    vec_list points;
    LIST(triangle) triangles;
} mesh;

static inline facet facet_of(const mesh *m, triangle t) {
    return (facet){m->points.at[t.corner[0]], m->points.at[t.corner[1]], m->points.at[t.corner[2]]};
}

static inline facet facet_at(const mesh *m, uint32_t index) {
    return facet_of(m, m->triangles.at[index]);
}

box bounds_of(vec_list points);
double mesh_area(const mesh *m);

/* The edge that its triangles would have, were they all alike and equilateral. */
double usual_edge(const mesh *m);

/* Of a closed mesh; below 0 if it is inside out. */
double mesh_volume(const mesh *m);

/* Unit length, weighted by area; zero where a point has no triangle. */
vec *mesh_normals(arena *memory, const mesh *m);

/* In a forest of disjoint sets, which it flattens. */
uint32_t root_of(uint32_t *parent, uint32_t point);

/* A connected piece of a closed mesh. */
typedef struct shell {
    double volume;    /* below 0 for the wall of a cavity */
    uint32_t largest; /* its largest triangle */
} shell;

typedef struct shells {
    LIST(shell) all;
    uint32_t *of_point;
} shells;

shells mesh_shells(arena *memory, const mesh *m);

/* Removes the triangles whose first corner is NO_INDEX, and then the points that none uses. */
void mesh_compact(mesh *m);

/* Drops the points that `corners` do not name, keeping the order of the rest, and renumbers. */
void drop_unused_points(vec_list *points, uint32_t *corners, size_t corner_count);

/* A mesh, which must outlive it unchanged, made ready for searches. */
typedef struct mesh_index {
    const mesh *mesh;
    bvh tree;
} mesh_index;

typedef struct mesh_spot {
    uint32_t triangle; /* NO_INDEX if nothing is in reach */
    double distance;
    vec point;
} mesh_spot;

mesh_index index_mesh(arena *memory, const mesh *m);
mesh_spot nearest_on_mesh(const mesh_index *index, vec point, double reach);
mesh_spot cast_at_mesh(const mesh_index *index, ray r, double reach);

/* The same, for points. */
typedef struct point_index {
    const vec *points;
    bvh tree;
} point_index;

point_index index_points(arena *memory, vec_list points);

/* Lowers `*reach` to its distance. NO_INDEX if none is in reach. */
uint32_t nearest_point(const point_index *index, vec point, double *reach);

#endif
