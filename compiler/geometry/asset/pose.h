/* Where an asset's nodes and vertices are, as it was saved. */
#ifndef GEOMETRY_ASSET_POSE_H
#define GEOMETRY_ASSET_POSE_H

#include "base/affine.h"
#include "geometry/asset/asset.h"

static inline const float *row_of(numbers n, uint32_t row) {
    return n.at + (size_t)row * n.width;
}

static inline vec vec_at(numbers n, uint32_t row) {
    return xyz(row_of(n, row)[0], row_of(n, row)[1], row_of(n, row)[2]);
}

/* Leaves out any shear. */
asset_transform transform_from(const affine *a);

affine affine_of(const asset_transform *t);
affine inverse_bind_of(const asset_skin *skin, uint32_t joint);

/* By node: from its frame to the file's. */
affine *place_nodes(arena *memory, const asset *a);

/* The sum of a vertex's weights. If it is 0, the vertex moves with its own node. */
double skin_weight_of(const asset_part *part, uint32_t vertex);

typedef struct posed_vertices {
    vec *positions, *normals; /* a normal is of any length, and 0 if the file has none */
    bool is_mirrored;
} posed_vertices;

/* Morphed and skinned. `own` places what no bone holds. */
posed_vertices pose_part(arena *memory, const asset_part *part, numbers morph_weights,
                         const affine *own, const affine *node_places);

#endif
