#include "bake/poses/start.h"

#include "bake/poses/poses.h"

bool bake_start(model *m) {
    const value *pose = field(m->body, "start");
    if (!pose || is_a(field(m->body, "material"), "modal")) return true;
    const vec *places = find_pose(m, pose, "start");
    if (places)
        store_shape(m, places,
                    ADD_SECTION(m->memory, m->data.start, kn_vector_block, m->block_count));
    return places != NULL;
}
