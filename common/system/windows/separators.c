#include "common/system/system.h"

const char *system_separators(void) {
    return "/\\:";
}
