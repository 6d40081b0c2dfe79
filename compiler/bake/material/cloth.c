/* Cloth: its stiffness, and the substeps that it needs. */
#include "bake/material/material.h"
#include "bake/material/standing.h"

#include <stdlib.h>

/* Strains that an unstated stiffness allows. */
#define HANGING 0.015 /* at the top of a length of it: less than the eye sees */
#define LADEN 0.05    /* under a cargo, or a gas */
#define MOST_LADEN 16 /* times that stiffness, and so four times the substeps */

/* Of its stiffness, against shortening. Any more, and a sheet would have to fold along the edges of
 * its faces. A stiff one has more, so that a face shortens by LADEN before it buckles. */
#define LEAST_CRUSH 0.03

#define STABLE 3.9      /* as in elastic.c; it is held against a bound, which leaves the margin */
#define ODD_SHARE 0.05  /* of the nodes: the quickest, which are softened and so set no substep */
#define CUT_RESERVE 1.5 /* nodes that are moved onto a blade are this much quicker, squared */

/* A fibre is far stiffer one way than the other, and so would gain energy from the substeps. This
 * arm damps only the motion that is nearly as quick as those. */
#define ARM_SUBSTEPS 2.0
#define ARM_STIFFENING 0.35

static int compare_numbers(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* As the runtime bounds it. */
static double find_sharpest(const model *m, double weight) {
    const mesh *sheet = &m->geometry->boundary;
    double *bounds = NEW(m->scratch, double, m->node_count);
    for (uint32_t i = 0; i < 3 * sheet->triangles.count; i++) {
        const uint32_t *corners = sheet->triangles.at[i / 3].corner, own = corners[i % 3];
        facet f = facet_at(sheet, i / 3);
        bounds[own] += square(sub(sheet->points.at[corners[(i + 1) % 3]],
                                  sheet->points.at[corners[(i + 2) % 3]])) *
                       weight / (2 * length(facet_area(&f)) * m->masses[own]);
    }
    qsort(bounds, m->node_count, sizeof *bounds, compare_numbers);
    return bounds[(size_t)((1 - ODD_SHARE) * (m->node_count - 1))] *
           (field(m->body, "cutting") ? CUT_RESERVE : 1.001);
}

static double highest_pressure(const value *gas) {
    const value *given = gas ? field(gas, "pressure") : NULL;
    double most = given && given->form == VALUE_NUMBER ? given->number : 0;
    for (uint32_t i = 0; given && given->form == VALUE_LIST && i < given->count; i++)
        most = greater(number_field(given->items[i], "value"), most);
    return most;
}

/* N/m at which its whole weight may hang by one edge beside a pin, and not tear it. */
static double stiffness_for_tearing(const model *m) {
    double weakest = INFINITY;
    for (uint32_t i = 0; i < m->data.pin_slots.count && m->data.tear_strains.count; i++) {
        uint32_t slot = m->data.pin_slots.at[i];
        weakest = lesser(m->data.tear_strains.at[slot / KN_BLOCK].weight[slot % KN_BLOCK], weakest);
    }
    return m->data.cage.at->mass * EARTH / (m->data.cage.at->spacing * weakest);
}

static double side_of(const model *m) {
    return largest_of(box_size(bounds_of(m->geometry->cage.nodes)));
}

static double stiffness_for_pressure(const model *m) {
    return highest_pressure(field(m->body, "gas")) * side_of(m) / (4 * LADEN);
}

/* N/m. Only its stiffness keeps a bag of gas round, so that takes the most. */
static double choose_fibers(const model *m, const value *material) {
    if (field(material, "stiffness")) return number_field(material, "stiffness");
    double own = number_field(material, "weight") * EARTH * side_of(m) / HANGING,
           laden = field(m->body, "gas") ? INFINITY
                   : m->data.pins.count
                       ? greater(m->cargo * EARTH / (side_of(m) * LADEN), stiffness_for_tearing(m))
                       : 0;
    return greater(clamp(laden, own, MOST_LADEN * own), stiffness_for_pressure(m));
}

static const char *remedy_for_fibers(const model *m, const value *material) {
    return field(material, "stiffness") ? "lower its stiffness"
           : choose_fibers(m, material) == stiffness_for_pressure(m)
               ? "it is made stiff enough to hold its gas's pressure, so lower that, use an amount"
               : "shorten the step";
}

static bool plan_substeps(model *m, const value *material, const kn_stored_cloth *c) {
    double fibers = c->stiffness * (1 + c->shear) * c->sharpest *
                    (1 + 2 * ARM_STIFFENING * ARM_SUBSTEPS / (2 * ARM_SUBSTEPS + 1)) / STABLE,
           bending =
               (double)c->bending * c->sharpest * c->sharpest / (KN_BENDING_HOLD * KN_BENDING_HOLD),
           count = ceil(step_of(m) * sqrt(fibers + bending));
    if (!(count <= KN_MAX_SUBSTEPS))
        return FAIL(m->error, material->where,
                    "this kn.cloth needs %.0f substeps, and may have %d; %s, or give its "
                    "cage fewer nodes",
                    count, KN_MAX_SUBSTEPS,
                    fibers > bending ? remedy_for_fibers(m, material) : "lower its bending_length");
    double relaxation = ARM_SUBSTEPS * step_of(m) / count;
    *ADD_SECTION(m->memory, m->data.stepping, kn_stored_stepping, 1) = (kn_stored_stepping){
        (uint32_t)count, .viscosity = {(float)(ARM_STIFFENING * relaxation)},
        .relaxation = {(float)relaxation},
        .settling = (float)-expm1(-number_field(material, "damping") * step_of(m)),
        .cost = (float)(count * m->node_count / 2)};
    return true;
}

static void store_places(model *m) {
    vec_list points = m->geometry->render.mesh.points;
    kn_vector_block *blocks =
        ADD_SECTION(m->memory, m->data.places, kn_vector_block, kn_blocks_for(points.count));
    for (uint32_t i = 0; i < points.count; i++)
        store_vector(blocks[i / KN_BLOCK].xyz, i, sub(points.at[i], m->center));
}

/* Peirce's bending length is the cube root of the rigidity over the weight of a square metre. */
bool bake_cloth(model *m) {
    const value *material = field(m->body, "material");
    double weight = number_field(material, "weight"),
           stiffness = choose_fibers(m, material) / weight,
           bending = EARTH * pow(number_field(material, "bending_length"), 3),
           sharpest = find_sharpest(m, weight);
    kn_stored_cloth *stored = ADD_SECTION(m->memory, m->data.cloth, kn_stored_cloth, 1);
    *stored =
        (kn_stored_cloth){m->data.cage.at->mass / weight,
                          (float)stiffness,
                          (float)number_field(material, "shear"),
                          (float)clamp(bending * sharpest / (LADEN * stiffness), LEAST_CRUSH, 1),
                          (float)bending,
                          (float)sharpest,
                          (float)number_field(material, "drag")};
    store_floats(stored->warp, m->geometry->warp);
    store_floats(stored->weft, m->geometry->weft);
    store_places(m);
    return plan_substeps(m, material, stored);
}
