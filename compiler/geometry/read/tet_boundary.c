/* A file of tets, as the surface that they show. */
#include "geometry/read/surface_formats.h"
#include "geometry/read/volume.h"

bool read_tet_boundary(reading *r) {
    tet_mesh read;
    if (!read_tets(&r->scratch, r->path, &read, r->error)) return false;
    node_lists tets_at = tets_at_nodes(&r->scratch, &read);
    mesh boundary = tets_boundary(&r->scratch, &read, &tets_at);
    mesh_compact(&boundary);
    for (uint32_t i = 0; i < boundary.points.count; i++)
        if (!add_point(r, in_file(r->path), boundary.points.at[i])) return false;
    for (uint32_t i = 0; i < boundary.triangles.count; i++) {
        for (int k = 0; k < 3; k++)
            PUSH(&r->scratch, r->polygon, (polygon_corner){boundary.triangles.at[i].corner[k]});
        if (!add_polygon(r, in_file(r->path), NO_INDEX, BY_ANGLE)) return false;
    }
    return true;
}
