# make          the command (build/knead) and the runtime (build/libknead.a)
# make setup    install the Debian packages that are missing; it may come before any other goal
# make demo     bake the jellyfish and draw it as build/jellyfish.gif
# make test     run the tests
# make bench    measure speed
# make docs     write the pages and pictures that are generated
# make lint     check format and style
# make format   apply the format
#
# BUILD=folder, CC, CXX, CFLAGS and LDFLAGS are yours to set. WERROR=1 makes warnings errors, and
# SANITIZE=1 builds with AddressSanitizer and UndefinedBehaviorSanitizer.

BUILD ?= build
CFLAGS ?= -O2 -g
MAKEFLAGS += --no-builtin-rules

.PHONY: all runtime demo test bench docs lint format clean setup packages test-packages lint-packages
.DELETE_ON_ERROR:
.SECONDARY:

all: $(BUILD)/knead runtime

# ---- Packages: each is "name:proof", where the proof is a header or a command ----

PACKAGES = gcc:$(firstword $(CC)) g++:$(firstword $(CXX)) libc6-dev:stdio.h \
	liblua5.4-dev:lua5.4/lua.h libtet1.5-dev:tetgen.h liblapacke-dev:lapacke.h libpng-dev:png.h \
	libgif-dev:gif_lib.h libimagequant-dev:libimagequant.h
TEST_PACKAGES = libcmocka-dev:cmocka.h libsimde-dev:simde/x86/avx512.h lua5.4:lua5.4
LINT_PACKAGES = clang-format:clang-format clang-tidy:clang-tidy lua-check:luacheck

# A shell expression for the names of those that are missing.
missing = $$(for package in $(1); do proof=$${package\#*:}; case $$proof in \
	*.h) printf '\043if !__has_include(<%s>)\n\043error\n\043endif\n' $$proof | \
		$(CC) $(CPPFLAGS) -E - >/dev/null 2>&1;; \
	*) command -v $$proof >/dev/null;; esac || printf '%s ' $${package%%:*}; done)
require = @names="$(call missing,$(1))"; test -z "$$names" || \
	{ echo "Missing packages: $$names"; echo "Run \`$(strip make setup $(MAKECMDGOALS))\` to install them."; exit 1; } >&2

SUDO = $(if $(filter 0,$(shell id -u)),,sudo)
AFTER_SETUP = $(filter setup,$(MAKECMDGOALS))

setup:
	@names="$(call missing,$(PACKAGES) $(TEST_PACKAGES) \
		$(if $(filter lint format,$(MAKECMDGOALS)),$(LINT_PACKAGES)))"; \
	test -z "$$names" || { echo "Installing $$names"; $(SUDO) apt-get update -qq && \
		$(SUDO) env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $$names; }

packages: | $(AFTER_SETUP)
	$(call require,$(PACKAGES))
test-packages: | $(AFTER_SETUP)
	$(call require,$(TEST_PACKAGES))
lint-packages: | $(AFTER_SETUP)
	$(call require,$(LINT_PACKAGES))

# ---- Flags ----

# Without contraction, every instruction set rounds alike.
EXACT = -ffp-contract=off -fno-math-errno
WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion \
	-Wno-missing-field-initializers $(if $(WERROR),-Werror)
SANITIZERS = $(if $(SANITIZE),-fsanitize=address$(,)undefined$(,)float-cast-overflow -fno-sanitize-recover=all)
, := ,
COMMON = $(EXACT) $(WARNINGS) $(SANITIZERS) $(CPPFLAGS) $(CFLAGS) -MMD -MP

RUNTIME_FLAGS = -Iruntime/include
COMPILER_FLAGS = $(RUNTIME_FLAGS) -Icompiler -D_XOPEN_SOURCE=700
TEST_FLAGS = $(COMPILER_FLAGS) -Iruntime/src -Itests
LIBRARIES = -llua5.4 -ltet -llapacke -lpng -lgif -limagequant -lm -pthread

ifneq ($(filter x86_64%,$(shell $(CC) -dumpmachine 2>/dev/null)),)
$(BUILD)/runtime/src/isa/avx2.o: RUNTIME_FLAGS += -mavx2
$(BUILD)/runtime/src/isa/avx512.o: RUNTIME_FLAGS += -mavx512f
endif
# Only the baker may see the blob's format.
$(BUILD)/compiler/bake/%.o: COMPILER_FLAGS += -Iruntime/src

# ---- The runtime and the command ----

sources = $(sort $(shell find $(1) -name '*.c' -o -name '*.cpp'))
objects = $(patsubst %,$(BUILD)/%.o,$(basename $(call sources,$(1))))
LUA_MODULES = $(sort $(shell find lua/knead -name '*.lua'))

runtime: $(BUILD)/libknead.a

$(BUILD)/libknead.a: $(call objects,runtime/src)
$(BUILD)/libcompiler.a: $(filter-out %/main.o,$(call objects,compiler)) $(BUILD)/lua_modules.o
$(BUILD)/%.a:
	@rm -f $@
	$(AR) qcs $@ $^

$(BUILD)/knead: $(BUILD)/compiler/cli/main.o $(BUILD)/libcompiler.a $(BUILD)/libknead.a
	$(CXX) $(SANITIZERS) $(LDFLAGS) $^ $(LIBRARIES) -o $@

$(BUILD)/runtime/%.o: runtime/%.c | $(AFTER_SETUP)
	@mkdir -p $(@D)
	$(CC) -std=c11 $(RUNTIME_FLAGS) $(COMMON) -c $< -o $@

$(BUILD)/compiler/%.o: compiler/%.c | packages
	@mkdir -p $(@D)
	$(CC) -std=c11 $(COMPILER_FLAGS) $(COMMON) -c $< -o $@

$(BUILD)/compiler/%.o: compiler/%.cpp | packages
	@mkdir -p $(@D)
	$(CXX) -std=c++11 $(COMPILER_FLAGS) $(COMMON) -c $< -o $@

$(BUILD)/lua_modules.c: $(LUA_MODULES)
	@mkdir -p $(@D)
	@{ echo '#include "script/modules.h"'; echo 'const lua_module lua_modules[] = {'; \
	for file in $^; do name=$${file#lua/}; \
		echo "{\"$${name%.lua}\", (const unsigned char[]){" | tr / .; \
		od -An -v -tu1 $$file | sed 's/[0-9][0-9]*/&,/g'; echo '0}},'; \
	done; echo '{0, 0}};'; } > $@

$(BUILD)/lua_modules.o: $(BUILD)/lua_modules.c | packages
	$(CC) -std=c11 $(COMPILER_FLAGS) $(COMMON) -c $< -o $@

demo: $(BUILD)/knead
	$< bake scenes/jellyfish.lua -o $(BUILD)/jellyfish.knb
	$< run $(BUILD)/jellyfish.knb -o $(BUILD)/jellyfish.gif
	@echo "Open $(BUILD)/jellyfish.gif"

clean:
	rm -rf $(BUILD)

-include $(shell find $(BUILD) -name '*.d' 2>/dev/null)
