#include "bake/solve/specimen.h"

region measure_region(const specimen *s, uint32_t node) {
    region r = {0};
    for (uint32_t i = 0; i < region_size(s, node); i++) {
        uint32_t member = region_member(s, node, i);
        r.weight += region_weight(s, member);
        r.center = mix(r.center, s->cage.nodes.at[member], region_weight(s, member) / r.weight);
    }
    for (uint32_t i = 0; i < region_size(s, node); i++) {
        uint32_t member = region_member(s, node, i);
        vec offset = sub(s->cage.nodes.at[member], r.center);
        add_outer(&r.moment, offset, scale(offset, region_weight(s, member)));
    }
    return r;
}
