/* A gas, and the walls that hold it: a closed sheet, or the cavities of a solid. */
#include "bake/material/material.h"

#define AIR_DENSITY 1.2 /* kg/m^3 */

/* Round each point, every neighbour then begins as many faces as it ends. */
static bool is_closed(arena *scratch, const mesh *m, vec *opening) {
    int64_t *sums = NEW(scratch, int64_t, m->points.count);
    for (const triangle *t = m->triangles.at; t < m->triangles.at + m->triangles.count; t++)
        for (int k = 0; k < 3; k++)
            sums[t->corner[k]] += (int64_t)t->corner[(k + 1) % 3] - t->corner[(k + 2) % 3];
    for (uint32_t i = 0; i < m->points.count; i++) {
        *opening = m->points.at[i];
        if (sums[i]) return false;
    }
    return true;
}

/* Gives the volume that they hold. */
static double store_walls(model *m) {
    const mesh *boundary = &m->geometry->boundary;
    shells found = mesh_shells(m->scratch, boundary);
    kn_weight_row *rows = ADD_SECTION(m->memory, m->data.gas_walls, kn_weight_row, m->block_count);
    double volume = 0;
    for (uint32_t i = 0; i < found.all.count; i++)
        if (is_sheet(m->body) || found.all.at[i].volume < 0) volume += fabs(found.all.at[i].volume);
    for (uint32_t i = 0; i < 3 * boundary->triangles.count; i++) {
        uint32_t node = boundary->triangles.at[i / 3].corner[i % 3],
                 slot = m->geometry->slot_of[node];
        rows[slot / KN_BLOCK].weight[slot % KN_BLOCK] =
            found.all.at[found.of_point[node]].volume < 0 ? -1.0f
            : is_sheet(m->body)                           ? 1.0f
                                                          : 0.0f;
    }
    return volume;
}

/* `given` is a number, or a list of keys. */
static void store_keys(model *m, const value *given) {
    bool is_keyed = given->form == VALUE_LIST;
    kn_gas_key *keys =
        ADD_SECTION(m->memory, m->data.gas_keys, kn_gas_key, is_keyed ? given->count : 1);
    for (uint32_t i = 0; i < m->data.gas_keys.count; i++)
        keys[i] = is_keyed ? (kn_gas_key){number_field(given->items[i], "time"),
                                          number_field(given->items[i], "value")}
                           : (kn_gas_key){0, given->number};
}

bool bake_gas(model *m) {
    const value *gas = field(m->body, "gas");
    if (!gas) return true;
    vec opening;
    if (!is_closed(m->scratch, &m->geometry->boundary, &opening))
        return FAIL(
            m->error, gas->where,
            "kn.gas: the cloth is open near {%.3g, %.3g, %.3g}; close its mesh, as a balloon's is",
            opening.x, opening.y, opening.z);
    double volume = store_walls(m);
    if (!(volume > 0))
        return FAIL(m->error, gas->where,
                    "kn.gas: the body's cage has no cavity; hollow it with kn.subtract and give it "
                    "enough nodes for its wall, or use kn.cloth");
    const value *pressure = field(gas, "pressure");
    *ADD_SECTION(m->memory, m->data.gas, kn_stored_gas, 1) = (kn_stored_gas){
        volume, (float)(AIR_DENSITY - number_field(gas, "density")), pressure != NULL};
    store_keys(m, pressure ? pressure : field(gas, "amount"));
    return true;
}
