/* One small body of each way of stepping, for tests that every kind must pass. */
#ifndef SUPPORT_KINDS_H
#define SUPPORT_KINDS_H

#include "support/crowds.h"

typedef enum kind { SOFT, ITERATED, EXPLICIT, IMPLICIT, MODAL, KINDS } kind;

static inline const char *material_of(kind k) {
    static const char *const materials[] = {
        "kn.soft { sag = 0.02 }", "kn.soft { iterations = 6, damping = 5 }",
        "kn.elastic { young = 2e5, substeps = 16 }", "kn.elastic { young = 2e6, substeps = 1 }",
        "kn.modal { young = 2e6, modes = 12, damping = { stiffness = 0.01 } }"};
    return materials[k];
}

/* A block of 0.4 x 0.3 x 0.2 m, from its origin up. */
static inline const char *brick(kind k, const char *fields) {
    tet_mesh cage = make_beam(5, 4, 3, xyz(0.4, 0.3, 0.2));
    return TEXT("kn.body { %s, material = %s, %s }", cage_field(&cage), material_of(k), fields);
}

/* A beam of 0.4 m along X, which is clamped at the origin. */
static inline const char *shelf(kind k) {
    return brick(k, "pins = { function(x) return x == 0 end }");
}

static inline kn_body_settings settings_of(session s) {
    kn_body_settings settings = {sizeof settings};
    kn_body_read_settings(s.world, s.body, &settings);
    return settings;
}

#endif
