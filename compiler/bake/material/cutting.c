/* Room for cuts, and the strain at which a body tears. */
#include "bake/body/fields.h"
#include "bake/material/material.h"

#include <string.h>

static bool bake_tearing(model *m, const value *tear) {
    const double *strains = scalar_field(m, tear, "tear", 1e-3, 1e6, m->geometry->cage.nodes);
    if (!strains) return false;
    kn_weight_row *rows =
        ADD_SECTION(m->memory, m->data.tear_strains, kn_weight_row, m->block_count);
    for (uint32_t slot = 0; slot < m->node_count; slot++)
        rows[slot / KN_BLOCK].weight[slot % KN_BLOCK] = (float)strains[m->geometry->node_in[slot]];
    return true;
}

bool bake_cutting(model *m) {
    const value *cutting = field(m->body, "cutting"),
                *tear = field(field(m->body, "material"), "tear");
    if (!cutting) return true;
    double cuts = number_field(cutting, "cuts"),
           section =
               (is_sheet(m->body) ? 4 * sqrt(m->node_count) : 2 * pow(m->node_count, 2.0 / 3)) + 16;
    double rim = 40 * sqrt(m->data.colors.count);
    kn_stored_cutting *stored = ADD_SECTION(m->memory, m->data.cutting, kn_stored_cutting, 1);
    *stored = (kn_stored_cutting){(uint32_t)lesser(cuts * section, 16.0 * m->node_count + 32768),
                                  (uint32_t)(cuts * (rim + (is_sheet(m->body) ? 0 : 8 * section)))};
    if (field(cutting, "color"))
        memcpy(stored->color, to_pixel(vec_field(cutting, "color"), 1).rgba, sizeof stored->color);
    return !tear || bake_tearing(m, tear);
}
