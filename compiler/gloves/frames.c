/* A frame is 'G', a byte for each sensor, and a zero. No sensor reads zero, so only that marks the
 * end of a frame, and its length shows whether it is whole. */
#include "gloves/frames.h"

#include <string.h>

enum { FEWEST_SENSORS = 18, FRAMING = 2, LONGEST_ERROR = 5 };

bool add_to_reply(reply *r, uint8_t byte) {
    r->at[r->size++] = byte;
    return byte == 0 || r->size == LONGEST_REPLY;
}

int sensors_fitted(const frame_parser *p) {
    return p->frame_size >= KN_SENSOR_COUNT + FRAMING ? KN_SENSOR_COUNT : FEWEST_SENSORS;
}

reply_kind parse_reply(frame_parser *p, const reply *r, uint8_t sensors[KN_SENSOR_COUNT]) {
    bool has_ended = r->size > 0 && r->at[r->size - 1] == 0;
    if (has_ended && r->size <= LONGEST_ERROR && strstr((const char *)r->at, "eg"))
        return REPLY_NO_GLOVE;
    bool is_framed = has_ended && r->size >= FEWEST_SENSORS + FRAMING && r->at[0] == 'G';
    if (is_framed && !p->frame_size && r->size == p->last_size) p->frame_size = r->size;
    p->last_size = is_framed ? r->size : 0;
    if (is_framed && !p->frame_size) return REPLY_UNCONFIRMED;
    if (!is_framed || r->size != p->frame_size) return REPLY_TORN;
    for (uint32_t i = 0, at = 1; i < KN_SENSOR_COUNT; i++)
        sensors[i] = sensors_fitted(p) == FEWEST_SENSORS && strstr(kn_sensor_name(i), "_dip")
                         ? 0
                         : r->at[at++];
    return REPLY_FRAME;
}
