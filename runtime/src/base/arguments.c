#include "base/arguments.h"

#include <string.h>

bool kn_read_sized(void *ours, size_t our_size, const void *theirs, size_t first_size) {
    if (!theirs) return false;
    size_t their_size = *(const size_t *)theirs;
    if (their_size < first_size) return false;
    memcpy(ours, theirs, their_size < our_size ? their_size : our_size);
    return true;
}

bool kn_write_sized(void *theirs, const void *ours, size_t our_size, size_t first_size) {
    if (!theirs || *(const size_t *)theirs < first_size) return false;
    size_t their_size = *(const size_t *)theirs;
    memcpy(theirs, ours, their_size < our_size ? their_size : our_size);
    *(size_t *)theirs = their_size;
    return true;
}

bool kn_same_text(const char *a, const char *b) {
    while (*a && *a == *b) a++, b++;
    return *a == *b;
}

bool kn_floats_within(const float *values, size_t count, double limit) {
    for (size_t i = 0; i < count; i++)
        if (!kn_within(values[i], limit)) return false;
    return true;
}

bool kn_doubles_within(const double *values, size_t count, double limit) {
    for (size_t i = 0; i < count; i++)
        if (!kn_within(values[i], limit)) return false;
    return true;
}
