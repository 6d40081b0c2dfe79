/* Errors and warnings, in the form "file:line: what is wrong; what would be right". */
#ifndef BASE_FAULT_H
#define BASE_FAULT_H

#include <stdbool.h>

typedef struct location {
    const char *file; /* null for no place */
    int line;         /* 0 for the file as a whole */
} location;

/* A function that takes one returns false or null exactly when it has filled it. */
typedef struct fault {
    char message[8192];
} fault;

void describe_fault(fault *error, location where, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Fills a fault and is false. A macro, so that compilers see that the caller stops. */
#define FAIL(...) (describe_fault(__VA_ARGS__), false)

/* Puts a place and a subject in front of a fault's message, and returns false. */
bool blame(fault *error, location where, const char *subject);

/* To standard error. */
void warn_at(location where, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* So far in this process. */
unsigned warning_count(void);

/* The same, for what needs no action. */
void note_at(location where, const char *format, ...) __attribute__((format(printf, 2, 3)));

static inline location in_file(const char *file) {
    return (location){file, 0};
}

#define NOWHERE in_file(0)

#endif
