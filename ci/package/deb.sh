#!/bin/sh
# make deb: packs what `make install` installs. The Makefile sets VERSION and SONAME.
set -eu
umask 022

architecture=$(dpkg --print-architecture)
libdir=/usr/lib/$(dpkg-architecture -qDEB_HOST_MULTIARCH)
root=build/deb/root
rm -rf build/deb
mkdir -p "$root/DEBIAN" build/deb/debian
DESTDIR=$root PREFIX=/usr LIBDIR=$libdir sh ci/package/install.sh install >/dev/null
strip --strip-unneeded "$root/usr/bin/kmpcheck" "$root$libdir/$SONAME"
gzip -9n "$root/usr/share/man/man1/kmpcheck.1"

# dpkg-shlibdeps wants to stand in a source package.
touch build/deb/debian/control
depends=$(cd build/deb && dpkg-shlibdeps -O root/usr/bin/kmpcheck 2>shlibdeps.log)
echo "${SONAME%.so.*} ${SONAME##*.so.} kmpcheck (>= $VERSION)" >"$root/DEBIAN/shlibs"
echo 'activate-noawait ldconfig' >"$root/DEBIAN/triggers"
cat >"$root/DEBIAN/control" <<END
Package: kmpcheck
Version: $VERSION
Architecture: $architecture
Maintainer: ${DEBFULLNAME:-The kmpcheck authors}${DEBEMAIL:+ <$DEBEMAIL>}
Installed-Size: $(du -sk "$root" | cut -f1)
Depends: ${depends#*=}, binutils
Recommends: clang, libclang-rt-dev, libc6-dev
Suggests: afl++, g++, nodejs, python3
Section: devel
Priority: optional
Description: finds the smallest input that breaks a substring search
 Checks any memmem, strstr, find or indexOf against an oracle, under
 sanitizers and fuzzers. Includes a library of proved searches.
END
dpkg-deb --root-owner-group --build "$root" "build/kmpcheck_${VERSION}_$architecture.deb"
