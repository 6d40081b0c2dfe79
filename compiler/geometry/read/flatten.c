#include "geometry/read/flatten.h"

#include "geometry/asset/pose.h"
#include "geometry/asset/retouch.h"
#include "geometry/read/rigging.h"

#include <string.h>

typedef struct flattener {
    reading *r;
    asset *a;
    const affine *node_places;
    bool *is_used; /* by material */
    rigger rigger;
} flattener;

/* ---- Materials ---- */

/* A vertex has one UV, so one map decides: the first of these that the material has. */
static uv_source leading_uvs(const asset_material *m) {
    static const kn_map by_weight[] = {KN_MAP_COLOR, KN_MAP_EMISSION, KN_MAP_NORMAL,
                                       KN_MAP_METAL_ROUGH, KN_MAP_OCCLUSION};
    for (size_t i = 0; m && i < COUNT_OF(by_weight); i++)
        if (m->shading.maps[by_weight[i]].image != KN_NONE) return m->uv_sources[by_weight[i]];
    return (uv_source){0, {{1, 0, 0}, {0, 1, 0}}};
}

static bool is_same_source(const uv_source *a, const uv_source *b) {
    for (int i = 0; i < 6; i++)
        if (a->rows[i / 3][i % 3] != b->rows[i / 3][i % 3]) return false;
    return a->set == b->set;
}

static void drop_maps_of_other_uvs(asset *a, asset_material *m) {
    static const char *const names[] = {[KN_MAP_COLOR] = "colour",
                                        [KN_MAP_METAL_ROUGH] = "metal and roughness",
                                        [KN_MAP_NORMAL] = "normal",
                                        [KN_MAP_OCCLUSION] = "occlusion",
                                        [KN_MAP_EMISSION] = "emission"};
    uv_source leading = leading_uvs(m);
    for (int map = 0; map < MAP_KINDS; map++) {
        if (m->shading.maps[map].image == KN_NONE || is_same_source(&leading, &m->uv_sources[map]))
            continue;
        m->shading.maps[map].image = KN_NONE;
        add_asset_warning(a,
                          "left out the %s map of the material '%s'; give it the same UV set and "
                          "texture transform as the others",
                          names[map], m->shading.name);
    }
}

static bool add_shadings(flattener *f) {
    textured_mesh *textured = &f->r->textured;
    uint32_t *shading_of = NEW(&f->r->scratch, uint32_t, f->a->materials.count);
    for (uint32_t i = 0; i < f->a->materials.count; i++) {
        if (!f->is_used[i]) continue;
        if (textured->shadings.count == MOST_SHADINGS)
            return FAIL(f->r->error, in_file(f->r->path), "it has over %d materials; merge some",
                        MOST_SHADINGS);
        drop_maps_of_other_uvs(f->a, &f->a->materials.at[i]);
        retouch_material(f->a, f->r->path, &f->a->materials.at[i]);
        shading_of[i] = textured->shadings.count;
        PUSH(f->r->memory, textured->shadings, f->a->materials.at[i].shading);
    }
    for (face *each = textured->faces.at; each && each < textured->faces.at + textured->faces.count;
         each++)
        if (each->shading != NO_INDEX) each->shading = shading_of[each->shading];
    return true;
}

/* ---- Vertices ---- */

static void set_uvs(flattener *f, const asset_primitive *p, const asset_material *material,
                    vertex_attributes *attributes) {
    uv_source source = leading_uvs(material);
    if (source.set >= MOST_UV_SETS || !p->uvs[source.set].count) {
        if (source.set > 0)
            add_asset_warning(f->a, "the mesh '%s' lacks UV set %u, which its material asks for",
                              p->name, source.set);
        source.set = 0;
    }
    f->r->textured.has_uvs |= p->uvs[source.set].count > 0;
    for (uint32_t i = 0; i < p->uvs[source.set].count; i++) {
        const float *uv = row_of(p->uvs[source.set], i);
        vec moved = all(0);
        for (int k = 0; k < 2; k++)
            moved.at[k] = dot(xyz(uv[0], uv[1], 1),
                              xyz(source.rows[k][0], source.rows[k][1], source.rows[k][2]));
        set_uv(&attributes[i], moved.x, f->a->is_gltf ? 1 - moved.y : moved.y);
    }
}

