#include "support.h"

#include <stdarg.h>
#include <stdlib.h>

const char *kn_version(void) {
    return KN_VERSION;
}

/* ---- Memory ---- */

/* malloc is the one allocator that every platform has, so align by hand and keep the distance
 * moved in the byte before. */
static void *default_allocate(size_t size) {
    unsigned char *block = malloc(size + KN_CACHE_LINE);
    if (!block) return NULL;
    size_t shift = KN_CACHE_LINE - (uintptr_t)block % KN_CACHE_LINE;
    block[shift - 1] = (unsigned char)shift;
    return block + shift;
}

static void default_release(unsigned char *memory) {
    free(memory - memory[-1]);
}

void *kn_allocate(const kn_allocator *allocator, uint64_t size) {
    if (size > SIZE_MAX / 2) return NULL;
    void *memory = allocator->allocate
                       ? allocator->allocate(allocator->user, (size_t)size, KN_CACHE_LINE)
                       : default_allocate((size_t)size);
    return memory ? memset(memory, 0, (size_t)size) : NULL;
}

void kn_release(const kn_allocator *allocator, void *memory, uint64_t size) {
    if (!memory) return;
    if (allocator->release) allocator->release(allocator->user, memory, (size_t)size);
    else default_release(memory);
}

bool kn_allocator_is_whole(const kn_allocator *allocator) {
    return !allocator->allocate == !allocator->release;
}

bool kn_read_sized(void *ours, size_t our_size, const void *theirs, size_t first_size) {
    if (!theirs) return false;
    size_t their_size = *(const size_t *)theirs;
    if (their_size < first_size) return false;
    memcpy(ours, theirs, their_size < our_size ? their_size : our_size);
    return true;
}

/* ---- Messages ---- */

const char *kn_status_text(kn_status status) {
    switch (status) {
    case KN_OK: return "no error";
    case KN_ERROR_ARGUMENT: return "an argument is null, out of range or not finite";
    case KN_ERROR_MEMORY: return "out of memory";
    case KN_ERROR_NO_BODY: return "no such body, collider or hold";
    case KN_ERROR_ISA: return "the instruction set is not available";
    case KN_ERROR_NOT_A_BLOB: return "not a Knead blob";
    case KN_ERROR_VERSION: return "the blob is newer than this runtime";
    case KN_ERROR_SIZE: return "the blob has the wrong size";
    case KN_ERROR_CHECKSUM: return "the blob is damaged";
    case KN_ERROR_MALFORMED: return "the blob is malformed";
    case KN_ERROR_UNSUPPORTED: return "the body was not baked for this";
    case KN_ERROR_OTHER_BLOB: return "the state was saved with another blob";
    case KN_ERROR_NO_ROOM: return "the room that was reserved is used up";
    }
    return "unknown status";
}

static const char *decimal(uint64_t value, char digits[21]) {
    char *first = digits + 20;
    *first = '\0';
    do *--first = (char)('0' + value % 10);
    while (value /= 10);
    return first;
}

bool kn_fail(kn_error *error, kn_status status, const char *format, ...) {
    if (!error) return false;
    char *out = error->message, *last = out + sizeof error->message - 1;
    va_list arguments;
    va_start(arguments, format);
    for (; *format; format++) {
        char buffer[21] = {*format};
        const char *piece = buffer;
        if (*format == '%')
            piece = *++format == 's' ? va_arg(arguments, const char *)
                                     : decimal(va_arg(arguments, uint64_t), buffer);
        while (*piece && out < last) *out++ = *piece++;
    }
    va_end(arguments);
    *out = '\0';
    error->status = status;
    return false;
}

bool kn_same_text(const char *a, const char *b) {
    while (*a && *a == *b) a++, b++;
    return *a == *b;
}

/* ---- Math ---- */

bool kn_floats_are_regular(void) {
    volatile float least = 0x1p-126f, one = 1,
                   crumb = 0x1p-26f; /* so that it is not worked out in advance */
    volatile float denormal = least / 2;
    return denormal * 2 == least && one + crumb == one && one - crumb == one;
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

double kn_fraction(double value) {
    double fraction = value - (double)(int64_t)value;
    return fraction < 0 ? fraction + 1 : fraction;
}

double kn_decay(double x) {
    if (!(x >= 0 && x < 700)) return 0;
    int halvings = (int)(x * 1.4426950408889634 + 0.5);
    double rest = halvings * 0.6931471805599453 - x, sum = 1, scale;
    for (int n = 13; n > 0; n--) sum = 1 + sum * (rest / n);
    memcpy(&scale, &(uint64_t){(uint64_t)(1023 - halvings) << 52}, sizeof scale);
    return sum * scale;
}

kn_circle kn_cos_sin(double angle) {
    const double revolution = 6.283185307179586;
    if (!kn_within(angle, 1e15)) angle = 0;
    double x =
        angle - revolution * (double)(int64_t)(angle / revolution + (angle < 0 ? -0.5 : 0.5));
    kn_circle c = {1, 1};
    for (int n = 28; n > 0; n -= 2)
        c = (kn_circle){1 - c.cos * (x * x / (n * (n - 1))), 1 - c.sin * (x * x / (n * (n + 1)))};
    return (kn_circle){c.cos, c.sin * x};
}

void kn_turn_about_axis(float frame[4], int axis, double angle) {
    kn_circle half = kn_cos_sin(angle / 2);
    float before[4], own[4] = {0, 0, 0, (float)half.cos};
    own[axis] = (float)half.sin;
    kn_compose(memcpy(before, frame, sizeof before), own, frame);
}

bool kn_normalize_rotation(float rotation[4]) {
    float square = 0;
    for (int i = 0; i < 4; i++) square += rotation[i] * rotation[i];
    if (!(square > 1e-30f && square < 1e30f)) return false;
    float length = kn_sqrtf(square);
    for (int i = 0; i < 4; i++) rotation[i] /= length;
    return true;
}

void kn_rotate(const float rotation[4], const double vector[3], double result[3]) {
    const double q[4] = {rotation[0], rotation[1], rotation[2], rotation[3]};
    /* A float quaternion is of unit length to 1e-7 only, which shows on a long lever. */
    double scale = 2 / (q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3]), lever[3];
    for (int i = 0, j = 1, k = 2; i < 3; j = k, k = i++)
        lever[i] = scale * (q[j] * vector[k] - q[k] * vector[j]);
    for (int i = 0, j = 1, k = 2; i < 3; j = k, k = i++)
        result[i] = vector[i] + q[3] * lever[i] + q[j] * lever[k] - q[k] * lever[j];
}

void kn_compose(const float second[4], const float first[4], float result[4]) {
    const float *a = second, *b = first;
    for (int i = 0, j = 1, k = 2; i < 3; j = k, k = i++)
        result[i] = a[3] * b[i] + b[3] * a[i] + (a[j] * b[k] - a[k] * b[j]);
    result[3] = a[3] * b[3] - (a[0] * b[0] + a[1] * b[1] + a[2] * b[2]);
}
