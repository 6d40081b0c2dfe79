/* The 8-bit frames that a CyberGlove sends. */
#ifndef GLOVES_FRAMES_H
#define GLOVES_FRAMES_H

#include "knead.h"

enum { LONGEST_REPLY = 64 }; /* bytes */

/* All zero is an empty one. */
typedef struct reply {
    uint8_t at[LONGEST_REPLY];
    int size;
} reply;

/* True when the reply has ended, and takes no more. */
bool add_to_reply(reply *r, uint8_t byte);

/* All zero has seen nothing yet. Sizes count the echo and the closing zero. */
typedef struct frame_parser {
    int frame_size; /* 0 until two in a row agree on it */
    int last_size;
} frame_parser;

typedef enum reply_kind { REPLY_FRAME, REPLY_UNCONFIRMED, REPLY_TORN, REPLY_NO_GLOVE } reply_kind;

/* For a whole frame, gives a byte for each of the 22 sensors, and 0 for any that the glove lacks.
 */
reply_kind parse_reply(frame_parser *p, const reply *r, uint8_t sensors[KN_SENSOR_COUNT]);

/* 18 or 22, once there has been a whole frame. */
int sensors_fitted(const frame_parser *p);

#endif
