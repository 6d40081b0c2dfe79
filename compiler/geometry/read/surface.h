/* Surface meshes from files. */
#ifndef GEOMETRY_READ_SURFACE_H
#define GEOMETRY_READ_SURFACE_H

#include "geometry/rig.h"
#include "geometry/textured_mesh.h"

/* By its name: a surface, or tets, whose boundary is read. */
bool is_mesh_file(const char *path);

/* With a `part`, only the objects or groups of that name. Points keep the order of an OBJ, a PLY or
 * an OFF. There is at least one triangle. */
bool read_surface(arena *memory, const char *path, const char *part, textured_mesh *textured,
                  fault *error);

/* Objects and groups, by name. */
typedef struct part_choice {
    const char *only; /* null for all */
    const char **left_out;
    uint32_t left_out_count;
} part_choice;

/* The same, and with `its_rig`, the rig of a glTF or an FBX. */
bool read_rigged_surface(arena *memory, const char *path, part_choice parts,
                         textured_mesh *textured, rig *its_rig, fault *error);

/* Only its bones and its clips. It need have no mesh. */
bool read_clips_file(arena *memory, const char *path, rig *its_rig, fault *error);

#endif
