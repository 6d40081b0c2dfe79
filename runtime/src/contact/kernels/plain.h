/* The solver's open_interval and relax, to the bit, for a run of plain constraints. */
#ifndef CONTACT_KERNELS_PLAIN_H
#define CONTACT_KERNELS_PLAIN_H

#include "contact/kernels.h"
#include "simd/access.h"

INLINE wide4 load_members(kn_constraint *const each[WIDE], size_t offset) {
    const kn_quad *quads[WIDE];
    UNROLLED for (size_t i = 0; i < WIDE; i++) quads[i] =
        (const kn_quad *)((const char *)each[i] + offset);
    return load_each(quads);
}

INLINE void store_members(kn_constraint *const each[WIDE], size_t offset, wide4 value) {
    kn_quad quads[WIDE];
    store_each(quads, 1, value);
    UNROLLED for (size_t i = 0; i < WIDE; i++)
        memcpy((char *)each[i] + offset, &quads[i], sizeof *quads);
}

#define LOAD_MEMBERS(name) load_members(each, offsetof(kn_constraint, name))
#define STORE_MEMBERS(name, value) store_members(each, offsetof(kn_constraint, name), value)

INLINE void relax_lanes(const kn_party *p, kn_constraint *const each[WIDE],
                        const uint32_t links[WIDE], const kn_sweep *sweep) {
    wide4 offset = LOAD_MEMBERS(offset), normal = LOAD_MEMBERS(normal), slip = LOAD_MEMBERS(slip),
          tangent = LOAD_MEMBERS(tangent_impulse), velocity = gather(p->velocity, links);
    if (p->opens) {
        STORE_MEMBERS(total, ((wide4){add(LOAD_MEMBERS(total).xyz,
                                          add_scaled(tangent.xyz, normal.xyz, normal.w)),
                                      splat(0)}));
        offset.xyz = sub(offset.xyz, slip.xyz);
        STORE_MEMBERS(offset, offset);
        tangent.xyz = zero3();
        normal.w = splat(0);
    }
    wide3 place = add_scaled(gather(p->position, links).xyz, velocity.xyz, splat(p->lag)),
          error = add_scaled(add(place, offset.xyz), LOAD_MEMBERS(drift).xyz, splat(-sweep->time));
    wide inverse_mass = LOAD_MEMBERS(node_inverse_masses).xyz.x;
    wide gap = dot(error, normal.xyz), give = p->lag * inverse_mass;
    slip.xyz = add_scaled(error, normal.xyz, 0.0f - gap);
    wide_mask acts = both(either(less(gap, splat(0)), less(splat(0), normal.w)),
                          both(less(splat(1e-30f), give),
                               less(dot(error, error), splat(sweep->wildest * sweep->wildest))));
    if (any(acts)) {
        wide load = higher(normal.w - gap / give, splat(0)), holding = offset.w * load;
        wide3 wanted = add_scaled(tangent.xyz, slip.xyz, -1.0f / give);
        wide square = dot(wanted, wanted);
        wide_mask slides = less(holding * holding, square);
        wide3 given = pick3(slides, scale(wanted, holding / root(square)), wanted),
              rubbing = sub(given, tangent.xyz);
        kn_quad pushed[WIDE];
        store_each(
            pushed, 1,
            (wide4){pick3(acts,
                          add_scaled(velocity.xyz, add_scaled(rubbing, normal.xyz, load - normal.w),
                                     velocity.w),
                          velocity.xyz),
                    velocity.w});
        UNROLLED for (size_t i = 0; i < WIDE; i++) p->velocity[links[i] / sizeof(kn_quad)] =
            pushed[i];
        normal.w = pick(acts, load, normal.w);
        tangent.xyz = pick3(acts, given, tangent.xyz);
        slip = pick4(acts,
                     pick4(slides, (wide4){add_scaled(slip.xyz, rubbing, give), splat(1)},
                           (wide4){zero3(), splat(0)}),
                     slip);
    }
    STORE_MEMBERS(normal, normal);
    STORE_MEMBERS(slip, slip);
    STORE_MEMBERS(tangent_impulse, tangent);
}

/* Spare lanes repeat the last. */
static void relax_run(kn_constraint *first, const kn_sweep *sweep) {
    for (size_t done = 0, count = first->run; done < count; done += WIDE) {
        kn_constraint *each[WIDE];
        uint32_t links[WIDE];
        for (size_t i = 0; i < WIDE; i++) {
            each[i] = first - (done + i < count ? done + i : count - 1);
            links[i] = each[i]->sides[0].slots[0] * (uint32_t)sizeof(kn_quad);
        }
        relax_lanes(first->sides[0].party, each, links, sweep);
    }
}

#endif
