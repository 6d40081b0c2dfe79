#include "bake/weave.h"

#include "bake/fields.h"

#include <string.h>

_Static_assert((int)RING_POINTS == KN_RING, "the runtime reads rings as they are woven");

/* In each named draft, a row is the one above it moved `shift` to the left. */
static void read_draft(arena *memory, const value *given, loom *l) {
    static const struct {
        const char *name, *row;
        uint32_t shift, repeats;
    } named[] = {{"plain", "10", 1, 1},
                 {"twill", "1100", 1, 1},
                 {"satin", "11110", 2, 1},
                 {"basket", "1100", 2, 2}};
    size_t kind = 0;
    while (given->form == VALUE_TEXT && strcmp(named[kind].name, given->text) != 0) kind++;
    l->draft_columns =
        given->form == VALUE_TEXT ? (uint32_t)strlen(named[kind].row) : given->items[0]->count;
    l->draft_rows = given->form == VALUE_TEXT ? l->draft_columns : given->count;
    bool *cells = NEW(memory, bool, (size_t)l->draft_rows * l->draft_columns);
    l->draft = cells;
    for (uint32_t row = 0; row < l->draft_rows; row++)
        for (uint32_t column = 0; column < l->draft_columns; column++)
            *cells++ =
                given->form == VALUE_TEXT
                    ? named[kind].row[(column + row / named[kind].repeats * named[kind].shift) %
                                      l->draft_columns] == '1'
                    : given->items[row]->items[column]->number != 0;
}

static const value *yarn_of(const value *declared, int family) {
    return field(declared, family && field(declared, "weft") ? "weft" : "warp");
}

bool build_weave(arena *memory, const value *declared, weave *cloth, fault *error) {
    loom l;
    for (int i = 0; i < 2; i++) {
        l.threads[i] = (uint32_t)field(declared, "threads")->items[i]->number;
        l.diameter[i] = number_field(yarn_of(declared, i), "diameter");
        l.spacing[i] = number_field(yarn_of(declared, i), "spacing");
    }
    l.height[0] =
        field(declared, "crimp_height") ? number_field(declared, "crimp_height") : l.diameter[1];
    l.height[1] = greater(l.diameter[0] + l.diameter[1] - l.height[0], 0);
    read_draft(memory, field(declared, "draft"), &l);
    return weave_cloth(memory, &l, cloth, declared->where, error);
}

/* An item of `colors` is a colour, or a colour and a count. */
static const value *thread_color(const value *colors, uint32_t thread) {
    for (uint32_t i = 0; colors; i = (i + 1) % colors->count) {
        const value *item = colors->items[i];
        uint32_t count = item->count == 2 ? (uint32_t)item->items[1]->number : 1;
        if (thread < count) return item->count == 2 ? item->items[0] : item;
        thread -= count;
    }
    return NULL;
}

static bool bake_yarn_colors(model *m, const value *declared, uint32_t warps) {
    const weave *cloth = m->form->cloth;
    const uint32_t *starts = cloth->yarn_starts.at, yarns = cloth->yarn_starts.count - 1;
    vec_list middles = {0};
    for (uint32_t yarn = 0; yarn < yarns; yarn++)
        for (size_t segment = starts[yarn]; segment < starts[yarn + 1]; segment++) {
            const vec *rings = cloth->points.at + KN_RING * (3 * segment + yarn);
            PUSH(m->scratch, middles, mix(rings[KN_RING], rings[2 * KN_RING + KN_RING / 2], 0.5));
        }
    const value *print = field(m->body, "color");
    bool is_printed = print && print->form == VALUE_FUNCTION;
    const vec *printed = is_printed ? vector_field(m, print, "color", 4, middles) : NULL;
    if (is_printed && !printed) return false;

    kn_color *colors = ADD_SECTION(m->memory, m->data.segment_colors, kn_color, middles.count);
    for (uint32_t yarn = 0; yarn < yarns; yarn++) {
        const value *own = thread_color(field(yarn_of(declared, yarn >= warps), "colors"),
                                        yarn < warps ? yarn : yarn - warps);
        if (!own) own = field(declared, "color");
        for (uint32_t i = starts[yarn]; i < starts[yarn + 1] && (own || printed); i++)
            memcpy(colors[i].rgba, to_pixel(own ? as_vec(own) : printed[i], 1).rgba,
                   sizeof *colors);
    }
    return true;
}

bool bake_weave(model *m) {
    const weave *cloth = m->form->cloth;
    if (!cloth) return true;
    const value *declared = field(m->body, "shape");
    kn_stored_weave *stored = ADD_SECTION(m->memory, m->data.weave, kn_stored_weave, 1);
    *stored = (kn_stored_weave){.detail = (uint32_t)number_field(declared, "detail"),
                                .thickness = (float)cloth->thickness,
                                .cover = (float)cloth->cover};
    for (int i = 0; i < 2; i++) {
        stored->threads[i] = (uint32_t)field(declared, "threads")->items[i]->number;
        stored->crimp[i] = (float)cloth->crimp[i];
    }
    m->data.yarn_starts.at = cloth->yarn_starts.at;
    m->data.yarn_starts.count = cloth->yarn_starts.count;
    kn_control_point *points =
        ADD_SECTION(m->memory, m->data.control_points, kn_control_point, cloth->points.count);
    for (uint32_t i = 0; i < cloth->points.count; i++) {
        const tie *t = &m->form->ties[i];
        points[i] = (kn_control_point){
            {(float)t->weight[1], (float)t->weight[2], (float)t->weight[3]}, t->index};
    }
    return bake_yarn_colors(m, declared, stored->threads[0]);
}
