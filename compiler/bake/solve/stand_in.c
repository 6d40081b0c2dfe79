/* Fits a cage to the fine one's boundary. Each fine node then gives its mass, stiffness and pin to
 * the nearest coarse one. */
#include "bake/solve/stand_in.h"

#include "geometry/fit.h"
#include "geometry/lattice.h"
#include "geometry/winding.h"

enum {
    STAND_IN_NODES = 2000, /* puts a few tets across a leg, and is fitted in about a second */
    LATTICE_CELLS = 12     /* gives about as many */
};

typedef struct share {
    double volume, mass; /* m^3 and kg */
    double stiffness;    /* J: Young's modulus times the volume */
} share;

static double signed_distance(const void *data, vec point) {
    const winding *w = data;
    double gap = nearest_on_mesh(&w->index, point, INFINITY).distance;
    return winding_number(w, point) > 0.5 ? -gap : gap;
}

/* The cage and its skin. A shape that cannot be fitted is taken as the box that holds it. */
static specimen fit_coarse(arena *memory, const specimen *fine) {
    mesh surface = fine->boundary;
    surface.points.at = arena_copy(memory, surface.points.at, surface.points.count, sizeof(vec));
    surface.triangles.at =
        arena_copy(memory, surface.triangles.at, surface.triangles.count, sizeof(triangle));
    mesh_compact(&surface);
    winding w = prepare_winding(memory, &surface);
    solid filled = {signed_distance, &w, bounds_of(surface.points)};
    specimen s = {0};
    fault ignored;
    bool is_fitted = fit_cage(memory, &filled, &surface, STAND_IN_NODES, 0, (mirror){NO_MIRROR},
                              NOWHERE, &s.cage, &ignored);
    if (!is_fitted)
        s.cage = make_lattice(memory, filled.bounds,
                              (const uint32_t[]){LATTICE_CELLS, LATTICE_CELLS, LATTICE_CELLS});
    s.tets_at = tets_at_nodes(memory, &s.cage);
    s.rings = rings_of_nodes(memory, &s.cage, &s.tets_at);
    s.boundary = tets_boundary(memory, &s.cage, &s.tets_at);
    double *skin = NEW(memory, double, s.cage.nodes.count);
    for (uint32_t i = 0; i < 3 * s.boundary.triangles.count && is_fitted; i++) {
        uint32_t node = s.boundary.triangles.at[i / 3].corner[i % 3];
        if (skin[node] == 0) skin[node] = -signed_distance(&w, s.cage.nodes.at[node]);
    }
    s.skin = skin;
    return s;
}

/* By node. Under an even strain e, a region of moment m along each axis stores m |e|^2 / 2, as does
 * an elastic solid with no Poisson effect whose modulus times volume is m. */
static share *find_shares(arena *memory, const specimen *s) {
    share *shares = NEW(memory, share, s->cage.nodes.count);
    for (uint32_t i = 0; i < s->cage.tets.count; i++) {
        double quarter = tet_volume(&s->cage, s->cage.tets.at[i]) / 4;
        for (int k = 0; k < 4; k++) {
            share *own = &shares[s->cage.tets.at[i].node[k]];
            own->volume += quarter;
            if (s->young) own->stiffness += quarter * s->young[i];
        }
    }
    for (uint32_t i = 0; i < s->cage.nodes.count; i++) {
        shares[i].mass = s->masses[i];
        if (s->young) continue;
        mat m = measure_region(s, i).moment;
        shares[i].stiffness = (m.column[0].x + m.column[1].y + m.column[2].z) / 3;
    }
    return shares;
}

static share add_shares(share a, share b) {
    return (share){a.volume + b.volume, a.mass + b.mass, a.stiffness + b.stiffness};
}

/* Padding thins the material out, so that the whole weighs and stretches the same. */
static void fill_tets(arena *memory, specimen *s, const share *gathered, share whole) {
    double *young = NEW(memory, double, s->cage.tets.count),
           *masses = NEW(memory, double, s->cage.nodes.count),
           thinning = whole.volume / tets_volume(&s->cage);
    for (uint32_t i = 0; i < s->cage.tets.count; i++) {
        tet t = s->cage.tets.at[i];
        share near = {0};
        for (int k = 0; k < 4; k++) near = add_shares(near, gathered[t.node[k]]);
        if (!(near.volume > 0)) near = whole;
        young[i] = thinning * near.stiffness / near.volume;
        for (int k = 0; k < 4; k++)
            masses[t.node[k]] += thinning * near.mass / near.volume * tet_volume(&s->cage, t) / 4;
    }
    s->young = young;
    s->masses = masses;
}

specimen make_stand_in(arena *memory, const specimen *fine) {
    specimen s = fit_coarse(memory, fine);
    const share *shares = find_shares(memory, fine);
    share *gathered = NEW(memory, share, s.cage.nodes.count), whole = {0};
    bool *is_pinned = NEW(memory, bool, s.cage.nodes.count);
    point_index index = index_points(memory, s.cage.nodes);
    for (uint32_t i = 0; i < fine->cage.nodes.count; i++) {
        uint32_t nearest = nearest_point(&index, fine->cage.nodes.at[i], &(double){INFINITY});
        gathered[nearest] = add_shares(gathered[nearest], shares[i]);
        whole = add_shares(whole, shares[i]);
        is_pinned[nearest] |= fine->is_pinned && fine->is_pinned[i];
    }
    fill_tets(memory, &s, gathered, whole);
    s.is_pinned = fine->is_pinned ? is_pinned : NULL;
    s.poisson = fine->young ? fine->poisson : 0;
    return s;
}
