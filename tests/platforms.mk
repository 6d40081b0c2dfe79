# Checks that need other compilers: the same bits on every platform, sanitizers, fuzzing, and data races.

.PHONY: golden platforms instrumented tested sanitized fuzz soak races

FEATURES = soft elastic cloth puppets contact substeps explicit implicit rigid flesh gait matter
GOLDEN = $(addprefix tests/golden/,$(FEATURES))
REPLAYS = $(BUILD)/replay

# Stores the features that have no blob yet, and writes every hash. What is stored is never changed.
golden: $(BUILD)/knead $(BUILD)/tests/replay
	@for name in $(FEATURES); do test -e tests/golden/$$name.knb || { \
		$< bake tests/golden/features.lua --set feature=$$name -o tests/golden/$$name.knb && \
		$(BUILD)/tests/replay --write tests/golden/$$name; } || exit 1; done
	$(BUILD)/tests/replay $(GOLDEN) > tests/golden/hashes.txt

$(BUILD)/tests/replay: tests/golden/replay.c $(BUILD)/libknead.a
	@mkdir -p $(@D)
	$(call say,CC,$<)$(CC) -std=c99 $(RUNTIME_FLAGS) $(COMMON) $(LDFLAGS) $< $(BUILD)/libknead.a -o $@

# Each is built from the one-file runtime, with no flag that a user would not think of.
$(REPLAYS)/gcc-O0: BUILD_IT = gcc -O0
$(REPLAYS)/gcc-O3: BUILD_IT = gcc -O3 -march=native
$(REPLAYS)/clang-O0: BUILD_IT = clang -O0
$(REPLAYS)/clang-O3: BUILD_IT = clang -O3 -march=native
$(REPLAYS)/one-isa: BUILD_IT = gcc -O2 -DKN_ONE_ISA
$(REPLAYS)/aarch64: BUILD_IT = aarch64-linux-gnu-gcc -O2 -static
$(REPLAYS)/wasm: BUILD_IT = clang --target=wasm32-wasi -O2 -msimd128
$(REPLAYS)/aarch64.ok: RUN_IT = qemu-aarch64
$(REPLAYS)/wasm.ok: RUN_IT = node --no-warnings --experimental-wasi-unstable-preview1 tests/golden/wasi.js

STRICT = -Wall -Wextra -Werror
PLATFORMS = $(addprefix $(REPLAYS)/,gcc-O0 gcc-O3 clang-O0 clang-O3 one-isa aarch64 wasm)

$(PLATFORMS): tests/golden/replay.c $(BUILD)/dist/knead.c $(BUILD)/dist/knead.h | platform-packages
	@mkdir -p $(@D)
	$(call say,CC)$(BUILD_IT) $(STRICT) -I$(BUILD)/dist $(filter %.c,$^) -lm -o $@

