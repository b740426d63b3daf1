/* A first line such as `#!/usr/bin/env -S esoc --run --bytes`, by which a source says what options it needs.
 */
#pragma once

#include "compiler/language.h"

#define SCRIPT_COMMAND "#!/usr/bin/env -S esoc --run"

bool script_names_esoc(Slice text);

typedef struct {
    char language[32]; /* Empty if it names none. */
    Dialect dialect;
} Script;

/* A mistake is an error of the source. */
Script script_read(Source *source);
