/* Live gloves, against a pseudo-terminal that speaks the CyberGlove's protocol. */
#include "gloves/serial.h"
#include "support/shell.h"
#include "support/testing.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

typedef enum mishap { NONE, TEARS, FALLS_SILENT, UNPLUGS } mishap;
enum { SOUND_FRAMES = 12 };

typedef struct mock {
    pid_t process;
    const char *device;
} mock;

/* Sensor i reads 71 + i, so the first looks like the start of a frame. */
static _Noreturn void answer(int line, int sensors, mishap trouble) {
    uint8_t command, frame[32] = {'G'};
    for (int i = 0; i < sensors; i++) frame[i + 1] = (uint8_t)('G' + i);
    alarm(60);
    for (int count = 0; read(line, &command, 1) == 1;) {
        bool is_troubled = command == 'G' && ++count > SOUND_FRAMES;
        if (is_troubled && trouble == UNPLUGS) break;
        if (command != 'G' || (is_troubled && trouble == FALLS_SILENT)) continue;
        int lost = is_troubled && trouble == TEARS && count % 2 ? 1 + count % 3 : 0;
        if (write(line, frame + lost, sensors + 2 - lost) < 0) break;
    }
    _exit(0);
}

static mock plug_in(int sensors, mishap trouble) {
    int line = posix_openpt(O_RDWR | O_NOCTTY);
    assert_true(line >= 0 && grantpt(line) == 0 && unlockpt(line) == 0);
    mock m = {.device = TEXT("%s", ptsname(line))};
    int other_end = open(m.device, O_RDWR | O_NOCTTY); /* keeps the line up between users */
    m.process = fork();
    assert_true(m.process >= 0);
    if (m.process == 0) answer(line, sensors, trouble);
    close(other_end);
    close(line);
    return m;
}

static void put_away(mock m) {
    kill(m.process, SIGKILL);
    waitpid(m.process, NULL, 0);
}

static const char *poll_often(int sensor_count, mishap trouble) {
    mock m = plug_in(sensor_count, trouble);
    serial_glove g;
    fault error = {""};
    uint8_t sensors[KN_SENSOR_COUNT];
    assert_true(open_serial_glove(m.device, &g, &error));
    for (int i = 0; i < SOUND_FRAMES + 4 && poll_serial_glove(&g, sensors, &error); i++) {
        assert_int_equal(sensors[0], 'G');
        assert_int_equal(sensors[KN_SENSOR_COUNT - 1], 'G' + sensor_count - 1);
    }
    close_serial_glove(&g);
    put_away(m);
    return TEXT("%s", error.message);
}

TEST(torn_frames_are_passed_over_and_trouble_is_named) {
    assert_string_equal(poll_often(18, NONE), "");
    assert_string_equal(poll_often(22, TEARS), "");
    assert_says(poll_often(22, FALLS_SILENT), "silent for a second");
    assert_says(poll_often(22, UNPLUGS), "unplugged");
    write_text("file", "");
    assert_says(knead("record --device file -o take.csv").err, "not a serial port");
}

/* The index finger's middle joint, which reads 76, is at 45 degrees. */
static const char *write_scene(const char *source) {
    return write_text(
        "scene.lua",
        TEXT("local kn = require 'knead'\n"
             "return kn.scene { duration = 0.1, bodies = { kn.puppet { name = 'clay', radius = 1, "
             "vertices = 100, shape = kn.sphere { radius = 0.1 } } },"
             "gloves = { kn.glove { source = %s, puppets = { { name = 'clay' } } } } }",
             source));
}

static void write_live_scene(mock m) {
    write_scene(TEXT(
        "kn.serial { device = '%s', calibration = { index_pip = { { 26, 0 }, { 126, 90 } } } }",
        m.device));
}

static void assert_take_plays(void) {
    session s = open_scene(write_scene("kn.take { file = 'take.csv' }"), NULL);
    assert_near(kn_world_hand(s.world, 0)->angles[5], PI / 4, 1e-4);
}

TEST(ctrl_c_keeps_the_take) {
    mock m = plug_in(22, NONE);
    write_live_scene(m);
    outcome ended =
        run_shell("\"$BUILD/knead\" record scene.lua -o take.csv 2>log & "
                  "for i in $(seq 200); do grep -q recording log && break; sleep 0.05; done;"
                  "sleep 0.3; kill -INT $!; wait $!");
    assert_int_equal(knead("run scene.lua -o live.png --size 64x64").status, 0);
    put_away(m);
    assert_int_equal(ended.status, 0);
    assert_take_plays();
}

TEST(so_does_unplugging) {
    mock m = plug_in(22, UNPLUGS);
    write_live_scene(m);
    outcome ended = knead("record scene.lua -o take.csv");
    put_away(m);
    assert_int_equal(ended.status, 1);
    assert_says(ended.err, "saved 10 frames");
    assert_take_plays();
}

RUN_TESTS(CASE(torn_frames_are_passed_over_and_trouble_is_named), CASE(ctrl_c_keeps_the_take),
          CASE(so_does_unplugging))
