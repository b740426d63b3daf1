TEST_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/*.c tests/unit/*.c tests/library/*.c tests/support/*.c))
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
C_FILES := $(sort $(wildcard $(foreach depth,* */* */*/*,$(foreach top,common compiler vm library examples tests bench,$(top)/$(depth).[ch]))))
C_FILES := $(filter-out tests/frozen/%,$(C_FILES))

HOSTS := $(BUILD)/tests/hosts/memory $(BUILD)/tests/hosts/threads

.PHONY: test test-posix test-cross test-windows sanitize stress threads lint format

test: all $(BUILD)/tests/run $(HOSTS)
	ROOT='$(CURDIR)' BIN='$(abspath $(BUILD))' CC='$(CC) $(filter -fsanitize% -fno-sanitize%,$(CFLAGS))' $(BUILD)/tests/run $(TEST_FLAGS)

# The portable system layer, as macOS and the BSDs would build it, with neither static linking nor objcopy.
test-posix:
	TARGET=posix $(MAKE) test BUILD=$(BUILD)/posix SYSTEM=posix STATIC=no OBJCOPY=none CPPFLAGS=-DHANDLERS_APART \
		TEST_FLAGS="--filter='@(programs|terminal|console)/*'"

# $(call test_foreign,TARGET,SUITES)
test_foreign = ROOT='$(CURDIR)' tests/foreign '$(abspath $(BUILD))' $(1) $(BUILD)/tests/run --filter='@($(2))/*' $(TEST_FLAGS)
test-cross: cross commands $(BUILD)/tests/run
	$(call test_foreign,aarch64,programs)
	$(call test_foreign,s390x,programs)

test-windows: windows commands $(BUILD)/tests/run
	$(call test_foreign,windows,programs|console)

# A sanitizer's own exit status must not pass for a program's error.
sanitize:
	SANITIZED=yes ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99 \
		$(MAKE) test BUILD=$(BUILD)/sanitize STATIC=no CPPFLAGS=-DHANDLERS_APART \
		CFLAGS='-O1 -g $(SANITIZERS) $(filter -Werror,$(CFLAGS))'

stress:
	ESOVM_STRESS=collector,translator $(MAKE) test

# ThreadSanitizer cannot start where addresses are very random, so setarch turns that off if it may.
threads:
	$(MAKE) $(BUILD)/threads/tests/hosts/threads BUILD=$(BUILD)/threads CPPFLAGS='-DHANDLERS_APART -DNO_REMAP' \
		CFLAGS='-O1 -g -fsanitize=thread $(filter -Werror,$(CFLAGS))'
	$$(setarch -R true 2> /dev/null && echo setarch -R) $(BUILD)/threads/tests/hosts/threads

$(BUILD)/tests/hosts/memory: HOST_FLAGS = \
	$(addprefix -Xlinker --wrap=,malloc calloc realloc posix_memalign free mmap mremap munmap)
$(HOSTS): %: %.o $(BUILD)/tests/hosts/tour.o $(BUILD)/libesovm.a
	$(LINK) $(HOST_FLAGS) $^ $(LIBRARY_LIBS) -pthread $(LDLIBS) -o $@

$(BUILD)/tests/run: $(TEST_OBJECTS) $(call objects,library) $(COMPILER) $(VM) $(BUILD)/libcommon.a
	$(LINK) $(filter %.o,$^) $(filter %.a,$^) -lcriterion $(LIBEDIT) $(LIBRARY_LIBS) -pthread $(LDLIBS) -o $@

GENERATORS := $(addprefix $(BUILD)/tests/support/,generate.o in_process.o long_grammars.o short_grammars.o)
$(BUILD)/tests/samples/write: %: %.o $(GENERATORS) $(call objects,library) $(COMPILER) $(VM) $(BUILD)/libcommon.a
	$(LINK) $^ $(LIBEDIT) $(LIBRARY_LIBS) $(LDLIBS) -o $@

# The tests and benchmarks are for Linux, whichever layer they are built on.
$(BUILD)/tests/%.o: FILE_FLAGS = -D_GNU_SOURCE
$(BUILD)/bench/%.o: FILE_FLAGS = -D_GNU_SOURCE
$(TEST_OBJECTS): | $(BUILD)/has-criterion
$(BUILD)/has-criterion:
	@mkdir -p $(@D)
	@$(call require,criterion/criterion.h,libcriterion-dev)
	@touch $@

TIDY := $(addprefix tidy/,$(filter %.c,$(C_FILES)))
.PHONY: $(TIDY)
lint: $(TIDY)
	clang-format --dry-run -Werror $(C_FILES)

tidy/common/system/windows/%: FILE_FLAGS = --target=x86_64-w64-mingw32 $(filter -D%,$(SYSTEM_FLAGS_windows))
$(TIDY): tidy/%:
	@clang-tidy --quiet $* -- $(PROJECT_FLAGS) -D_GNU_SOURCE $(CPPFLAGS) $(FILE_FLAGS) -idirafter library -fno-caret-diagnostics

format:
	clang-format -i $(C_FILES)

# Findings are saved in build/fuzz. With -j, the targets run side by side.
FUZZ_SECONDS ?= 300
FUZZ_TARGETS ?= fflt whitespace whitespace-asm whitespace-stl fish fython fython-deltas fython-asm wordy-prose wordy-pseudo moon asm ebc
FUZZ_RUNS := $(addprefix fuzz/,$(FUZZ_TARGETS))
.PHONY: fuzz fuzzer $(FUZZ_RUNS)
fuzz: $(FUZZ_RUNS)

fuzzer:
	$(MAKE) $(BUILD)/fuzz/target BUILD=$(BUILD)/fuzz CC=clang CFLAGS='-O1 -g $(SANITIZERS) -fsanitize=fuzzer-no-link' \
		CPPFLAGS='-mllvm -disable-early-taildup'

$(FUZZ_RUNS): fuzz/%: fuzzer
	@mkdir -p $(BUILD)/fuzz/corpus/$*
	FUZZ_TARGET=$* FUZZ_CORPUS=$(BUILD)/fuzz/corpus/$* $(BUILD)/fuzz/target $(BUILD)/fuzz/corpus/$* \
		-max_total_time=$(FUZZ_SECONDS) -max_len=4096 -timeout=30 -artifact_prefix=$(BUILD)/fuzz/$*- 2> $(BUILD)/fuzz/$*.log

$(BUILD)/target: $(BUILD)/tests/fuzz/target.o $(GENERATORS) $(COMPILER) $(VM) $(BUILD)/libcommon.a
	$(LINK) -fsanitize=fuzzer $^ $(LIBEDIT) -lunistring -lgmp -lm $(LDLIBS) -o $@

# Compiles both commands for musl, and runs esovm. musl-tools has no libraries, so the headers and the static GMP are
# the system's. That GMP calls one function of glibc's, just before it aborts.
MUSL := $(BUILD)/musl
.PHONY: musl
musl: all
	@mkdir -p $(MUSL)/system
	ln -sf /usr/include/xxhash.h $(addprefix /usr/include/uni,str.h types.h ctype.h string) \
		/usr/include/$$($(CC) -print-multiarch)/gmp.h $$($(CC) -print-file-name=libgmp.a) $(MUSL)/system
	$(MAKE) $(MUSL)/esovm $(patsubst $(BUILD)/%,$(MUSL)/%,$(COMPILER) $(BUILD)/compiler/command/main.o) BUILD=$(MUSL) \
		CC=musl-gcc STATIC=no LIBEDIT= CPPFLAGS='-isystem $(MUSL)/system -DHANDLERS_APART' \
		LDFLAGS='-static -L$(MUSL)/system -Wl,--undefined=abort,--defsym=__fprintf_chk=abort'
	$(BUILD)/esoc examples/fish/harmonic.fish --exact-fractions -o - | $(MUSL)/esovm - | cmp - examples/fish/harmonic.out
