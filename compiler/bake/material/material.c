#include "bake/material/material.h"

#define MATERIAL_ROW(name) {#name, bake_##name},

static const struct {
    const char *kind;
    bake_stage *bake;
} materials[] = {MATERIAL_LIST(MATERIAL_ROW)};

bool bake_material(model *m) {
    /* A puppet has no such field, and is its own material. */
    const value *material = field(m->body, "material");
    for (size_t i = 0; i < COUNT_OF(materials); i++)
        if (is_a(material ? material : m->body, materials[i].kind)) return materials[i].bake(m);
    return FAIL(m->error, m->body->where, "its material cannot be baked; use another");
}
