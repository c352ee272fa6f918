#!/bin/sh
# Installs the Debian packages that the named groups need and this machine lacks.
# With --check first, or without apt, it only names them.
set -eu

# Each line is a package, and what shows that it is there.
needs() {
    case $1 in
    build)
        echo "gcc command ${CC:-cc}"
        echo 'libc6-dev header stdio.h'
        echo 'binutils command objcopy'
        echo 'libcjson-dev header cjson/cJSON.h'
        ;;
    libfuzzer | msan | faults | pitfalls | bench-verify)
        echo "clang command ${CLANG:-clang}"
        echo 'libclang-rt-dev runtime fuzzer'
        ;;
    afl)
        needs libfuzzer
        echo 'afl++ command afl-fuzz'
        ;;
    core)
        needs build
        needs afl
        echo 'llvm command llvm-symbolizer'
        echo 'g++ command g++'
        echo 'libcmocka-dev header cmocka.h'
        echo 'python3 command python3'
        echo 'python3-jsonschema module jsonschema'
        ;;
    lint)
        for tool in clang-format clang-tidy shellcheck flake8 mypy; do
            echo "$tool command $tool"
        done
        echo 'libboost-dev header boost/version.hpp'
        needs mutants
        ;;
    prove)
        echo 'frama-c-base command frama-c'
        echo 'why3 command why3'
        echo 'cvc4 command cvc4'
        ;;
    mutants)
        echo 'libsimde-dev header simde/simde-arch.h'
        ;;
    coverage)
        needs mutants
        echo 'llvm command llvm-cov'
        ;;
    cross)
        needs mutants
        echo 'qemu-user command qemu-aarch64'
        for pair in aarch64:arm64 i686:i386 s390x:s390x; do
            echo "gcc-${pair%:*}-linux-gnu command ${pair%:*}-linux-gnu-gcc"
            echo "libc6-dev-${pair#*:}-cross file /usr/${pair%:*}-linux-gnu/lib/libc.a"
        done
        ;;
    deb)
        echo 'dpkg-dev command dpkg-shlibdeps'
        ;;
    integration)
        needs deb
        for pair in git:git nodejs:node rustc:rustc pkgconf:pkg-config cmake:cmake zip:zip \
            parallel:parallel groff-base:groff; do
            echo "${pair%:*} command ${pair#*:}"
        done
        ;;
    survey)
        echo 'nodejs command node'
        echo 'musl-dev command musl-ldd'
        echo 'libboost-dev header boost/version.hpp'
        ;;
    bench)
        echo 'rustc command rustc'
        echo 'librust-memchr-dev file /usr/share/doc/librust-memchr-dev'
        echo 'dict-gcide file /usr/share/dictd/gcide.dict.dz'
        echo 'bowtie2-examples file /usr/share/doc/bowtie2/examples/reads'
        if [ "$(uname -m)" = x86_64 ]; then echo 'libhyperscan-dev header hs/hs.h'; fi
        ;;
    bench-cli)
        echo 'ripgrep command rg'
        echo 'dict-gcide file /usr/share/dictd/gcide.dict.dz'
        ;;
    linear | test | fuzz | vectors) ;;
    *)
        echo "ci/deps.sh: '$1' is not known; ENGINE is libfuzzer or afl, and see make help" >&2
        exit 2
        ;;
    esac
}

is_present() {
    # CC and CPPFLAGS may hold several words.
    # shellcheck disable=SC2086
    case $1 in
    command) command -v "$2" ;;
    file) test -e "$2" ;;
    header) printf '#if !__has_include(<%s>)\n#error\n#endif\n' "$2" | ${CC:-cc} ${CPPFLAGS:-} -E - ;;
    module) /usr/bin/python3 -c "import $2" || python3 -c "import $2" ;;
    runtime) ls "$("${CLANG:-clang}" -print-resource-dir)"/lib/*/libclang_rt."$2"* ;;
    esac >/dev/null 2>&1
}

missing() {
    echo "$wanted" | while read -r package kind name _; do
        [ -z "$package" ] || is_present "$kind" "$name" || echo "$package"
    done | sort -u | tr '\n' ' '
}

check_only=false
if [ "$1" = --check ]; then
    check_only=true
    shift
fi
wanted=$(for group; do needs "$group"; done)
packages=$(missing)
if [ -z "$packages" ]; then
    $check_only || echo "Everything needed is installed."
    exit 0
fi

if $check_only || ! command -v apt-get >/dev/null; then
    echo "Missing, by their Debian names: $packages" >&2
    for last; do :; done
    case $last in core | libfuzzer | afl) target=deps ;; *) target=deps-$last ;; esac
    if command -v apt-get >/dev/null; then echo "Run: make $target" >&2; fi
    exit 2
fi

as_root=
if [ "$(id -u)" != 0 ]; then
    if ! command -v sudo >/dev/null; then
        echo "There is no sudo here. As root, run: apt-get install $packages" >&2
        exit 2
    fi
    as_root=sudo
fi
$as_root apt-get update
# shellcheck disable=SC2086
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends $packages
packages=$(missing)
if [ -n "$packages" ]; then
    echo "Installed, but still not usable: $packages" >&2
    exit 2
fi
