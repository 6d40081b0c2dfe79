#include "bake/body/bones.h"

#include "base/words.h"

bool find_bone(const kn_bone *bones, uint32_t count, const char *name, location where,
               const char *subject, uint32_t *bone, fault *error) {
    name_table names = {bones->name, sizeof *bones, count};
    *bone = find_name(names, name);
    return *bone != NO_INDEX ||
           FAIL(error, where,
                "%s: there is no bone '%s'; did you mean '%s'? `knead info` lists all", subject,
                name, bones[nearest_name(names, name)].name);
}

double *field_by_bone(model *m, const value *given, const double *usual) {
    if (!m->geometry->skeleton) {
        describe_fault(m->error, given->where,
                       "kn.by_bone: the body has no bones; give it an animation");
        return NULL;
    }
    const rig *r = m->geometry->skeleton->source;
    const value *items = field(given, "items"),
                **of_bone = NEW(m->scratch, const value *, r->bones.count);
    for (uint32_t i = 0, bone; i < items->count; i++) {
        if (!find_bone(r->bones.at, r->bones.count, items->items[i]->items[0]->text, given->where,
                       "kn.by_bone", &bone, m->error))
            return NULL;
        of_bone[bone] = items->items[i]->items[1];
    }
    for (uint32_t i = 0; i < r->bones.count; i++) {
        uint32_t parent = r->bones.at[i].parent;
        if (!of_bone[i])
            of_bone[i] = parent == NO_INDEX ? field(given, "otherwise") : of_bone[parent];
    }
    double *results = NEW(m->scratch, double, m->node_count);
    for (uint32_t i = 0; i < m->node_count; i++) {
        const bone_weights *w = &m->geometry->bound.weights[i];
        double values[4];
        for (int k = 0; k < 4; k++)
            values[k] = of_bone[w->bone[k]] ? of_bone[w->bone[k]]->number : usual ? usual[i] : 0;
        results[i] = values[0]; /* so that equal values give just that, whatever the rounding */
        for (int k = 1; k < 4; k++) results[i] += w->weight[k] * (values[k] - values[0]);
    }
    return results;
}
