#include "base/fault.h"

#include "base/progress.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static void compose(fault *into, location where, const char *kind, const char *format,
                    va_list arguments) {
    char *text = into->message;
    size_t size = sizeof into->message;
    if (!where.file) snprintf(text, size, "%s", kind);
    else if (where.line > 0) snprintf(text, size, "%.4096s:%d: %s", where.file, where.line, kind);
    else snprintf(text, size, "%.4096s: %s", where.file, kind);
    vsnprintf(text + strlen(text), size - strlen(text), format, arguments);
}

void describe_fault(fault *error, location where, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    compose(error, where, "", format, arguments);
    va_end(arguments);
}

bool blame(fault *error, location where, const char *subject) {
    fault cause = *error;
    return FAIL(error, where, "%s: %s", subject, cause.message);
}

static void tell(location where, const char *kind, const char *format, va_list arguments) {
    fault line;
    compose(&line, where, kind, format, arguments);
    progress_clear();
    fprintf(stderr, "%s\n", line.message);
}

static unsigned warnings;

unsigned warning_count(void) {
    return warnings;
}

void warn_at(location where, const char *format, ...) {
    warnings++;
    va_list arguments;
    va_start(arguments, format);
    tell(where, "warning: ", format, arguments);
    va_end(arguments);
}

void note_at(location where, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    tell(where, "note: ", format, arguments);
    va_end(arguments);
}
