#!/bin/sh
# Installs the Debian packages that the named groups need and this machine lacks.
# With --check first, or without apt, it only names them.
set -eu

# What a compiler must be able to do. The words after the first are the compiler.
finds() {
    header=$1
    shift
    printf '#if !__has_include(<%s>)\n#error no %s\n#endif\n' "$header" "$header" | "$@" -E -
}
links() {
    case $1 in *fuzzer*) entry=LLVMFuzzerTestOneInput ;; *) entry=main ;; esac
    flag=$1
    shift
    echo "int $entry(void) { return 0; }" | "$@" "$flag" -x c - -s -o "$scratch/program"
}

# As kmpcheck looks for them.
has_rvv_intrinsics() {
    for version in $(seq 16 30); do
        if "clang-$version" --version; then return; fi
    done
    finds riscv_vector.h riscv64-linux-gnu-gcc
}

# Debian puts a version into the names of the packages that go with clang-19.
version_of() {
    printf '%s\n' "$1" | sed -n 's/.*clang\(-[0-9][0-9]*\).*/\1/p'
}

need() {
    printf '%s\n' "$*"
}

need_clang() {
    need "clang$(version_of "$1") $1 --version"
    need "libclang-rt$(version_of "$1")-dev links -fsanitize=fuzzer,address,undefined env $1"
}

need_afl() {
    need "afl++ links -fsanitize=fuzzer,address,undefined env -u AFL_CC $1"
    need 'afl++ afl-fuzz -h 2>&1 | grep afl-fuzz++'
}

# Each line is a package, and a command that fails without it. The command runs the very tool that
# will be used, since a name on PATH may be another installation's, or a shim that does not run.
needs() {
    case $1 in
    build)
        need "gcc $CC --version"
        need "libc6-dev finds stdio.h env $CC $CPPFLAGS $CFLAGS"
        need "libcjson-dev finds cjson/cJSON.h env $CC $CPPFLAGS $CFLAGS"
        need "libdw-dev finds elfutils/libdw.h env $CC $CPPFLAGS $CFLAGS"
        need 'binutils objcopy --version'
        ;;
    libfuzzer | msan | faults | pitfalls | bench-verify)
        need_clang "$CLANG"
        need "libcjson-dev finds cjson/cJSON.h env $CLANG"
        ;;
    afl)
        needs libfuzzer
        need_afl "$AFL_CC"
        ;;
    core)
        needs build
        needs afl
        needs fuzz-coverage
        need "libcmocka-dev finds cmocka.h env $CLANG"
        need "python3 $PYTHON -c pass"
        need "python3-jsonschema $PYTHON -c 'import jsonschema'"
        # The tests and kmpcheck itself call these by name.
        need_clang clang
        need_afl afl-clang-fast
        need 'llvm llvm-symbolizer --version'
        need 'gcc cc --version'
        need 'gcc links -fsanitize=address,undefined gcc'
        need 'g++ finds string g++ -x c++'
        need 'g++ finds string clang -x c++'
        need 'libc++-dev finds string clang -stdlib=libc++ -x c++'
        need 'libc++abi-dev links -lc++abi clang'
        need 'lld links -fuse-ld=lld gcc'
        need 'binutils nm --version'
        need 'python3 python3 --version'
        need 'nodejs node --version'
        ;;
    lint)
        for tool in clang-format clang-tidy shellcheck; do
            need "$tool $tool --version"
        done
        for module in flake8 mypy; do
            need "$module $PYTHON -m $module --version"
        done
        for compiler in gcc "$CLANG"; do
            need "libboost-dev finds boost/version.hpp env $compiler"
            need "libsimde-dev finds simde/simde-arch.h env $compiler"
        done
        ;;
    prove)
        need "python3 $PYTHON -c pass"
        need 'frama-c-base frama-c -version'
        for tool in why3 cvc4 gcc; do
            need "$tool $tool --version"
        done
        ;;
    mutants)
        need "python3 $PYTHON -c pass"
        need 'gcc links -fsanitize=address,undefined gcc'
        need 'libcmocka-dev finds cmocka.h gcc'
        need 'libsimde-dev finds simde/simde-arch.h gcc'
        ;;
    coverage)
        needs fuzz-coverage
        need "libcmocka-dev finds cmocka.h env $CLANG"
        need "libsimde-dev finds simde/simde-arch.h env $CLANG"
        ;;
    fuzz-coverage)
        need "python3 $PYTHON -c pass"
        need "libclang-rt$(version_of "$CLANG")-dev links -fprofile-instr-generate env $CLANG"
        need "llvm$(version_of "$CLANG") $LLVM_BIN/llvm-cov --version"
        need "llvm$(version_of "$CLANG") $LLVM_BIN/llvm-profdata merge --help"
        ;;
    cross)
        need_clang "$CLANG"
        need "libsimde-dev finds simde/simde-arch.h env $CLANG"
        need "python3 $PYTHON -c pass"
        for emulator in aarch64 riscv64 s390x i386 x86_64; do
            need "qemu-user qemu-$emulator --version"
        done
        for pair in aarch64:arm64 riscv64:riscv64 s390x:s390x i686:i386 x86_64:amd64; do
            arch=${pair%:*}
            if [ "$arch" = "$(uname -m)" ]; then continue; fi
            package=$(echo "$arch" | tr _ -)-linux-gnu
            need "gcc-$package $arch-linux-gnu-gcc --version"
            need "g++-$package $arch-linux-gnu-g++ --version"
            need "libc6-dev-${pair#*:}-cross links -static $arch-linux-gnu-gcc"
        done
        need 'clang-16 has_rvv_intrinsics'
        ;;
    deb)
        need 'dpkg-dev dpkg-shlibdeps --version'
        ;;
    integration)
        for part in deb lint mutants coverage survey; do
            needs "$part"
        done
        for pair in git:git rustc:rustc pkgconf:pkg-config cmake:cmake cmake:ctest \
            groff-base:groff g++:c++ clang:clang++; do
            need "${pair%:*} ${pair#*:} --version"
        done
        need 'zip zip -v'
        need 'parallel parallel --version | grep GNU'
        ;;
    survey)
        needs cross
        need 'nodejs node --version'
        need 'musl-tools musl-ldd 2>&1 | grep Version'
        need 'libboost-dev finds boost/version.hpp g++'
        for library in libbsd0:libbsd.so.0 libglib2.0-0:libglib-2.0.so.0; do
            need "${library%:*} /sbin/ldconfig -p | grep -F ${library#*:}"
        done
        need 'libicu-dev finds unicode/ustring.h g++'
        ;;
    bench)
        need 'rustc rustc --version'
        need 'librust-memchr-dev ls /usr/share/cargo/registry/memchr-2*'
        need 'dict-gcide ls /usr/share/dictd/gcide.dict.dz'
        need 'bowtie2-examples ls /usr/share/doc/bowtie2/examples/reads'
        if [ "$(uname -m)" = x86_64 ]; then need "libhyperscan-dev finds hs/hs.h env $CC"; fi
        ;;
    bench-cli)
        need 'ripgrep rg --version'
        need 'dict-gcide ls /usr/share/dictd/gcide.dict.dz'
        ;;
    fuzz-score)
        needs core
        needs mutants
        ;;
    linear | test | fuzz | vectors) ;;
    *)
        give_up "ci/deps.sh: '$1' is not known; ENGINE is libfuzzer or afl, and see make help"
        ;;
    esac
}

