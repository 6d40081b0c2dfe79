#include "base/sources.h"
#include "base/table.h"

#include <sha2.h>
#include <string.h>

/* Global, since files are read in many places that know nothing of the bake. */
static struct {
    bool is_on;
    arena memory;
    source_list list;
    table seen;
} listing;

digest digest_of(bytes file) {
    digest d;
    SHA256Data((const uint8_t *)file.at, file.size, d.hex);
    return d;
}

void start_listing_sources(void) {
    arena_free(&listing.memory);
    memset(&listing, 0, sizeof listing);
    listing.is_on = true;
}

void stop_listing_sources(void) {
    listing.is_on = false;
}

source_list listed_sources(void) {
    return listing.list;
}

void list_source(const char *path, bytes file) {
    if (!listing.is_on) return;
    uint32_t *index = table_slot(&listing.memory, &listing.seen, hash_bytes(0, path, strlen(path)));
    if (*index != NO_INDEX) return;
    *index = listing.list.count;
    PUSH(&listing.memory, listing.list,
         (source){arena_print(&listing.memory, "%s", path), digest_of(file)});
}
