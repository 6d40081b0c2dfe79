#include "geometry/tetgen.h"

#define TETLIBRARY
#include <tetgen.h>

int run_tetgen(tetgen_job *job) {
    // Never destroyed: a tetgenio frees the arrays that it is lent.
    static tetgenio *const in = new tetgenio, *const out = new tetgenio;
    in->pointlist = job->points;
    in->numberofpoints = job->point_count;
    in->holelist = job->holes;
    in->numberofholes = job->hole_count;
    in->facetlist = new tetgenio::facet[job->element_count];
    in->numberoffacets = job->element_count;
    for (long i = 0; i < job->element_count; i++)
        in->facetlist[i] = {new tetgenio::polygon{job->corners + 3 * i, 3}, 1, nullptr, 0};

    // Keep the surface as given (pY), merge no faces (M), improve by flips and smoothing (O),
    // count from zero (z), and list no faces (F).
    char switches[] = "pYMO2/3zFQ";
    try {
        tetrahedralize(switches, in, out);
    } catch (...) {
        return 0;
    }
    *job = {out->pointlist,      nullptr, out->tetrahedronlist,
            out->numberofpoints, 0,       out->numberoftetrahedra};
    return out->numberoftetrahedra > 0;
}
