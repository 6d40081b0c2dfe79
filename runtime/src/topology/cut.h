/* Cutting. The cage's nodes that are nearest to the blade are moved onto it and doubled, so the
 * cage parts along its own faces and gains no slivers. The render mesh is cut exactly, capped, and
 * embedded in it anew.
 *
 * A tear is a cut in two stages: see tear.c.
 *
 * A cut writes a whole new model into one of two drafts, and only then changes the body. */
#ifndef KN_TOPOLOGY_CUT_H
#define KN_TOPOLOGY_CUT_H

#include "base/archive.h"
#include "body/body.h"
#include "body/cells.h"

typedef struct kn_capacity {
    uint32_t nodes, faces, ring_rows, vertices, triangles, cap_points, star_rows;
} kn_capacity;

/* What a body of this model may grow to. */
kn_capacity kn_capacity_for(const kn_model *model);

/* The sections that a cut rewrites: D(name, element, count), where `r` is the room and `d` the
 * uncut data. */
#define KN_DRAFT_SECTIONS(D)                                                                       \
    D(slots, uint32_t, r->nodes)                                                                   \
    D(tets, kn_tet, d->tets.count)                                                                 \
    D(faces, kn_triangle, r->faces)                                                                \
    D(face_blocks, kn_face_block, kn_blocks_for(r->faces))                                         \
    D(nodes, kn_node_block, blocks)                                                                \
    D(regions, kn_region_block, blocks)                                                            \
    D(ring_starts, uint32_t, blocks + 1)                                                           \
    D(rings, kn_link_row, r->ring_rows)                                                            \
    D(ring_offsets, kn_vector_block, r->ring_rows)                                                 \
    D(fan_starts, uint32_t, blocks + 1)                                                            \
    D(fans, kn_link_row, 3 * (uint64_t)r->ring_rows)                                               \
    D(start, kn_vector_block, d->start.count ? blocks : 0)                                         \
    D(grip_directions, kn_vector_block, d->grip.count *blocks)                                     \
    D(muscle_fields, kn_muscle_block, d->muscles.count *blocks)                                    \
    D(pins, kn_stored_pin, d->pins.count)                                                          \
    D(pin_slots, uint32_t, 4 * (uint64_t)d->pin_slots.count)                                       \
    D(embedding, kn_embedding, r->vertices)                                                        \
    D(normals, kn_vector_block, kn_blocks_for(r->vertices))                                        \
    D(colors, kn_color, r->vertices)                                                               \
    D(uvs, kn_uv, d->uvs.count ? r->vertices : 0)                                                  \
    D(triangles, kn_triangle, r->triangles)                                                        \
    D(shadings, kn_shading, d->shadings.count)

/* The same, for those that only some bodies have. A state leaves out any that has no room. */
#define KN_OPTIONAL_DRAFT_SECTIONS(D)                                                              \
    D(places, kn_vector_block, d->cloth.count ? kn_blocks_for(r->vertices) : 0)                    \
    D(tear_strains, kn_weight_row, d->tear_strains.count ? blocks : 0)                             \
    D(tet_slots, uint32_t, d->tet_slots.count)                                                     \
    D(tet_blocks, kn_tet_block, d->tet_blocks.count)                                               \
    D(tet_headroom, kn_weight_row, d->tet_headroom.count)                                          \
    D(rest_inverses, kn_matrix_block, d->rest_inverses.count)                                      \
    D(star_starts, uint32_t, d->elastic.count ? blocks + 1 : 0)                                    \
    D(stars, kn_link_row, r->star_rows)

#define KN_DECLARE_DRAFT(name, element, count) element *name;

typedef struct kn_lineage {
    uint32_t weld; /* the first vertex at its place on the same surface */
    uint32_t lump; /* a hash of the sides of all cuts that it lay on; each lump is closed */
} kn_lineage;

typedef struct kn_draft {
    kn_model model; /* its counts grow as the draft is written */
    KN_DRAFT_SECTIONS(KN_DECLARE_DRAFT)
    KN_OPTIONAL_DRAFT_SECTIONS(KN_DECLARE_DRAFT)
    uint32_t *pieces, *piece_of_slot;
    kn_lineage *lineages; /* by vertex */
    uint32_t *sides;      /* by cell, if it can tear: a bit for each crack that it is in front of */
    uint32_t crack_count;
} kn_draft;

/* One for each slot. */
typedef struct kn_cut_node {
    float height;          /* m in front of the blade, before the cut */
    float cost, share;     /* of its move onto the blade, along its edge to `toward` */
    uint32_t toward;       /* KN_NONE if it stays */
    uint32_t twin;         /* its double, in front; or KN_NONE */
    uint32_t source, node; /* the slot that it came from, and its number */
    float volumes[2];      /* of its tets, behind and in front */
    float quickness[2];    /* of an elastic node, before and after: its stiffness over its mass */
    bool is_outer, is_in_front;
} kn_cut_node;

/* Its place after the move, in any shape of the old cage. */
static inline kn_quad kn_snapped(const kn_cut_node *n, const kn_quad *shape) {
    return n->toward == KN_NONE
               ? shape[n->source]
               : kn_quad_of(kn_mix(kn_xyz(shape[n->source]), kn_xyz(shape[n->toward]), n->share),
                            0);
}

