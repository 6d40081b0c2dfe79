/* Flattens a file by Assimp. That can crash, hang and print, so it runs only in a child process. */
#ifndef GEOMETRY_READ_ASSIMP_SCENE_H
#define GEOMETRY_READ_ASSIMP_SCENE_H

#include "geometry/read/surface_formats.h"

enum { STL_HEADER = 84, STL_TRIANGLE = 50 }; /* bytes */

typedef struct assimp_image {
    const char *name; /* its path, if it has no bytes */
    bytes embedded;
} assimp_image;

typedef LIST(assimp_image) assimp_image_list;

/* Fills the reading's textured mesh, but for its images. Its textures count in `images` instead. */
bool flatten_with_assimp(reading *r, assimp_image_list *images);

#endif
