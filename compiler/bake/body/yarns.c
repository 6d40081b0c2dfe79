/* A weave's yarns: their control points, embedded in the cage, and their colours. */
#include "bake/body/body.h"
#include "bake/body/fields.h"
#include "bake/body/weave.h"

#include <string.h>

_Static_assert((int)RING_POINTS == KN_RING, "the runtime reads rings as they are woven");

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
    const weave *cloth = m->geometry->cloth;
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

bool bake_yarns(model *m) {
    const weave *cloth = m->geometry->cloth;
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
        const embedding *t = &m->geometry->embeddings[i];
        points[i] = (kn_control_point){
            {(float)t->weight[1], (float)t->weight[2], (float)t->weight[3]}, t->index};
    }
    return bake_yarn_colors(m, declared, stored->threads[0]);
}
