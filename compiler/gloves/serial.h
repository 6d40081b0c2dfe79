/* A CyberGlove on a serial port, polled for 8-bit frames. */
#ifndef GLOVES_SERIAL_H
#define GLOVES_SERIAL_H

#include "base/fault.h"
#include "gloves/frames.h"

/* Radians = [0] + [1] * a byte, for a sensor that has not been calibrated. It is only a guess. */
extern const float nominal_calibration[2];

typedef struct serial_glove {
    const char *device;
    int port;
    frame_parser parser;
    int sensor_count; /* 18 or 22 */
    unsigned long torn_frames;
} serial_glove;

bool open_serial_glove(const char *device, serial_glove *g, fault *error);
void close_serial_glove(serial_glove *g);

/* One byte for each of the 22 sensors, and 0 for any that the glove lacks. Torn frames are asked
 * for again. It fails after a second without a whole one. */
bool poll_serial_glove(serial_glove *g, uint8_t sensors[KN_SENSOR_COUNT], fault *error);

/* `calibration` has two numbers for each sensor, or is null for the nominal ones. */
void calibrate_sensors(const uint8_t sensors[KN_SENSOR_COUNT], const float *calibration,
                       float angles[KN_SENSOR_COUNT]);

#endif
