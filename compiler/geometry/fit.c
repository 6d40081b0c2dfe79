/* Chooses a spacing that spends the budget, pads what is too thin for it, puts a lattice of nodes
 * inside, reduces the padded surface to the rest of the budget, and has TetGen join them all.
 * Flips and moves then lower the highest frequency. Lengths below are in spacings. */
#include "geometry/fit.h"

#include "base/progress.h"
#include "base/table.h"
#include "geometry/bridge.h"
#include "geometry/contour.h"
#include "geometry/fill.h"
#include "geometry/improve.h"
#include "geometry/remesh.h"
#include "geometry/sharpen.h"
#include "geometry/slivers.h"
#include "geometry/thicken.h"

#define THINNEST 0.45  /* part of a cage */
#define LATTICE 1.1    /* the side of a cube that has an inner node at its corners and its centre */
#define CLEARANCE 0.55 /* from inner nodes to the surface */
#define SEAM 0.12      /* from a mirror: what is nearer belongs on it */
#define GOOD 0.1       /* a worst quality that ends the search */
#define USABLE 0.02    /* one that is accepted if no attempt is good */

enum { ATTEMPTS = 6, MOST_CONTOUR_POINTS = 12000000 };

typedef struct fitter {
    const solid *solid;
    mesh_index surface;
    uint32_t budget;
    double join, spacing; /* m */
    mirror mirror;
    bool is_careful; /* The first, small collapses seldom cross, so only a second attempt checks. */
} fitter;

static double nodes_on_surface(double area, double spacing) {
    return area / (sqrt(0.75) * spacing * spacing);
}

static double spacing_for(const mesh *surface, uint32_t budget) {
    double area = mesh_area(surface), volume = mesh_volume(surface);
    double low = 0, high = sqrt(area);
    for (int round = 0; round < 50; round++) {
        double h = (low + high) / 2;
        double inner = 2 * greater(volume - 0.8 * CLEARANCE * h * area, 0) / pow(LATTICE * h, 3);
        *(nodes_on_surface(area, h) + inner > budget ? &low : &high) = h;
    }
    return high;
}

/* Fills in cavities and drops specks that are too small for a tet. */
static void drop_small_shells(arena *memory, mesh *surface, double spacing) {
    shells pieces = mesh_shells(memory, surface);
    for (uint32_t i = 0; i < surface->triangles.count && pieces.all.count > 1; i++) {
        uint32_t *corner = surface->triangles.at[i].corner;
        double volume = pieces.all.at[pieces.of_point[*corner]].volume / pow(spacing, 3);
        if (volume > -0.5 && volume < 0.01) *corner = NO_INDEX;
    }
    mesh_compact(surface);
}

static bool contour_with_balls(arena *memory, const fitter *f, vec_list cores, solid *padded,
                               mesh *surface) {
    double thickness = THINNEST * f->spacing;
    *padded = add_balls(memory, f->solid, cores, thickness);
    double cell = thickness / (cores.count ? 2 : 1.6);
    if (!contour(memory, padded, cell, MOST_CONTOUR_POINTS, surface)) return false;
    drop_small_shells(memory, surface, f->spacing);
    /* Nodes slide along a sharp edge, but would round a bevel off. An imported mesh is too slow to
     * measure for this, and a later attempt does without, in case it made the surface cross. */
    if (!f->solid->is_smooth && !f->solid->is_rough && !f->is_careful)
        sharpen(memory, padded, cell, surface);
    return surface->triangles.count > 0;
}

/* Padding adds area and overlaps hide it, so a shape may take a few rounds to find its spacing. */
static bool contour_padded(arena *memory, fitter *f, solid *padded, mesh *surface) {
    for (int round = 0;; round++) {
        vec_list cores = find_thin_parts(memory, f->solid, &f->surface, THINNEST * f->spacing);
        if (!contour_with_balls(memory, f, cores, padded, surface)) return false;
        uint32_t unbridged = cores.count;
        add_bridges(memory, surface, f->join, THINNEST * f->spacing / 4, &cores);
        if (cores.count > unbridged && !contour_with_balls(memory, f, cores, padded, surface))
            return false;
        double spacing = spacing_for(surface, f->budget);
        bool is_settled = fabs(log(spacing / f->spacing)) < log(1.2) || round == 8;
        f->spacing = spacing;
        if (is_settled) return true;
    }
}

typedef struct lattice {
    arena *memory;
    const solid *solid;
    mesh_index surface;
    double spacing;
    vec_list nodes;
} lattice;

static void try_node(lattice *l, vec point) {
    /* A little disorder spares TetGen the ties of a perfect lattice. */
    for (int i = 0; i < 3; i++) {
        uint64_t noise = scramble(3 * (uint64_t)l->nodes.count + i + 1) % 2001;
        point.at[i] += 1e-5 * l->spacing * ((double)noise - 1000);
    }
    double clearance = CLEARANCE * l->spacing, depth = -solid_distance(l->solid, point);
    if (depth <= 0) return;
    if (depth > 2 * clearance ||
        nearest_on_mesh(&l->surface, point, clearance).triangle == NO_INDEX)
        PUSH(l->memory, l->nodes, point);
}

