/* Muscles: a frame, an amplitude and a delay at each node. */
#include "bake/body/fields.h"
#include "bake/direction/direction.h"
#include "bake/direction/graph.h"
#include "base/progress.h"

#define PROBE 1e-3 /* of an edge: how far from a node the depth is read, for its gradient */

/* Formulas stray a little past the ranges of amplitude and phase, as a cage does past its shape. */
#define AMPLITUDE_LIMIT 4
#define ANY_NUMBER 1e30

/* By node. A direction is of unit length, or zero where the depth is level. */
typedef struct depth_field {
    double *values;
    vec *directions;
} depth_field;

/* The distance from the cage's boundary, from 0 there to 1 at the deepest node. */
static depth_field natural_depth(model *m) {
    const body_geometry *f = m->geometry;
    depth_field depth = {NEW(m->scratch, double, m->node_count),
                         mesh_normals(m->scratch, &f->boundary)};
    mesh_index boundary = index_mesh(m->scratch, &f->boundary);
    double deepest = 1e-300;
    for (uint32_t i = 0; i < m->node_count; i++) {
        progress_show("measuring depth", (double)i / m->node_count);
        depth.directions[i] = scale(depth.directions[i], -1);
        if (square(depth.directions[i]) > 0) continue;
        mesh_spot nearest = nearest_on_mesh(&boundary, f->cage.nodes.at[i], INFINITY);
        depth.directions[i] = normalize(sub(f->cage.nodes.at[i], nearest.point));
        deepest = greater(deepest, depth.values[i] = nearest.distance);
    }
    for (uint32_t i = 0; i < m->node_count; i++) depth.values[i] /= deepest;
    return depth;
}

/* Three short steps from a node into its best tet. Outside the body a function may be undefined. */
static mat probes_from(const body_geometry *f, uint32_t node) {
    tet best = f->cage.tets.at[f->tets_at.at[f->tets_at.start[node]]];
    for (uint32_t i = f->tets_at.start[node]; i < f->tets_at.start[node + 1]; i++) {
        tet t = f->cage.tets.at[f->tets_at.at[i]];
        if (tet_quality(&f->cage, t) > tet_quality(&f->cage, best)) best = t;
    }
    mat steps;
    for (int k = 0, n = 0; k < 4; k++)
        if (best.node[k] != node)
            steps.column[n++] =
                scale(sub(f->cage.nodes.at[best.node[k]], f->cage.nodes.at[node]), PROBE);
    return steps;
}

/* `depth` comes in as the natural one, which stays wherever dabs leave it bare. */
static bool given_depth(model *m, const value *given, depth_field *depth) {
    const body_geometry *f = m->geometry;
    const depth_field natural = *depth;
    bool is_dabbed = is_a(given, "dabs");
    uint32_t count = m->node_count;
    vec_list places = {NEW(m->scratch, vec, 4 * (size_t)count), 4 * count, 0};
    mat *steps = NEW(m->scratch, mat, count);
    for (uint32_t i = 0; i < count; i++) {
        steps[i] = probes_from(f, i);
        places.at[i] = f->cage.nodes.at[i];
        for (int k = 0; k < 3; k++)
            places.at[count + 3 * i + k] = add(places.at[i], steps[i].column[k]);
    }
    *depth = (depth_field){
        is_dabbed ? dabbed_field(m, given, "depth", -ANY_NUMBER, ANY_NUMBER, places, natural.values)
                  : scalar_field(m, given, "depth", -ANY_NUMBER, ANY_NUMBER, places),
        NEW(m->scratch, vec, count)};
    for (uint32_t i = 0; depth->values && i < count; i++) {
        const double *near = depth->values + count + 3 * (size_t)i;
        mat inverse = inverse_transposed(&steps[i]);
        vec rises = sub(xyz(near[0], near[1], near[2]), all(depth->values[i]));
        bool is_bare = is_dabbed && !field(given, "under") &&
                       fabs(depth->values[i] - natural.values[i]) < 1e-9;
        depth->directions[i] = is_bare ? natural.directions[i] : normalize(apply(&inverse, rises));
    }
    return depth->values != NULL;
}

/* The first of two directions that is not along `unit`, made perpendicular to it. */
static vec perpendicular_to(vec unit, vec wanted, vec second_best) {
    if (length(reject(wanted, unit)) > 1e-4) return normalize(reject(wanted, unit));
    if (length(reject(second_best, unit)) > 1e-4) return normalize(reject(second_best, unit));
    return any_perpendicular(unit);
}

static bool bake_muscle_fields(model *m, const value *muscle, depth_field natural, double period,
                               kn_muscle_block *blocks) {
    vec_list nodes = m->geometry->cage.nodes;
    const value *fibers_given = field(muscle, "fibers");
    depth_field depth = natural;
    if (field(muscle, "depth") && !given_depth(m, field(muscle, "depth"), &depth)) return false;
    const vec *fibers = vector_field(m, fibers_given, "fibers", ANY_NUMBER, nodes);
    if (!fibers) return false;
    const double *amplitudes = scalar_field(m, field(muscle, "amplitude"), "amplitude",
                                            -AMPLITUDE_LIMIT, AMPLITUDE_LIMIT, nodes);
    if (!amplitudes) return false;
    const double *phases = scalar_field(m, field(muscle, "phase"), "phase", -1e6, 1e6, nodes);
    if (!phases) return false;

    double cycles_in_a_phase = 1 / (number_field(muscle, "speed") * period);
    for (uint32_t slot = 0; slot < m->node_count; slot++) {
        kn_muscle_block *block = &blocks[slot / KN_BLOCK];
        uint32_t node = m->geometry->node_in[slot], lane = slot % KN_BLOCK;
        vec along = normalize(fibers[node]), down = depth.directions[node];
        if (square(down) == 0) down = natural.directions[node];
        /* Strokes lie in the layers of depth, as does whatever stands in for a zero fibre. */
        if (is_a(fibers_given, "strokes") || square(along) == 0)
            along = perpendicular_to(down, along, all(0));
        double delay = phases[node] * cycles_in_a_phase;
        store_vector(block->along, slot, along);
        store_vector(block->through, slot, perpendicular_to(along, down, natural.directions[node]));
        block->amplitude[lane] = (float)amplitudes[node];
        block->delay[lane] = (float)(delay - floor(delay));
        block->depth[lane] = (float)depth.values[node];
        block->phase[lane] = (float)phases[node];
    }
    return true;
}

bool bake_muscles(model *m) {
    const value *muscles = field(m->body, "muscles");
    uint32_t count = muscles->count;
    if (count == 0) return true;
    kn_stored_muscle *stored = ADD_SECTION(m->memory, m->data.muscles, kn_stored_muscle, count);
    kn_stored_graph *graphs = ADD_SECTION(m->memory, m->data.graphs, kn_stored_graph, count);
    kn_muscle_block *blocks =
        ADD_SECTION(m->memory, m->data.muscle_fields, kn_muscle_block, count * m->block_count);
    depth_field natural = natural_depth(m);
    for (uint32_t i = 0; i < count; i++) {
        const value *muscle = muscles->items[i], *graph = field(muscle, "graph");
        store_name(stored[i].name, muscle, "muscle", i);
        stored[i].period = number_field(graph, "period");
        stored[i].ease_in = number_field(graph, "ease_in");
        if (!bake_graph(m, graph, &graphs[i]) ||
            !bake_muscle_fields(m, muscle, natural, stored[i].period,
                                blocks + (size_t)i * m->block_count))
            return false;
    }
    return true;
}