# Sets `packages` to those whose commands fail, and writes down why.
find_missing() {
    : >"$scratch/causes"
    packages=$(printf '%s\n' "$wanted" | sort -u | while read -r package command; do
        (eval "$command") </dev/null >/dev/null 2>"$scratch/errors" && continue
        echo "$package"
        printf '  %s: this fails: %s\n' "$package" "$command" >>"$scratch/causes"
        tail -n 3 "$scratch/errors" | sed 's/^/    /' >>"$scratch/causes"
    done | sort -u | tr '\n' ' ')
}

not_installed() {
    for package in $packages; do
        dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' ||
            printf '%s ' "$package"
    done
}

give_up() {
    printf '%s\n' "$1" | cat - "$scratch/causes" >&2
    if [ $# = 2 ]; then printf '%s\n' "$2" >&2; fi
    exit 2
}

install_packages() {
    as_root=
    if [ "$(id -u)" != 0 ]; then
        command -v sudo >/dev/null ||
            give_up "There is no sudo here. As root, run: apt-get install $*"
        as_root=sudo
    fi
    $as_root apt-get update
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "$@"
}

check_only=false
if [ "$1" = --check ]; then
    check_only=true
    shift
fi
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
: >"$scratch/causes"

$check_only || command -v make >/dev/null || install_packages make
root=$(dirname "$0")/..
# shellcheck source=ci/tools.sh
. "$root/ci/tools.sh"
wanted=$(for group; do needs "$group"; done)

for last; do :; done
case $last in core | libfuzzer | afl | fuzz-coverage) target=deps ;; *) target=deps-$last ;; esac

# One round may not do: a package can bring Debian's Python, which is then the one that is asked.
installed=
while find_missing && [ -n "$packages" ]; do
    command -v apt-get >/dev/null || give_up "Missing, by their Debian names: $packages"
    absent=$(not_installed)
    [ -n "$absent" ] || give_up "Installed, but not usable: $packages" \
        "Check PATH, CC, CLANG, AFL_CC and PYTHON: they may lead to another installation."
    if $check_only; then give_up "Missing, by their Debian names: $absent" "Run: make $target"; fi
    [ "$absent" != "$installed" ] || give_up "apt-get did not install: $absent"
    # shellcheck disable=SC2086
    install_packages $absent
    installed=$absent
done
$check_only || echo "Everything needed is installed."
