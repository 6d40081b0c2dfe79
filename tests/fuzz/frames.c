/* Gives any bytes to the parser of a serial glove's frames. A byte of 255 before a reply has ended
 * stands for a silence, which cuts the reply short. */
#include "gloves/frames.h"
#include "gloves/serial.h"

#include <stdlib.h>
#include <string.h>

/* A frame's sensors must be the bytes after its echo, with none lost, and must pose a hand. */
static void check_frame(const frame_parser *parser, const reply *r, const uint8_t *sensors) {
    int count = 0;
    for (int i = 0; i < KN_SENSOR_COUNT; i++)
        if (sensors[i] && sensors[i] != r->at[++count]) abort();
    float angles[KN_SENSOR_COUNT];
    kn_hand hand;
    kn_hand_def def = kn_default_hand_def();
    calibrate_sensors(sensors, NULL, angles);
    if (count != sensors_fitted(parser) || count + 2 > r->size ||
        kn_hand_from_angles(&hand, &def, angles, KN_SENSOR_COUNT) != KN_OK)
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    frame_parser parser = {0};
    reply r = {0};
    for (size_t i = 0; i < size; i++) {
        if (data[i] != UINT8_MAX && !add_to_reply(&r, data[i])) continue;
        uint8_t sensors[KN_SENSOR_COUNT];
        if (parse_reply(&parser, &r, sensors) == REPLY_FRAME) check_frame(&parser, &r, sensors);
        r = (reply){0};
    }
    return 0;
}
