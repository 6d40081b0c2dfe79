/* Triangles are joined into patches that wind one way. Rays then tell which side of each patch sees
 * the sky, after Takayama, Jacobson, Kavan and Sorkine-Hornung, "A Simple Method for Correcting
 * Facet Orientations in Polygon Meshes Based on Ray Casting". */
#include "geometry/mesh_analysis.h"

#include "base/progress.h"
#include "base/table.h"
#include "geometry/slivers.h"
#include "geometry/tets.h"
#include "geometry/weld.h"

#define SHEET_BALANCE 0.4 /* of the sky that its front sees: a hemisphere's inside sees 0.5 */

enum { RAYS = 20000, RAYS_FOR_A_PATCH = 24, MOST_PATCH_RAYS = 500000 };

typedef struct patch {
    uint32_t first, count; /* in the analyzer's order */
    double area, volume;
    double sky[2]; /* rays that escaped from its front and its back */
    bool is_open;
} patch;

typedef struct analyzer {
    arena scratch;
    mesh_analysis found;
    index_list order; /* of triangles, patch by patch */
    LIST(patch) patches;
    double area, size;
    uint64_t dice;
} analyzer;

static uint32_t point_of(const mesh_analysis *s, uint32_t edge, uint32_t steps) {
    return s->welded.triangles.at[edge / 3].corner[(edge + steps) % 3];
}

static void weld(arena *memory, analyzer *s, const mesh *m) {
    mesh_analysis *found = &s->found;
    const uint32_t *first = weld_points(&s->scratch, m->points, WELDING);
    table seen = {0};
    found->welded =
        (mesh){m->points, {NEW(memory, triangle, m->triangles.count), m->triangles.count, 0}};
    for (uint32_t i = 0; i < m->points.count; i++) found->welded_points += first[i] != i;
    for (uint32_t i = 0; i < m->triangles.count; i++) {
        uint32_t *corner = found->welded.triangles.at[i].corner;
        uint64_t fingerprint = 0;
        for (int k = 0; k < 3; k++)
            fingerprint += scramble(1 + (corner[k] = first[m->triangles.at[i].corner[k]]));
        uint32_t *mark = table_slot(&s->scratch, &seen, fingerprint);
        bool is_useful = *mark == NO_INDEX && corner[0] != corner[1] && corner[1] != corner[2] &&
                         corner[2] != corner[0];
        found->roles[i] = is_useful ? ROLE_WALL : ROLE_NONE;
        found->useless_triangles += !is_useful;
        *mark = 0;
    }
    arena_release(&s->scratch, seen.entries);
}

static void pair_edges(mesh_analysis *found) {
    arena scratch = {0};
    table firsts = {0};
    uint32_t count = 3 * found->welded.triangles.count, *uses = NEW(&scratch, uint32_t, count);
    for (uint32_t edge = 0; edge < count; edge++) {
        found->twin[edge] = NO_INDEX;
        if (found->roles[edge / 3] == ROLE_NONE) continue;
        uint64_t a = point_of(found, edge, 0), b = point_of(found, edge, 1);
        uint32_t *first = table_slot(&scratch, &firsts, a < b ? a << 32 | b : b << 32 | a);
        if (*first == NO_INDEX) *first = edge;
        if (++uses[*first] == 2) {
            found->twin[edge] = *first;
            found->twin[*first] = edge;
        } else if (uses[*first] == 3) {
            found->twin[found->twin[*first]] = NO_INDEX;
            found->twin[*first] = NO_INDEX;
        }
    }
    for (uint32_t edge = 0; edge < count; edge++) {
        found->open_edges += uses[edge] == 1;
        found->tangled_edges += uses[edge] > 2;
    }
    arena_free(&scratch);
}

static vec area_of(const mesh_analysis *found, uint32_t index) {
    facet f = facet_at(&found->welded, index);
    return scale(facet_area(&f), found->is_backward[index] ? -1 : 1);
}

static void flood_patch(analyzer *s, uint32_t seed, bool *is_reached) {
    mesh_analysis *found = &s->found;
    patch p = {.first = s->order.count};
    vec origin = facet_at(&found->welded, seed).a;
    PUSH(&s->scratch, s->order, seed);
    is_reached[seed] = true;
    for (; p.first + p.count < s->order.count; p.count++) {
        uint32_t index = s->order.at[p.first + p.count];
        p.area += length(area_of(found, index));
        p.volume += dot(sub(facet_at(&found->welded, index).a, origin), area_of(found, index)) / 3;
        for (uint32_t edge = 3 * index; edge < 3 * index + 3; edge++) {
            uint32_t twin = found->twin[edge];
            p.is_open |= twin == NO_INDEX;
            if (twin == NO_INDEX || is_reached[twin / 3]) continue;
            is_reached[twin / 3] = true;
            found->is_backward[twin / 3] =
                found->is_backward[index] != (point_of(found, edge, 0) == point_of(found, twin, 0));
            PUSH(&s->scratch, s->order, twin / 3);
        }
    }
    s->area += p.area;
    PUSH(&s->scratch, s->patches, p);
}

