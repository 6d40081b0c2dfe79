/* Rounds of flips and moves, wherever the pitch is near the cage's highest or a tet is poor.
 * Lengths below are in spacings. */
#include "geometry/improve.h"

#include "geometry/flip.h"
#include "geometry/ring.h"

#define HOT 0.65     /* of the highest pitch: lower ones have under 4% of its cost, and are left */
#define POOR 0.3     /* a quality that is worked on at any pitch, to keep clear of slivers */
#define FAIR 0.6     /* a quality above which flips cost time and gain nothing */
#define BUSIEST 0.05 /* of the nodes may be hot; in a ball most would be, which is slow */
#define FEW 30       /* more may be, since a small cage takes no time */
#define HOTTEST 0.9  /* of the highest pitch: nodes that tie for it are all worked on */

#define REACH 0.5         /* further, and a node would leave the patch that it stands for */
#define FIRST_STRIDE 0.25 /* of the reach, so that a few rounds can cover it */
#define SLACK 1.5         /* of a patch's roughness: settling wins back about what this loses */
#define LEAST_SLACK 0.005 /* remeshing leaves edges this crooked; less would jam their nodes */
#define MOST_SLACK 0.1    /* about twice the usual gap between a cage and a detailed shape */

/* A tip that remeshing has left too thin can only be cured by swelling. */
#define SHRILL 1.8   /* of the typical pitch: a ball stays below, and so stays round */
#define LEADING 0.8  /* of the highest pitch: swelling at lower ones would gain nothing */
#define LOOSENING 3  /* of a node's slack, so that flat faces, with next to none, stay flat */
#define LOOSEST 0.2  /* about the widest gap that remeshing leaves */
#define RUINOUS 0.15 /* a quality so near to failing the attempt that it is worth any dent */

enum {
    ROUNDS = 9,        /* three times as many gain 2% */
    GENTLE_ROUNDS = 2, /* these cure most nodes, before any is loosened */
    FLIP_EVERY = 2     /* one round of moves opens few new flips */
};

typedef struct improver {
    tuner tuner;
    const solid *shape;
    double spacing; /* m */
    double hot;     /* the pitch above which a node is worked on in this round */
    tether *tethers;
    int *moved_in; /* the round in which each node was last tried */
} improver;

static tether *tie_nodes(arena *memory, const tet_mesh *m, patch_list patches, double spacing) {
    tether *tethers = NEW(memory, tether, m->nodes.count);
    for (uint32_t i = 0; i < m->nodes.count; i++) {
        tethers[i] = (tether){m->nodes.at[i], .reach = REACH * spacing,
                              .stride = FIRST_STRIDE * REACH * spacing};
        if (i >= patches.count) continue;
        tethers[i].planes = patches.at[i].planes;
        tethers[i].slack =
            clamp(SLACK * patches.at[i].roughness, LEAST_SLACK * spacing, MOST_SLACK * spacing);
    }
    return tethers;
}

static double highest_pitch(const tuner *t) {
    double highest = 0;
    for (uint32_t i = 0; i < t->mesh.nodes.count; i++)
        highest = greater(highest, pitch_of(&t->nodes[i]));
    return highest;
}

/* The geometric mean, which a few shrill nodes do not sway. */
static double typical_pitch(const tuner *t) {
    double sum = 0;
    for (uint32_t i = 0; i < t->mesh.nodes.count; i++) sum += log(pitch_of(&t->nodes[i]));
    return exp(sum / t->mesh.nodes.count);
}

static double hot_pitch(const tuner *t) {
    for (double hot = HOT * t->unit;; hot = (7 * hot + t->unit) / 8) { /* small steps to the top */
        uint32_t count = 0;
        for (uint32_t i = 0; i < t->mesh.nodes.count; i++) count += pitch_of(&t->nodes[i]) > hot;
        if (count <= FEW + BUSIEST * t->mesh.nodes.count || hot > HOTTEST * t->unit) return hot;
    }
}

static bool needs_work(const improver *p, uint32_t index) {
    const tuner *t = &p->tuner;
    const uint32_t *corners = t->mesh.tets.at[index].node;
    if (corners[0] == NO_INDEX) return false;
    for (int k = 0; k < 4; k++)
        if (t->nodes[corners[k]].stiffness > p->hot * t->nodes[corners[k]].mass) return true;
    return t->loads.at[index].quality < POOR;
}

static void loosen(tether *line, double slack) {
    if (!is_tied(line) || slack <= line->slack) return;
    line->slack = slack;
    line->stride = FIRST_STRIDE * line->reach;
    line->may_swell = true;
}

