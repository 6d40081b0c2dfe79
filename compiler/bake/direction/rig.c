/* A body's skeleton, the skin of its render mesh and of its cage, and the joints that flex its
 * muscles. */
#include "bake/body/bones.h"
#include "bake/direction/direction.h"
#include "geometry/weld.h"

#include <string.h>

#define MOST_MORPH_BYTES 1e9 /* for the cage */

/* One that its file has scaled to nothing takes no node anywhere. */
static void store_bones(model *m, const skeleton *s) {
    const rig *r = s->source;
    store_columns(&s->frame, ADD_SECTION(m->memory, m->data.rig, kn_stored_rig, 1)->frame);
    TAKE_SECTION(m->data.bones, r->bones);
    TAKE_SECTION(m->data.binds, r->binds);
    TAKE_SECTION(m->data.influences, r->influences);
    kn_bone_inverse *inverses =
        ADD_SECTION(m->memory, m->data.bone_inverses, kn_bone_inverse, r->bones.count);
    for (uint32_t i = 0; i < r->bones.count; i++) {
        affine place = {s->places[i].linear, sub(s->places[i].shift, m->center)},
               inverse = is_flat(&place.linear) ? (affine){0} : invert_affine(&place);
        store_columns(&inverse, inverses[i].inverse);
    }
    kn_morph *morphs = ADD_SECTION(m->memory, m->data.morphs, kn_morph, r->morphs.count);
    for (uint32_t i = 0; i < r->morphs.count; i++) morphs[i] = r->morphs.at[i].shown;
}

static void store_node_skins(model *m) {
    kn_node_skin *skins = ADD_SECTION(m->memory, m->data.node_skins, kn_node_skin, m->node_count);
    for (uint32_t slot = 0; slot < m->node_count; slot++)
        for (int k = 0; k < 4; k++) {
            const bone_weights *w = &m->geometry->bound.weights[m->geometry->node_in[slot]];
            skins[slot].bones[k] = w->bone[k];
            skins[slot].weights[k] = (float)w->weight[k];
        }
}

/* A direction in the rest frame, as the bind pose has it, scaled as the vertex's own normal is. */
static vec bound_normal(const body_geometry *f, uint32_t vertex, vec direction) {
    const mat *skinning = &f->skeleton->skinning[vertex];
    double size = length(apply_transposed(skinning, normal_of(&f->render.attributes.at[vertex])));
    return size > 0 ? scale(apply_transposed(skinning, direction), 1 / size) : direction;
}

typedef struct morpher {
    model *m;
    kn_skinned_vertex *vertices;
    kn_morph_offset *offsets;
    uint32_t *next; /* by vertex: its first offset that has not been done */
    mesh welded;    /* so that a seam does not show in the normals */
    const uint32_t *first;
    const vec *normals;
} morpher;

/* Null if the target does not move the vertex. Its offsets are in order of target. */
static kn_morph_offset *offset_of(const morpher *p, uint32_t vertex, uint32_t morph) {
    const kn_skinned_vertex *v = &p->vertices[vertex];
    if (p->next[vertex] == v->offset_count) return NULL;
    kn_morph_offset *offset = p->offsets + v->first_offset + p->next[vertex];
    return offset->morph == morph ? offset : NULL;
}

/* Nodes move with their skin, and normals turn as the surface does. */
static void store_morph(morpher *p, uint32_t morph, kn_vector_block *node_offsets) {
    const body_geometry *f = p->m->geometry;
    arena scratch = {0};
    mesh moved = p->welded;
    moved.points.at = arena_copy(&scratch, moved.points.at, moved.points.count, sizeof(vec));
    for (uint32_t i = 0; i < moved.points.count; i++)
        if (offset_of(p, i, morph))
            moved.points.at[i] =
                add(moved.points.at[i],
                    apply(&f->skeleton->skinning[i], vec_of(offset_of(p, i, morph)->position)));
    for (uint32_t slot = 0; slot < p->m->node_count; slot++) {
        mesh_spot spot = f->bound.spots[f->node_in[slot]];
        triangle t = f->render.mesh.triangles.at[spot.triangle];
        facet before = facet_of(&p->welded, t), after = facet_of(&moved, t);
        mat moves = {{sub(after.a, before.a), sub(after.b, before.b), sub(after.c, before.c)}};
        store_vector(node_offsets[slot / KN_BLOCK].xyz, slot,
                     apply(&moves, facet_weights(&before, spot.point)));
    }
    const vec *normals = mesh_normals(&scratch, &moved);
    for (uint32_t i = 0; i < moved.points.count; i++) {
        kn_morph_offset *offset = offset_of(p, i, morph);
        if (!offset) continue;
        vec turn = bound_normal(f, i, sub(normals[p->first[i]], p->normals[p->first[i]]));
        store_floats(offset->normal, turn);
        store_floats(p->vertices[i].normal, add_scaled(vec_of(p->vertices[i].normal), turn,
                                                       -p->m->data.morphs.at[morph].weight));
        p->next[i]++;
    }
    arena_free(&scratch);
}

