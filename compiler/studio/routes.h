/* What the studio's server answers, once it trusts a request. */
#ifndef STUDIO_ROUTES_H
#define STUDIO_ROUTES_H

#include "gloves/serial.h"
#include "studio/errands.h"
#include "studio/watch.h"

typedef struct studio {
    watch watch;
    kn_blob *blob;          /* the last good one, for its gloves */
    serial_glove ports[64]; /* by glove; open if it has a device */
    errand training, export;
} studio;

typedef struct request {
    const char *method, *path, *since;
    bytes body;
} request;

typedef struct answer {
    unsigned status; /* 0 if it must be asked again once the bake has ended */
    const char *type;
    bytes body; /* from malloc */
} answer;

/* Looks after the bake, the training and the export. True while any of them is under way. */
bool tend(studio *s);

answer route(studio *s, const request *r);
answer answer_in_words(unsigned status, const char *words);

#endif