static void loosen_worst(improver *p) {
    const tuner *t = &p->tuner;
    double shrill = greater(SHRILL * typical_pitch(t), LEADING * t->unit);
    double loosest = LOOSEST * p->spacing;
    for (uint32_t i = 0; i < t->mesh.nodes.count; i++)
        if (!p->tethers[i].may_swell && pitch_of(&t->nodes[i]) > shrill)
            loosen(&p->tethers[i], lesser(LOOSENING * p->tethers[i].slack, loosest));
    for (uint32_t i = 0; i < t->mesh.tets.count; i++) {
        const uint32_t *corners = t->mesh.tets.at[i].node;
        if (corners[0] == NO_INDEX || t->loads.at[i].quality >= RUINOUS) continue;
        for (int k = 0; k < 4; k++) loosen(&p->tethers[corners[k]], loosest);
    }
}

/* New tets wait for the next round, which bounds the work. */
static void flip_tets(improver *p) {
    tuner *t = &p->tuner;
    for (uint32_t i = 0, count = t->mesh.tets.count; i < count; i++)
        if (t->loads.at[i].quality < FAIR && needs_work(p, i)) flip_tet(t, p->shape, p->tethers, i);
}

static void slide_nodes(improver *p, int round) {
    tuner *t = &p->tuner;
    for (uint32_t i = 0; i < t->mesh.tets.count; i++) {
        if (!needs_work(p, i)) continue;
        for (int k = 0; k < 4; k++) {
            uint32_t node = t->mesh.tets.at[i].node[k];
            if (p->moved_in[node] != round) slide_node(t, &p->tethers[node], node);
            p->moved_in[node] = round;
        }
    }
}

static bool is_face_bare(const improver *p, uint32_t index, triangle face) {
    for (int k = 0; k < 3; k++)
        if (!is_tied(&p->tethers[face.corner[k]])) return false;
    return find_tet(&p->tuner, face, index) == NO_INDEX;
}

/* Along a boundary node's normal, by the mean gap between its triangles and the shape. */
static vec nearer_place(const improver *p, uint32_t node) {
    const tuner *t = &p->tuner;
    const index_list *tets = &t->nodes[node].tets;
    const mesh points = {.points = t->mesh.nodes};
    vec normal = all(0), place = t->mesh.nodes.at[node];
    double gap = 0, area = 0;
    for (const uint32_t *i = tets->at; i < tets->at + tets->count; i++)
        for (int k = 0; k < 4; k++) {
            triangle face = tet_face(t->mesh.tets.at[*i], k);
            if (t->mesh.tets.at[*i].node[k] == node || !is_face_bare(p, *i, face)) continue;
            facet f = facet_of(&points, face);
            /* The middle of the third of the triangle that is nearest to the node. */
            vec sample = mix(facet_center(&f), place, 5.0 / 12);
            gap -= length(facet_area(&f)) * solid_distance(p->shape, sample);
            area += length(facet_area(&f));
            normal = add(normal, facet_area(&f));
        }
    return area > 0 ? add_scaled(place, normalize(normal), gap / area) : place;
}

/* Sliding cuts corners; this wins the closeness back. */
static void settle_boundary(improver *p) {
    double ceiling = highest_pitch(&p->tuner);
    for (uint32_t node = 0; node < p->tuner.mesh.nodes.count; node++)
        if (is_tied(&p->tethers[node]))
            settle_node(&p->tuner, &p->tethers[node], node, nearer_place(p, node), ceiling);
}

void improve_tets(arena *memory, tet_mesh *m, const solid *shape, patch_list patches,
                  double spacing) {
    arena scratch = {0};
    improver p = {tuner_open(&scratch, m),
                  shape,
                  spacing,
                  0,
                  tie_nodes(&scratch, m, patches, spacing),
                  NEW(&scratch, int, m->nodes.count)};
    for (int round = 1; round <= ROUNDS; round++) {
        p.tuner.unit = highest_pitch(&p.tuner);
        p.hot = hot_pitch(&p.tuner);
        if (round > GENTLE_ROUNDS) loosen_worst(&p);
        if ((round - 1) % FLIP_EVERY == 0) flip_tets(&p);
        slide_nodes(&p, round);
    }
    settle_boundary(&p);
    tet_mesh *tuned = &p.tuner.mesh;
    tets_compact(tuned); /* no node goes */
    m->tets.at = arena_copy(memory, tuned->tets.at, tuned->tets.count, sizeof(tet));
    m->tets.count = m->tets.capacity = tuned->tets.count;
    arena_free(&scratch);
}
