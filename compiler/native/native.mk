# What --emit=native needs: the text that begins each C file, a stamp of that, and the library that it is linked with.
PRELUDE := compiler/native/unused.h common/base/base.h common/base/random.h \
	$(addprefix common/numbers/,value.h digits.h word_map.h) $(addprefix common/bytecode/,heap_layout.h row.h native.h) compiler/native/prelude.h

$(BUILD)/compiler/native/prelude_text.c: $(PRELUDE)
	@mkdir -p $(@D)
	{ echo 'const char *const native_prelude[] = {'; \
		sed '/^.pragma once/d; /^.include "/d' $^ | cat -s | sed 's/[\\"?]/\\&/g; s/.*/"&",/'; echo '0};'; } > $@

$(BUILD)/compiler/native/stamp.c: $(PRELUDE) $(BUILD)/flags
	@mkdir -p $(@D)
	echo "const unsigned native_stamp = $$(echo $(VERSION) | cat - $(PRELUDE) | cksum | cut -d' ' -f1)U;" > $@

$(BUILD)/compiler/native/prelude_text.o $(STAMP): %.o: %.c $(BUILD)/flags
	$(COMPILE) -fPIC -fvisibility=hidden -c $< -o $@

# All of esovm but its main, with GMP and libedit inside, so that a user needs only a C compiler. They are left out by
# STATIC=no, and by a toolchain that cannot link statically or has no objcopy.
NATIVE_INSIDE := $(and $(HAS_OBJCOPY),$(STATIC_FLAGS),-static $(filter -L%,$(LDFLAGS)) $(LIBEDIT) -lgmp)
NATIVE_LIBS := $(if $(NATIVE_INSIDE),,$(filter -L%,$(LDFLAGS)) $(LIBEDIT) -lgmp) -lm
$(BUILD)/compiler/command/cc.o tidy/compiler/command/cc.c: FILE_FLAGS = -DNATIVE_LIBS='"$(NATIVE_LIBS)"' -DNATIVE_FLAGS='"$(TARGET_FLAGS)"'
all: $(BUILD)/libesovm-native.a

$(BUILD)/compiler/native/runtime.half: $(VM) $(BUILD)/libcommon.a
	$(CC) -r -nostdlib $(if $(IS_I386),-Xlinker --force-group-allocation) $^ $(NATIVE_INSIDE) -o $@
	$(OBJCOPY) $(if $(NATIVE_INSIDE),--strip-debug) --keep-global-symbol=esovm_native_main $@

$(BUILD)/libesovm-native.a: $(if $(HAS_OBJCOPY),$(BUILD)/compiler/native/runtime.half,$(VM) $(COMMON) $(STAMP))
	rm -f $@ && $(AR) qcs $@ $^
