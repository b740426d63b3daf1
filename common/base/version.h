#pragma once

#define ESOVM_VERSION "1.0.0"
