# The shared library, the one-file runtime, installing, and Debian packages.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
MAINTAINER ?= Knead <knead@localhost>
VERSION := $(shell sed -n 's/.*define KN_VERSION "\(.*\)"/\1/p' runtime/include/knead.h)
# No release breaks a program, so this never changes.
SONAME = libknead.so.1

.PHONY: dist install uninstall install-library install-headers install-command deb

$(BUILD)/$(SONAME): $(RUNTIME_OBJECTS)
	$(call say,LINK)$(CC) -shared -Wl,$(if $(findstring darwin,$(MACHINE)),-install_name,-soname),$(SONAME) $(SANITIZERS) $(LDFLAGS) $^ -o $@

dist: $(BUILD)/dist/knead.c $(BUILD)/dist/knead.h

$(BUILD)/dist/knead.c: runtime/package/amalgamate.lua runtime/package/intrinsics.lua $(shell find runtime/src -type f) | test-packages
	@mkdir -p $(@D)
	$(call say,JOIN)lua5.4 $< $(call sources,runtime/src) > $@

$(BUILD)/dist/knead.h: runtime/include/knead.h
	$(call say,COPY)install -D -m 644 $< $@

TO = "$(DESTDIR)$(PREFIX)"
TO_LIB = "$(DESTDIR)$(LIBDIR)"
SHARED_FILES = $(shell find scenes docs runtime/examples lua/annotations -type f ! -name '*.1') README.md
DESCRIPTIONS = pkgconfig/knead.pc cmake/Knead/KneadConfig.cmake cmake/Knead/KneadConfigVersion.cmake

install: install-library install-headers install-command
	@test -n "$(DESTDIR)" || test "$$(id -u)" != 0 || ldconfig

install-library: $(BUILD)/$(SONAME)
	install -D -m 644 $< $(TO_LIB)/$(SONAME)

install-headers: $(BUILD)/libknead.a
	install -D -m 644 $< $(TO_LIB)/libknead.a
	install -D -m 644 runtime/include/knead.h $(TO)/include/knead.h
	ln -sf $(SONAME) $(TO_LIB)/libknead.so
	@for file in $(DESCRIPTIONS); do \
		sed 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR)|; s|@VERSION@|$(VERSION)|; s|@SONAME@|$(SONAME)|' \
		runtime/package/$${file##*/}.in | install -D -m 644 /dev/stdin $(TO_LIB)/$$file || exit 1; done

install-command: $(BUILD)/knead
	install -D $< $(TO)/bin/knead
	install -D -m 644 docs/knead.1 $(TO)/share/man/man1/knead.1
	@for file in $(SHARED_FILES); do install -D -m 644 $$file $(TO)/share/knead/$$file || exit 1; done

# Files that someone has added to our folders stay.
uninstall:
	rm -f $(TO)/bin/knead $(TO)/include/knead.h $(TO)/share/man/man1/knead.1
	@rm -f $(addprefix $(TO_LIB)/,$(SONAME) libknead.so libknead.a $(DESCRIPTIONS)) \
		$(addprefix $(TO)/share/knead/,$(SHARED_FILES))
	@find $(TO)/share/knead $(TO_LIB)/cmake/Knead -depth -type d -empty -delete 2>/dev/null || true

# $(1) is a package, $(2) its part of `install`, $(3) its summary and $(4) what else it needs.
define pack
	@root=$(abspath $(BUILD))/deb/$(1); rm -rf $$root; umask 022; mkdir -p $$root/DEBIAN $(BUILD)/deb/debian; \
	MAKEFLAGS= $(MAKE) -s install-$(2) DESTDIR=$$root PREFIX=/usr LIBDIR=/usr/lib/$$($(CC) -print-multiarch) && \
	install -D -m 644 LICENSE $$root/usr/share/doc/$(1)/copyright && cd $(BUILD)/deb && touch debian/control && \
	programs=$$(find $(1) -type f \( -name knead -o -name '*.so.*' \)) && \
	if test -n "$$programs"; then strip --strip-unneeded $$programs && \
		needs=$$(dpkg-shlibdeps -O $$programs 2>/dev/null); else needs='$(4)'; fi && \
	printf 'Package: $(1)\nVersion: $(VERSION)\nArchitecture: %s\nMaintainer: %s\nDepends: %s\nDescription: $(3)\n' \
		$$(dpkg --print-architecture) '$(MAINTAINER)' "$${needs#shlibs:Depends=}" > $(1)/DEBIAN/control && \
	if test $(2) = library; then echo 'activate-noawait ldconfig' > $(1)/DEBIAN/triggers; \
		echo 'libknead 1 libknead1 (>= $(VERSION))' > $(1)/DEBIAN/shlibs; fi && \
	dpkg-deb --root-owner-group --build $(1) .
endef

deb: $(BUILD)/knead runtime $(BUILD)/$(SONAME) | deb-packages
	$(call pack,libknead1,library,runtime for baked soft bodies)
	$(call pack,libknead-dev,headers,header and static library of the Knead runtime,libknead1 (= $(VERSION)))
	$(call pack,knead,command,compiles Lua scenes of soft bodies and runs them)
