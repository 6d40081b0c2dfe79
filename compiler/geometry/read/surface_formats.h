/* What the readers of surface files share. */
#ifndef GEOMETRY_READ_SURFACE_FORMATS_H
#define GEOMETRY_READ_SURFACE_FORMATS_H

#include "base/table.h"
#include "geometry/read/scanner.h"
#include "geometry/read/surface.h"

enum { MOST_CORNERS = 100000, MOST_SHADINGS = 10000 };

typedef struct polygon_corner {
    uint32_t point;
    vertex_attributes vertex_attributes;
} polygon_corner;

typedef struct reading {
    arena *memory, scratch; /* the first is for the textured mesh */
    const char *path;
    part_choice parts;
    uint8_t *has_left_out; /* for each of those names */
    fault *error;
    textured_mesh textured;
    rig *rig; /* null if none is wanted */
    bool wants_only_clips;
    LIST(polygon_corner) polygon;
    table image_of_name;
    char parts_seen[400]; /* for an error */
} reading;

/* Also notes the name as one that the file has. */
bool is_wanted_part(reading *r, const char *name);
bool is_left_out(reading *r, const char *name);

bool add_point(reading *r, location where, vec place);

/* Cuts the reading's polygon into triangles, and empties it. */
bool add_polygon(reading *r, location where, uint32_t shading, uint32_t group);

/* These give KN_NONE, and a warning, for an image that cannot be used. `from` names `written`. */
uint32_t add_image(reading *r, const char *name, bytes file);
uint32_t add_image_file(reading *r, const char *from, const char *written);

/* From a UV that counts from the bottom. */
static inline void set_uv(vertex_attributes *d, double u, double v) {
    d->uv[0] = (float)clamp(u, -1e9, 1e9);
    d->uv[1] = (float)(1 - clamp(v, -1e9, 1e9));
}

/* Adds an OBJ's library of materials to the textured mesh, or warns. */
void read_mtl(reading *r, const char *written);

typedef bool surface_reader(reading *r);
surface_reader read_obj, read_ply, read_off, read_asset_file, read_tet_boundary;

#endif