$(REPLAYS)/%.ok: $(REPLAYS)/% $(wildcard tests/golden/*)
	$(call say,REPLAY,$<)$(RUN_IT) $< $(GOLDEN) | diff --strip-trailing-cr - tests/golden/hashes.txt && touch $@

# Windows, under Wine: a DLL by mingw-w64, and an object by clang with the dialect and the ABI of MSVC.
MINGW = x86_64-w64-mingw32-gcc
AS_MSVC = clang --target=x86_64-pc-windows-msvc -ffreestanding -Itests/msvc $(STRICT)
WINDOWS = $(REPLAYS)/mingw.exe $(REPLAYS)/clang-cl.exe
$(WINDOWS:=.ok): RUN_IT = WINEPREFIX=$(abspath $(REPLAYS))/wine WINEDEBUG=-all WINEDLLOVERRIDES=mscoree,mshtml= wine
$(REPLAYS)/clang-cl.exe.ok: | $(REPLAYS)/mingw.exe.ok

$(REPLAYS)/mingw.exe: tests/golden/replay.c $(BUILD)/dist/knead.c $(BUILD)/dist/knead.h | platform-packages
	@mkdir -p $(@D)
	$(call say,CC,$(@D)/knead.dll)$(MINGW) -O1 $(STRICT) -DKN_BUILD_DLL -shared $(BUILD)/dist/knead.c -o $(@D)/knead.dll
	@test "$$(x86_64-w64-mingw32-objdump -p $(@D)/knead.dll | sed -n 's/^\s*\[ *[0-9]*\] \([a-z_A-Z0-9]*\)$$/\1/p' | sort)" = \
		"$$(sed -n 's/^KN_API .*[ *]\(kn_[a-z_]*\)(.*/\1/p' $(BUILD)/dist/knead.h | sort)" || \
		{ echo "knead.dll does not export just what knead.h declares"; exit 1; }
	$(call say,CC)$(MINGW) -O1 $(STRICT) -DKN_USE_DLL -I$(BUILD)/dist $< $(@D)/knead.dll -o $@

$(REPLAYS)/clang-cl.exe: tests/golden/replay.c $(BUILD)/dist/knead.c $(BUILD)/dist/knead.h | platform-packages
	@mkdir -p $(@D)
	$(call say,CC)$(AS_MSVC) -O2 -c $(BUILD)/dist/knead.c -o $@.obj && nm $@.obj | grep -q kernels_avx2 && \
		$(MINGW) -I$(BUILD)/dist $< tests/msvc/shim.c $@.obj -o $@

# MSVC itself is not to be had here. This takes its branches, and finds any operator on a vector, which it lacks.
# Those of clang's own headers are let be, and show that the search works.
$(REPLAYS)/msvc.ok: $(BUILD)/dist/knead.c $(BUILD)/dist/knead.h | platform-packages
	@mkdir -p $(@D)
	$(call say,AST,$<)$(AS_MSVC) -Wno-extra -Wno-unused-function -Wno-unknown-pragmas -Wno-ignored-pragmas -U__clang__ -mavx512f -fsyntax-only -Xclang -ast-dump $< > $@.ast
	@grep -E "Operator .*__vector_size__.* float' (prefix )?'[-+*/]=?'" $@.ast > $@.found; rm $@.ast
	@grep -q "'__v8sf'" $@.found && ! grep -v "'__v[0-9]*sf'" $@.found && touch $@

$(REPLAYS)/small.ok: $(BUILD)/dist/knead.c $(BUILD)/dist/knead.h
	@mkdir -p $(@D)
	$(call say,CC,$(@D)/small.o)gcc -O2 -mavx2 -DKN_ONE_ISA -c $< -o $(@D)/small.o
	$(call say,SIZE,$(@D)/small.o)size $(@D)/small.o | awk 'NR == 2 { print $$4 " bytes"; exit $$4 >= 500000 }' && touch $@

platforms: $(addsuffix .ok,$(PLATFORMS) $(WINDOWS)) $(REPLAYS)/msvc.ok $(REPLAYS)/small.ok

# The sanitized tests and the fuzzers share one build. Its common part is made first, so that the two
# may run side by side.
INSTRUMENTED = CC=clang CXX=clang++ CFLAGS='-O1 -gline-tables-only' SANITIZE=1 FUZZABLE=1 BUILD=$(BUILD)/sanitized

# Tracing comparisons leads a fuzzer through parsers. In loops over numbers it only slows the tests.
IS_NUMERIC = $(filter %/kernels.c compiler/bake/% compiler/geometry/% compiler/output/% tests/support/%, \
	$(filter-out compiler/geometry/read/% compiler/geometry/asset/%,$<))
COVERAGE = $(if $(FUZZABLE),-fsanitize=fuzzer-no-link $(if $(IS_NUMERIC),-fno-sanitize-coverage=trace-cmp))

instrumented: | platform-packages
	@$(MAKE) $(INSTRUMENTED) tested

tested: $(TESTED)
	@:

sanitized: instrumented
	@$(MAKE) $(INSTRUMENTED) test

# FUZZ='-max_total_time=600' looks for longer. What it finds is kept in the build folder.
FUZZ ?= -seed=1 -runs=20000
FUZZERS = blob state files frames

fuzz: instrumented
	@$(MAKE) $(INSTRUMENTED) $(FUZZERS:%=$(BUILD)/sanitized/%.fuzzed)

$(BUILD)/%.fuzzer: $(BUILD)/tests/fuzz/%.o $(TESTED)
	$(call say,LINK)$(CXX) $(SANITIZERS) -fsanitize=fuzzer $(LDFLAGS) $^ -lcmocka $(LIBRARIES) -o $@

$(BUILD)/blob.fuzzed: SEEDS = tests/golden/*.knb
$(BUILD)/state.fuzzed: SEEDS = tests/golden/*.state
$(BUILD)/files.fuzzed: SEEDS = tests/fuzz/seeds/*
$(BUILD)/frames.fuzzed: SEEDS = tests/fuzz/seeds/frames
$(BUILD)/%.fuzzed: $(BUILD)/%.fuzzer
	@mkdir -p $(BUILD)/$*.corpus && cp $(SEEDS) $(BUILD)/$*.corpus
	$(call say,FUZZ,$*)$< $(FUZZ) -timeout=60 -verbosity=0 -print_funcs=0 -close_fd_mask=2 \
		-artifact_prefix=$(BUILD)/$*. $(BUILD)/$*.corpus

# SOAK=600 makes random calls under the sanitizers for that many seconds.
SOAK ?= 600

soak: instrumented
	@$(MAKE) $(INSTRUMENTED) $(BUILD)/sanitized/tests/soak
	KNEAD_SOAK=$(SOAK) $(BUILD)/sanitized/tests/soak

# Only the runtime, the pool and the test's own code run on threads, so the bake is the plain build's.
RACERS = $(BUILD)/races/same_bits.threaded $(BUILD)/races/soak.threaded

races: $(BUILD)/libcompiler.a | platform-packages
	@$(MAKE) CC=clang CXX=clang++ CFLAGS='-O1 -gline-tables-only' SANITIZERS=-fsanitize=thread \
		BUILD=$(BUILD)/races PLAIN_COMPILER=$< $(RACERS)
	$(call say,RACES,$(RACERS))for racer in $(RACERS); do TSAN_OPTIONS=halt_on_error=1 $$racer || exit 1; done

$(BUILD)/%.threaded: $(BUILD)/tests/%.o $(BUILD)/compiler/cli/pool.o $(call objects,tests/support) \
		$(PLAIN_COMPILER) $(BUILD)/libknead.a
	$(call say,LINK)$(CXX) $(SANITIZERS) $(LDFLAGS) $^ -lcmocka $(LIBRARIES) -o $@
