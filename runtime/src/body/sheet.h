/* Draws a sheet as a smooth surface, after James, "Phong Deformation: A better C0 interpolant for
 * embedded deformation". A point goes half by its face, and half by the gradients at the corners.
 */
#ifndef BODY_SHEET_H
#define BODY_SHEET_H

#include "body/output.h"

/* A face's frame, in `tet_frames`, is the terms of a point (u, v, height) in the order
 * 1, u, v, uu, uv, vv, height, height u, height v. */
enum { KN_FACE_FRAME_ROWS = 3 };

/* The first three quads of each node's row get the columns of its mean deformation gradient. */
void kn_measure_sheet(const kn_body *body, const kn_quad *places);

/* The way that the warp runs at rest, where a sheet has this normal. */
kn_vec kn_warp_under(const kn_stored_cloth *cloth, kn_vec normal);

void kn_skin_sheet(const kn_body *body, const kn_target *target);
void kn_frame_faces(const kn_body *body, const kn_quad *places);

#endif
