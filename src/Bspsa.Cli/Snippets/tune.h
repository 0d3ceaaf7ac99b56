/* tune.h: constants that bspsa can tune, for GCC and Clang. Use and change it freely.
 *
 * 1. Declare each constant at the end of this file, and use its name as you would any int.
 * 2. Call tune_list() before you print "uciok", and tune_set(line) for each "setoption" line.
 * 3. Compile with -DBSPSA to tune. Without it, each name is a constant and the two calls do nothing.
 */
#ifndef TUNE_H
#define TUNE_H

#ifdef BSPSA
#include <stdio.h>
#include <string.h>

/* Every source file that includes this one defines these variables, and the linker keeps one of each. */
#ifdef _WIN32
#define TUNE_SHARED __attribute__((selectany))
#else
#define TUNE_SHARED __attribute__((weak))
#endif

struct tunable { const char *name; int *variable, min, max; struct tunable *next; };
TUNE_SHARED struct tunable *tunables = NULL;

static inline void tune_add(struct tunable *added) {
    struct tunable **end = &tunables;
    for (; *end; end = &(*end)->next)
        if ((*end)->variable == added->variable) return;
    *end = added;
}

#define TUNABLE(name, value, min, max) \
    TUNE_SHARED int name = value; \
    __attribute__((constructor)) static void tune_add_##name(void) { \
        static struct tunable added = {#name, &name, min, max, NULL}; \
        tune_add(&added); \
    }

static inline void tune_list(void) {
    for (const struct tunable *t = tunables; t; t = t->next)
        printf("option name %s type spin default %d min %d max %d\n", t->name, *t->variable, t->min, t->max);
}

/* Returns whether the line set a tunable. */
static inline int tune_set(const char *line) {
    char name[128];
    int value;
    if (sscanf(line, " setoption name %127s value %d", name, &value) != 2) return 0;
    for (const struct tunable *t = tunables; t; t = t->next)
        if (!strcmp(t->name, name)) {
            *t->variable = value;
            return 1;
        }
    return 0;
}
#else
#define TUNABLE(name, value, min, max) enum { name = value };
static inline void tune_list(void) {}
static inline int tune_set(const char *line) { (void)line; return 0; }
#endif

/* The name, the value, the minimum and the maximum. Replace this example with your own. */
TUNABLE(FutilityMargin, 100, 0, 300)

#endif
