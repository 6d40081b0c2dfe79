/* Messages for the host, without a C library. */
#ifndef KN_BASE_ERROR_H
#define KN_BASE_ERROR_H

#include "knead.h"

/* Fills `error` and returns false. The format knows %s, and %u for a uint64_t. */
bool kn_fail(kn_error *error, kn_status status, const char *format, ...);

#endif
