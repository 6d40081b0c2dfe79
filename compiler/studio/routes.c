#include "studio/routes.h"
#include "output/html.h"
#include "studio/describe.h"
#include "studio/edits.h"

#include <stdlib.h>
#include <string.h>

/* Takes over the reference. */
static answer answer_in_json(unsigned status, json_t *body) {
    char *text = json_dumps(body, JSON_COMPACT | JSON_REAL_PRECISION(15));
    json_decref(body);
    if (!text) run_out_of_memory();
    return (answer){status, "application/json", {text, strlen(text)}};
}

answer answer_in_words(unsigned status, const char *words) {
    return answer_in_json(status, json_pack("{s:o}", "error", json_text(words)));
}

static answer get_page(studio *s, const request *r) {
    (void)r;
    answer a = {200, "text/html; charset=utf-8"};
    FILE *out = open_memstream(&a.body.at, &a.body.size);
    if (out) write_page(out, name_of(s->watch.scene), (bytes){0});
    if (!out || fclose(out) != 0) run_out_of_memory();
    return a;
}

static void close_port(serial_glove *port) {
    if (port->device) close_serial_glove(port);
    *port = (serial_glove){0};
}

static void catch_up(studio *s) {
    const char *old = s->watch.blob.at;
    if (!keep_baked(&s->watch) || s->watch.blob.at == old) return;
    for (size_t i = 0; i < COUNT_OF(s->ports); i++) close_port(&s->ports[i]);
    kn_blob_destroy(s->blob);
    s->blob = kn_blob_load(s->watch.blob.at, s->watch.blob.size, NULL, NULL);
}

bool tend(studio *s) {
    if (is_baking(&s->watch)) catch_up(s);
    tend_errand(&s->training);
    tend_errand(&s->export);
    return is_baking(&s->watch) || s->training.child.id || s->export.child.id;
}

static bool knows_report(const studio *s, const request *r) {
    return r->since && strtoll(r->since, NULL, 10) ==
                           json_integer_value(json_object_get(s->watch.report, "serial"));
}

static answer get_report(studio *s, const request *r) {
    catch_up(s);
    if (is_baking(&s->watch)) return (answer){0};
    return answer_in_json(200, knows_report(s, r) ? json_object() : json_incref(s->watch.report));
}

/* A report is held back while a newer one is on its way. */
static answer get_news(studio *s, const request *r) {
    catch_up(s);
    json_t *news = json_pack("{s:o, s:o}", "training", describe_errand(&s->training), "export",
                             describe_errand(&s->export));
    if (is_baking(&s->watch))
        json_object_set_new(news, "baking", describe_progress(&s->watch.baker));
    else if (!knows_report(s, r)) json_object_set(news, "report", s->watch.report);
    return answer_in_json(200, news);
}

static answer answer_in_bytes(bytes file) {
    bytes copy = {malloc(file.size + 1), file.size};
    if (!copy.at) run_out_of_memory();
    if (file.size) memcpy(copy.at, file.at, file.size);
    return (answer){200, "application/octet-stream", copy};
}

static answer get_blob(studio *s, const request *r) {
    (void)r;
    return answer_in_bytes(s->watch.blob);
}

static answer get_export(studio *s, const request *r) {
    (void)r;
    return s->export.made.at ? answer_in_bytes(s->export.made)
                             : answer_in_words(404, "nothing has been exported");
}

static answer put_errand(studio *s, const request *r, errand *e, errand_starter *start) {
    json_t *wanted = json_loadb(r->body.at, r->body.size, 0, NULL);
    fault error = {"give a JSON object that says what is wanted"};
    bool stops = json_is_true(json_object_get(wanted, "stop"));
    if (stops) stop_errand(e);
    bool is_done = stops || (json_is_object(wanted) && start(e, &s->watch, wanted, &error));
    json_decref(wanted);
    return is_done ? answer_in_json(200, describe_errand(e)) : answer_in_words(400, error.message);
}