/* Where a drawn edge goes through the blade. */
typedef struct kn_crossing {
    uint32_t behind, in_front; /* its ends */
    uint32_t vertex, point;    /* the first of its two new vertices, and its point of the cap */
} kn_crossing;

typedef struct kn_cap_point {
    double x, y;
    kn_vec place;
    uint32_t vertex; /* the crossing's, for a point of the rim */
} kn_cap_point;

typedef struct kn_rim_edge {
    uint32_t from, to;
} kn_rim_edge;

typedef struct kn_cap {
    kn_cap_point *points;
    kn_rim_edge *rim, *front; /* with the inside on their left */
    uint32_t point_count, rim_count,
        capacity; /* the last is of points; there is twice that for edges */
} kn_cap;

typedef struct kn_vote {
    uint32_t piece;
    int32_t lead;
} kn_vote;

typedef struct kn_cutter {
    kn_capacity capacity;
    kn_draft drafts[2];
    double calm_until; /* s on the body's clock: no new crack starts sooner */

    /* Scratch */
    kn_cut_node *nodes;
    kn_quad *places;   /* by slot, after the cut */
    kn_quad *rests;    /* by slot, before a tear */
    float *overstrain; /* the same: its strain over that at which it tears */
    bool *is_spared;   /* the same: no crack starts there */
    kn_tet *cells;     /* by slots */
    uint32_t cell_count;
    bool *is_in_front; /* by cell, as are the next three */
    uint32_t *old_cells, *cell_groups, *group_sizes;
    uint32_t *star_starts, *stars; /* each slot's cells */
    uint32_t *marks;
    uint64_t *keys[2];
    kn_quad *spots; /* each old vertex's place, and its height */
    kn_crossing *crossings;
    uint32_t crossing_count;
    uint32_t *shells;
    kn_vote *votes;
    kn_cap cap;

} kn_cutter;

kn_cutter *kn_lay_out_cutter(kn_arena *from, const kn_model *model, const kn_capacity *capacity);

/* A draft starts as a model whose rewritten sections are its own. */
void kn_begin_draft(kn_draft *draft, const kn_model *from);
void kn_finish_draft(kn_draft *draft, uint32_t cuts, uint32_t pieces);

/* As kn_body_cut, but leaves its holds as they are. */
kn_status kn_cut_body(kn_body *body, const kn_blade *blade);

void kn_serialize_cuts(kn_archive *t, kn_body *body);

/* Gives a body its uncut model back. Reset it afterwards. */
void kn_uncut(kn_body *body);

/* After a step, in this order. The first is true if any node is strained past its limit. */
bool kn_measure_overstrain(const kn_body *body);
void kn_spare_node(const kn_body *body, uint32_t slot); /* and its neighbours, from a new crack */
kn_status kn_tear_body(kn_body *body);

typedef struct kn_cut {
    const kn_body *body;
    const kn_model_data *old;
    kn_cutter *cutter;
    kn_draft *draft;
    kn_model_data *data;            /* the draft's */
    const kn_lineage *old_lineages; /* null before the first cut */
    kn_vec point, axes[3];          /* along, across, and the normal */
    float half[2];
    const kn_quad *shape; /* by slot: the places in which the blade meets the nodes */
    float waviness;       /* m by which the blade leaves its plane */
    bool only_scores;     /* no node is doubled */
} kn_cut;

/* In the draft that the body is not using. */
kn_cut kn_begin_cut(const kn_body *body);

/* m by which a place is in front of the blade. */
float kn_height_over(const kn_cut *cut, kn_vec place);

/* The stages, in order. Each that can fail is false if there is no room. */
void kn_list_nodes(const kn_cut *cut);    /* none is moved yet */
void kn_snap_to_blade(const kn_cut *cut); /* chooses those that are, and the side of each cell */
bool kn_split_cage(const kn_cut *cut);    /* if it doubles no node, the blade has missed */
bool kn_link_cage(const kn_cut *cut);
bool kn_link_tets(const kn_cut *cut); /* of an elastic body; the last calls it */
bool kn_split_surface(const kn_cut *cut);
void kn_take_draft(kn_body *body, const kn_cut *cut);

/* From `cells`. */
void kn_find_stars(const kn_cut *cut, uint32_t slot_count);

/* Gives the draft the old vertices, with their old embedding. */
void kn_copy_vertices(const kn_cut *cut);

static inline const kn_draft *kn_draft_of(const kn_body *body) {
    return body->model->info.cut_count
               ? &body->cutter->drafts[body->model == &body->cutter->drafts[1].model]
               : NULL;
}

/* Adds points inside the rim, `spacing` apart. */
bool kn_scatter_in_cap(kn_cap *cap, double spacing);

/* Writes anticlockwise triangles of points. Gives their count, or KN_NONE if that is over
 * `capacity`.
 */
uint32_t kn_fill_cap(kn_cap *cap, kn_triangle *triangles, uint32_t capacity);

/* Walks from some nodes to the cell that holds a place, which it cannot do across the cut. */
kn_embedding kn_embed_anew(const kn_cut *cut, kn_embedding from, kn_vec place, bool is_in_front);

/* Where the blade grazes the skin, the cage and the render mesh part differently. This gives each
 * connected shell of the mesh to one piece. */
void kn_gather_strays(const kn_cut *cut);

static inline kn_vec kn_drafted_rest(const kn_cut *cut, uint32_t slot) {
    return kn_model_rest(&cut->draft->model, slot);
}

#endif
