/* An FBX's objects, their properties, and the connections that put one in another. */
#ifndef GEOMETRY_ASSET_FBX_OBJECTS_H
#define GEOMETRY_ASSET_FBX_OBJECTS_H

#include "base/vec.h"
#include "geometry/asset/fbx_records.h"

typedef struct fbx_link {
    struct fbx_object *object;
    bytes property; /* of the parent, or empty */
} fbx_link;

typedef struct fbx_object {
    const fbx_record *record, *defaults; /* either may be null */
    const char *name;
    LIST(fbx_link) children, parents;
    uint32_t node; /* of a model: its place in the asset, or NO_INDEX */
} fbx_object;

typedef struct fbx_document {
    arena *memory;
    LIST(fbx_object) objects; /* the first is the scene's root */
    fbx_object settings;
    int64_t version;
    bool is_binary;
} fbx_document;

bool open_fbx(arena *memory, const char *path, fbx_document *d, fault *error);

/* A type is as "Deformer", and a kind as "Cluster". A null kind stands for any. */
bool is_fbx_object(const fbx_object *o, const char *type, const char *kind);

typedef LIST(fbx_object *) fbx_object_list;

/* Those of a type among the children of some objects, in order. */
fbx_object_list fbx_children(arena *memory, fbx_object_list parents, const char *type,
                             const char *kind);

#define ONLY(object) ((fbx_object_list){(fbx_object *[]){object}, 1})

/* What is not finite counts as not there. */
double fbx_number(const fbx_object *o, const char *property, double otherwise);
vec fbx_vector(const fbx_object *o, const char *property, double otherwise);

#endif
