# make playground   the static site, in build/playground
# make page         the template of --emit=html, beside esoc
# make npm          the package's tarball, in build/npm
# make vscode       the VS Code extension, in build/esovm-VERSION.vsix
WASM := $(BUILD)/wasm
WASM_LIBRARIES := $(WASM)/libraries
PACKAGES := js/node_modules/.package-lock.json
NODE := BIN='$(abspath $(BUILD))' node
NODE_TEST := $(NODE) --test --test-concurrency=1 --test-reporter=spec
# Debian's emscripten keeps its own modules there.
EMCC := NODE_PATH=/usr/share/nodejs emcc

.PHONY: playground page npm vscode lint-js test-desktop test-editors test-js-quick test-npm test-playground bench-playground bench-editors
playground: $(WASM)/esovm.js $(PACKAGES)
	cd js/playground && $(NODE) build.js

page: playground

npm: page $(WASM)/esoc-command.js $(WASM)/esovm-command.js
	cd js/package && $(NODE) build.js $(VERSION)

vscode: npm
	cd js/vscode && $(NODE) build.js

lint-js: $(PACKAGES)
	cd js && npx tsc && npx eslint && npx prettier --log-level=warn --config .prettierrc --check . ../tests/frozen/release-*/*.ts

test-js-quick: commands npm
	cd js && $(NODE_TEST) package/tests/module.test.js package/tests/promises.test.js language-server/tests/*.test.js

test-npm: commands npm $(BUILD)/tests/samples/write $(BUILD)/tests/run
	$(call test_foreign,node,programs|console)
	cd js/package && $(NODE_TEST) $(or $(TEST_FILES),tests/*.test.js)

test-playground: commands playground
	cd js/playground && $(NODE_TEST) $(or $(TEST_FILES),tests/*.test.js)

test-editors: commands vscode
	cd js && $(NODE_TEST) $(or $(TEST_FILES),language-server/tests/*.test.js vscode/tests/*.test.js)

test-desktop: commands vscode
	cd js && EXTENSION_HOST=node $(NODE_TEST) vscode/tests/extension.test.js

bench-editors: commands vscode
	$(NODE) js/language-server/tests/bench.js

bench-playground: commands playground
	$(NODE) js/playground/tests/bench.js

$(PACKAGES): js/package-lock.json
	cd js && npm ci --silent --ignore-scripts

$(WASM_LIBRARIES)/lib/libgmp.a:
	@$(call require_tool,emcc,--playground-tools)
	NODE_PATH=/usr/share/nodejs packaging/libraries.sh $(WASM_LIBRARIES) wasm

# Here size_t is narrower than a count in the bytecode, so every narrowing must be written out. Each worker has its own
# memory, so nothing need be local to a thread.
WASM_COMPILE = $(EMCC) $(filter-out -DHAVE_LIBEDIT,$(PROJECT_FLAGS)) -Wshorten-64-to-32 $(filter -Werror,$(CFLAGS)) \
	-mnontrapping-fptoint -msign-ext -mbulk-memory -D_Thread_local= -O2 \
	-isystem $(WASM_LIBRARIES)/include -DNATIVE_LIBS='""' -DNATIVE_FLAGS='""' -MMD -MP -c $< -o $@
$(WASM)/%.o: %.c | $(WASM_LIBRARIES)/lib/libgmp.a
	@mkdir -p $(@D)
	$(WASM_COMPILE)

$(WASM)/compiler/native/%.o: $(BUILD)/compiler/native/%.c | $(WASM_LIBRARIES)/lib/libgmp.a
	@mkdir -p $(@D)
	$(WASM_COMPILE)

in_wasm = $(patsubst $(BUILD)/%,$(WASM)/%,$(filter-out $(SYSTEM_OBJECTS),$(1)))
WASM_LINK = $(EMCC) -O2 $(filter %.o,$^) -L$(WASM_LIBRARIES)/lib -lunistring -lgmp -o $@ -sMODULARIZE -sEXPORT_ES6 -sUSE_ES6_IMPORT_META=0 \
	-sENVIRONMENT=web -sINCOMING_MODULE_JS_API=instantiateWasm -sFILESYSTEM=0 -sWASM_BIGINT -sALLOW_MEMORY_GROWTH -sDYNAMIC_EXECUTION=0

EXPORTS = $(shell grep -o '^  _esovm_[a-z_]*' js/package/src/exports.ts | tr -d ' ' | paste -s -d , -)
$(WASM)/esovm.js: $(call in_wasm,$(LIBRARY_OBJECTS)) $(addprefix $(WASM)/common/system/posix/,memory.o random.o separators.o) js/package/src/exports.ts
	$(WASM_LINK) --no-entry -sALLOW_TABLE_GROWTH -sEXPORTED_FUNCTIONS=_malloc,_free,$(EXPORTS) -sEXPORTED_RUNTIME_METHODS=addFunction

# The functions of system.h are left undefined, for js/package/src/command/system.ts to supply.
NODE_COMMON := $(call in_wasm,$(COMMON) $(STAMP)) $(patsubst %.c,$(WASM)/%.o,$(call system_files,node) $(BORROWED_node))
$(WASM)/esoc-command.js: $(call in_wasm,$(BUILD)/compiler/command/main.o $(COMPILER)) $(NODE_COMMON)
$(WASM)/esovm-command.js: $(call in_wasm,$(BUILD)/vm/command/main.o $(VM)) $(NODE_COMMON)
$(WASM)/%-command.js:
	$(WASM_LINK) -sINVOKE_RUN=0 -sERROR_ON_UNDEFINED_SYMBOLS=0 -sWARN_ON_UNDEFINED_SYMBOLS=0 \
		-sEXPORTED_FUNCTIONS=_main,_malloc,_free,_node_set_errno,_node_call_handler,_node_set_status

-include $(wildcard $(addprefix $(WASM)/,*/*.d */*/*.d */*/*/*.d))
