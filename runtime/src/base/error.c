#include "base/error.h"

#include <stdarg.h>

const char *kn_version(void) {
    return KN_VERSION;
}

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
