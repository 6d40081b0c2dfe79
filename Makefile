# make          the command (build/knead) and the runtime; `make runtime` needs only a C compiler
# make install  under PREFIX, and DESTDIR; also `make uninstall`, and `make deb` for packages
# make dist     the runtime as build/dist/knead.c and knead.h
# make setup    install the Debian packages that are missing; it may come before any other goal
# make demo     bake the jellyfish and draw it as build/jellyfish.gif
# make check    after an edit: the tests, the order of folders, and lint of what has changed
# make test     run the tests side by side; ONLY='soft cuts' picks programs, and logs are in build/tests
# make validate check exported .glb files with Khronos's validator, which it fetches by npm
# make browser  test the studio and the exported page in Chromium
# make coupling    build the example that couples Bullet, and test it
# make bindings    test the Python, JavaScript and C# packages; `make npm` packs the second
# make platforms   the golden hashes on other compilers and processors
# make sanitized fuzz races   the tests under clang's ASan and UBSan, libFuzzer, and TSan
# make soak     ten minutes of random calls under those sanitizers
# make bench    measure speed, beside Bullet and SciPy; PARTS='isa scenes' picks some
# make peers    its last part: time Bullet, Jolt and MuJoCo for docs/peers.md; `make peers-search` finds their settings
# make docs     write the reference page, the editor annotations and the bindings; `make gallery` draws the rest
# make lint     check the format and style of every file, and the order of folders
# make format   apply the format
#
# BUILD=folder, CC, CXX, CFLAGS and LDFLAGS are yours to set. WERROR=1 makes warnings errors, and
# SANITIZE=1 builds with AddressSanitizer and UndefinedBehaviorSanitizer. NO_WEB=1 keeps `make setup`
# from bringing Node and clang, and so leaves out the studio. V=1 shows commands. Every core is used
# unless you give -j.

BUILD ?= build
CFLAGS ?= -O2 -g
IS_SILENT := $(findstring s,$(firstword -$(MAKEFLAGS)))
MAKEFLAGS += --no-builtin-rules --no-print-directory

# These change what other goals read, so `make clean all` takes its goals in turn.
IN_TURN = $(and $(word 2,$(MAKECMDGOALS)),$(filter clean format docs golden gallery uninstall,$(MAKECMDGOALS)))
# A -j on the command line overrides this one.
ifeq ($(MAKELEVEL)$(IN_TURN)$(filter -j%,$(MAKEFLAGS) $(shell echo "$$MAKEFLAGS")),0)
MAKEFLAGS += -j$(shell nproc 2>/dev/null || getconf _NPROCESSORS_ONLN 2>/dev/null || echo 1)
endif

# Begin a command with $(call say,CC) to print "CC  target" in its place, or with $(call say,CC,name).
say = $(if $(filter 1,$(V)),,@$(call announce,$(1),$(or $(2),$@)))
announce = $(if $(IS_SILENT)$(filter 1,$(V)),,printf '  %-6s %s\n' $(1) '$(2)'; )

.PHONY: all runtime demo check test coupling validate bench docs gallery lint format clean setup
.PHONY: generated-files floors lint-changed lint-format lint-scripts lint-web always
.PHONY: packages test-packages lint-packages bench-packages node-packages platform-packages deb-packages
.PHONY: web-packages
.DELETE_ON_ERROR:
.SECONDARY:

all: $(BUILD)/knead runtime web

# ---- Packages: each is "name:proof", where the proof is a header, a command or a path ----

PACKAGES = gcc:$(firstword $(CC)) g++:$(firstword $(CXX)) pkgconf:pkg-config libc6-dev:stdio.h \
	liblua5.4-dev:lua5.4/lua.h libtet1.5-dev:tetgen.h liblapacke-dev:lapacke.h libpng-dev:png.h \
	libgif-dev:gif_lib.h libimagequant-dev:libimagequant.h libassimp-dev:assimp/cimport.h \
	libstb-dev:stb/stb_image.h libsuitesparse-dev:suitesparse/cholmod.h \
	libopenblas-serial-dev:openblas_config.h libarpack2-dev:arpack/arpack.h \
	libxml2-dev:libxml2/libxml/parser.h libjansson-dev:jansson.h libmd-dev:sha2.h \
	libmicrohttpd-dev:microhttpd.h libtinygltf-dev:tiny_gltf.h libmeshoptimizer-dev:meshoptimizer.h \
	libdraco-dev:draco/draco_features.h libwebp-dev:webp/decode.h zlib1g-dev:zlib.h liblz4-dev:lz4.h \
	liblzma-dev:lzma.h
