#!/bin/sh
# make install and make uninstall, from one list. The Makefile sets the variables.
set -eu
. ci/home.sh
action=$1
DESTDIR=$(expand_home "$DESTDIR")
PREFIX=$(expand_home "$PREFIX")
LIBDIR=$(expand_home "$LIBDIR")

# Usage: put MODE SOURCE DESTINATION
put() {
    if [ "$action" = uninstall ]; then
        rm -f -- "$DESTDIR$3"
    elif [ "$1" = link ]; then
        ln -sf -- "$2" "$DESTDIR$3"
    else
        install -D -m "$1" -- "$2" "$DESTDIR$3"
    fi
}

pkg_config_word() {
    printf %s "$1" | sed 's/[[:blank:]\\"#'\'']/\\&/g'
}

pkg_config_file() {
    cat <<END
prefix=$(pkg_config_word "$PREFIX")
libdir=$(pkg_config_word "$LIBDIR")
includedir=\${prefix}/include

Name: kmpcheck
Description: Substring search, proved and cross-checked
Version: $VERSION
Cflags: -I\${includedir}
Libs: -L\${libdir} -lkmpcheck
END
}

data=$PREFIX/share/kmpcheck
docs=$PREFIX/share/doc/kmpcheck
generated=$(mktemp)
trap 'rm -f "$generated"' EXIT
pkg_config_file >"$generated"

put 755 build/kmpcheck "$PREFIX/bin/kmpcheck"
put 644 impl/kmpcheck.h "$PREFIX/include/kmpcheck.h"
put 644 build/libkmpcheck.a "$LIBDIR/libkmpcheck.a"
put 644 "build/$SONAME" "$LIBDIR/$SONAME"
put link "$SONAME" "$LIBDIR/libkmpcheck.so"
put 644 "$generated" "$LIBDIR/pkgconfig/kmpcheck.pc"
put 644 docs/kmpcheck.1 "$PREFIX/share/man/man1/kmpcheck.1"
put 644 cli/kmpcheck.bash "$PREFIX/share/bash-completion/completions/kmpcheck"
put 644 LICENSE "$docs/copyright"
for file in corpus/*.schema.json corpus/vectors/*.json; do
    put 644 "$file" "$data/${file#corpus/}"
done
for file in docs/*.md; do
    # The source tree is not installed, so a link into it is left as its text.
    sed 's,\[\([^]]*\)\](\.\./[^)]*),\1,g' "$file" >"$generated"
    put 644 "$generated" "$docs/${file#docs/}"
done
for file in docs/*.svg docs/examples/*.*; do
    put 644 "$file" "$docs/${file#docs/}"
done

if [ "$action" = uninstall ]; then
    for folder in "$data/vectors" "$data" "$docs/examples" "$docs"; do
        rmdir -- "$DESTDIR$folder" 2>/dev/null || :
    done
fi
printf '%s\n' "kmpcheck $VERSION: ${action}ed in $DESTDIR$PREFIX"
