# `make bench BENCH_FLAGS=--help` lists the runner's options.
# If YARDSTICKS names a folder with baseline/ and cases/, its plain interpreters and public programs join in.
YARDSTICKS ?= ../shared

TWINS := $(patsubst %.c,$(BUILD)/%.twin,$(wildcard bench/workloads/*/*.c))
BASELINES := $(patsubst $(YARDSTICKS)/baseline/%.c,$(BUILD)/bench/%,$(wildcard $(YARDSTICKS)/baseline/plain_*.c))
LUA = $(shell command -v lua5.4)

comma := ,
public = --program=$(YARDSTICKS)/cases/$(1).ws,$(YARDSTICKS)/cases/$(1).in,$(YARDSTICKS)/cases/$(1).out
YARDSTICK_FLAGS = '--peer=plain_ws,ws,$(BUILD)/bench/plain_whitespace {}' \
	'--peer=plain_fish,fish,$(BUILD)/bench/plain_fish {}' $(call public,fflt/sudoku_koturn) $(call public,fflt/pi) \
	--program=$(YARDSTICKS)/cases/fish/brainfck.fish,bench/nested_loops.in,bench/nested_loops.out

.PHONY: bench
bench: all $(BUILD)/bench/run $(TWINS) $(BASELINES)
	@$(BUILD)/bench/run --build=$(BUILD) $(if $(LUA),'--peer=Lua$(comma)lua$(comma)$(LUA) {}') \
		$(if $(BASELINES),$(YARDSTICK_FLAGS)) $(BENCH_FLAGS)

$(BUILD)/bench/run: $(patsubst %.c,$(BUILD)/%.o,$(wildcard bench/*.c)) $(BUILD)/libcommon.a
	$(LINK) $^ -lgmp -lm -o $@

$(BUILD)/%.twin: %.c
	@mkdir -p $(@D)
	$(CC) -O2 -Wall -Wextra -ffp-contract=off $< -lgmp -o $@

$(BUILD)/bench/plain_%: $(YARDSTICKS)/baseline/plain_%.c
	@mkdir -p $(@D)
	$(CC) -O2 $< -lm -o $@
