/* Pins: named sets of nodes. */
#include "bake/body/body.h"
#include "bake/body/fields.h"

static bool refuse_empty(const model *m, const value *region, const char *name) {
    box b = bounds_of(m->geometry->cage.nodes);
    return FAIL(m->error, region->where,
                "'%s' holds no node; widen it: in the rest frame the nodes span x %.3g to %.3g, "
                "y %.3g to %.3g, z %.3g to %.3g",
                name, b.low.x, b.high.x, b.low.y, b.high.y, b.low.z, b.high.z);
}

bool bake_pins(model *m) {
    const value *pins = field(m->body, "pins");
    kn_stored_pin *stored = ADD_SECTION(m->memory, m->data.pins, kn_stored_pin, pins->count);
    m->is_pinned = NEW(m->scratch, bool, m->node_count);
    m->is_fixed = NEW(m->scratch, bool, m->node_count);
    index_list slots = {0};
    for (uint32_t i = 0; i < pins->count; i++) {
        const value *pin = pins->items[i], *region = is_a(pin, "pin") ? field(pin, "where") : pin;
        const bool *holds = region_field(m, region, "a pin", m->geometry->cage.nodes);
        if (!holds) return false;
        store_name(stored[i].name, pin, "pin", i);
        stored[i].is_releasable = is_a(field(m->body, "material"), "soft") || is_sheet(m->body) ||
                                  (region != pin && number_field(pin, "releasable") != 0);
        for (uint32_t node = 0; node < m->node_count; node++) {
            m->is_pinned[node] |= holds[node];
            m->is_fixed[node] |= holds[node] && !stored[i].is_releasable;
        }
        stored[i].first = slots.count;
        for (uint32_t slot = 0; slot < m->node_count; slot++)
            if (holds[m->geometry->node_in[slot]]) PUSH(m->memory, slots, slot);
        stored[i].count = slots.count - stored[i].first;
        if (stored[i].count == 0) return refuse_empty(m, region, stored[i].name);
    }
    m->data.pin_slots.at = slots.at;
    m->data.pin_slots.count = slots.count;
    return true;
}
