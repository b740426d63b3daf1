/* The bytecode lowered from a codebox, kept true to it.
 *
 * A path is the code from one site to the next turn or branch. It is lowered when first needed, and
 * ends by naming other sites, never their code, so any one path can be dropped alone. Writing a cell
 * drops the paths across it. The code that came in the file is linked and optimised, and so counts as
 * a single path. */
#pragma once

#include "common/bytecode/module.h"
#include "common/codebox/crossings.h"

typedef struct {
    uint32_t entry, length; /* Its code; the entry is NONE while it has none. */
    bool wanted;            /* Some code continues here, so other paths end here too. */
    bool is_landing;        /* A survey expects a computed jump to come here. */
} Path;

typedef struct {
    Module *module;
    VECTOR(Path) by_site;
    Table site_index; /* Holds 1 plus each site's number. */

    /* The compiler lowers every site that is wanted, and its paths all become one. */
    bool compiling;
    Indexes newly_wanted;

    Crossings crossed; /* Since a write last needed the index. */
    CrossingIndex crossings;
    Crossings sized; /* Of the paths that depend on where their lane ends. */

    uint32_t file_code, file_sites, file_texts;
    bool file_code_valid, footprint_indexed;
    size_t garbage;      /* Instructions of dropped paths. */
    size_t forgotten;    /* And of all that were lowered before the last fresh start. */
    bool has_hot_code;   /* Set by the VM. */
    bool quotes_padding; /* Set by lowering a path that begins with padding in a string. */
    bool every_cell;     /* Give spaces and arrows an instruction too, for a debugger to stop at. */

    /* If set, told of code that must never run again, with the codebox's listener. A length of NONE means
     * that every address has lost its meaning. */
    void (*on_dropped)(void *listener, uint32_t entry, uint32_t length);

    /* If set, told of each new path, which goes on to the end of the module. */
    void (*on_lowered)(void *listener, uint32_t entry);
    void *lowering_listener;
} Paths;

void paths_open(Paths *paths, Module *module, bool compiling);
void paths_close(Paths *paths);
void paths_mark(const Paths *paths);

/* The site's index in the codebox, where it is added if new. */
uint32_t paths_add_site(Paths *paths, Site site);

/* The same, for a site at which code continues. */
uint32_t paths_want_site(Paths *paths, Site site);
bool paths_is_wanted(const Paths *paths, Site site);

/* Records that the path being lowered depends on these cells or, if `sized`, on its lane's length. */
void paths_add_crossing(Paths *paths, Crossing crossing, bool sized);

void paths_lower(Paths *paths, uint32_t site);

/* The same before the program comes there. A path that quotes padding is left until then, to get its warning.
 */
void paths_lower_ahead(Paths *paths, uint32_t site);

/* The address of the site's code. Lowering it may first drop all other paths, to reclaim their space. */
uint32_t paths_enter(Paths *paths, Site site);

/* Forgets every path, and the file's code too. */
void paths_drop_all(Paths *paths);

/* Writes a cell. Returns whether that dropped any code, in which case the running code may be wrong. */
bool paths_put(Paths *paths, Value x, Value y, Value value);
