#include "geometry/tessellate.h"

#include "geometry/contour.h"
#include "geometry/remesh.h"
#include "geometry/sharpen.h"

#define CREASE 0.87 /* cosine: normals further apart than 30 degrees make a sharp edge */
#define THIN 1.2    /* cells: a grid may leave holes in a wall that is thinner */
#define ANY_ANGLE (-INFINITY)
#define KNIFE 0.94 /* cosine: faces that meet at under 20 degrees are beyond sharpening */

enum {
    OVERSAMPLING = 2, /* points of the contour for each that is kept, at the least */
    MOST_CONTOUR_POINTS = 900000,
    FEWEST_CELLS = 24,   /* along the longest side */
    MOST_CELLS = 1 << 14 /* likewise */
};

typedef struct draft {
    arena memory;
    mesh mesh;
    double cell;
} draft;

/* Replaces the draft by one with smaller cells, unless that is too large. */
static bool redraft(draft *d, const solid *s, double cell) {
    draft finer = {.cell = cell};
    bool fits = cell * MOST_CELLS >= largest_of(box_size(s->bounds)) &&
                contour(&finer.memory, s, cell, MOST_CONTOUR_POINTS, &finer.mesh);
    arena_free(fits ? &d->memory : &finer.memory);
    if (fits) *d = finer;
    return fits;
}

/* The share of the points that lie on thin walls, whose two sides are parallel to within the angle
 * of this cosine. */
static double thin_share(const draft *d, const solid *s, double cosine) {
    arena scratch = {0};
    const vec *normals = mesh_normals(&scratch, &d->mesh);
    double thin = 0, tried = 0;
    for (uint32_t i = 0; i < d->mesh.points.count; i += 7, tried++) {
        vec own = d->mesh.points.at[i], behind = add_scaled(own, normals[i], -THIN * d->cell);
        thin += solid_distance(s, behind) > 0 &&
                -dot(solid_normal(s, own, d->cell), solid_normal(s, behind, d->cell)) >= cosine;
    }
    arena_free(&scratch);
    return thin / tried;
}

/* What is too thin for the grid breaks up into small pieces. */
static bool has_crumbs(draft *d) {
    shells pieces = mesh_shells(&d->memory, &d->mesh);
    for (uint32_t i = 0; i < pieces.all.count; i++)
        if (fabs(pieces.all.at[i].volume) < 10 * pow(d->cell, 3)) return true;
    return false;
}

/* Refines until there are points enough and no thin part is lost. False if a limit came first. */
static bool draft_finely(draft *d, const solid *s, uint32_t wanted) {
    if (!redraft(d, s, largest_of(box_size(s->bounds)) / FEWEST_CELLS)) return false;
    while (d->mesh.points.count < wanted || d->cell > 1.2 * s->finest) {
        double count = greater(d->mesh.points.count, 1);
        double factor = lesser(0.95 * sqrt(count / wanted), 1.15 * s->finest / d->cell);
        double least_factor = sqrt(1.5 * count / MOST_CONTOUR_POINTS);
        if (least_factor > 0.8) return false;
        factor = clamp(factor, greater(least_factor, 0.15), 0.9);
        if (!redraft(d, s, d->cell * factor) && !redraft(d, s, d->cell * 0.6)) return false;
    }
    /* A knife edge is thin on any grid, so crumbs are worth only so many tries. */
    for (int tries = 0; thin_share(d, s, ANY_ANGLE) > 0.02 || (tries < 2 && has_crumbs(d)); tries++)
        if (!redraft(d, s, 0.65 * d->cell)) return false;
    return true;
}

/* The solid, but for where it is too thin for the draft's grid to be sure of. */
typedef struct blunted {
    const solid *solid;
    double cell;
} blunted;

static double blunted_distance(const void *data, vec point) {
    const blunted *b = data;
    double own = solid_distance(b->solid, point), thinnest = THIN * b->cell;
    if (fabs(own) > thinnest) return own;
    vec beneath = add_scaled(point, solid_normal(b->solid, point, b->cell), -own - thinnest);
    return greater(own, solid_distance(b->solid, beneath));
}

/* A knife edge is riddled with holes on any grid. Cut back to where it is whole, it ends evenly. */
static solid blunt_knife_edges(draft *d, const blunted *b) {
    solid blunt = *b->solid;
    blunt.measure = blunted_distance;
    blunt.data = b;
    return redraft(d, &blunt, d->cell) ? blunt : *b->solid;
}

