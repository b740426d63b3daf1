# libesovm. The number in the soname changes only if the header breaks its promise.
SONAME := libesovm.so.1
OBJCOPY ?= objcopy
HAS_OBJCOPY := $(shell command -v $(OBJCOPY))
SHARED_FLAGS := -shared -Wl,-soname,$(SONAME)
SHARED_LIBRARY := $(if $(call linkable,-fPIC $(SHARED_FLAGS)),$(BUILD)/$(SONAME))
LIBRARY_LIBS := -lunistring -lgmp -lm

core = $(filter-out $(addsuffix /%,$(addprefix $(BUILD)/,common/command common/system compiler/command compiler/native vm/command vm/compare vm/inspect vm/native)),$(1))
COMPILING := $(addprefix $(BUILD)/library/,compile.o languages.o store.o) $(call core,$(COMPILER))
RUNNING := $(filter-out $(COMPILING),$(call objects,library)) $(call core,$(VM))
LIBRARY_OBJECTS := $(COMPILING) $(RUNNING) $(call core,$(COMMON)) $(filter %/memory.o %/random.o %/separators.o,$(SYSTEM_OBJECTS))

all: $(BUILD)/libesovm.a $(SHARED_LIBRARY)

$(BUILD)/$(SONAME): $(LIBRARY_OBJECTS)
	$(LINK) $(SHARED_FLAGS) $^ $(LIBRARY_LIBS) $(LDLIBS) -o $@

# Each half is one object, with its own copy of what it needs from common/ and every name but esovm_'s made local.
# So a host links only the half that it calls, and none of our names can clash with its own. With no objcopy, they can.
$(BUILD)/library/compiling.half: $(COMPILING) $(BUILD)/libcommon.a
$(BUILD)/library/running.half: $(RUNNING) $(BUILD)/libcommon.a
$(BUILD)/library/%.half:
	$(CC) -r -nostdlib $^ -o $@
	$(OBJCOPY) --wildcard --keep-global-symbol='esovm_*' $@

$(BUILD)/libesovm.a: $(if $(HAS_OBJCOPY),$(BUILD)/library/compiling.half $(BUILD)/library/running.half,$(LIBRARY_OBJECTS))
	rm -f $@ && $(AR) qcs $@ $^
