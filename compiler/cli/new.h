/* `knead new`: a folder with a scene, and what an editor needs to complete it. */
#ifndef CLI_NEW_H
#define CLI_NEW_H

#include "base/files.h"

/* With a `mesh_path`, the scene is the mesh's own, and its files are copied in. */
bool start_project(arena *memory, const char *folder, const char *mesh_path, fault *error);

#endif
