/* Looks a mesh file over, for the scene that lua/knead/mesh_scene.lua writes round it. */
#ifndef SCRIPT_SURVEY_H
#define SCRIPT_SURVEY_H

#include "base/files.h"
#include "geometry/read/surface.h"

#define MESH_EXTENSIONS                                                                            \
    ".glb, .gltf, .fbx, .obj, .stl, .ply, .off, .node, .ele, .msh, .mesh, .vtk or .vtu"

typedef struct mesh_survey {
    uint32_t node_count; /* of its tets; 0 for a surface */
    vec sides; /* of its box, in the units and on the axes that its file states, if it does */
    LIST(kn_clip) clips;
    LIST(const char *) files; /* itself, and its buffers, materials and textures */
} mesh_survey;

/* It prints no warnings, since the bake reads the file again and gives them. */
bool survey_mesh(arena *memory, const char *path, mesh_survey *found, fault *error);

#endif
