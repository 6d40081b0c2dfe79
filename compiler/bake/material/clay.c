#include "bake/material/clay.h"

#include "bake/body/fields.h"

/* The runtime's measure of the strain of a rod that is stretched so, and keeps its volume. */
static double distortion_at(double stretch) {
    double along = stretch * stretch, across = 1 / stretch;
    return (along - across) / (along + 2 * across);
}

bool bake_clay(model *m, vec_list centers) {
    const value *material = field(m->body, "material");
    if (!field(material, "yield")) return true;
    const double *strains = scalar_field(m, field(material, "yield"), "yield", 0, 1e6, centers);
    if (!strains) return false;
    kn_weight_row *rows =
        ADD_SECTION(m->memory, m->data.tet_yields, kn_weight_row, m->data.tet_blocks.count);
    for (uint32_t i = 0; i < centers.count; i++) {
        uint32_t slot = m->data.tet_slots.at[i];
        rows[slot / KN_BLOCK].weight[slot % KN_BLOCK] = (float)distortion_at(1 + strains[i]);
    }
    double most = 1 + number_field(material, "yield_limit");
    *ADD_SECTION(m->memory, m->data.clay, kn_stored_clay, 1) =
        (kn_stored_clay){(float)number_field(material, "creep"),
                         (float)(most * most + 2 / most + 1 / (most * most) + 2 * most)};
    return true;
}
