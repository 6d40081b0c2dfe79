# The page of `knead studio` and of .html files. It is built once `make setup` has fetched its packages.

WEB = $(BUILD)/web
WEB_SOURCES = $(shell find compiler/studio/web -name '*.ts')
WITH_WEB = $(or $(wildcard $(WEB)/node_modules),$(and $(AFTER_SETUP),$(if $(NO_WEB),,yes)))
WEB_ASSETS = $(if $(WITH_WEB),$(WEB)/page.js $(WEB)/runtime.wasm compiler/studio/web/page.css)

$(WEB)/node_modules: compiler/studio/web/package.json | web-packages
	@mkdir -p $(@D) && cp $< $(@D)
	$(call say,NPM)cd $(@D) && npm install --no-audit --no-fund --ignore-scripts && touch node_modules

# Copied, so that imports find the packages.
$(WEB)/src: $(WEB_SOURCES) compiler/studio/web/tsconfig.json $(WEB)/knead
	@rm -rf $@ && cp -r compiler/studio/web $@

$(WEB)/page.js: $(WEB)/src
	$(call say,BUNDLE)$(WEB)/node_modules/.bin/esbuild $</main.ts --bundle --minify --define:import.meta.url=location.href --log-level=warning --outfile=$@

.PHONY: web browser
web: $(WEB_ASSETS)
	@$(if $(WITH_WEB),true,echo 'Left out: `knead studio` and .html files, which need Node and clang. `make setup all` adds them.')
