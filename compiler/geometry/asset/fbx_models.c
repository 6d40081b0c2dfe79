#include "geometry/asset/fbx_models.h"

/* How a parent's scale reaches a child. */
enum { ALONG_OWN_AXES, AS_A_MATRIX, NOT_AT_ALL };

const char *const fbx_motion_names[FBX_MOTIONS] = {"Lcl Translation", "Lcl Rotation",
                                                   "Lcl Scaling"};

static void read_blends(arena *memory, fbx_model *m) {
    fbx_object_list meshes = fbx_children(memory, ONLY(m->object), "Geometry", "Mesh"),
                    deformers = fbx_children(memory, meshes, "Deformer", "BlendShape"),
                    channels = fbx_children(memory, deformers, "Deformer", "BlendShapeChannel");
    for (uint32_t i = 0; i < channels.count; i++) {
        fbx_object *c = channels.at[i];
        fbx_blend b = {c, fbx_children(memory, ONLY(c), "Geometry", "Shape"),
                       read_fbx_array(memory, c->record, "FullWeights"),
                       fbx_number(c, "DeformPercent",
                                  fbx_value_at(fbx_child(c->record, "DeformPercent"), 0).number)};
        if (b.full_at.count != b.shapes.count) { /* Blender stores one for each vertex */
            b.full_at.count = 0;
            for (uint32_t k = 1; k <= b.shapes.count; k++)
                PUSH(memory, b.full_at, 100.0 * k / b.shapes.count);
        }
        m->shape_count += b.shapes.count;
        PUSH(memory, m->blends, b);
    }
}

fbx_model read_fbx_model(arena *memory, fbx_object *o, uint32_t parent) {
    fbx_model m = {o,
                   parent,
                   .rotation_offset = fbx_vector(o, "RotationOffset", 0),
                   fbx_vector(o, "RotationPivot", 0),
                   fbx_vector(o, "ScalingOffset", 0),
                   fbx_vector(o, "ScalingPivot", 0),
                   .before.w = 1,
                   .after.w = 1,
                   .inheritance = (int)clamp(fbx_number(o, "InheritType", AS_A_MATRIX), 0, 2)};
    for (int i = 0; i < FBX_MOTIONS; i++) m.motion[i] = fbx_vector(o, fbx_motion_names[i], i == 2);
    if (fbx_number(o, "RotationActive", 1) != 0 &&
        fbx_number(o, "RotationSpaceForLimitOnly", 0) == 0) {
        m.before = conjugate(quat_from_degrees(fbx_vector(o, "PostRotation", 0)));
        m.after = quat_from_degrees(fbx_vector(o, "PreRotation", 0));
        m.order = (int)clamp(fbx_number(o, "RotationOrder", 0), 0, 6) % 6;
    }
    read_blends(memory, &m);
    return m;
}

static quat rotation_of(const fbx_model *m) {
    static const char orders[6][4] = {"xyz", "xzy", "yzx", "yxz", "zxy", "zyx"};
    quat q = m->before;
    for (const char *axis = orders[m->order]; *axis; axis++) {
        int i = *axis - 'x';
        q = compose(quat_from_rotation_vector(scale(unit_axis(i), m->motion[1].at[i] * PI / 180)),
                    q);
    }
    return compose(m->after, q);
}

/* It scales about one pivot, and then rotates about another. */
static vec shift_of(const fbx_model *m, quat rotation) {
    vec scaled = add(m->scaling_offset, times(m->scaling_pivot, sub(all(1), m->motion[2])));
    return add(add(add(m->motion[0], m->rotation_offset), m->rotation_pivot),
               rotate(rotation, sub(scaled, m->rotation_pivot)));
}

/* A model that ignores its parent's scale still takes what that parent has taken. */
static vec scale_taken_by(fbx_model_list models, const fbx_model *m) {
    if (m->parent == NO_INDEX || m->inheritance == AS_A_MATRIX) return all(1);
    const fbx_model *parent = &models.at[m->parent];
    return m->inheritance == ALONG_OWN_AXES ? parent->scale : scale_taken_by(models, parent);
}

void place_fbx_models(fbx_model_list models) {
    for (uint32_t i = 0; i < models.count; i++) {
        fbx_model *m = &models.at[i];
        const fbx_model *parent = m->parent == NO_INDEX ? NULL : &models.at[m->parent];
        bool is_plain = !parent || m->inheritance == AS_A_MATRIX;
        quat rotation = rotation_of(m);
        vec shift = shift_of(m, rotation);
        m->local = affine_from_parts(shift, rotation, m->motion[2]);
        m->scale = times(m->motion[2], scale_taken_by(models, m));
        m->unscaled =
            affine_from_parts(is_plain ? shift : times(shift, parent->scale), rotation, all(1));
        if (parent)
            m->unscaled =
                compose_affine(is_plain ? &parent->world : &parent->unscaled, &m->unscaled);
        m->world = compose_affine(&m->unscaled, &(affine){diagonal(m->scale)});
        if (is_plain || is_flat(&parent->world.linear)) continue;
        affine back = invert_affine(&parent->world);
        m->local = compose_affine(&back, &m->world);
    }
}

/* The percentage lies between two shapes, or beyond the last two. At 0 there is the mesh itself. */
static void weigh_blend(const fbx_blend *b, float *weights) {
    const double *full = b->full_at.at;
    uint32_t count = b->shapes.count, below = 0; /* how many shapes lie under 0 */
    for (uint32_t i = 0; i < count; i++) {
        weights[i] = 0;
        below += full[i] < 0;
    }
    double stops[2] = {0};
    float *ends[2] = {NULL};
    for (uint32_t stop = 0; stop <= count && (stop < 2 || stops[1] < b->percent); stop++) {
        uint32_t shape = stop - (stop > below);
        stops[0] = stops[1];
        ends[0] = ends[1];
        stops[1] = stop == below ? 0 : full[shape];
        ends[1] = stop == below ? NULL : &weights[shape];
    }
    double share = stops[1] > stops[0] ? (b->percent - stops[0]) / (stops[1] - stops[0]) : 0;
    if (ends[0]) *ends[0] = (float)clamp(1 - share, -1e6, 1e6);
    if (ends[1]) *ends[1] = (float)clamp(share, -1e6, 1e6);
}

void weigh_fbx_shapes(const fbx_model *m, float *weights) {
    for (uint32_t i = 0; i < m->blends.count; weights += m->blends.at[i++].shapes.count)
        weigh_blend(&m->blends.at[i], weights);
}
