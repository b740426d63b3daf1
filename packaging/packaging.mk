PREFIX ?= /usr/local
VERSION := $(shell sed -n 's/^.define ESOVM_VERSION "\(.*\)"/\1/p' common/status.h)

BIN_DIR = $(DESTDIR)$(PREFIX)/bin
MAN_DIR = $(DESTDIR)$(PREFIX)/share/man/man1
DOC_DIR = $(DESTDIR)$(PREFIX)/share/doc/esovm
COMPLETION_DIR = $(DESTDIR)$(PREFIX)/share/bash-completion/completions

.PHONY: install uninstall dist deb check-packages

install: all
	install -d '$(BIN_DIR)' '$(MAN_DIR)' '$(DOC_DIR)' '$(COMPLETION_DIR)'
	install -m 755 $(BUILD)/esoc $(BUILD)/esovm '$(BIN_DIR)'
	install -m 644 packaging/esoc.1 packaging/esovm.1 '$(MAN_DIR)'
	install -m 644 packaging/completion.bash '$(COMPLETION_DIR)/esoc'
	ln -sf esoc '$(COMPLETION_DIR)/esovm'
	cp -R README.md bytecode-spec.md docs examples '$(DOC_DIR)'
	chmod -R a+rX '$(DOC_DIR)'

uninstall:
	rm -f '$(BIN_DIR)/esoc' '$(BIN_DIR)/esovm' '$(MAN_DIR)/esoc.1' '$(MAN_DIR)/esovm.1'
	rm -f '$(COMPLETION_DIR)/esoc' '$(COMPLETION_DIR)/esovm'
	rm -rf '$(DOC_DIR)'

dist:
	@mkdir -p $(BUILD)
	tar -czf $(BUILD)/esovm-$(VERSION).tar.gz --transform='s,^,esovm-$(VERSION)/,' --sort=name --owner=0 --group=0 \
		.ci .clang-format .clang-tidy Makefile README.md bytecode-spec.md setup \
		bench common compiler docs examples packaging tests vm

# dpkg-shlibdeps wants a debian/control beside it, and reads nothing from it.
STAGE = $(abspath $(BUILD))/deb
deb: all
	rm -rf '$(STAGE)'
	$(MAKE) install DESTDIR='$(STAGE)/root' PREFIX=/usr
	strip '$(STAGE)'/root/usr/bin/*
	gzip -9n '$(STAGE)'/root/usr/share/man/man1/*
	install -d '$(STAGE)/root/DEBIAN' '$(STAGE)/debian' && touch '$(STAGE)/debian/control'
	depends=$$(cd '$(STAGE)' && dpkg-shlibdeps -O root/usr/bin/esoc) && \
		sed "s/@VERSION@/$(VERSION)/; s/@ARCHITECTURE@/$$(dpkg --print-architecture)/; s/@DEPENDS@/$${depends#*=}/" \
		packaging/control > '$(STAGE)/root/DEBIAN/control'
	dpkg-deb --root-owner-group --build '$(STAGE)/root' $(BUILD)

check-packages: dist deb
	packaging/check '$(abspath $(BUILD))' $(VERSION)
