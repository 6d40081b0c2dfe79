#include "base/assets.h"

#include <string.h>

const asset *find_asset(const char *path) {
    for (const asset *a = assets; a->path; a++)
        if (strcmp(a->path, path) == 0) return a;
    return NULL;
}
