# Both commands for other systems, each in a folder of its own. `./setup --windows-tools` and `--cross-tools` install the compilers.
PROCESSORS := aarch64 s390x
DEBIAN_NAME_aarch64 := arm64

# $(call build_for,TARGET,TOOL PREFIX,MORE SETTINGS)
build_for = $(MAKE) commands BUILD=$(BUILD)/$(1) CC=$(2)-gcc AR=$(2)-ar LIBEDIT= CPPFLAGS='-isystem $(BUILD)/$(1)/libraries/include' \
	LDFLAGS='-L$(BUILD)/$(1)/libraries/lib $(3)'

# $(call require_tool,COMMAND,OPTION OF SETUP)
require_tool = command -v $(1) > /dev/null || { echo '$(1) is missing: run ./setup $(2)' >&2; exit 1; }

.PHONY: cross windows $(PROCESSORS)
cross: $(PROCESSORS)
$(PROCESSORS): %: $(BUILD)/%/libraries/lib/libgmp.a
	+$(call build_for,$*,$*-linux-gnu)

$(PROCESSORS:%=$(BUILD)/%/libraries/lib/libgmp.a): $(BUILD)/%/libraries/lib/libgmp.a:
	@$(call require_tool,$*-linux-gnu-gcc,--cross-tools)
	packaging/libraries.sh $(BUILD)/$*/libraries $(or $(DEBIAN_NAME_$*),$*)

$(BUILD)/windows/libraries/lib/libgmp.a:
	@$(call require_tool,x86_64-w64-mingw32-gcc,--windows-tools)
	packaging/libraries.sh $(BUILD)/windows/libraries windows

# The main thread's stack is as large as on Linux.
WINDOWS_FLAGS := -static -s -Wl,--stack,8388608,--no-insert-timestamp
ZIP_FOLDER := esovm-$(VERSION)-windows
ZIP_STAGE := $(BUILD)/windows/$(ZIP_FOLDER)
windows: $(BUILD)/windows/libraries/lib/libgmp.a
	+$(call build_for,windows,x86_64-w64-mingw32,$(WINDOWS_FLAGS)) STATIC=no
	rm -rf $(ZIP_STAGE) $(ZIP_STAGE).zip && mkdir -p $(ZIP_STAGE)/tests
	cp -R $(BUILD)/windows/esoc.exe $(BUILD)/windows/esovm.exe README.md CHANGELOG.md bytecode-spec.md docs examples $(wildcard $(PAGE)) $(ZIP_STAGE)
	cp tests/README.md $(ZIP_STAGE)/tests
	packaging/licences.sh 'esoc.exe and esovm.exe' /usr/share/doc/mingw-w64-common/copyright > $(ZIP_STAGE)/licences.txt
	cd $(BUILD)/windows && zip -qrm $(ZIP_FOLDER).zip $(ZIP_FOLDER)