TEST_PACKAGES = libcmocka-dev:cmocka.h lua5.4:lua5.4 python3:python3 parallel:parallel \
	cmake:cmake draco:draco_encoder ffmpeg:ffmpeg
LINT_PACKAGES = clang-format:clang-format clang-tidy:clang-tidy lua-check:luacheck flake8:flake8
BENCH_PACKAGES = libbullet-dev:bullet/btBulletDynamicsCommon.h \
	python3-scipy:/usr/lib/python3/dist-packages/scipy
NODE_PACKAGES = nodejs:node npm:npm
WASM_PACKAGES = clang:clang lld:wasm-ld wasi-libc:/usr/include/wasm32-wasi \
	libclang-rt-dev-wasm32:/usr/share/doc/libclang-rt-dev-wasm32
PLATFORM_PACKAGES = $(WASM_PACKAGES) nodejs:node libclang-rt-dev:/usr/share/doc/libclang-rt-dev \
	gcc-aarch64-linux-gnu:aarch64-linux-gnu-gcc libc6-dev-arm64-cross:/usr/aarch64-linux-gnu/include \
	qemu-user:qemu-aarch64 gcc-mingw-w64-x86-64-win32:x86_64-w64-mingw32-gcc wine:wine wine64:/usr/lib/wine/wine64
BINDING_PACKAGES = mono-mcs:mcs mono-runtime:mono mypy:/usr/lib/python3/dist-packages/mypy \
	$(foreach name,numpy pip setuptools wheel,python3-$(name):/usr/lib/python3/dist-packages/$(name))
DEB_PACKAGES = dpkg-dev:dpkg-shlibdeps

