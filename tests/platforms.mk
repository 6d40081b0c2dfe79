# Checks that need other compilers: the same bits on every platform, fuzzing, and data races.

.PHONY: golden platforms fuzz races

FEATURES = soft elastic cloth puppets contact
GOLDEN = $(addprefix tests/golden/,$(FEATURES))
REPLAYS = $(BUILD)/replay

# Never for a blob or a state that has been released: add a feature instead.
golden: $(BUILD)/knead $(BUILD)/tests/replay
	@for name in $(FEATURES); do \
		$< bake tests/golden/features.lua --set feature=$$name -o tests/golden/$$name.knb || exit 1; done
	$(BUILD)/tests/replay --write $(GOLDEN) > tests/golden/hashes.txt

$(BUILD)/tests/replay: tests/golden/replay.c $(BUILD)/libknead.a
	@mkdir -p $(@D)
	$(CC) -std=c99 $(RUNTIME_FLAGS) $(COMMON) $(LDFLAGS) $< $(BUILD)/libknead.a -o $@

# Each is built from the one-file runtime, with no flag that a user would not think of.
$(REPLAYS)/gcc-O0: BUILD_IT = gcc -O0
$(REPLAYS)/gcc-O3: BUILD_IT = gcc -O3 -march=native
$(REPLAYS)/clang-O0: BUILD_IT = clang -O0
$(REPLAYS)/clang-O3: BUILD_IT = clang -O3 -march=native
$(REPLAYS)/one-isa: BUILD_IT = gcc -O2 -DKN_ONE_ISA
$(REPLAYS)/aarch64: BUILD_IT = aarch64-linux-gnu-gcc -O2 -static
$(REPLAYS)/wasm: BUILD_IT = clang --target=wasm32-wasi -O2 -msimd128
$(REPLAYS)/windows.exe: BUILD_IT = x86_64-w64-mingw32-gcc -O1
$(REPLAYS)/aarch64.ok: RUN_IT = qemu-aarch64
$(REPLAYS)/wasm.ok: RUN_IT = node --no-warnings --experimental-wasi-unstable-preview1 tests/golden/wasi.js

PLATFORMS = $(addprefix $(REPLAYS)/,gcc-O0 gcc-O3 clang-O0 clang-O3 one-isa aarch64 wasm)

$(PLATFORMS) $(REPLAYS)/windows.exe: tests/golden/replay.c $(BUILD)/dist/knead.c $(BUILD)/dist/knead.h | platform-packages
	@mkdir -p $(@D)
	$(BUILD_IT) -Wall -Werror -I$(BUILD)/dist $(filter %.c,$^) -lm -o $@

$(REPLAYS)/%.ok: $(REPLAYS)/% $(wildcard tests/golden/*)
	$(RUN_IT) $< $(GOLDEN) | diff - tests/golden/hashes.txt && touch $@

$(REPLAYS)/small.ok: $(BUILD)/dist/knead.c $(BUILD)/dist/knead.h
	@mkdir -p $(@D)
	gcc -O2 -mavx2 -DKN_ONE_ISA -c $< -o $(@D)/small.o
	size $(@D)/small.o | awk 'NR == 2 { print $$4 " bytes"; exit $$4 >= 300000 }' && touch $@

platforms: $(addsuffix .ok,$(PLATFORMS)) $(REPLAYS)/windows.exe $(REPLAYS)/small.ok

# FUZZ='-max_total_time=600' looks for longer. What it finds is kept in the build folder.
FUZZ ?= -seed=1 -runs=20000
FUZZERS = blob state files

fuzz: | platform-packages
	@$(MAKE) -s CC=clang CXX=clang++ CFLAGS='-O1 -g -fsanitize=fuzzer-no-link' SANITIZE=1 BUILD=$(BUILD)/fuzz \
		$(FUZZERS:%=$(BUILD)/fuzz/%.fuzzed)

$(BUILD)/%.fuzzer: $(BUILD)/tests/fuzz/%.o $(TESTED)
	$(CXX) $(SANITIZERS) -fsanitize=fuzzer $(LDFLAGS) $^ -lcmocka $(LIBRARIES) -o $@

$(BUILD)/blob.fuzzed: SEEDS = tests/golden/*.knb
$(BUILD)/state.fuzzed: SEEDS = tests/golden/*.state
$(BUILD)/files.fuzzed: SEEDS = tests/fuzz/seeds/*
$(BUILD)/%.fuzzed: $(BUILD)/%.fuzzer
	@mkdir -p $(BUILD)/$*.corpus && cp $(SEEDS) $(BUILD)/$*.corpus
	$< $(FUZZ) -timeout=60 -verbosity=0 -print_funcs=0 -close_fd_mask=2 -artifact_prefix=$(BUILD)/$*. $(BUILD)/$*.corpus

races: | platform-packages
	@$(MAKE) -s CC=clang CXX=clang++ CFLAGS='-O1 -g' SANITIZERS=-fsanitize=thread BUILD=$(BUILD)/races \
		$(BUILD)/races/tests/same_bits
	TSAN_OPTIONS=halt_on_error=1 $(BUILD)/races/tests/same_bits