static void fill_block(lattice *l, vec low, double cubes) {
    double side = cubes * LATTICE * l->spacing;
    vec center = add(low, all(side / 2));
    if (solid_distance(l->solid, center) > 1.5 * side) return;
    if (cubes == 1) {
        try_node(l, low);
        try_node(l, center);
        return;
    }
    for (int i = 0; i < 8; i++) fill_block(l, box_corner((box){low, center}, i), cubes / 2);
}

static vec_list inner_nodes(arena *memory, const solid *s, const mesh *surface, double spacing) {
    lattice l = {memory, s, index_mesh(memory, surface), spacing, {0}};
    box bounds = bounds_of(surface->points);
    double cubes = 2;
    while (cubes * LATTICE * spacing < largest_of(box_size(bounds))) cubes *= 2;
    fill_block(&l, sub(box_center(bounds), all(cubes * LATTICE * spacing / 2)), cubes);
    return l.nodes;
}

static void drop_crowded(arena *memory, vec_list *nodes, const mesh *surface, double reach) {
    mesh_index index = index_mesh(memory, surface);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < nodes->count; i++)
        if (nearest_on_mesh(&index, nodes->at[i], reach).triangle == NO_INDEX)
            nodes->at[kept++] = nodes->at[i];
    nodes->count = kept;
}

/* It is cut off past the mirror and pressed back onto it, which leaves a sharp rim. The nodes on
 * the mirror serve both halves. */
static bool take_half(arena *memory, fitter *f, solid *padded, mesh *surface) {
    double cell = THINNEST * f->spacing / 2;
    solid longer = halve_solid(memory, padded, f->mirror, cell);
    if (!contour(memory, &longer, cell, MOST_CONTOUR_POINTS, surface)) return false;
    drop_small_shells(memory, surface, f->spacing);
    f->budget = (uint32_t)(f->budget +
                           nodes_on_surface(press_onto_mirror(surface, f->mirror), f->spacing)) /
                2;
    *padded = halve_solid(memory, padded, f->mirror, 0);
    return surface->triangles.count > 0;
}

static bool attempt(arena *memory, fitter f, tet_mesh *cage) {
    solid padded;
    mesh surface;
    progress_show("fitting a cage", 0.1);
    if (!contour_padded(memory, &f, &padded, &surface)) return false;
    if (f.mirror.axis != NO_MIRROR && !take_half(memory, &f, &padded, &surface)) return false;
    vec_list inner = inner_nodes(memory, &padded, &surface, f.spacing);
    double outer = greater((double)f.budget - inner.count,
                           0.8 * nodes_on_surface(mesh_area(&surface), f.spacing));
    progress_show("fitting a cage", 0.3);
    patch_list patches = {0};
    remesh(&surface, (remeshing){(uint32_t)outer, .evenness = 0.1, .leeway = 0.15,
                                 .guard_below = f.is_careful ? UINT32_MAX : 5 * (uint32_t)outer,
                                 .patches = &patches, .memory = memory});
    drop_crowded(memory, &inner, &surface, 0.3 * f.spacing);
    progress_show("fitting a cage", 0.6);
    if (!fill_with_tets(memory, &surface, inner, 3 + 3e-4 * f.budget, cage)) return false;
    progress_show("fitting a cage", 0.8);
    improve_tets(memory, cage, &padded, patches, f.spacing);
    if (f.mirror.axis != NO_MIRROR) reflect_tets(memory, cage, f.mirror, SEAM * f.spacing);
    return cage->tets.count > 0;
}

bool fit_cage(arena *memory, const solid *s, const mesh *surface, uint32_t nodes, double join,
              mirror plane, location where, tet_mesh *cage, fault *error) {
    arena scratch = {0};
    fitter f = {s,
                index_mesh(&scratch, shorten_slivers(&scratch, surface)),
                nodes,
                join,
                spacing_for(surface, nodes),
                plane,
                false};
    double best = USABLE;
    *cage = (tet_mesh){0};
    for (int i = 0; i < ATTEMPTS && best < GOOD; i++) {
        arena trial = {0};
        tet_mesh made;
        if (attempt(&trial, f, &made) && worst_quality(&made) > best) {
            best = worst_quality(&made);
            *cage = made;
            cage->nodes.at = arena_copy(memory, made.nodes.at, made.nodes.count, sizeof(vec));
            cage->tets.at = arena_copy(memory, made.tets.at, made.tets.count, sizeof(tet));
        }
        arena_free(&trial);
        f.is_careful = true;
        f.spacing *= 1.08; /* another grid, and thicker padding */
    }
    arena_free(&scratch);
    if (cage->nodes.count == 0)
        return FAIL(error, where,
                    "kn.fit: found no good cage of %u nodes for this shape; try more nodes, or "
                    "close its narrowest gaps",
                    nodes);
    if (fabs((double)cage->nodes.count / nodes - 1) > 0.3)
        warn_at(where, "kn.fit: this shape took %u nodes, not %u", cage->nodes.count, nodes);
    return true;
}
