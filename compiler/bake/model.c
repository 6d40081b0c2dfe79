#include "bake/model.h"

#include <string.h>

bool bake_model(model *m) {
    static bake_stage *const stages[] = {bake_cage,    bake_regions, bake_fans,
                                         bake_soft,    bake_start,   bake_grip,
                                         bake_muscles, bake_pins,    bake_surface};
    arena scratch = {0};
    m->scratch = &scratch;
    bool is_baked = true;
    for (size_t i = 0; i < COUNT_OF(stages) && is_baked; i++) is_baked = stages[i](m);
    arena_free(&scratch);
    m->scratch = NULL;
    return is_baked;
}

void store_name(char name[KN_NAME_SIZE], const value *object, const char *kind, uint32_t index) {
    const value *given = object->form == VALUE_OBJECT ? field(object, "name") : NULL;
    if (given) snprintf(name, KN_NAME_SIZE, "%s", given->text);
    else snprintf(name, KN_NAME_SIZE, "%s%u", kind, index + 1);
}
