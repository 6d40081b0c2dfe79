# The packages for Python, JavaScript and C#. The studio's page is built on the second.

.PHONY: npm bindings lint-bindings binding-packages

BINDINGS = runtime/bindings
PACKAGE = $(WEB)/knead
TARBALL = $(BUILD)/knead-$(VERSION).tgz

$(WEB)/runtime.wasm: $(shell find runtime/src runtime/include -type f) | web-packages
	@mkdir -p $(@D)
	$(call say,WASM)clang --target=wasm32-wasi -mexec-model=reactor -std=c11 -O2 -msimd128 -mbulk-memory -DKN_ONE_ISA $(EXACT) \
		-fvisibility=hidden $(RUNTIME_SOURCE_FLAGS) $(filter %.c,$^) -o $@ \
		-Wl,--export-dynamic,--export=malloc,--export=free,--strip-all,--stack-first,-z,stack-size=1048576

# Copied, so that imports find the packages.
$(PACKAGE): $(shell find $(BINDINGS)/javascript -type f) $(WEB)/node_modules
	@rm -rf $@ && cp -r $(BINDINGS)/javascript $@ && cp LICENSE $@
	@sed 's/"0.0.0"/"$(VERSION)"/' $(BINDINGS)/javascript/package.json > $@/package.json
	$(call say,TSC,$(BINDINGS)/javascript)$(WEB)/node_modules/.bin/tsc -p $@ || { rm -rf $@; exit 1; }

npm: $(TARBALL)

$(TARBALL): $(PACKAGE) $(WEB)/runtime.wasm
	@cp -p $(WEB)/runtime.wasm $(PACKAGE)/dist/knead.wasm
	$(call say,PACK)cd $(PACKAGE) && npm pack --silent --pack-destination $(abspath $(BUILD)) >/dev/null

binding-packages: | $(AFTER_SETUP)
	$(call require,$(BINDING_PACKAGES))

# Installs each outside the checkout, and holds it to the hash that C gets.
bindings: $(BUILD)/knead runtime $(TARBALL) | binding-packages
	$(call say,TEST,tests/bindings)MAKEFLAGS= BUILD=$(abspath $(BUILD)) TARBALL=$(abspath $(TARBALL)) tests/bindings/run

lint-bindings: | binding-packages
	$(call say,MYPY,$(BINDINGS)/python)cd $(BINDINGS)/python && /usr/bin/python3 -m mypy --strict --no-error-summary \
		--cache-dir $(abspath $(BUILD))/mypy knead
