/* The triangles of a host's mesh, hull or height field. Each kind makes a *draft*, from which the
 * *geometry* is built: one allocation, which is constant from then on. */
#ifndef KN_CONTACT_LEVEL_GEOMETRY_H
#define KN_CONTACT_LEVEL_GEOMETRY_H

#include "contact/bvh.h"

/* m from a collider's origin. A float is good to only 6 cm there, and much farther out the search
 * for a nearest face would overflow. */
#define KN_MAX_COORDINATE 1e6

typedef struct kn_grid {
    uint32_t columns, rows;
    float spacing[2], depth; /* m */
} kn_grid;

typedef struct kn_geometry {
    kn_shape shape;
    kn_bvh bvh;
    uint32_t point_count;
    uint32_t *sources; /* of a mesh: the host's index for each triangle */
    kn_box bounds;     /* of all that is solid */
    kn_vec inside;     /* of a hull: a point within it */
    kn_grid grid;      /* of a height field, whose points are its samples, row by row */
    uint64_t hash;     /* of all the above */
    uint64_t allocated;

    /* Only while a world is restored */
    uint32_t owner;
    struct kn_geometry *next;
} kn_geometry;

typedef struct kn_draft_triangle {
    uint32_t corners[3], source;
    float center[3]; /* scratch */
} kn_draft_triangle;

typedef struct kn_level_draft {
    const kn_allocator *allocator;
    kn_shape shape;
    kn_grid grid;
    kn_quad *points;
    kn_draft_triangle *triangles;
    uint32_t point_count, triangle_count;
    uint64_t allocated;
} kn_level_draft;

/* ---- Drafts. One starts with only its allocator, and is closed whether or not these fail. ---- */

bool kn_draft_mesh(kn_level_draft *d, const kn_mesh_def *mesh, kn_error *error);
bool kn_draft_hull(kn_level_draft *d, const kn_hull_def *hull, kn_error *error);
bool kn_draft_height_field(kn_level_draft *d, const kn_height_field_def *field, kn_error *error);

/* Sets the counts, and makes room for them. */
bool kn_open_draft(kn_level_draft *d, uint32_t points, uint32_t triangles, kn_error *error);
void kn_close_draft(const kn_level_draft *d);

/* Zeroed, from the draft's allocator. Null, with an error, on failure. */
void *kn_allocate_for_draft(const kn_level_draft *d, uint64_t size, kn_error *error);

/* Fills its points from a host's. */
bool kn_read_draft_points(const kn_level_draft *d, const void *points, size_t stride,
                          kn_error *error);

/* The distance between floats as large as its largest coordinate. It is a power of two. */
float kn_grain_of(const kn_level_draft *d);

/* `scratch` has room for the points. */
void kn_drop_unused_points(kn_level_draft *d, uint32_t *scratch);

/* So that each run of 16, of 256 and so on lies close together, as the tree of boxes needs. */
void kn_order_triangles(const kn_level_draft *d);

/* ---- Geometry ---- */

/* Null on failure. */
kn_geometry *kn_build_geometry(const kn_level_draft *d, kn_isa isa, kn_error *error);
void kn_destroy_geometry(kn_geometry *g, const kn_allocator *allocator);

/* kg m^2 for each kg of the solid, about its own axes. Zero unless it is closed. */
kn_vec kn_solid_gyration(const kn_geometry *g);

/* As kn_clear_of_mesh, but a point that is inside is found however deep it is. */
bool kn_clear_of_hull(kn_isa isa, const kn_geometry *g, kn_point_query query, kn_clearance *clear);
bool kn_clear_of_height_field(kn_isa isa, const kn_geometry *g, kn_point_query query,
                              kn_clearance *clear);

#endif
