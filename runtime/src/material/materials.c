#include "material/materials.h"

#include "blob/check.h"

#define DECLARE(name) extern const kn_material_table kn_##name##_material;
KN_MATERIALS(DECLARE)

#define TRY(name)                                                                                  \
    if (data->name.count) found = &kn_##name##_material;                                           \
    count += data->name.count;

/* Null unless there is exactly one. */
static const kn_material_table *find_material(const kn_model_data *data) {
    const kn_material_table *found = NULL;
    uint64_t count = 0;
    KN_MATERIALS(TRY)
    return count == 1 ? found : NULL;
}

const char *kn_check_model(const kn_model_data *data) {
    const kn_material_table *material = find_material(data);
    KN_REQUIRE(material, "a model has no material, or two");
    KN_REQUIRE(!data->cutting.count || material->can_be_cut, "its material cannot be cut");
    KN_REQUIRE(!(data->rig.count | data->bones.count) || material->has_free_nodes,
               "its material takes no skeleton");
    KN_REQUIRE(!data->gas.count || material->has_free_nodes, "its material holds no gas");
    const char *problem = material->has_cage ? kn_check_cage(data) : NULL;
    if (!problem) problem = material->check(data);
    if (problem) return problem;
    return kn_check_render_mesh(data, material->has_cage ? data->embedding.count
                                                         : material->count_vertices(data));
}

void kn_describe_model(kn_model *model, double step) {
    kn_model_finish(model, step);
    model->material = find_material(&model->data);
    model->info.material = model->material->kind;
    if (model->material->describe) model->material->describe(model);
    const float *viscosity = model->stepping.viscosity;
    model->arm_count = viscosity[1] > 0 ? 2 : viscosity[0] > 0;
}