static answer put_training(studio *s, const request *r) {
    return put_errand(s, r, &s->training, start_training);
}

static answer put_export(studio *s, const request *r) {
    return put_errand(s, r, &s->export, start_export);
}

static answer get_hands(studio *s, const request *r) {
    (void)r;
    json_t *hands = json_array();
    for (uint32_t i = 0; i < COUNT_OF(s->ports) && kn_blob_glove(s->blob, i); i++) {
        const kn_glove_info *glove = kn_blob_glove(s->blob, i);
        uint8_t sensors[KN_SENSOR_COUNT];
        float angles[KN_SENSOR_COUNT];
        fault error;
        if (!glove->device) continue;
        bool is_open = s->ports[i].device || open_serial_glove(glove->device, &s->ports[i], &error);
        if (!is_open) s->ports[i].device = NULL;
        if (!is_open || !poll_serial_glove(&s->ports[i], sensors, &error)) {
            close_port(&s->ports[i]);
            json_decref(hands);
            return answer_in_words(200, error.message);
        }
        calibrate_sensors(sensors, glove->calibration, angles);
        json_t *list = json_array();
        for (int k = 0; k < KN_SENSOR_COUNT; k++) json_array_append_new(list, json_real(angles[k]));
        json_array_append_new(hands, json_pack("{s:i, s:o}", "glove", (int)i, "angles", list));
    }
    return answer_in_json(200, json_pack("{s:o}", "hands", hands));
}

static answer put_settings(studio *s, const request *r) {
    json_t *settings = json_loadb(r->body.at, r->body.size, 0, NULL);
    bool is_sound = json_is_array(settings);
    for (size_t i = 0; i < json_array_size(settings); i++)
        is_sound &= json_is_string(json_array_get(settings, i));
    json_decref(is_sound ? s->watch.settings : settings);
    if (!is_sound) return answer_in_words(400, "settings are a list of texts");
    s->watch.settings = settings;
    s->watch.stamp = 0;
    return answer_in_json(200, json_object());
}

/* Only over the revision that the page has seen, so that nothing is lost to a second tab or an
 * editor. */
static answer put_edits(studio *s, const request *r) {
    arena scratch = {0};
    json_t *body = json_loadb(r->body.at, r->body.size, 0, NULL);
    const char *path = edits_path(&scratch, &s->watch),
               *seen = json_string_value(json_object_get(body, "revision"));
    fault error;
    answer a = !path   ? answer_in_words(400, "the scene names no file for edits")
               : !seen ? answer_in_words(400, "edits come with the revision that they change")
               : strcmp(seen, revision_of(path).hex) != 0
                   ? answer_in_json(200, json_pack("{s:b}", "stale", true))
               : !save_edits(path, json_object_get(body, "edits"), &error)
                   ? answer_in_words(400, error.message)
                   : answer_in_json(200, json_pack("{s:s}", "revision", revision_of(path).hex));
    json_decref(body);
    arena_free(&scratch);
    return a;
}

answer route(studio *s, const request *r) {
    static const struct {
        const char *method, *path;
        answer (*serve)(studio *s, const request *r);
    } routes[] = {{"GET", "/", get_page},
                  {"GET", "/report", get_report},
                  {"GET", "/news", get_news},
                  {"GET", "/blob", get_blob},
                  {"GET", "/export", get_export},
                  {"PUT", "/export", put_export},
                  {"PUT", "/training", put_training},
                  {"GET", "/hands", get_hands},
                  {"PUT", "/settings", put_settings},
                  {"PUT", "/edits", put_edits}};
    for (size_t i = 0; i < COUNT_OF(routes); i++)
        if (strcmp(r->method, routes[i].method) == 0 && strcmp(r->path, routes[i].path) == 0)
            return routes[i].serve(s, r);
    return answer_in_words(404, "there is no such route");
}
