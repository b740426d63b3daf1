# make            build/esoc, build/esovm and the libraries
# make test       the tests; make sanitize runs them under ASan and UBSan, make stress with rare events forced
# make lint       clang-format and clang-tidy; make format applies the first
# make bench      the benchmarks; make bench-limits times what a judge is promised
# make fuzz       the libFuzzer targets, FUZZ_SECONDS each
# make playground the web page; ./setup --playground also serves it. js/js.mk has make npm and make page
# make windows    both commands for Windows; make cross for aarch64 and s390x
# make install    also uninstall, dist and deb

BUILD ?= build
CFLAGS ?= -O2 -g
# A static esovm starts faster, and is what `esoc --emit=exe` copies.
STATIC ?= yes

# The debugger's prompt uses libedit if it is there. LIBEDIT= goes without.
LIBEDIT ?= $(shell pkg-config --libs --static libedit 2> /dev/null)
LIBEDIT := $(LIBEDIT)

VERSION := $(shell sed -n 's/^.define ESOVM_VERSION_[A-Z]* \([0-9]*\)$$/\1/p' library/esovm.h | paste -s -d . -)
MACROS := $(filter __i386__ __linux__ __OpenBSD__ _WIN32,$(shell $(CC) $(CFLAGS) -dM -E -x c /dev/null 2> /dev/null))
include common/system/system.mk
PROJECT_FLAGS := -std=gnu11 -I. -Wall -Wextra -ffp-contract=off -DRELEASE='"$(VERSION)"' $(if $(LIBEDIT),-DHAVE_LIBEDIT)
# 32-bit x86 has exact doubles only in SSE.
IS_I386 := $(filter __i386__,$(MACROS))
TARGET_FLAGS := $(if $(IS_I386),-msse2 -mfpmath=sse)
COMPILE = $(CC) $(PROJECT_FLAGS) $(SYSTEM_FLAGS_$(SYSTEM)) $(TARGET_FLAGS) $(CPPFLAGS) $(CFLAGS) $(FILE_FLAGS)
LINK = $(CC) $(CFLAGS) $(LDFLAGS)

# $(call linkable,FLAGS): the flags, if the toolchain can link a program with them. With a second word, it must run too.
# It is asked only when they are needed. clang only warns of a flag that the target lacks.
linkable = $(shell mkdir -p $(BUILD) && probe=$(BUILD)/probe$$$$.exe && echo 'int main(void) { return 0; }' | \
	$(LINK) -Werror $(1) -x c - -o $$probe 2> /dev/null && { [ -z '$(2)' ] || $$probe; } 2> /dev/null && echo '$(1)'; rm -f $$probe)
# Packed relocations take 80 KB off each executable, but an older C library links with them and then crashes.
PACKED := -Wl,-z,pack-relative-relocs
STATIC_FLAGS = $(if $(filter yes,$(STATIC)),$(or $(call linkable,-fPIE -static-pie $(PACKED),runs),$(call linkable,-fPIE -static-pie),$(call linkable,-static)))

# Any text, as one word for the shell.
quoted = '$(subst ','\'',$(1))'

sources = $(sort $(wildcard $(1)/*.c $(1)/*/*.c $(1)/*/*/*.c))
objects = $(patsubst %.c,$(BUILD)/%.o,$(filter-out %/main.c,$(call sources,$(1))))
COMMON := $(filter-out $(BUILD)/common/system/%,$(call objects,common)) $(SYSTEM_OBJECTS)
COMPILER := $(call objects,compiler) $(BUILD)/compiler/native/prelude_text.o
VM := $(call objects,vm)
PAGE := $(BUILD)/esovm-page.html
STAMP := $(BUILD)/compiler/native/stamp.o

.PHONY: all commands clean
.DELETE_ON_ERROR:
all: commands
commands: $(BUILD)/esoc$(EXE) $(BUILD)/esovm$(EXE)

$(BUILD)/esoc$(EXE): $(BUILD)/compiler/command/main.o $(COMPILER) $(BUILD)/libcommon.a
	$(LINK) $^ -lunistring -lgmp -lm $(LDLIBS) -o $@

$(BUILD)/esovm$(EXE): $(BUILD)/vm/command/main.o $(VM) $(BUILD)/libcommon.a
	$(LINK) $(STATIC_FLAGS) $^ $(LIBEDIT) -lgmp -lm $(LDLIBS) -o $@

$(BUILD)/libcommon.a: $(COMMON) $(STAMP)
	rm -f $@ && $(AR) qcs $@ $^

$(BUILD)/%.o: %.c $(BUILD)/flags | $(BUILD)/has-libraries
	@mkdir -p $(@D)
	$(COMPILE) -fPIC -fvisibility=hidden -MMD -MP -c $< -o $@

# Each handler must keep its own jump, so the passes that merge them are off where the compiler has them.
# The last five only save compile time, which on a function this large is most of the build.
# OpenBSD kills a process whose computed jump finds no landing pad.
NO_LANDING_PADS := $(if $(filter __OpenBSD__,$(MACROS)),,-fcf-protection=none)
# Nothing unwinds through a handler on Linux, and with clang their tables would add 50 KB to each executable.
NO_UNWINDING := $(if $(filter __linux__,$(MACROS)),-fno-asynchronous-unwind-tables)
accepted = $(foreach flag,$(1),$(shell $(CC) -Werror $(flag) -S -x c /dev/null -o /dev/null 2>/dev/null && echo $(flag)))
$(BUILD)/vm/fast/loop.o: FILE_FLAGS = $(call accepted,-fno-gcse -fno-crossjumping -fno-tree-tail-merge \
	-fno-tree-vectorize -fno-tree-slp-vectorize -fno-tree-pre -fno-code-hoisting $(NO_LANDING_PADS) $(NO_UNWINDING) \
	-mno-stv -fno-ree -fno-schedule-insns2 -fno-var-tracking -g1)

# Rewritten only when the flags change, which then rebuilds everything.
SETTINGS = $(call quoted,$(VERSION) $(SYSTEM) $(CC) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) $(STATIC) $(LIBEDIT))
.PHONY: always
$(BUILD)/flags: always
	@mkdir -p $(@D)
	@echo $(SETTINGS) | cmp -s - $@ || echo $(SETTINGS) > $@

# $(call require,HEADER,PACKAGE)
require = $(CC) $(CPPFLAGS) -include $(1) -E -x c /dev/null >/dev/null 2>&1 || \
	{ echo "$(1) is missing: install the package $(2), or run ./setup" >&2; exit 1; }

$(BUILD)/has-libraries:
	@mkdir -p $(@D)
	@$(call require,stdio.h,build-essential)
	@$(call require,xxhash.h,libxxhash-dev)
	@$(call require,gmp.h,libgmp-dev)
	@$(call require,unistr.h,libunistring-dev)
	@touch $@

clean:
	rm -rf $(BUILD)

include library/library.mk compiler/native/native.mk
-include tests/tests.mk bench/bench.mk packaging/packaging.mk packaging/targets.mk js/js.mk
-include $(wildcard $(foreach top,common compiler vm library tests bench,$(addprefix $(BUILD)/$(top)/,*.d */*.d */*/*.d)))