# A shell expression for the names of those that are missing.
missing = $$(for package in $(1); do proof=$${package\#*:}; case $$proof in \
	*.h) printf '\043if !__has_include(<%s>)\n\043error\n\043endif\n' $$proof | \
		$(CC) $(CPPFLAGS) -E - >/dev/null 2>&1;; \
	/*) test -e $$proof;; *) command -v $$proof >/dev/null;; esac || printf '%s ' $${package%%:*}; done)
require = @names="$(call missing,$(1))"; test -z "$$names" || \
	{ echo "Missing packages: $$names"; echo "Run \`$(strip make setup $(MAKECMDGOALS))\` to install them."; exit 1; } >&2

SUDO = $(if $(filter 0,$(shell id -u)),,sudo)
AFTER_SETUP = $(filter setup,$(MAKECMDGOALS))

setup:
	@names="$(call missing,$(PACKAGES) $(TEST_PACKAGES) $(if $(NO_WEB),,$(NODE_PACKAGES) $(WASM_PACKAGES)) \
		$(if $(filter browser,$(MAKECMDGOALS)),chromium:chromium) \
		$(if $(filter check lint lint-changed format,$(MAKECMDGOALS)),$(LINT_PACKAGES)) \
		$(if $(filter check lint lint-changed bench coupling,$(MAKECMDGOALS)),$(BENCH_PACKAGES)) \
		$(if $(filter platforms sanitized fuzz soak races,$(MAKECMDGOALS)),$(PLATFORM_PACKAGES)) \
		$(if $(filter deb,$(MAKECMDGOALS)),$(DEB_PACKAGES)) \
		$(if $(filter bindings lint,$(MAKECMDGOALS)),$(BINDING_PACKAGES)) \
		$(if $(filter lint validate,$(MAKECMDGOALS)),$(NODE_PACKAGES)))"; \
	test -z "$$names" || { echo "Installing $$names"; $(SUDO) apt-get update -qq && \
		$(SUDO) env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $$names; }
	@$(if $(NO_WEB),true,$(MAKE) -s $(WEB)/node_modules)

# Other systems have other names and places for them, so there the compiler says what is missing.
packages: | $(AFTER_SETUP)
	$(if $(wildcard /etc/debian_version),$(call require,$(PACKAGES)))
test-packages: | $(AFTER_SETUP)
	$(call require,$(TEST_PACKAGES))
lint-packages: | $(AFTER_SETUP)
	$(call require,$(LINT_PACKAGES))
bench-packages: | $(AFTER_SETUP)
	$(call require,$(BENCH_PACKAGES))
node-packages: | $(AFTER_SETUP)
	$(call require,$(NODE_PACKAGES))
platform-packages: | $(AFTER_SETUP)
	$(call require,$(PLATFORM_PACKAGES))
web-packages: | $(AFTER_SETUP)
	$(call require,$(NODE_PACKAGES) $(WASM_PACKAGES))
deb-packages: | $(AFTER_SETUP)
	$(call require,$(DEB_PACKAGES))

# ---- Flags ----

# Without contraction, every instruction set rounds alike.
EXACT = -ffp-contract=off -fno-math-errno
WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion \
	-Wno-missing-field-initializers $(if $(WERROR),-Werror)
SANITIZERS = $(if $(SANITIZE),-fsanitize=address$(,)undefined$(,)float-cast-overflow -fno-sanitize-recover=all)
, := ,
COMMON = $(EXACT) $(WARNINGS) $(SANITIZERS) $(COVERAGE) $(CPPFLAGS) $(CFLAGS) -MMD -MP

RUNTIME_FLAGS = -Iruntime/include
RUNTIME_SOURCE_FLAGS = $(RUNTIME_FLAGS) -Iruntime/src

# The libraries: each is "its names for pkg-config:its name for the linker", for where that knows none.
KNOWN_LIBRARIES = lua5.4,lua-5.4,lua54:lua5.4 tetgen:tet assimp:assimp CHOLMOD:cholmod arpack:arpack \
	lapacke:lapacke blas:blas stb:stb libpng:png giflib:gif libxml-2.0:xml2 imagequant:imagequant \
	jansson:jansson libmd:md libmicrohttpd:microhttpd tinygltf:tinygltf meshoptimizer:meshoptimizer \
	draco:draco libwebp:webp zlib:z liblz4:lz4 liblzma:lzma
find_library = $(shell $(foreach name,$(subst $(,), ,$(firstword $(1))),pkg-config --cflags --libs $(name) 2>/dev/null ||) \
	echo -l$(lastword $(1)))
# Asked for once, when they are first needed, which is after `make setup`.
FOUND_FLAGS = $(eval FOUND_FLAGS := $(foreach each,$(KNOWN_LIBRARIES),$(call find_library,$(subst :, ,$(each)))))$(FOUND_FLAGS)
LIBRARY_HEADERS = $(patsubst -I%,-isystem %,$(filter -I%,$(FOUND_FLAGS)))
LIBRARIES = $(filter-out -I% -D%,$(FOUND_FLAGS)) -lm -pthread

COMPILER_FLAGS = $(RUNTIME_FLAGS) -Icompiler $(LIBRARY_HEADERS) -D_XOPEN_SOURCE=700 -D_DARWIN_C_SOURCE
TEST_FLAGS = $(COMPILER_FLAGS) -Iruntime/src -Itests $(BULLET_HEADERS)

# Tests list long scripts, in pieces.
$(BUILD)/tests/%.o: WARNINGS += $(if $(findstring clang,$(CC)),-Wno-string-concatenation)
# Only the baker and the trainer may see the blob's format.
$(BUILD)/compiler/bake/%.o $(BUILD)/compiler/train/%.o: COMPILER_FLAGS += -Iruntime/src

# ---- The runtime and the command ----

include compiler/studio/web.mk

sources = $(sort $(shell find $(1) -name '*.c' -o -name '*.cpp'))
objects = $(patsubst %,$(BUILD)/%.o,$(basename $(call sources,$(1))))
ASSETS = $(sort $(shell find lua/knead lua/annotations lua/starter -type f)) $(WEB_ASSETS)

include runtime/runtime.mk

$(BUILD)/libcompiler.a: $(filter-out %/main.o,$(call objects,compiler)) $(BUILD)/assets.o
$(BUILD)/%.a:
	@rm -f $@
	$(call say,AR)$(AR) qcs $@ $^

$(BUILD)/knead: $(BUILD)/compiler/cli/main.o $(BUILD)/libcompiler.a $(BUILD)/libknead.a
	$(call say,LINK)$(CXX) $(SANITIZERS) $(LDFLAGS) $^ $(LIBRARIES) -o $@

$(BUILD)/compiler/%.o: compiler/%.c | packages
	@mkdir -p $(@D)
	$(call say,CC,$<)$(CC) -std=c11 $(COMPILER_FLAGS) $(COMMON) -c $< -o $@

$(BUILD)/compiler/%.o: compiler/%.cpp | packages
	@mkdir -p $(@D)
	$(call say,CXX,$<)$(CXX) -std=c++11 $(COMPILER_FLAGS) $(COMMON) -c $< -o $@

$(BUILD)/assets.c: $(ASSETS)
	@mkdir -p $(@D)
	$(call say,EMBED){ echo '#include "base/assets.h"'; echo 'const asset assets[] = {'; \
	for file in $^; do echo "{\"$${file#$(BUILD)/}\", (const unsigned char[]){"; \
		od -An -v -tu1 $$file | sed 's/[0-9][0-9]*/&,/g'; echo "0}, $$(wc -c < $$file)},"; \
	done; echo '{0, 0, 0}};'; } > $@

