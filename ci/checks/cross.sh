#!/bin/sh
# make cross: runs the sweep on each named architecture, and checks what ran there.
set -eu

# Usage: sweep NAME PATH_THAT_MUST_RUN COMMAND...
sweep() {
    name=$1 path=$2
    shift 2
    if ! "$@" >"build/$name/sweep.log" 2>&1 || ! grep -qw -- "$path" "build/$name/sweep.log"; then
        cat "build/$name/sweep.log"
        echo "FAIL: $name, where $path must run and pass"
        return 1
    fi
    printf '== %s\n%s\n' "$name" "$(cat "build/$name/sweep.log")"
}

jobs=
for arch; do
    case $arch in
    aarch64) sweep "$arch" fast-neon qemu-aarch64 "build/$arch/sweep" & ;;
    i686) sweep "$arch" fast-avx2 qemu-i386 -cpu max "build/$arch/sweep" & ;;
    *) sweep "$arch" fast-portable "qemu-$arch" "build/$arch/sweep" & ;;
    esac
    jobs="$jobs $!"
done
sweep release fast-portable build/release/sweep &
jobs="$jobs $!"
passed=0 failed=0
if [ "$(uname -m)" = x86_64 ]; then
    sweep avx512 fast-avx512 build/avx512/sweep fast-avx512 fast &
    jobs="$jobs $!"
else
    echo "== avx512: skipped, since it builds only on x86"
fi
for job in $jobs; do
    if wait "$job"; then passed=$((passed + 1)); else failed=$((failed + 1)); fi
done

# The same seed must give the same cases, whatever the word size and byte order.
for arch; do
    if [ "$(grep digest "build/$arch/sweep.log")" != "$(grep digest build/release/sweep.log)" ]; then
        echo "FAIL: $arch was given other cases than this machine"
        failed=$((failed + 1))
    fi
done
echo "$passed passed, $failed failed"
[ "$failed" = 0 ]
