/* Makes a mesh from a file, whatever its faults, into a solid and a textured mesh. */
#ifndef GEOMETRY_IMPORT_H
#define GEOMETRY_IMPORT_H

#include "geometry/mesh_analysis.h"
#include "geometry/rig.h"
#include "geometry/solid.h"
#include "geometry/textured_mesh.h"
#include "geometry/winding.h"

typedef struct import_options {
    double size;   /* m along its longest side, centred; 0 to leave it where it is */
    double crease; /* degrees */
    bool is_z_up, shows_paint;
    bool takes_units, takes_axes; /* from its file */
    role open_role;
} import_options;

typedef struct imported_mesh {
    textured_mesh textured;
    mesh walls, sheets;
    mesh outline; /* the walls, and both sides of each sheet */
    winding winding;
    mesh_index sheet_index;
    double half_sheet; /* m: half the thickness of a sheet */
    box bounds;
    affine from_file;
    rig *rig; /* null unless it was asked for */
} imported_mesh;

/* Moves each point that no triangle uses to the nearest that one does. It keeps its number. */
void gather_loose_points(mesh *m);

/* `m` has its textured mesh as it was read. Notes and errors are given at `where`. */
bool finish_import(arena *memory, imported_mesh *m, import_options options, location where,
                   fault *error);

/* Below 0 inside. */
double imported_distance(const imported_mesh *m, vec point);

#endif
