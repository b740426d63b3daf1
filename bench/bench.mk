# `make bench BENCH_FLAGS=--help` lists the runner's options.
TWINS := $(patsubst %.c,$(BUILD)/%.twin,$(wildcard bench/workloads/*/*.c bench/plain/*.c))
LARGE := $(patsubst %.c,$(BUILD)/%.o,$(wildcard bench/large/*.c))
GREEDY := $(BUILD)/bench/limits/greedy.o
LUA = $(shell command -v lua5.4)
comma := ,

.PHONY: bench bench-limits
bench: all $(BUILD)/bench/run $(BUILD)/bench/host/run $(TWINS)
	@$(BUILD)/bench/run --build=$(BUILD) $(if $(LUA),'--peer=Lua$(comma)lua$(comma)$(LUA) {}') $(BENCH_FLAGS)
	@$(BUILD)/bench/host/run

bench-limits: $(BUILD)/bench/limits/run
	@$<

$(BUILD)/bench/limits/run: $(BUILD)/bench/limits/main.o $(GREEDY) $(LARGE) $(BUILD)/libcommon.a $(BUILD)/libesovm.a
	$(LINK) $^ $(LIBRARY_LIBS) -o $@

$(BUILD)/bench/host/run: $(BUILD)/bench/host/main.o $(BUILD)/libesovm.a
	$(LINK) $^ $(LIBRARY_LIBS) -o $@

$(BUILD)/bench/run: $(patsubst %.c,$(BUILD)/%.o,$(wildcard bench/*.c)) $(LARGE) $(BUILD)/libcommon.a
	$(LINK) $^ -lgmp -lm -o $@

$(BUILD)/tests/run: $(LARGE) $(GREEDY)

$(BUILD)/%.twin: %.c
	@mkdir -p $(@D)
	$(CC) -O2 -Wall -Wextra -ffp-contract=off $< -lgmp -lm -o $@