static void set_paint(flattener *f, const asset_primitive *p, const asset_material *material,
                      vertex_attributes *attributes) {
    bool is_see_through = false;
    f->r->textured.has_paint |= p->colors.count > 0;
    for (uint32_t i = 0; i < p->colors.count; i++) {
        vec c = vec_at(p->colors, i);
        double alpha = p->colors.width > 3 ? row_of(p->colors, i)[3] : 1;
        attributes[i].paint =
            to_pixel(f->a->is_gltf ? xyz(to_srgb(c.x), to_srgb(c.y), to_srgb(c.z)) : c, alpha);
        is_see_through |= attributes[i].paint.rgba[3] < 255;
    }
    if (is_see_through && material && material->shading.alpha != KN_ALPHA_OPAQUE)
        add_asset_warning(f->a, "the alpha of its vertex colours is not drawn");
}

static vertex_attributes *attributes_of(arena *memory, flattener *f, const asset_primitive *p,
                                        const vec *normals) {
    const asset_material *material =
        p->material == NO_INDEX ? NULL : &f->a->materials.at[p->material];
    vertex_attributes *attributes = NEW(memory, vertex_attributes, p->positions.count);
    for (uint32_t i = 0; i < p->positions.count; i++) {
        attributes[i].paint = to_pixel(all(1), 1);
        set_normal(&attributes[i], normals[i]);
    }
    set_uvs(f, p, material, attributes);
    set_paint(f, p, material, attributes);
    return attributes;
}

/* ---- Parts ---- */

static bool add_faces(reading *r, const asset_primitive *p, uint32_t first_point,
                      const vertex_attributes *attributes) {
    const uint32_t *corner = p->corners;
    for (uint32_t i = 0; i < p->face_count; i++) {
        for (uint32_t k = 0; k < (p->face_sizes ? p->face_sizes[i] : 3); k++, corner++)
            PUSH(&r->scratch, r->polygon,
                 (polygon_corner){first_point + *corner, attributes[*corner]});
        if (!add_polygon(r, in_file(r->path), p->material, BY_ANGLE)) return false;
    }
    return true;
}

/* `within` leads from the part to its node. */
static bool add_part(flattener *f, uint32_t index, const asset_part *part, const affine *within) {
    const asset_node *node = &f->a->nodes.at[index];
    affine place = compose_affine(&f->node_places[index], within);
    const asset_primitive *p = part->primitive;
    textured_mesh *whole = &f->r->textured;
    uint32_t first_point = whole->mesh.points.count, first_face = whole->faces.count;
    arena scratch = {0};
    posed_vertices posed = pose_part(&scratch, part, node->morph_weights, &place, f->node_places);
    bool is_added = true;
    for (uint32_t i = 0; i < p->positions.count && is_added; i++)
        is_added = add_point(f->r, in_file(f->r->path), posed.positions[i]);
    vertex_attributes *attributes = attributes_of(&scratch, f, p, posed.normals);
    const uint32_t *bindings =
        f->r->rig ? bind_part(&scratch, &f->rigger, index, part, within) : NULL;
    for (uint32_t i = 0; bindings && i < p->positions.count; i++)
        attributes[i].binding = bindings[i];
    is_added = is_added && add_faces(f->r, p, first_point, attributes);
    arena_free(&scratch);
    for (uint32_t i = first_face; i < whole->faces.count && posed.is_mirrored; i++)
        flip_face(whole, i);
    if (whole->faces.count == first_face) whole->mesh.points.count = first_point;
    else if (p->material != NO_INDEX) f->is_used[p->material] = true;
    return is_added;
}