static void store_morphs(model *m, kn_skinned_vertex *vertices, kn_morph_offset *offsets) {
    const mesh *render = &m->geometry->render.mesh;
    morpher p = {m,       vertices,
                 offsets, NEW(m->scratch, uint32_t, render->points.count),
                 *render, weld_points(m->scratch, render->points, WELDING)};
    p.welded.triangles.at = NEW(m->scratch, triangle, render->triangles.count);
    for (uint32_t i = 0; i < 3 * render->triangles.count; i++)
        p.welded.triangles.at[i / 3].corner[i % 3] =
            p.first[render->triangles.at[i / 3].corner[i % 3]];
    p.normals = mesh_normals(m->scratch, &p.welded);
    kn_vector_block *blocks = ADD_SECTION(m->memory, m->data.node_morphs, kn_vector_block,
                                          m->data.morphs.count * m->block_count);
    for (uint32_t i = 0; i < m->data.morphs.count; i++)
        store_morph(&p, i, blocks + (size_t)i * m->block_count);
}

static void store_vertices(model *m, const skeleton *s) {
    const body_geometry *f = m->geometry;
    uint32_t count = f->render.mesh.points.count;
    kn_skinned_vertex *vertices =
        ADD_SECTION(m->memory, m->data.skinned_vertices, kn_skinned_vertex, count);
    LIST(kn_morph_offset) offsets = {0};
    for (uint32_t i = 0; i < count; i++) {
        const vertex_binding *b = s->bindings[i];
        vertices[i] = (kn_skinned_vertex){.first_influence = b->first_influence,
                                          b->influence_count,
                                          offsets.count,
                                          b->offset_count};
        memcpy(vertices[i].position, b->place, sizeof b->place);
        store_floats(vertices[i].normal,
                     bound_normal(f, i, normal_of(&f->render.attributes.at[i])));
        for (uint32_t k = 0; k < b->offset_count; k++)
            PUSH(m->memory, offsets, s->source->offsets.at[b->first_offset + k]);
    }
    TAKE_SECTION(m->data.morph_offsets, offsets);
    if (m->data.morphs.count) store_morphs(m, vertices, offsets.at);
}

static bool store_flexors(model *m) {
    const value *muscles = field(m->body, "muscles");
    LIST(kn_stored_flexor) flexors = {0};
    for (uint32_t i = 0; i < muscles->count; i++) {
        const value *joint = field(muscles->items[i], "joint");
        kn_stored_flexor f = {i};
        if (!joint) continue;
        if (!find_bone(m->data.bones.at, m->data.bones.count, field(joint, "bone")->text,
                       joint->where, "kn.joint", &f.bone, m->error))
            return false;
        for (int k = 0; k < 2; k++) {
            f.angles[k] = (float)(field(joint, "angles")->items[k]->number * PI / 180);
            f.gains[k] = (float)field(joint, "gains")->items[k]->number;
        }
        PUSH(m->memory, flexors, f);
    }
    TAKE_SECTION(m->data.flexors, flexors);
    return true;
}

bool bake_rig(model *m) {
    const skeleton *s = m->geometry->skeleton;
    if (!s && *m->geometry->clip_names && !field(m->body, "animation"))
        note_at(m->body->where,
                "its mesh has clips (%s) that are not played; say animation = kn.clip {} to play "
                "one, or animation = false to hide this note",
                m->geometry->clip_names);
    if (!s) return true;
    if (12.0 * s->source->morphs.count * m->node_count > MOST_MORPH_BYTES)
        return FAIL(m->error, m->body->where,
                    "its morph targets would take over %.0f GB; use fewer of them, or fewer nodes",
                    MOST_MORPH_BYTES / 1e9);
    store_bones(m, s);
    store_node_skins(m);
    store_vertices(m, s);
    return store_flexors(m);
}
