#!/bin/sh
# make cross: checks each path of `fast` on a CPU that takes it.
set -eu

verify() {
    build/kmpcheck verify fast --linear --shard "1/${SAMPLE:-1}" "$@"
}

verify --target aarch64
verify --target riscv64
verify --target s390x
verify --target i686
verify --target x86_64 --cpu Nehalem

# qemu has no AVX-512, so the logic of that path runs over SIMDe.
if [ "$(uname -m)" = x86_64 ]; then
    build/avx512/sweep fast-avx512 fast >build/avx512/sweep.log
    grep -w fast-avx512 build/avx512/sweep.log
else
    echo "AVX-512 is skipped, since it builds only on x86"
fi
