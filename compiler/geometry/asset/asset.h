/* An asset: what a glTF, FBX or STL file holds, as one tree of nodes in plain arrays. A reader has
 * checked every index in it. C++ includes this file too. */
#ifndef GEOMETRY_ASSET_ASSET_H
#define GEOMETRY_ASSET_ASSET_H

#include "base/arena.h"
#include "geometry/keys.h"
#include "knead.h"

#include <stdbool.h>

enum {
    MAP_KINDS = KN_MAP_EMISSION + 1,
    MOST_UV_SETS = 8,
    MOST_ASSET_NODES = 1000000,
    DEEPEST_ASSET_NODE = 5000,    /* which the stack has room for */
    MOST_CLIP_NUMBERS = 200000000 /* in all of a file's clips: an hour of 90 bones */
};

/* `count` rows of `width`. With no rows, the file has none. */
typedef struct numbers {
    const float *at;
    uint32_t count, width;
} numbers;

typedef struct asset_image {
    const char *name; /* its path, if it is not embedded */
    const char *embedded;
    size_t size;
} asset_image;

/* Where a map's UVs come from. */
typedef struct uv_source {
    uint32_t set;
    float rows[2][3]; /* each gives a coordinate from u, v and 1 */
} uv_source;

typedef struct asset_material {
    kn_shading shading; /* its textures count in the asset's images */
    uv_source uv_sources[MAP_KINDS];
    float normal_scale, occlusion_strength;

    /* If so, the shading's colour is diffuse, and its metal-rough map is of specular and gloss. */
    bool is_glossy;
    float specular[3], glossiness;
} asset_material;

/* A morph target: what it adds at a weight of 1. */
typedef struct asset_target {
    const char *name;
    numbers positions, normals;
} asset_target;

/* Faces of one material. Attributes are by vertex. */
typedef struct asset_primitive {
    const char *name, *mesh_name;
    numbers positions, normals, colors, uvs[MOST_UV_SETS];
    numbers joints, weights; /* of the same width */
    const uint32_t *corners;
    const uint32_t *face_sizes; /* null if all are triangles */
    uint32_t face_count;
    uint32_t material; /* or NO_INDEX */
    const asset_target *targets;
    uint32_t target_count;
} asset_primitive;

typedef struct asset_skin {
    const uint32_t *nodes; /* by joint */
    numbers inverse_binds; /* 4 by 4, column by column; if none, each is the identity */
    uint32_t joint_count;
    const char *const *names; /* by joint, in place of the others, as Assimp gives a skin */
} asset_skin;

typedef struct asset_part {
    const asset_primitive *primitive;
    const asset_skin *skin; /* or null */
} asset_part;

typedef struct asset_transform {
    double translation[3], rotation[4], scale[3];
    const float *matrix; /* in their place, or null: 4 by 4, column by column */
} asset_transform;

typedef struct asset_node {
    const char *name;
    uint32_t parent; /* an earlier node, or NO_INDEX */
    asset_transform transform;
    bool is_hidden; /* and so is what it holds */
    const asset_part *parts;
    uint32_t part_count;
    numbers morph_weights;            /* as they were saved */
    const asset_transform *instances; /* if there are none, the parts are there once */
    uint32_t instance_count;
} asset_node;

/* It has at least one key. A cubic key has three rows: the slope in, the value, and the slope out.
 */
typedef struct asset_channel {
    uint32_t node;
    key_path path;
    key_interpolation interpolation;
    numbers times, values;
} asset_channel;

typedef struct asset_clip {
    const char *name;
    double duration; /* s */
    LIST(asset_channel) channels;
} asset_clip;

typedef struct asset {
    arena *memory;
    LIST(asset_node) nodes; /* depth first */
    LIST(asset_material) materials;
    LIST(asset_image) images;
    LIST(const char *) warnings;
    LIST(asset_clip) clips;
    bool wants_clips; /* or else only their names are read */

    bool is_gltf;   /* whose V runs down, and whose vertex colours are linear and multiply */
    double unit;    /* m */
    int axes[3][3]; /* by row: what X, Y and Z are in the file, for Y up and Z to the front */
} asset;

/* In metres, with Y up. */
asset empty_asset(arena *memory);

/* These add one that does nothing and has nothing. The pointer is good until the next. */
asset_node *add_asset_node(asset *a, const char *name, uint32_t parent);
asset_material *add_asset_material(asset *a, const char *name);

/* Gives a warning once, however often it is called for. */
void add_asset_warning(asset *a, const char *format, ...) __attribute__((format(printf, 2, 3)));

asset_transform no_transform(void);

#endif
