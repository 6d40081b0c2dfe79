#include "base/archive.h"

#include <string.h>

void kn_serialize(kn_archive *t, void *items, uint64_t count, size_t size) {
    uint64_t length = items ? count * size : 0;
    t->is_malformed |= t->in && length > t->size - t->at;
    if (t->is_malformed || length == 0) return;
    if (t->in) memcpy(items, t->in + t->at, (size_t)length);
    if (t->out) memcpy(t->out + t->at, items, (size_t)length);
    t->at += length;
}

bool kn_expect(kn_archive *t, bool condition) {
    t->is_malformed |= t->in && !condition;
    return !t->is_malformed;
}

void kn_serialize_flag(kn_archive *t, bool *flag) {
    uint8_t byte = *flag;
    KN_SERIALIZE(t, byte);
    if (t->in) *flag = byte != 0;
}

void kn_serialize_count(kn_archive *t, uint32_t *count, uint64_t most) {
    uint32_t passed = *count;
    KN_SERIALIZE(t, passed);
    if (kn_expect(t, passed <= most) && t->in) *count = passed;
}

void kn_skip(kn_archive *t, uint64_t size) {
    if (kn_expect(t, size <= t->size - t->at)) t->at += size;
}

void kn_serialize_steps(kn_archive *t, double *steps) {
    uint64_t whole = 0;
    if (t->version < 3) KN_SERIALIZE(t, whole);
    double passed = t->version < 3 ? (double)whole : *steps;
    if (t->version >= 3) KN_SERIALIZE(t, passed);
    if (kn_expect(t, passed >= 0 && passed < 1e15) && t->in) *steps = passed;
}
