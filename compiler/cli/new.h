/* `knead new`: a folder with a scene, and what an editor needs to complete it. */
#ifndef CLI_NEW_H
#define CLI_NEW_H

#include "base/files.h"

bool start_project(arena *memory, const char *folder, fault *error);

#endif
