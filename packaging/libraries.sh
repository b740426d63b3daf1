#!/bin/sh
# Puts the headers and static libraries of GMP, libunistring and xxHash for another target in FOLDER, from Debian's packages.
# Usage: libraries.sh FOLDER TARGET, where TARGET is wasm, windows or a Debian architecture such as arm64.
# It changes nothing outside that folder.
set -eu
mkdir -p "$1"
cd "$1"
prefix=$PWD target=$2
rm -rf work
mkdir -p work/lists/partial work/sources work/cache include/unistring lib
cd work
unset CC AR CFLAGS CPPFLAGS LDFLAGS MAKEFLAGS

private_apt() {
    apt-get -qq -o Dir::Etc::SourceList=/dev/null -o Dir::Etc::SourceParts="$PWD/sources" -o Dir::State::Lists="$PWD/lists" \
        -o Dir::State::Status=/dev/null -o Dir::Cache="$PWD/cache" -o APT::Sandbox::User="$(id -un)" "$@"
}

# Reads the lists of the system's own archives, as entries of this kind.
use_archives() {
    # shellcheck disable=SC2016 # These are apt's variables.
    apt-get indextargets --format '$(REPO_URI) $(RELEASE) $(COMPONENT) $(ORIGIN)' 'Identifier: Packages' |
        awk -v kind="$1" '$3 == "main" && ($4 == "Debian" || $4 == "Ubuntu") { print kind, $1, $2, $3 }' | sort -u > sources/list.list
    private_apt update
}

unpack_binaries() {
    use_archives "deb [arch=$target]"
    private_apt -o APT::Architecture="$target" download libgmp-dev libunistring-dev
    for package in ./*.deb; do dpkg -x "$package" root; done
    cp root/usr/include/*/gmp.h "$prefix/include"
    cp root/usr/lib/*/libunistring.a root/usr/lib/*/libgmp.a "$prefix/lib"
}

# Only the parts that the compiler calls. Its configure takes minutes, and these files ask nothing of it.
build_libunistring() (
    cd libunistring-*/lib
    mkdir settings
    echo '#define HAVE_INLINE 1' > settings/config.h
    "$1" -O2 -Isettings -I"$prefix/include" -c unistr/u8-check.c unistr/u16-mbtouc-aux.c \
        unictype/pr_alphabetic.c unictype/pr_white_space.c unictype/pr_sentence_terminal.c unictype/categ_N.c unictype/categ_test.c
    "$2" rcs "$prefix/lib/libunistring.a" ./*.o
)

# The arguments are the command that configures it.
build_gmp() (
    cd gmp-*/
    # Debian leaves out the manual, which configure expects.
    mkdir -p doc
    echo 'all:' > doc/Makefile.in
    { "$@" --disable-shared CC_FOR_BUILD=cc && make -j"$(nproc)" SUBDIRS='mpn mpz mpq mpf printf scanf rand'; } > log 2>&1 ||
        { tail -n 30 log >&2; exit 1; }
    cp gmp.h "$prefix/include"
    cp .libs/libgmp.a "$prefix/lib"
)

for header in xxhash.h unistr.h unictype.h unitypes.h; do cp "/usr/include/$header" "$prefix/include"; done
cp /usr/include/unistring/*.h "$prefix/include/unistring"

case $target in
wasm | windows)
    echo "Building GMP for $target, which takes some minutes, once."
    use_archives deb-src
    private_apt source gmp libunistring > /dev/null
    ;;
esac
case $target in
wasm)
    build_libunistring emcc emar
    # For a processor that it does not know, GMP multiplies two limbs in four halves, unless it is given a better way.
    cat > product.h << 'END'
#define umul_ppmm(high, low, a, b)                                                 \
    do {                                                                           \
        unsigned long long wide_product = (unsigned long long)(unsigned long)(a) * (unsigned long)(b); \
        (high) = (unsigned long)(wide_product >> 32);                              \
        (low) = (unsigned long)wide_product;                                       \
    } while (0)
END
    build_gmp emconfigure ./configure --host=none-none-none --disable-assembly CFLAGS="-O2 -include $prefix/work/product.h"
    ;;
windows)
    build_libunistring x86_64-w64-mingw32-gcc x86_64-w64-mingw32-ar
    # With the build system named, configure does not try to run what it compiles.
    build_gmp ./configure --build="$(cc -dumpmachine)" --host=x86_64-w64-mingw32 --enable-fat
    ;;
*) unpack_binaries ;;
esac

cd ..
rm -rf work
