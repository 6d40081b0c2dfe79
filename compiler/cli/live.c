#include "cli/live.h"

#include "base/progress.h"
#include "base/staging.h"
#include "base/vec.h"
#include "gloves/serial.h"

#include <signal.h>
#include <string.h>
#include <time.h>

#define RECORDING_RATE 100.0 /* frames a second, at most */

enum { MOST_LIVE_HANDS = 2000000 };

static volatile sig_atomic_t is_stopped;

static void stop(int signal_number) {
    (void)signal_number;
    is_stopped = true;
}

static void wait_until(double moment) {
    double left = moment - seconds_now();
    if (left > 0) nanosleep(&(struct timespec){(time_t)left, (long)(fmod(left, 1) * 1e9)}, NULL);
}

static const kn_glove_info *choose_glove(const kn_blob *blob, const char *name) {
    for (uint32_t i = 0; kn_blob_glove(blob, i); i++) {
        const kn_glove_info *glove = kn_blob_glove(blob, i);
        if (glove->device && (!name || strcmp(name, glove->name) == 0)) return glove;
    }
    return NULL;
}

static void write_row(FILE *out, double time, const uint8_t *sensors, const float *calibration,
                      bool is_raw) {
    float angles[KN_SENSOR_COUNT];
    calibrate_sensors(sensors, calibration, angles);
    fprintf(out, "%.4f", time);
    for (int i = 0; i < KN_SENSOR_COUNT; i++)
        fprintf(out, ",%.4g", is_raw ? sensors[i] : angles[i] * 180 / PI);
    fputc('\n', out);
    fflush(out);
}

/* Whatever ends it, the frames so far are kept. */
static bool record_from(arena *memory, const options *o, serial_glove *g, const float *calibration,
                        fault *error) {
    staged_file *file = stage_file(memory, o->output, error);
    if (!file) return false;
    const int endings[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        sigaction(endings[i], &(struct sigaction){.sa_handler = stop}, NULL);
    fputs("time (s)", file->stream);
    for (uint32_t i = 0; i < KN_SENSOR_COUNT; i++)
        fprintf(file->stream, ",%s (%s)", kn_sensor_name(i), o->wants_raw ? "raw" : "degrees");
    fputc('\n', file->stream);
    note_at(in_file(g->device), "recording %d sensors; Ctrl-C ends the take", g->sensor_count);
    unsigned long frames = 0;
    bool is_read = true;
    uint8_t sensors[KN_SENSOR_COUNT];
    for (double start = seconds_now(), time = 0; is_read && !is_stopped && !ferror(file->stream) &&
                                                 (o->seconds == 0 || time < o->seconds);) {
        time = seconds_now() - start;
        is_read = poll_serial_glove(g, sensors, error);
        if (is_read)
            write_row(file->stream, frames++ ? time : 0, sensors, calibration, o->wants_raw);
        wait_until(start + time + 1 / RECORDING_RATE);
    }
    fault later;
    bool is_saved = finish_staging(frames > 0, is_read ? error : &later);
    if (is_saved) note_at(in_file(o->output), "saved %lu frames", frames);
    return is_read && (is_saved || (frames == 0 && FAIL(error, in_file(o->output),
                                                        "the take ended before its first frame")));
}

bool record_take(arena *memory, const options *o, const kn_blob *blob, fault *error) {
    const kn_glove_info *glove = choose_glove(blob, o->glove);
    if (blob && !glove)
        return FAIL(error, in_file(o->input),
                    "it has no such glove with a kn.serial source; add one, or give only --device");
    serial_glove g;
    if (!open_serial_glove(o->device || !glove ? o->device : glove->device, &g, error))
        return false;
    bool is_recorded = record_from(memory, o, &g, glove ? glove->calibration : NULL, error);
    close_serial_glove(&g);
    return is_recorded;
}

static bool read_hands(const run_plan *plan, serial_glove *ports, kn_hand *hands, fault *error) {
    const kn_scene_info *scene = kn_blob_scene(plan->world.blob);
    double start = seconds_now();
    for (uint64_t step = 0; step <= plan->steps; step++, hands += scene->glove_count) {
        progress_show("performing", (double)step / (double)(plan->steps + 1));
        wait_until(start + (double)step * scene->step);
        bool is_late = step > 0 && seconds_now() > start + (double)(step + 1) * scene->step;
        if (is_late) memcpy(hands, hands - scene->glove_count, scene->glove_count * sizeof *hands);
        for (uint32_t i = 0; i < scene->glove_count && !is_late; i++) {
            const kn_glove_info *glove = kn_blob_glove(plan->world.blob, i);
            uint8_t sensors[KN_SENSOR_COUNT];
            float angles[KN_SENSOR_COUNT];
            if (!glove->device) continue;
            if (!poll_serial_glove(&ports[i], sensors, error)) return false;
            calibrate_sensors(sensors, glove->calibration, angles);
            kn_hand_from_angles(&hands[i], glove->placement, angles, KN_SENSOR_COUNT);
        }
    }
    return true;
}

bool perform(arena *memory, run_plan *plan, fault *error) {
    const kn_blob *blob = plan->world.blob;
    uint32_t count = kn_blob_scene(blob)->glove_count, opened = 0;
    if (!choose_glove(blob, NULL)) return true;
    if ((double)plan->steps * count > MOST_LIVE_HANDS)
        return FAIL(error, in_file("knead"),
                    "live gloves may last %d steps together; lower --steps", MOST_LIVE_HANDS);
    serial_glove *ports = NEW(memory, serial_glove, count);
    while (opened < count &&
           (!kn_blob_glove(blob, opened)->device ||
            open_serial_glove(kn_blob_glove(blob, opened)->device, &ports[opened], error)))
        opened++;
    kn_hand *hands = NEW(memory, kn_hand, (plan->steps + 1) * count);
    plan->live_hands = hands;
    bool is_read = opened == count && read_hands(plan, ports, hands, error);
    while (opened-- > 0)
        if (ports[opened].device) close_serial_glove(&ports[opened]);
    return is_read;
}
