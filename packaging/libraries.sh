#!/bin/sh
# Builds GMP, and the few parts of libunistring that the compiler calls, from Debian's source packages for WebAssembly.
# Usage: libraries.sh FOLDER. It changes nothing outside that.
set -eu
mkdir -p "$1"
cd "$1"
prefix=$PWD
rm -rf work
mkdir -p work/lists/partial work/sources work/cache include/unistring lib
cd work
unset CC CFLAGS CPPFLAGS LDFLAGS MAKEFLAGS

# The system's own archives, as sources.
# shellcheck disable=SC2016 # These are apt's variables.
apt-get indextargets --format '$(REPO_URI) $(RELEASE) $(COMPONENT) $(ORIGIN)' 'Identifier: Packages' |
    awk '$3 == "main" && ($4 == "Debian" || $4 == "Ubuntu") { print "deb-src", $1, $2, $3 }' | sort -u > sources/list.list
private_apt() {
    apt-get -qq -o Dir::Etc::SourceList=/dev/null -o Dir::Etc::SourceParts="$PWD/sources" -o Dir::State::Lists="$PWD/lists" \
        -o Dir::Cache="$PWD/cache" -o APT::Sandbox::User="$(id -un)" "$@"
}
private_apt update
private_apt source gmp libunistring > log

(
    cd libunistring-*/lib
    for header in unistr.h unictype.h unitypes.h; do cp "/usr/include/$header" "$prefix/include"; done
    cp /usr/include/unistring/*.h "$prefix/include/unistring"
    # Its configure takes minutes, and these files ask nothing of it.
    mkdir settings
    echo '#define HAVE_INLINE 1' > settings/config.h
    emcc -O2 -Isettings -I"$prefix/include" -c unistr/u8-check.c unistr/u16-mbtouc-aux.c \
        unictype/pr_alphabetic.c unictype/pr_white_space.c unictype/pr_sentence_terminal.c unictype/categ_N.c unictype/categ_test.c
    emar rcs "$prefix/lib/libunistring.a" ./*.o
)

(
    cd gmp-*/
    # Debian leaves out the manual, which configure expects.
    mkdir -p doc
    echo 'all:' > doc/Makefile.in
    emconfigure ./configure --host=none-none-none --disable-assembly --disable-shared CC_FOR_BUILD=cc CFLAGS=-O2
    make -j"$(nproc)" SUBDIRS='mpn mpz mpq mpf printf scanf rand'
    cp gmp.h "$prefix/include"
    cp .libs/libgmp.a "$prefix/lib"
) >> log 2>&1 || { tail -n 30 log >&2; exit 1; }

cd ..
rm -rf work