/* A knife edge leaves crumbs on any grid. */
static void sweep_crumbs(draft *d) {
    shells pieces = mesh_shells(&d->memory, &d->mesh);
    for (uint32_t i = 0; i < d->mesh.triangles.count && pieces.all.count > 1; i++) {
        uint32_t *corner = d->mesh.triangles.at[i].corner;
        if (fabs(pieces.all.at[pieces.of_point[*corner]].volume) < pow(d->cell, 3))
            *corner = NO_INDEX;
    }
    mesh_compact(&d->mesh);
}

/* Gives each corner the normal of its own side of a sharp edge. Corners on one side share one. */
static void shade(arena *memory, const solid *s, double cell, textured_mesh *textured) {
    arena scratch = {0};
    const mesh *m = &textured->mesh;
    vec *smooth = NEW(&scratch, vec, m->points.count);
    uint32_t *newest = NEW(&scratch, uint32_t, m->points.count); /* of each point's sides */
    vec_list sides = {0};
    index_list older = {0};
    for (uint32_t i = 0; i < m->points.count; i++) {
        smooth[i] = solid_normal(s, m->points.at[i], cell);
        newest[i] = NO_INDEX;
    }
    for (uint32_t i = 0; i < 3 * m->triangles.count; i++) {
        facet f = facet_at(m, i / 3);
        uint32_t point = m->triangles.at[i / 3].corner[i % 3], side = newest[point];
        vec normal = smooth[point], flat = normalize(facet_area(&f));
        if (dot(normal, flat) < (s->is_smooth ? 0.2 : 0.995)) {
            vec inset = solid_normal(s, mix(m->points.at[point], facet_center(&f), 0.3), cell);
            if (dot(inset, flat) > 0.995 && dot(inset, normal) < 0.97) normal = inset;
            if (dot(normal, flat) < 0.2) normal = flat;
        }
        while (side != NO_INDEX && dot(sides.at[side], normal) < CREASE) side = older.at[side];
        if (side == NO_INDEX) {
            PUSH(&scratch, older, newest[point]);
            PUSH(&scratch, sides, normal);
            side = newest[point] = sides.count - 1;
        }
        if (i % 3 == 0) PUSH(memory, textured->faces, (face){.shading = NO_INDEX});
        set_normal(&textured->faces.at[i / 3].corner[i % 3], sides.at[side]);
    }
    arena_free(&scratch);
}

static void finish(arena *memory, draft *d, const solid *s, uint32_t points,
                   textured_mesh *textured) {
    mesh *m = &d->mesh;
    if (!s->is_smooth) {
        find_narrow_faces(&d->memory, s, d->cell, m);
        sharpen(&d->memory, s, d->cell, m);
    }
    remesh(m, (remeshing){.points = points, .evenness = 0.004, .delicacy = 6, .leeway = 0.02});
    for (uint32_t i = 0; i < m->points.count; i++)
        m->points.at[i] = solid_settle(s, m->points.at[i], d->cell);
    *textured = (textured_mesh){0};
    append_mesh(memory, &textured->mesh, m);
    shade(memory, s, d->cell, textured);
}

bool check_extent(const solid *s, location where, fault *error) {
    double size = largest_of(box_size(s->bounds));
    double reach = greater(length(s->bounds.low), length(s->bounds.high));
    return size == 0 || (size >= 1e-6 && size <= 1e7 && reach <= 1e6 * size) ||
           FAIL(error, where,
                "the shape is %g m across and %g m from its origin; keep it between 1e-6 and "
                "1e7 m, and move it with the body's position",
                size, reach);
}

bool tessellate(arena *memory, const solid *s, uint32_t points, location where,
                textured_mesh *textured, fault *error) {
    if (!check_extent(s, where, error)) return false;
    draft d = {0};
    bool is_whole =
        largest_of(box_size(s->bounds)) > 0 && draft_finely(&d, s, OVERSAMPLING * points);
    blunted limit = {s, d.cell};
    bool has_knife_edge = is_whole && !s->is_smooth && thin_share(&d, s, KNIFE) > 0;
    solid kept = has_knife_edge ? blunt_knife_edges(&d, &limit) : *s;
    sweep_crumbs(&d);
    bool exists = d.mesh.triangles.count > 0;
    if (exists && !is_whole)
        warn_at(where, "parts of the shape under %.2g m thick may be lost; thicken them",
                2 * d.cell);
    if (exists) finish(memory, &d, &kept, points, textured);
    arena_free(&d.memory);
    return exists || FAIL(error, where,
                          "the shape is empty, or too thin to find; check that intersected parts "
                          "overlap and that subtracting leaves a wall");
}
