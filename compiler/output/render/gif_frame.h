/* Packs the frames of a GIF, each as a change to what a viewer already shows. */
#ifndef RENDER_GIF_FRAME_H
#define RENDER_GIF_FRAME_H

#include "base/image.h"

enum { UNCHANGED = 255 }; /* the transparent index */

typedef struct gif_screen {
    int width, height;
    pixel colors[256]; /* the caller's to set, before the first frame */
    int color_count;   /* up to UNCHANGED */
    uint8_t *nearest;  /* for each colour of 7 bits a channel: its index plus 1, once known */
    uint8_t *shown;    /* by pixel: the index that a viewer sees */
    pixel *wanted;     /* what the last frame had there; alpha is 0 if that is shown only roughly */
    uint8_t *codes;
} gif_screen;

typedef struct gif_frame {
    int left, top, width, height;
    const uint8_t *codes; /* LZW, for indices of 8 bits; they last until the next frame */
    size_t size;
} gif_frame;

gif_screen new_gif_screen(arena *memory, int width, int height);

/* The pixels are opaque. */
gif_frame pack_gif_frame(gif_screen *s, const pixel *pixels);

#endif
