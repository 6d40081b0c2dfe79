#include "output/gltf/skin.h"

#include <string.h>

/* `first_node` is the root's. */
static void put_children(FILE *out, const joint *joints, uint32_t count, uint32_t parent,
                         uint32_t first_node) {
    uint32_t found = 0;
    for (uint32_t i = parent + 1; i < count; i++)
        if (joints[i].parent == parent)
            fprintf(out, found++ ? ",%u" : ",\"children\":[%u", first_node + i);
    if (found) fputc(']', out);
}

uint32_t add_skin(document *d, const joint *joints, uint32_t count) {
    uint32_t first_node = d->lists[NODES].count;
    float *binds = NEW(d->memory, float, 16 * (size_t)count);
    for (uint32_t i = 0; i < count; i++) {
        memcpy(binds + 16 * (size_t)i, joints[i].inverse_bind, sizeof joints->inverse_bind);
        FILE *out = open_node(d, joints[i].name, i == 0, &joints[i].motion);
        put_children(out, joints, count, i, first_node);
        fputc('}', out);
    }
    FILE *out = add_object(d, SKINS);
    fprintf(out, "{\"inverseBindMatrices\":%u,\"skeleton\":%u,\"joints\":[",
            add_accessor(d, MATRICES, binds, count), first_node);
    for (uint32_t i = 0; i < count; i++) fprintf(out, i ? ",%u" : "%u", first_node + i);
    fputs("]}", out);
    return last_index(d, SKINS);
}
