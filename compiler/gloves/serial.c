/* A frame is 'G', a byte for each sensor, and a zero. No sensor reads zero, so only that marks the
 * end of a frame, and its length shows whether it is whole. */
#include "gloves/serial.h"

#include "base/progress.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#define PATIENCE 1.0 /* s without a whole frame */

enum { FRAME_WAIT = 100, SETTLING = 30, LONGEST_FRAME = 64 }; /* ms, ms, bytes */
enum { UNPLUGGED = -1 };

const float nominal_calibration[2] = {-0.6f, 0.01f};

/* Up to and with a zero, or as much as comes in time. */
static int read_reply(const serial_glove *g, uint8_t reply[LONGEST_FRAME], int wait) {
    int size = 0;
    while (size < LONGEST_FRAME && (size == 0 || reply[size - 1])) {
        int ready = poll(&(struct pollfd){g->port, POLLIN, 0}, 1, wait);
        if (ready == 0) break;
        ssize_t got = ready > 0 ? read(g->port, reply + size, 1) : -1;
        if (got == 0 || (got < 0 && errno != EINTR && errno != EAGAIN)) return UNPLUGGED;
        size += got > 0;
    }
    return size;
}

static int ask_for_frame(const serial_glove *g, uint8_t frame[LONGEST_FRAME]) {
    tcflush(g->port, TCIFLUSH);
    if (write(g->port, "G", 1) != 1 && errno != EAGAIN && errno != EINTR) return UNPLUGGED;
    return read_reply(g, frame, FRAME_WAIT);
}

/* Lets the rest of a torn frame, or of a stream, go by. */
static void drain(const serial_glove *g) {
    uint8_t unused[LONGEST_FRAME];
    for (double end = seconds_now() + PATIENCE / 4;
         seconds_now() < end && read_reply(g, unused, SETTLING) > 0;)
        continue;
}

/* Until the size of a frame is known, two in a row must agree on it. */
static bool read_frame(serial_glove *g, uint8_t frame[LONGEST_FRAME], fault *error) {
    bool has_spoken = false;
    int last_size = 0;
    for (double end = seconds_now() + PATIENCE; seconds_now() < end;) {
        int size = ask_for_frame(g, frame);
        if (size == UNPLUGGED)
            return FAIL(error, in_file(g->device),
                        "the glove has been unplugged; plug it in, and start again");
        if (size >= 3 && size <= 5 && !frame[size - 1] && strstr((char *)frame, "eg"))
            return FAIL(error, in_file(g->device),
                        "the interface unit has no glove; plug one into it");
        bool is_framed = size >= 20 && frame[0] == 'G' && frame[size - 1] == 0;
        if (is_framed && !g->frame_size && size == last_size) g->frame_size = size;
        if (is_framed && size == g->frame_size) return true;
        has_spoken |= size > 0;
        last_size = is_framed ? size : 0;
        g->torn_frames += g->frame_size > 0;
        if (!is_framed || g->frame_size) drain(g);
    }
    return FAIL(error, in_file(g->device),
                has_spoken
                    ? "what answers is not a CyberGlove's frames; check the port, and that it is "
                      "set to 115200 baud"
                    : "the glove has been silent for a second; check its power and its cable");
}

static bool set_line(int port) {
    struct termios line;
    if (tcgetattr(port, &line) != 0) return false;
    line.c_iflag = line.c_oflag = line.c_lflag = 0;
    line.c_cflag = CS8 | CREAD | CLOCAL;
    line.c_cc[VMIN] = 1;
    line.c_cc[VTIME] = 0;
    return cfsetispeed(&line, B115200) == 0 && cfsetospeed(&line, B115200) == 0 &&
           tcsetattr(port, TCSANOW, &line) == 0;
}

static bool greet(serial_glove *g, fault *error) {
    static const char plain_frames[] = {3, 'D', 0, 'U', 0}; /* no stream, timestamp or status */
    uint8_t frame[LONGEST_FRAME];
    if (!set_line(g->port))
        return FAIL(error, in_file(g->device),
                    "this is not a serial port; name one such as /dev/ttyUSB0");
    if (write(g->port, plain_frames, sizeof plain_frames) < 0)
        return FAIL(error, in_file(g->device), "cannot write to it: %s", strerror(errno));
    drain(g);
    if (!read_frame(g, frame, error)) return false;
    g->sensor_count = g->frame_size >= KN_SENSOR_COUNT + 2 ? KN_SENSOR_COUNT : 18;
    return true;
}

bool open_serial_glove(const char *device, serial_glove *g, fault *error) {
    *g = (serial_glove){.device = device,
                        .port = open(device, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)};
    if (g->port < 0)
        return FAIL(error, in_file(device), "cannot open it: %s; %s", strerror(errno),
                    errno == EACCES ? "join the group that owns it, such as dialout"
                                    : "check that the glove is plugged in");
    if (greet(g, error)) return true;
    close_serial_glove(g);
    return false;
}

void close_serial_glove(serial_glove *g) {
    close(g->port);
    if (g->torn_frames)
        note_at(in_file(g->device), "%lu frames were torn, and were asked for again",
                g->torn_frames);
}

bool poll_serial_glove(serial_glove *g, uint8_t sensors[KN_SENSOR_COUNT], fault *error) {
    uint8_t frame[LONGEST_FRAME] = {0};
    if (!read_frame(g, frame, error)) return false;
    for (uint32_t i = 0, at = 1; i < KN_SENSOR_COUNT; i++)
        sensors[i] = g->sensor_count == 18 && strstr(kn_sensor_name(i), "_dip") ? 0 : frame[at++];
    return true;
}

void calibrate_sensors(const uint8_t sensors[KN_SENSOR_COUNT], const float *calibration,
                       float angles[KN_SENSOR_COUNT]) {
    for (size_t i = 0; i < KN_SENSOR_COUNT; i++) {
        const float *own = calibration ? calibration + 2 * i : nominal_calibration;
        angles[i] =
            sensors[i] || i == 0 ? own[0] + own[1] * (float)sensors[i] : angles[i - 1] * 2 / 3;
    }
}
