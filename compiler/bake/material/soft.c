/* The soft material. */
#include "bake/material/material.h"

#include <string.h>

#define MOST_SOLIDITY 0.998

/* Iterations carry a dent through the body as heat spreads, and most slowly through a thin one.
 * Once they leave only a third of the slowest bend, contacts must stiffen with them: a node alone
 * is too light to hold up a stack. */
static double solidity_of(const model *m, double iterations) {
    const kn_stored_cage *cage = m->data.cage.at;
    double length = 2.0 * cage->radius, area = 0.433 * m->data.faces.count * pow(cage->spacing, 2);
    double stoutness = fmin(12 * cage->volume / (area * length), 1);
    double rate = pow(stoutness * M_PI * cage->spacing / length, 2) / 2;
    return fmin(fmax(-expm1(3 * (1 - rate * iterations)), 0), MOST_SOLIDITY);
}

bool bake_soft(model *m) {
    const value *material = field(m->body, "material");
    double step = step_of(m);
    double damping = number_field(material, "damping");
    double settling =
        field(material, "settling") ? number_field(material, "settling") : damping / 5;
    *ADD_SECTION(m->memory, m->data.soft, kn_stored_soft, 1) =
        (kn_stored_soft){(uint32_t)number_field(material, "iterations"),
                         (float)-expm1(-damping * step), (float)-expm1(-settling * step),
                         (float)solidity_of(m, number_field(material, "iterations"))};

    const value *cutting = field(m->body, "cutting");
    if (!cutting) return true;
    double cuts = number_field(cutting, "cuts"), section = 2 * pow(m->node_count, 2.0 / 3) + 16;
    double rim = 40 * sqrt(m->data.colors.count);
    kn_stored_cutting *stored = ADD_SECTION(m->memory, m->data.cutting, kn_stored_cutting, 1);
    *stored =
        (kn_stored_cutting){(uint32_t)(cuts * section), (uint32_t)(cuts * (rim + 8 * section))};
    if (field(cutting, "color"))
        memcpy(stored->color, to_pixel(vec_field(cutting, "color"), 1).rgba, sizeof stored->color);
    return true;
}