static double roll(analyzer *s) {
    return ldexp((double)(scramble(++s->dice) >> 11), -53);
}

static void look_both_ways(analyzer *s, const mesh_index *index, uint32_t from, patch *p) {
    facet f = facet_at(&s->found.welded, from);
    vec normal = normalize(area_of(&s->found, from));
    double height = 2 * roll(s) - 1, angle = 2 * PI * roll(s), ring = sqrt(1 - height * height);
    vec direction = add_scaled(xyz(ring * cos(angle), ring * sin(angle), height), normal, 1.05);
    vec edge = mix(f.b, f.c, roll(s)), start = mix(f.a, edge, sqrt(roll(s)));
    for (int side = 0; side < 2; side++) {
        double sign = side ? -1 : 1;
        ray r = {add_scaled(start, normal, sign * WELDING * s->size), scale(direction, sign)};
        p->sky[side] += cast_at_mesh(index, r, INFINITY).triangle == NO_INDEX;
    }
}

/* Rays start evenly over a patch's area. */
static void look_around(analyzer *s, const mesh_index *index, patch *p) {
    double fewest = clamp(floor((double)MOST_PATCH_RAYS / s->patches.count), 1, RAYS_FOR_A_PATCH);
    double rays = fewest + floor(RAYS * p->area / s->area), due = 0.5;
    for (uint32_t i = p->first; i < p->first + p->count && p->area > 0; i++) {
        due += rays * length(area_of(&s->found, s->order.at[i])) / p->area;
        while (due >= 1) {
            look_both_ways(s, index, s->order.at[i], p);
            due--;
        }
    }
}

/* Above 0 if most of the patch faces the other way from how the file had it. */
static double flipped_area(const analyzer *s, const patch *p) {
    double sum = 0;
    for (const uint32_t *i = s->order.at + p->first; i < s->order.at + p->first + p->count; i++)
        sum += length(area_of(&s->found, *i)) * (s->found.is_backward[*i] ? 1 : -1);
    return sum;
}

static void settle_patch(analyzer *s, const patch *p, role r, bool flips) {
    for (const uint32_t *i = s->order.at + p->first; i < s->order.at + p->first + p->count; i++) {
        s->found.roles[*i] = (uint8_t)r;
        s->found.is_backward[*i] ^= flips;
    }
}

static void judge_patches(analyzer *s, role open_role) {
    double flipped = 0;
    for (uint32_t i = 0; i < s->patches.count; i++) {
        const patch *p = &s->patches.at[i];
        double seen = greater(p->sky[0], p->sky[1]);
        if (seen == 0) continue;
        bool is_bare = lesser(p->sky[0], p->sky[1]) > SHEET_BALANCE * seen;
        role r = !p->is_open ? ROLE_WALL : open_role ? open_role : is_bare ? ROLE_SHEET : ROLE_WALL;
        if (fabs(p->volume) <= WELDING * s->size * p->area && !p->is_open) r = ROLE_SHEET;
        settle_patch(s, p, r,
                     r == ROLE_SHEET ? flipped_area(s, p) > 0
                     : p->is_open    ? p->sky[1] > p->sky[0]
                                     : p->volume < 0);
        flipped += flipped_area(s, p);
    }
    /* A hidden shell is an organ or a cavity, as the file has it, unless all is inside out. */
    for (uint32_t i = 0; i < s->patches.count; i++) {
        const patch *p = &s->patches.at[i];
        if (p->sky[0] + p->sky[1] == 0)
            settle_patch(s, p, p->is_open ? ROLE_NONE : ROLE_WALL,
                         (flipped_area(s, p) > 0) != (flipped > 0));
    }
}

mesh_analysis analyze_mesh(arena *memory, const mesh *m, role open_role) {
    uint32_t count = m->triangles.count;
    analyzer s = {.size = length(box_size(bounds_of(m->points)))};
    s.found = (mesh_analysis){.twin = NEW(memory, uint32_t, 3 * (size_t)count),
                              .roles = NEW(memory, uint8_t, count),
                              .is_backward = NEW(memory, bool, count)};
    progress_show("joining triangles", 0.3);
    weld(memory, &s, m);
    pair_edges(&s.found);
    bool *is_reached = NEW(&s.scratch, bool, count);
    for (uint32_t i = 0; i < count; i++)
        if (s.found.roles[i] != ROLE_NONE && !is_reached[i]) flood_patch(&s, i, is_reached);
    mesh useful = {.points = m->points};
    for (uint32_t i = 0; i < s.order.count; i++)
        PUSH(&s.scratch, useful.triangles, s.found.welded.triangles.at[s.order.at[i]]);
    mesh_index index = index_mesh(&s.scratch, shorten_slivers(&s.scratch, &useful));
    for (uint32_t i = 0; i < s.patches.count && s.area > 0; i++) {
        progress_show("finding the outside", (double)i / s.patches.count);
        look_around(&s, &index, &s.patches.at[i]);
    }
    judge_patches(&s, open_role);
    arena_free(&s.scratch);
    return s.found;
}
