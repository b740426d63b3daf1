#!/bin/sh
# Prints the notices for a build that has GMP, libunistring and xxHash inside.
# Usage: licences.sh WHAT [FILE...], where each file has the notice of one more part.
set -eu
cat << END
There are other people's works inside $1.

GMP (https://gmplib.org) and parts of libunistring (https://www.gnu.org/software/libunistring) are each under the GNU LGPL,
version 3 or later, or the GNU GPL, version 2 or later. They are built unchanged from Debian's source packages.
The notices of the other parts follow, and then the text of the LGPL and of the GPL on which it rests.

END
shift
sed -n '2,/SUCH DAMAGE/s/^ \* \{0,1\}//p' /usr/include/xxhash.h
for file in "$@" /usr/share/common-licenses/LGPL-3 /usr/share/common-licenses/GPL-3; do
    printf '\n----\n\n'
    cat "$file"
done
