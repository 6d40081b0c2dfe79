/* Writes small glTF and FBX files from text, with no help from the libraries that read them. */
#ifndef SUPPORT_DRAFTS_H
#define SUPPORT_DRAFTS_H

#include "support/workbench.h"

typedef struct gltf_draft {
    const char *accessors, *views;
    bytes data;
    int accessor_count, view_count;
} gltf_draft;

/* These give the new one's index. `fields` are more members, in JSON with single quotes. */
int add_view(gltf_draft *d, bytes data, const char *fields);

/* `values` is a letter of pack.h and its numbers, as in "f 0 1 2". `type` is as "VEC3". Integers
 * are unsigned, unless `fields` has a componentType. */
int add_accessor(gltf_draft *d, const char *type, const char *values, const char *fields);

/* Writes a .gltf and its buffer. `members` are the document's others, with single quotes. */
const char *write_gltf(const gltf_draft *d, const char *name, const char *members);

/* A text FBX 7.4. `settings` are properties of its GlobalSettings. Quotes may be single. */
const char *write_fbx(const char *name, const char *settings, const char *objects,
                      const char *connections);

/* A Geometry object with the triangles of a mesh. */
const char *fbx_geometry(int id, const mesh *m);

#endif
