PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib

BIN_DIR = $(call quoted,$(DESTDIR)$(PREFIX)/bin)
LIB_DIR = $(call quoted,$(DESTDIR)$(LIBDIR))
# esoc finds this from its own place.
NATIVE_DIR = $(call quoted,$(DESTDIR)$(PREFIX)/lib/esovm)
INCLUDE_DIR = $(call quoted,$(DESTDIR)$(PREFIX)/include)
MAN_DIR = $(call quoted,$(DESTDIR)$(PREFIX)/share/man/man1)
DOC_DIR = $(call quoted,$(DESTDIR)$(PREFIX)/share/doc/esovm)
COMPLETION_DIR = $(call quoted,$(DESTDIR)$(PREFIX)/share/bash-completion/completions)

.PHONY: install uninstall dist deb check-packages

# On the BSDs, a bare ldconfig would empty the list of library folders.
install: all
	install -d $(BIN_DIR) $(MAN_DIR) $(DOC_DIR) $(COMPLETION_DIR) $(LIB_DIR)/pkgconfig $(NATIVE_DIR) $(INCLUDE_DIR) $(DOC_DIR)/tests
	install -m 755 $(BUILD)/esoc $(BUILD)/esovm $(BIN_DIR)
	install -m 644 $(BUILD)/libesovm.a $(SHARED_LIBRARY) $(LIB_DIR)
	$(if $(SHARED_LIBRARY),ln -sf $(SONAME) $(LIB_DIR)/libesovm.so)
	install -m 644 $(BUILD)/libesovm-native.a $(wildcard $(PAGE)) $(NATIVE_DIR)
	install -m 644 library/esovm.h $(INCLUDE_DIR)
	prefix=$(call quoted,$(PREFIX)) libdir=$(call quoted,$(LIBDIR)); \
		case $$libdir in "$$prefix"/*) libdir='$${prefix}'$${libdir#"$$prefix"} ;; esac; \
		{ printf 'prefix=%s\nlibdir=%s\n' "$$prefix" "$$libdir" | sed 's/[ "'\''#\\]/\\&/g'; \
		sed 's|@VERSION@|$(VERSION)|; s|@LIBS@|$(LIBRARY_LIBS)|; s|@NATIVE_LIBS@|$(strip $(NATIVE_LIBS))|' packaging/esovm.pc; \
		} > $(LIB_DIR)/pkgconfig/esovm.pc
	chmod 644 $(LIB_DIR)/pkgconfig/esovm.pc
	install -m 644 packaging/esoc.1 packaging/esovm.1 $(MAN_DIR)
	install -m 644 packaging/completion.bash $(COMPLETION_DIR)/esoc
	ln -sf esoc $(COMPLETION_DIR)/esovm
	cp -R README.md CHANGELOG.md bytecode-spec.md docs examples $(DOC_DIR)
	install -m 644 tests/README.md $(DOC_DIR)/tests/README.md
	chmod -R a+rX,go-w $(DOC_DIR)
	$(if $(filter __linux__,$(MACROS)),[ -n $(call quoted,$(DESTDIR)) ] || [ "$$(id -u)" -ne 0 ] || ldconfig || true)

uninstall:
	rm -f $(BIN_DIR)/esoc $(BIN_DIR)/esovm $(MAN_DIR)/esoc.1 $(MAN_DIR)/esovm.1
	rm -f $(COMPLETION_DIR)/esoc $(COMPLETION_DIR)/esovm
	rm -f $(INCLUDE_DIR)/esovm.h $(foreach file,libesovm.a libesovm.so $(SONAME) pkgconfig/esovm.pc,$(LIB_DIR)/$(file))
	rm -rf $(DOC_DIR) $(NATIVE_DIR)

dist:
	@mkdir -p $(BUILD)
	tar -czf $(BUILD)/esovm-$(VERSION).tar.gz --transform='s,^,esovm-$(VERSION)/,' --sort=name --owner=0 --group=0 --exclude=node_modules \
		.ci .clang-format .clang-tidy Makefile README.md CHANGELOG.md bytecode-spec.md setup \
		bench common compiler docs examples js library packaging tests vm

# dpkg-shlibdeps wants a debian/control beside it, and reads nothing from it.
STAGE = $(abspath $(BUILD))/deb
DEB_DOC = $(STAGE)/root/usr/share/doc/esovm
DEB_LIB = usr/lib/$(shell dpkg-architecture -qDEB_HOST_MULTIARCH)
deb: all
	rm -rf '$(STAGE)'
	umask 022 && $(MAKE) install DESTDIR='$(STAGE)/root' PREFIX=/usr LIBDIR=/$(DEB_LIB)
	strip --remove-section=.comment '$(STAGE)'/root/usr/bin/* '$(STAGE)/root/$(DEB_LIB)/$(SONAME)'
	strip --remove-section=.comment --strip-debug '$(STAGE)/root/$(DEB_LIB)/libesovm.a'
	{ cat packaging/copyright; sed -n '2,/SUCH DAMAGE/s/^ \* \{0,1\}//p' /usr/include/xxhash.h; \
		$(if $(LIBEDIT),cat $(foreach package,libedit2 libbsd0 libtinfo6,/usr/share/doc/$(package)/copyright);) } > '$(DEB_DOC)/copyright'
	printf 'esovm (%s) unstable; urgency=medium\n\n  * This release.\n\n -- %s  %s\n' $(VERSION) \
		"$$(sed -n 's/^Maintainer: //p' packaging/control)" "$$(date -Rur README.md)" > '$(DEB_DOC)/changelog'
	gzip -9n '$(STAGE)'/root/usr/share/man/man1/* '$(DEB_DOC)/changelog'
	chmod 644 '$(DEB_DOC)/copyright' '$(DEB_DOC)/changelog.gz'
	install -D -m 644 packaging/lintian-overrides '$(STAGE)/root/usr/share/lintian/overrides/esovm'
	install -d '$(STAGE)/root/DEBIAN' '$(STAGE)/debian' && touch '$(STAGE)/debian/control'
	echo 'activate-noawait ldconfig' > '$(STAGE)/root/DEBIAN/triggers'
	echo '$(subst .so., ,$(SONAME)) esovm (>= $(VERSION))' > '$(STAGE)/root/DEBIAN/shlibs'
	chmod 644 '$(STAGE)'/root/DEBIAN/*
	cd '$(STAGE)/root' && find usr -type f -exec md5sum {} + > DEBIAN/md5sums
	depends=$$(cd '$(STAGE)' && dpkg-shlibdeps -O root/usr/bin/esoc root/$(DEB_LIB)/$(SONAME)) && \
		using=$$(dpkg-query -W -f='$${source:Package} (= $${source:Version}), ' libgmp-dev libc6-dev libxxhash-dev \
			$(if $(LIBEDIT),libedit-dev libbsd-dev libmd-dev libncurses-dev)) && \
		sed "s/@VERSION@/$(VERSION)/; s/@ARCHITECTURE@/$$(dpkg --print-architecture)/; s/@DEPENDS@/$${depends#*=}/; \
			s/@BUILT_USING@/$${using%, }/; s/@SIZE@/$$(du -sk '$(STAGE)/root/usr' | cut -f1)/" \
		packaging/control > '$(STAGE)/root/DEBIAN/control'
	dpkg-deb --root-owner-group --build '$(STAGE)/root' $(BUILD)

check-packages: dist deb
	packaging/check '$(abspath $(BUILD))' $(VERSION)
