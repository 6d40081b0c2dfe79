/* What the page's tools need to know of a scene, beyond its blob. */
#ifndef STUDIO_DESCRIBE_H
#define STUDIO_DESCRIBE_H

#include "script/script.h"

#include <jansson.h>

/* Its sliders, its edits, and each body's material, graphs and keys. */
json_t *describe_scene(script *s);

/* Whatever is not UTF-8 in it is replaced. */
json_t *json_text(const char *text);

#endif
