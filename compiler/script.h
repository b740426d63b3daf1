/* A first line such as `#!/usr/bin/env -S esoc --run --bytes`, by which a source says what options it needs.
 */
#pragma once

#include "compiler/language.h"

#define SCRIPT_COMMAND "#!/usr/bin/env -S esoc --run"

bool script_names_esoc(Slice text);

/* Adds the line's options to those that the job was given, which beat them. A mistake is an error of the
 * source. */
void script_read(Job *job);
