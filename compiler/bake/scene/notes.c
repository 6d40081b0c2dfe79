#include "bake/scene/notes.h"
#include "base/sources.h"

#include <string.h>

typedef struct note_writer {
    arena *memory;
    LIST(kn_stored_note) notes;
    LIST(char) text;
} note_writer;

static uint32_t add_text(note_writer *n, const char *text) {
    uint32_t start = n->text.count;
    do PUSH(n->memory, n->text, *text);
    while (*text++);
    return start;
}

static void add_note(note_writer *n, const char *name, const char *text) {
    uint32_t start = add_text(n, name);
    PUSH(n->memory, n->notes, (kn_stored_note){start, add_text(n, text)});
}

void bake_notes(arena *memory, const script *s, kn_scene_data *data) {
    note_writer n = {memory};
    add_note(&n, "version", KN_VERSION);
    const value *notes = field(script_scene(s), "notes");
    for (uint32_t i = 0; i < notes->count; i += 2)
        add_note(&n, notes->items[i]->text, notes->items[i + 1]->text);
    size_t folder = (size_t)(name_of(script_path(s)) - script_path(s));
    for (uint32_t i = 0; i < listed_sources().count; i++) {
        const source *file = &listed_sources().at[i];
        bool is_beside = strncmp(file->path, script_path(s), folder) == 0;
        add_note(&n, arena_print(memory, "file:%s", file->path + (is_beside ? folder : 0)),
                 file->digest.hex);
    }
    TAKE_SECTION(data->notes, n.notes);
    TAKE_SECTION(data->note_text, n.text);
}
