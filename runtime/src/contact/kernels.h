#ifndef KN_CONTACT_KERNELS_H
#define KN_CONTACT_KERNELS_H

#include "contact/party.h"
#include "simd/isa.h"

enum { KN_MOST_SIFTED = 2 * KN_BLOCK }; /* faces at once */

/* A block of a party's faces, which others are sifted against. */
typedef struct kn_sieve {
    const kn_quad *places, *velocities;
    const kn_face_block *faces;
    float horizon;      /* s */
    float margin;       /* m between the drawn surfaces: what stays further off is apart */
    float depth;        /* m more, for what is behind a face */
    float edge_depth;   /* the same, for edges */
    float skin_share;   /* 1, or 0 where skins do not count */
    float most_alike;   /* the greatest cosine between two normals */
    bool are_sheets[2]; /* its own faces, and the others: a sheet's plane parts nothing */
} kn_sieve;

/* A face of something else, in the party's frame. Masks have a bit for each of the sieve's faces.
 */
typedef struct kn_swept_face {
    kn_quad now[3], then[3];    /* the second at the horizon; w of the first is the skin */
    uint32_t tried, near;       /* those to try, and of them, those that it may touch */
    uint32_t close;             /* of those, the ones whose edges it may cross */
    uint16_t low_corners[2][3]; /* where theirs come near its plane, and its own near theirs */
} kn_swept_face;

/* Looks for the layers of a sheet that lie against a block of the nodes of another, or of its own.
 */
typedef struct kn_layer_query {
    const kn_party *from, *to;
    kn_vec shift;  /* from the frame of the first to that of the second */
    float reach;   /* m between two nodes, */
    float horizon; /* now or in this many seconds */
    float sweep;   /* m that any two may move past each other in those */
} kn_layer_query;

typedef struct kn_contact_kernels {
    void (*place_nodes)(const kn_party *p); /* fills `places` and `velocities` */
    void (*relax_run)(kn_constraint *first, const kn_sweep *sweep); /* it goes down the array */
    void (*sift_faces)(const kn_sieve *sieve, kn_swept_face *others, uint32_t count);
    /* Those of the snapshot that are in a box, and whose product with a plane's xyz is below its w.
     */
    uint32_t (*find_nodes)(const kn_party *p, const kn_box *box, kn_quad plane, uint32_t *slots);
    /* Above the leaves first..end-1. */
    void (*fit_branches)(const kn_box_tree *tree, uint32_t first, uint32_t end);
    void (*fit_bvh)(const kn_bvh *bvh);
    void (*fit_patches)(const kn_party *p);

    /* For each lane, the nearest slot behind it and in front of it; or below 0. False if all are.
     */
    bool (*find_layers)(const kn_layer_query *query, uint32_t block, kn_lanes nearest[2]);

    /* In rising order, and no more than `capacity`. */
    uint32_t (*find_leaves)(const kn_box_tree *tree, const kn_box *box, uint32_t *leaves,
                            uint32_t capacity);
    uint32_t (*find_leaves_from)(const kn_box_tree *tree, const kn_box *box, uint32_t first,
                                 uint32_t *leaves, uint32_t capacity);
    /* Sets only the face and the weights. */
    bool (*find_nearest)(const kn_bvh *bvh, const kn_point_query *query, kn_clearance *found);
} kn_contact_kernels;

KN_DECLARE_KERNELS(kn_contact_kernels)

#endif
