#include "base/sort.h"

enum { FEW = 48 };

static void sort_few(uint64_t *keys, uint32_t count) {
    for (uint32_t i = 1; i < count; i++) {
        uint64_t own = keys[i];
        uint32_t at = i;
        for (; at > 0 && keys[at - 1] > own; at--) keys[at] = keys[at - 1];
        keys[at] = own;
    }
}

/* By radix, from the lowest byte up. Bytes that all keys share are passed over. */
uint64_t *kn_sort(uint64_t *keys, uint64_t *spare, uint32_t count) {
    uint64_t varies = 0;
    if (count <= FEW) sort_few(keys, count);
    else
        for (uint32_t i = 0; i < count; i++) varies |= keys[i] ^ keys[0];
    for (int shift = 0; shift < 64; shift += 8) {
        if (!(varies >> shift & 255)) continue;
        uint32_t starts[257] = {0};
        for (uint32_t i = 0; i < count; i++) starts[(keys[i] >> shift & 255) + 1]++;
        for (int i = 1; i < 256; i++) starts[i] += starts[i - 1];
        for (uint32_t i = 0; i < count; i++) spare[starts[keys[i] >> shift & 255]++] = keys[i];
        uint64_t *sorted = spare;
        spare = keys;
        keys = sorted;
    }
    return keys;
}
