/* The soft material. */
#include "bake/model.h"

bool bake_soft(model *m) {
    const value *material = field(m->body, "material");
    if (!is_a(material, "soft")) return true;
    double step = step_of(m);
    double damping = number_field(material, "damping");
    double settling =
        field(material, "settling") ? number_field(material, "settling") : damping / 5;
    *ADD_SECTION(m->memory, m->data.soft, kn_stored_soft, 1) =
        (kn_stored_soft){(uint32_t)number_field(material, "iterations"),
                         (float)-expm1(-damping * step), (float)-expm1(-settling * step)};
    return true;
}
