#include "gloves/serial.h"

#include "base/progress.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#define PATIENCE 1.0 /* s without a whole frame */

enum { FRAME_WAIT = 100, SETTLING = 30 }; /* ms */

const float nominal_calibration[2] = {-0.6f, 0.01f};

/* Up to and with a zero, or as much as comes in time. False if the glove is unplugged. */
static bool read_reply(const serial_glove *g, reply *r, int wait) {
    *r = (reply){0};
    for (;;) {
        uint8_t byte = 0;
        int ready = poll(&(struct pollfd){g->port, POLLIN, 0}, 1, wait);
        if (ready == 0) return true;
        ssize_t got = ready > 0 ? read(g->port, &byte, 1) : -1;
        if (got == 0 || (got < 0 && errno != EINTR && errno != EAGAIN)) return false;
        if (got > 0 && add_to_reply(r, byte)) return true;
    }
}

static bool ask_for_frame(const serial_glove *g, reply *r) {
    tcflush(g->port, TCIFLUSH);
    if (write(g->port, "G", 1) != 1 && errno != EAGAIN && errno != EINTR) return false;
    return read_reply(g, r, FRAME_WAIT);
}

/* Lets the rest of a torn frame, or of a stream, go by. */
static void drain(const serial_glove *g) {
    reply unused;
    for (double end = seconds_now() + PATIENCE / 4;
         seconds_now() < end && read_reply(g, &unused, SETTLING) && unused.size > 0;)
        continue;
}

bool poll_serial_glove(serial_glove *g, uint8_t sensors[KN_SENSOR_COUNT], fault *error) {
    bool has_spoken = false;
    for (double end = seconds_now() + PATIENCE; seconds_now() < end;) {
        reply r;
        if (!ask_for_frame(g, &r))
            return FAIL(error, in_file(g->device),
                        "the glove has been unplugged; plug it in, and start again");
        reply_kind kind = parse_reply(&g->parser, &r, sensors);
        if (kind == REPLY_FRAME) return true;
        if (kind == REPLY_NO_GLOVE)
            return FAIL(error, in_file(g->device),
                        "the interface unit has no glove; plug one into it");
        has_spoken |= r.size > 0;
        g->torn_frames += g->parser.frame_size > 0;
        if (kind == REPLY_TORN) drain(g);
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
    uint8_t sensors[KN_SENSOR_COUNT];
    if (!set_line(g->port))
        return FAIL(error, in_file(g->device),
                    "this is not a serial port; name one such as /dev/ttyUSB0");
    if (write(g->port, plain_frames, sizeof plain_frames) < 0)
        return FAIL(error, in_file(g->device), "cannot write to it: %s", strerror(errno));
    drain(g);
    if (!poll_serial_glove(g, sensors, error)) return false;
    g->sensor_count = sensors_fitted(&g->parser);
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

void calibrate_sensors(const uint8_t sensors[KN_SENSOR_COUNT], const float *calibration,
                       float angles[KN_SENSOR_COUNT]) {
    for (size_t i = 0; i < KN_SENSOR_COUNT; i++) {
        const float *own = calibration ? calibration + 2 * i : nominal_calibration;
        angles[i] =
            sensors[i] || i == 0 ? own[0] + own[1] * (float)sensors[i] : angles[i - 1] * 2 / 3;
    }
}
