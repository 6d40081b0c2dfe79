/* `knead studio`: serves the page on loopback, to whoever has this run's token. */
#ifndef STUDIO_SERVER_H
#define STUDIO_SERVER_H

#include "base/files.h"

typedef struct studio_options {
    const char *scene;
    const char *const *settings; /* as for bake_scene, as is the next */
    const char *cache_folder;
    uint16_t port; /* 0 for any that is free */
    bool opens_browser;
} studio_options;

/* Returns only on failure; a signal ends it. */
bool open_studio(arena *memory, const studio_options *o, fault *error);

#endif
