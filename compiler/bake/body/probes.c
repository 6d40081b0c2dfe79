/* Probes: named points that go with the flesh. */
#include "bake/body/body.h"
#include "geometry/sheet.h"

bool bake_probes(model *m) {
    const value *probes = field(m->body, "probes");
    kn_stored_probe *stored =
        ADD_SECTION(m->memory, m->data.probes, kn_stored_probe, probes->count);
    vec_list points = {0};
    for (uint32_t i = 0; i < probes->count; i++)
        PUSH(m->scratch, points, vec_field(probes->items[i], "point"));
    const embedding *embeddings = !points.count ? NULL
                                  : is_sheet(m->body)
                                      ? embed_on_sheet(m->scratch, &m->geometry->boundary, points)
                                      : embed_points(m->scratch, &m->geometry->cage, points);
    for (uint32_t i = 0; i < points.count; i++) {
        store_name(stored[i].name, probes->items[i], "probe", i);
        if (embeddings[i].gap > 2 * m->data.cage.at->spacing)
            return FAIL(m->error, m->body->where,
                        "the probe '%s' is %.3g m outside the body; give a point of its rest "
                        "frame, before its position",
                        stored[i].name, embeddings[i].gap);
        for (int k = 0; k < 4; k++) {
            stored[i].at.nodes[k] = embeddings[i].tet.node[k];
            stored[i].at.weights[k] = (float)embeddings[i].weight[k];
        }
    }
    return true;
}
