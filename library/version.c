#include "library/esovm.h"

const char *esovm_version(void) {
    return ESOVM_VERSION;
}
