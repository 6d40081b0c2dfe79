/* The files of lua/knead, which the Makefile compiles into the command. */
#ifndef SCRIPT_MODULES_H
#define SCRIPT_MODULES_H

typedef struct lua_module {
    const char *name; /* as `require` takes it */
    const unsigned char *source;
} lua_module;

/* Ends with a null name. */
extern const lua_module lua_modules[];

#endif
