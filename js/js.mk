# make playground         the static site, in build/playground
# make test-playground    its types, linters and tests
# make bench-playground   its speed
WASM := $(BUILD)/wasm
SITE := $(BUILD)/playground
WASM_LIBRARIES := $(WASM)/libraries
WASM_OBJECTS := $(patsubst $(BUILD)/%,$(WASM)/%,$(COMPILING) $(RUNNING) $(call core,$(COMMON)))
PACKAGES := playground/node_modules/.package-lock.json
# Debian's emscripten keeps its own modules there.
EMCC := NODE_PATH=/usr/share/nodejs emcc

.PHONY: playground test-playground bench-playground
playground: $(WASM)/esovm.js $(PACKAGES)
	cd playground && node build.js '$(abspath $(WASM))' '$(abspath $(SITE))'

test-playground: all playground $(BUILD)/tests/samples/write
	cd playground && npx tsc && npx eslint && npx prettier --log-level=warn --check .
	cd playground && BIN='$(abspath $(BUILD))' node --test --test-concurrency=1 --test-reporter=spec $(or $(TEST_FILES),tests/*.test.js)

bench-playground: all playground
	BIN='$(abspath $(BUILD))' node playground/tests/bench.js

$(PACKAGES): playground/package-lock.json
	cd playground && npm ci --silent --ignore-scripts

# These take minutes, and are made only once.
$(WASM_LIBRARIES)/lib/libgmp.a:
	@command -v emcc > /dev/null || { echo 'emcc is missing: run ./setup --playground' >&2; exit 1; }
	@echo 'Building GMP for WebAssembly, which takes five to ten minutes, once.'
	NODE_PATH=/usr/share/nodejs packaging/libraries.sh $(WASM_LIBRARIES)
	ln -sf /usr/include/xxhash.h $(WASM_LIBRARIES)/include

# Here size_t is narrower than a count in the bytecode, so every narrowing must be written out. Each worker has its own
# memory, so nothing need be local to a thread.
$(WASM)/%.o: %.c playground/playground.mk | $(WASM_LIBRARIES)/lib/libgmp.a
	@mkdir -p $(@D)
	$(EMCC) $(filter-out -DHAVE_LIBEDIT,$(PROJECT_FLAGS)) -Wshorten-64-to-32 $(filter -Werror,$(CFLAGS)) -mnontrapping-fptoint -msign-ext -mbulk-memory -D_Thread_local= \
		$(if $(filter vm/% common/numbers/%,$<),-O2,-Os) -isystem $(WASM_LIBRARIES)/include -MMD -MP -c $< -o $@

EXPORTS = $(shell grep -oP '\besovm_[a-z_]+(?=\x28)' library/esovm.h | grep -vxE 'esovm_(reader|writer|visitor)' | sed 's/^/_/' | sort -u | paste -sd,)
$(WASM)/esovm.js: $(WASM_OBJECTS) playground/playground.mk
	$(EMCC) -O2 $(WASM_OBJECTS) -L$(WASM_LIBRARIES)/lib -lunistring -lgmp -o $@ --no-entry -sMODULARIZE -sEXPORT_ES6 -sUSE_ES6_IMPORT_META=0 \
		-sENVIRONMENT=worker -sFILESYSTEM=0 -sWASM_BIGINT -sALLOW_MEMORY_GROWTH -sALLOW_TABLE_GROWTH -sDYNAMIC_EXECUTION=0 \
		-sEXPORTED_FUNCTIONS=_malloc,_free,$(EXPORTS) -sEXPORTED_RUNTIME_METHODS=addFunction

-include $(WASM_OBJECTS:.o=.d)
