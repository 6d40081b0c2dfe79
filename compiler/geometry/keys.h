/* What a clip's keys may set, and how they are joined. C++ includes this file too. */
#ifndef GEOMETRY_KEYS_H
#define GEOMETRY_KEYS_H

typedef enum key_path { PATH_TRANSLATION, PATH_ROTATION, PATH_SCALE, PATH_WEIGHTS } key_path;
typedef enum key_interpolation { KEYS_STEP, KEYS_LINEAR, KEYS_CUBIC } key_interpolation;

enum { PATH_COUNT = PATH_WEIGHTS + 1 };

#endif
