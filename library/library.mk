# libesovm. The number in the soname changes only if the header breaks its promise.
SONAME := libesovm.so.1
OBJCOPY ?= objcopy
LIBRARY_LIBS := -lunistring -lgmp -lm

core = $(filter-out $(addsuffix /%,$(addprefix $(BUILD)/,common/command compiler/command compiler/native vm/command vm/inspect vm/native)),$(1))
COMPILING := $(BUILD)/library/compile.o $(BUILD)/library/languages.o $(call core,$(COMPILER))
RUNNING := $(filter-out $(COMPILING),$(call objects,library)) $(call core,$(VM))

all: $(BUILD)/libesovm.a $(BUILD)/$(SONAME)

$(BUILD)/$(SONAME): $(COMPILING) $(RUNNING) $(call core,$(COMMON))
	$(LINK) -shared -Wl,-soname,$(SONAME) $^ $(LIBRARY_LIBS) $(LDLIBS) -o $@

# Each half is one object, with its own copy of what it needs from common/ and every name but esovm_'s made local.
# So a host links only the half that it calls, and none of our names can clash with its own.
$(BUILD)/library/compiling.half: $(COMPILING) $(BUILD)/libcommon.a
$(BUILD)/library/running.half: $(RUNNING) $(BUILD)/libcommon.a
$(BUILD)/library/%.half:
	$(CC) -r -nostdlib $^ -o $@
	$(OBJCOPY) --wildcard --keep-global-symbol='esovm_*' $@

$(BUILD)/libesovm.a: $(BUILD)/library/compiling.half $(BUILD)/library/running.half
	rm -f $@ && $(AR) rcs $@ $^
