# Knead beside Bullet, Jolt and MuJoCo. docs/peers.md has the method.
# ONLY='beam Jolt' picks scenes or engines, and then the page and its chart are left as they are.

.PHONY: peers peers-search

PEERS = $(BUILD)/peers
PEERS_NEED = $(PEERS)/knead $(PEERS)/bullet $(PEERS)/node_modules $(BUILD)/knead $(PACKAGE) $(WEB)/runtime.wasm

# No helper threads, and all WebAssembly optimised before it runs, so that the process's time is the step's.
run_peers = KNEAD_BUILD=$(BUILD) node --single-threaded --no-liftoff --no-wasm-lazy-compilation --no-wasm-dynamic-tiering \
	tests/peers/main.mjs

$(PEERS)/node_modules: tests/peers/package.json | node-packages
	@mkdir -p $(@D) && cp $< $(@D)
	$(call say,NPM,$<)cd $(@D) && npm install --no-audit --no-fund --ignore-scripts && touch node_modules

# Bullet's headers copy vectors that they have not filled.
$(BUILD)/tests/peers/native/bullet.o: WARNINGS += $(if $(findstring clang,$(CXX)),,-Wno-maybe-uninitialized)

$(PEERS)/knead: $(BUILD)/libknead.a
$(PEERS)/bullet: PEER_LIBRARIES = -lBulletSoftBody $(BULLET)
$(PEERS)/knead $(PEERS)/bullet: $(PEERS)/%: $(BUILD)/tests/peers/native/%.o $(BUILD)/tests/peers/native/record.o
	@mkdir -p $(@D)
	$(call say,LINK)$(CXX) $(SANITIZERS) $(LDFLAGS) $^ $(PEER_LIBRARIES) -pthread -o $@

peers: $(PEERS_NEED)
	@$(run_peers) time $(ONLY)

peers-search: $(PEERS_NEED)
	@$(run_peers) search $(ONLY)
