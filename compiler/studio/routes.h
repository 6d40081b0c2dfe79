/* What the studio's server answers, once it trusts a request. */
#ifndef STUDIO_ROUTES_H
#define STUDIO_ROUTES_H

#include "gloves/serial.h"
#include "studio/watch.h"

typedef struct studio {
    watch watch;
    kn_blob *blob;          /* the last good one, for its gloves */
    serial_glove ports[64]; /* by glove; open if it has a device */
} studio;

typedef struct request {
    const char *method, *path, *since;
    bytes body;
} request;

typedef struct answer {
    unsigned status;
    const char *type;
    bytes body; /* from malloc */
} answer;

answer route(studio *s, const request *r);
answer answer_in_words(unsigned status, const char *words);

#endif