static bool add_instances(flattener *f, uint32_t index, const asset_part *part) {
    const asset_node *node = &f->a->nodes.at[index];
    if (!node->instance_count) return add_part(f, index, part, &(affine){diagonal(all(1))});
    for (uint32_t i = 0; i < node->instance_count && part->primitive->face_count; i++) {
        affine within = affine_of(&node->instances[i]);
        if (!add_part(f, index, part, &within)) return false;
    }
    return true;
}

/* Assimp names some nodes itself, as in "<STL_BINARY>". */
static bool is_named_part(reading *r, const char *name) {
    return is_wanted_part(r, name) && r->parts.only;
}

/* A part that is asked for by name is taken even if it is hidden. */
static bool add_nodes(flattener *f, bool takes_hidden) {
    bool *is_taken = NEW(&f->r->scratch, bool, f->a->nodes.count),
         *is_dropped = NEW(&f->r->scratch, bool, f->a->nodes.count),
         *has_parts = NEW(&f->r->scratch, bool, f->a->nodes.count); /* of its own, or below it */
    for (uint32_t i = f->a->nodes.count; i-- > 0;) {
        const asset_node *node = &f->a->nodes.at[i];
        has_parts[i] |= node->part_count > 0;
        if (node->parent != NO_INDEX) has_parts[node->parent] |= has_parts[i];
    }
    for (uint32_t i = 0; i < f->a->nodes.count; i++) {
        const asset_node *node = &f->a->nodes.at[i];
        if (!has_parts[i]) continue;
        bool is_inherited = node->parent == NO_INDEX ? !f->r->parts.only : is_taken[node->parent];
        is_taken[i] =
            is_named_part(f->r, node->name) || (is_inherited && (takes_hidden || !node->is_hidden));
        is_dropped[i] =
            is_left_out(f->r, node->name) || (node->parent != NO_INDEX && is_dropped[node->parent]);
        for (const asset_part *part = node->parts; part && part < node->parts + node->part_count;
             part++) {
            bool is_named = is_named_part(f->r, part->primitive->mesh_name) ||
                            is_named_part(f->r, part->primitive->name);
            bool is_out = is_left_out(f->r, part->primitive->mesh_name);
            is_out |= is_left_out(f->r, part->primitive->name);
            if ((is_named || is_taken[i]) && !is_out && !is_dropped[i] &&
                !add_instances(f, i, part))
                return false;
        }
    }
    return true;
}

static void list_clips(const asset *a, file_facts *file) {
    size_t used = 0, room = sizeof file->clip_names - sizeof ", ...";
    for (uint32_t i = 0; i < a->clips.count && used <= room; i++) {
        bool fits = used + strlen(a->clips.at[i].name) + sizeof ", ''" <= room;
        used += (size_t)snprintf(file->clip_names + used, sizeof file->clip_names - used,
                                 fits ? "%s'%s'" : "%s%s", i ? ", " : "",
                                 fits ? a->clips.at[i].name : "...");
        if (!fits) return;
    }
}

bool flatten_asset(reading *r, asset *a) {
    flattener f = {r,
                   a,
                   place_nodes(&r->scratch, a),
                   NEW(&r->scratch, bool, a->materials.count),
                   {&r->scratch, a, r->rig}};
    if (!r->wants_only_clips && !add_nodes(&f, false)) return false;
    if (!r->wants_only_clips && !r->textured.faces.count) {
        if (!add_nodes(&f, true)) return false;
        if (r->textured.faces.count)
            add_asset_warning(a, "all of it is hidden, so all of it is taken");
    }
    r->textured.file = (file_facts){.unit = a->unit, .multiplies_paint = a->is_gltf};
    for (int i = 0; i < 3; i++)
        r->textured.file.upright.column[i] = xyz(a->axes[0][i], a->axes[1][i], a->axes[2][i]);
    list_clips(a, &r->textured.file);
    if (r->rig) finish_rig(&f.rigger);
    return add_shadings(&f);
}