$(BUILD)/assets.o: $(BUILD)/assets.c | packages
	$(call say,CC,$<)$(CC) -std=c11 $(COMPILER_FLAGS) $(COMMON) -c $< -o $@

demo: $(BUILD)/knead
	$< bake scenes/jellyfish.lua -o $(BUILD)/jellyfish.knb
	$< run $(BUILD)/jellyfish.knb -o $(BUILD)/jellyfish.gif --size 480x400 --steps 474 --every 6
	@echo "Open $(BUILD)/jellyfish.gif"

# ---- Tests ----

# The longest start first, so that no core waits at the end.
LONG_TESTS = manual gaits scenes invariants blobs cages same_bits research examples contact meshes shipping
TEST_NAMES = $(basename $(notdir $(wildcard tests/*.c)))
TESTS = $(addprefix $(BUILD)/tests/,$(TEST_NAMES))
CHOSEN_TESTS = $(or $(ONLY),$(filter $(TEST_NAMES),$(LONG_TESTS)) $(filter-out $(LONG_TESTS),$(TEST_NAMES)))
TEST_LOGS = $(CHOSEN_TESTS:%=$(BUILD)/tests/%.log)
TESTED = $(call objects,tests/support) $(BUILD)/libcompiler.a $(BUILD)/libknead.a

$(BUILD)/tests/%.o: tests/%.c | packages test-packages
	@mkdir -p $(@D)
	$(call say,CC,$<)$(CC) -std=c11 $(TEST_FLAGS) $(COMMON) -c $< -o $@

$(TESTS) $(BUILD)/tests/coupling/bullet: %: %.o $(TESTED)
	$(call say,LINK)$(CXX) $(SANITIZERS) $(LDFLAGS) $^ -lcmocka $(LIBRARIES) -o $@

$(BUILD)/tests/%.o: tests/%.cpp | packages bench-packages
	@mkdir -p $(@D)
	$(call say,CXX,$<)$(CXX) -std=c++11 $(TEST_FLAGS) $(COMMON) -c $< -o $@

BULLET_HEADERS = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags bullet 2>/dev/null))
BULLET = -lBulletDynamics -lBulletCollision -lLinearMath

$(BUILD)/bench: $(call objects,tests/bench) $(TESTED)
	$(call say,LINK)$(CXX) $(SANITIZERS) $(LDFLAGS) $^ -lBulletSoftBody $(BULLET) $(LIBRARIES) -o $@

# Linked with nothing else, which shows that the runtime stands alone.
$(BUILD)/examples/%: runtime/examples/%.c $(BUILD)/libknead.a
	@mkdir -p $(@D)
	$(call say,CXX,knead.h)echo '#include "knead.h"' | $(CXX) -std=c++11 $(RUNTIME_FLAGS) -fsyntax-only -Wall -Werror -x c++ -
	$(call say,CC,$<)$(CC) -std=c99 $(RUNTIME_FLAGS) $(COMMON) $(LDFLAGS) $< $(BUILD)/libknead.a -pthread -o $@

$(BUILD)/examples/bullet: runtime/examples/bullet.cpp $(BUILD)/libknead.a | bench-packages
	@mkdir -p $(@D)
	$(call say,CXX,$<)$(CXX) -std=c++11 $(RUNTIME_FLAGS) $(BULLET_HEADERS) $(COMMON) $(LDFLAGS) $^ $(BULLET) -o $@

# Apart from `make test`, which does not need Bullet.
coupling: $(BUILD)/tests/coupling/bullet $(BUILD)/examples/bullet
	@KNEAD_BUILD=$(BUILD) tests/run $< && tests/run --total $<.log

# A program that fails does not stop the others: the total reports it. All that `make install` needs is
# built first, because one test runs that.
$(TESTS:=.log): %.log: % always | all $(BUILD)/examples/host $(BUILD)/examples/game $(BUILD)/tests/replay
	@KNEAD_BUILD=$(BUILD) tests/run $<

test: $(TEST_LOGS) generated-files
	@tests/run --total $(TEST_LOGS)

check: $(TEST_LOGS) generated-files floors lint-changed
	@tests/run --total $(TEST_LOGS)

generated-files: | test-packages
	@for kind in $(GENERATED); do lua5.4 $$(echo $${kind%:*} | tr , ' ') | cmp -s - $${kind#*:} || \
		{ echo "$${kind#*:} is out of date; run \`make docs\`"; exit 1; }; done

NODE_MODULES = $(abspath $(BUILD))/npm/node_modules

$(NODE_MODULES): tests/package.json | node-packages
	@mkdir -p $(@D) && cp $< $(@D)
	$(call say,NPM,$<)cd $(@D) && npm install --no-audit --no-fund --ignore-scripts && touch $@

validate: $(BUILD)/knead $(NODE_MODULES)
	XDG_CACHE_HOME=$(abspath $(BUILD))/cache KNEAD=$< NODE_PATH=$(NODE_MODULES) node tests/gltf/check.js

# SHOTS=folder keeps a screenshot of each tool, and ONLY=file picks one file of tests.
browser: $(BUILD)/knead $(NODE_MODULES)
	$(call require,chromium:chromium)
	@for file in $(or $(ONLY),tests/browser/*.test.js); do XDG_CACHE_HOME=$(abspath $(BUILD))/cache KNEAD=$< \
		NODE_PATH=$(NODE_MODULES) node $$file || exit 1; done

# The peers come after the other parts, so that nothing is timed beside them.
bench: $(BUILD)/bench $(BUILD)/knead
	@KNEAD_BUILD=$(BUILD) $< $(PARTS)
	@$(if $(filter peers,$(or $(PARTS),peers)),$(MAKE) peers,true)

include runtime/package/install.mk runtime/bindings/bindings.mk tests/platforms.mk tests/peers/peers.mk

# ---- Docs and style ----

# Each is "a script and its argument:what it writes".
GENERATED = lua/describe.lua,reference:docs/reference.md lua/describe.lua,annotations:lua/annotations/knead.lua \
	$(BINDINGS)/generate/python.lua:$(BINDINGS)/python/knead/native.py \
	$(BINDINGS)/generate/javascript.lua:$(BINDINGS)/javascript/src/native.ts \
	$(BINDINGS)/generate/csharp.lua:$(BINDINGS)/csharp/Knead.cs

docs: | test-packages
	@for kind in $(GENERATED); do text=$$(lua5.4 $$(echo $${kind%:*} | tr , ' ')) && \
		printf '%s\n' "$$text" > $${kind#*:} || exit 1; done

scenes/models/piglet.glb: $(wildcard scenes/models/*.lua)
	$(call say,LUA)lua5.4 scenes/models/piglet.lua > $@

GALLERY = $(addprefix docs/pictures/,walker.gif piglets.gif herd.gif fish.gif jellyfish.gif doll.gif face.gif \
	tablecloth.gif flag.gif balloon.gif pulled.gif worm.png snake.png bar.png moai.png cloth.png banner.png \
	balls.png toys.png swarm.png heart.png intestine.png tablecloth.png dough.png)

# The flags for each picture, which is of the scene of its name. `make docs/pictures/toys.png` draws one.
walker.gif = --size 440x310 --view 55,12 --steps 129 --every 3 --camera follow --zoom 0.88
piglets.gif = --size 490x170 --view 75,8 --every 3 --camera follow
herd.gif = --size 460x200 --view 70,14 --steps 96 --every 3 --camera follow
fish.gif = --size 320x240 --view 25,35 --steps 180 --every 3 --camera follow
jellyfish.gif = --size 400x340 --steps 234 --every 6 --camera follow
doll.gif = --size 300x260 --view 15,10 --every 10
face.gif = --size 520x220 --view 0,5 --every 6 --zoom 0.95
tablecloth.gif = --size 400x330 --view 40,20 --steps 120 --every 3 --zoom 1.2
flag.gif = --size 400x300 --view 10,5 --steps 120 --every 2
balloon.gif = --size 320x380 --view 10,12 --every 4 --zoom 0.86
pulled.gif = --size 560x250 --view 12,16 --every 3
worm.png = --size 700x400 --steps 900
snake.png = --size 700x400 --steps 1500 --view 30,35
bar.png = --size 360x260 --view 15,12 --steps 72 --every 24
moai.png = --size 400x400 --view 35,5 --body moai
cloth.png = --size 440x440 --steps 4
banner.png = --size 500x440 --view 30,25
balls.png = --size 960x320 --view 5,8 --steps 120
toys.png = --size 800x640 --view 15,50 --zoom 0.64
swarm.png = --size 560x480 --steps 400
heart.png = --size 480x480 --steps 230 --set cut=true
intestine.png = --size 800x260 --steps 280 --section z=0 --view 10,12
tablecloth.png = --size 720x720 --view 40,20 --zoom 0.92
dough.png = --size 960x460 --view 0,50 --zoom 0.62

gallery: $(GALLERY) docs/pictures/creature.png

$(GALLERY): $(BUILD)/knead scenes/models/piglet.glb always
	$(call say,DRAW)$< run scenes/$(basename $(@F)).lua -o $@ $($(@F))

# The bare mesh, its cage and its walk, side by side.
creature = $< run scenes/walker.lua --size 400x400 --view 50,12 --zoom 1.05 -o $(BUILD)/creature-$(1).png
docs/pictures/creature.png: $(BUILD)/knead scenes/models/piglet.glb always | test-packages
	$(call say,DRAW)$(call creature,1) --steps 0 && $(call creature,2) --steps 0 --show cage && \
		$(call creature,3) --steps 108 && \
		ffmpeg -v error -nostdin -y -i $(BUILD)/creature-%d.png -vf tile=3x1 -frames:v 1 -pix_fmt rgb24 -pred mixed $@

include docs/pictures.mk

# Folders from the top floor down: a file includes only from its own floor and those below it.
# tests/floors.lua explains `a/*` and `a,b`.
RUNTIME_FLOORS = world contact,contact/level topology material/* direction,direction/rig body blob simd base
BAKE_FLOORS = bake $(addprefix bake/,scene gait material direction poses body solve blob)
COMPILER_FLOORS = cli train studio output/gltf output/bones output/render output $(BAKE_FLOORS) \
	gloves outline script geometry/read geometry/asset geometry base

floors: | test-packages
	$(call say,FLOORS,self-test)lua5.4 tests/floors_test.lua
	$(call say,FLOORS,compiler)lua5.4 tests/floors.lua compiler $(COMPILER_FLOORS:%='%')
	$(call say,FLOORS,runtime/src)lua5.4 tests/floors.lua runtime/src $(RUNTIME_FLOORS:%='%')

C_FILES := $(filter-out tests/released/% tests/msvc/%,$(call sources,runtime compiler tests))
ALL_C_FILES := $(filter-out tests/released/knead.h,$(shell find runtime compiler tests -name '*.[ch]' -o -name '*.cpp'))
LUA_FILES := $(shell find lua scenes tests runtime -name '*.lua')
LINTED = $(BUILD)/lint

lint: floors lint-format lint-scripts lint-web lint-bindings $(C_FILES:%=$(LINTED)/%.ok)

lint-format: | lint-packages
	$(call say,FORMAT,every C file)clang-format --dry-run --Werror $(ALL_C_FILES)

lint-scripts: | lint-packages
	$(call say,LUA,every Lua file)luacheck -q $(LUA_FILES)
	$(call say,FLAKE8,every Python file)flake8 tests runtime

lint-web: $(NODE_MODULES) $(WEB)/src
	$(call say,ESLINT,every script)NODE_PATH=$(NODE_MODULES) $(NODE_MODULES)/.bin/eslint \
		-c tests/eslint.config.js tests compiler/studio/web $(BINDINGS)/javascript
	$(call say,TSC,compiler/studio/web)$(WEB)/node_modules/.bin/tsc -p $(WEB)/src

# A source has two stamps, and both depend on what it includes. X.ok says that clang-tidy has passed it.
# X.seen says that, or else that it did not differ from the commit SINCE when this folder first met it.
SINCE ?= $$(git merge-base HEAD '@{upstream}' 2>/dev/null || echo HEAD)
TIDY_RULES = $(wildcard .clang-tidy */.clang-tidy)
TIDY_PACKAGES = packages test-packages lint-packages bench-packages

TIDY_FLAGS = $(TEST_FLAGS)
$(LINTED)/runtime/src/%: TIDY_FLAGS = $(RUNTIME_SOURCE_FLAGS) \
	$(if $(filter kernels.c,$(notdir $<)),$(call on_x86,-mavx512f))

list_includes = mkdir -p $(@D) && $(CC) $(TIDY_FLAGS) $(CPPFLAGS) -MM -MP \
	-MT '$(LINTED)/$<.ok $(LINTED)/$<.seen' -MF $(LINTED)/$<.d $<
# The analyzer's checks of Apple's, Fuchsia's, WebKit's and MPI's interfaces cost time and have nothing to see here.
FOREIGN_CHECKS = $(subst $() ,$(,),$(patsubst %,-clang-analyzer-%.*,osx optin.osx optin.mpi fuchsia webkit))
tidy = clang-tidy --quiet --checks='$(FOREIGN_CHECKS)' $< -- $(1) $(CPPFLAGS) -fno-caret-diagnostics

$(LINTED)/%.ok: % $(TIDY_RULES) | $(TIDY_PACKAGES)
	@$(list_includes)
	$(call say,TIDY,$<)$(call tidy,$(TIDY_FLAGS))
	@touch $@ $(LINTED)/$<.seen

$(LINTED)/%.seen: % $(TIDY_RULES) | $(TIDY_PACKAGES) $(LINTED)/changed
	@$(list_includes)
	$(if $(filter 1,$(V)),,@)if test -e $@ || grep -qwFf $(LINTED)/changed $(LINTED)/$<.d; then \
		$(call announce,TIDY,$<)$(call tidy,$(TIDY_FLAGS)) && touch $(LINTED)/$<.ok; fi
	@touch $@

# Kernels are linted for the widest set, so the shortest file of them stands in for the other sets.
SHORTEST_KERNELS := $(if $(filter %/kernels.c,$(C_FILES)),$(firstword $(shell ls -Sr $(filter %/kernels.c,$(C_FILES)))))
lint: $(if $(SHORTEST_KERNELS),$(patsubst %,$(LINTED)/%.isa,scalar $(call on_x86,sse2 avx2)))

$(LINTED)/%.isa: $(SHORTEST_KERNELS) $(filter runtime/%.h,$(ALL_C_FILES)) $(TIDY_RULES) | $(TIDY_PACKAGES)
	$(call say,TIDY,$< for $*)$(call tidy,$(RUNTIME_SOURCE_FLAGS) $(call for_isa,$*))
	@mkdir -p $(@D) && touch $@

lint-changed: $(LINTED)/format.stamp $(LINTED)/lua.stamp $(C_FILES:%=$(LINTED)/%.seen)

# Empty outside a git checkout.
$(LINTED)/changed: always
	@mkdir -p $(@D)
	@if git rev-parse HEAD >/dev/null 2>&1; then git diff --name-only --relative $(SINCE) -- && \
		git ls-files --others --exclude-standard; fi > $@

# Of the files $(1), those that are newer than the stamp, or without one, those that differ from SINCE.
fresh = $(filter $(1),$(if $(wildcard $@),$(if $(filter .%,$?),$(1),$?),$(shell cat $(LINTED)/changed)))
lint_fresh = $(if $(2),$(call say,$(1),$(firstword $(2))$(if $(word 2,$(2)), and others))$(3) $(2))

$(LINTED)/format.stamp: $(ALL_C_FILES) .clang-format | lint-packages $(LINTED)/changed
	$(call lint_fresh,FORMAT,$(call fresh,$(ALL_C_FILES)),clang-format --dry-run --Werror)
	@touch $@

$(LINTED)/lua.stamp: $(LUA_FILES) .luacheckrc | lint-packages $(LINTED)/changed
	$(call lint_fresh,LUA,$(call fresh,$(LUA_FILES)),luacheck -q)
	@touch $@

format: | lint-packages
	$(call say,FORMAT,every C file)clang-format -i $(ALL_C_FILES)

clean:
	rm -rf $(BUILD)

-include $(shell find $(wildcard $(addprefix $(BUILD)/,runtime compiler tests lint)) /dev/null -name '*.d')
