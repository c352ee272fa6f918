# `make help` lists the targets. Everything built goes under build/.

CFLAGS ?= -O2 -g
CLANG ?= clang
AFL_CC ?= afl-clang-fast
# Debian's own Python, which has the modules that `make deps` installs. The shell looks for it at
# each use, since `make deps` may only just have installed it.
PYTHON ?= "$$(command -v /usr/bin/python3 || echo python3)"
CJSON_LIBS ?= -lcjson
DWARF_LIBS ?= -ldw -lelf

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib

FUZZ_SECONDS ?= 60
FUZZ_SEED ?= 0
HARNESSES := search long tables stream invariants vectors
# The harness `readers` tests no search, and is fuzzed only if it is named.
FUZZ_TARGETS ?= $(HARNESSES)
ENGINE ?= libfuzzer afl
JOBS ?= $(shell cores=$$(nproc); echo $$((cores < 128 ? cores : 128)))

# The user's paths and settings reach a shell only through these. Tools, flags and OPTIONS are
# shell words by design.
quote = '$(subst ','\'',$1)'
quote_each = $(foreach word,$1,$(call quote,$(word)))
pass = $(foreach name,$1,$(name)=$(call quote,$($(name))))

# Coverage data is read by the tools of the clang that made it, which need not be those on PATH.
LLVM_BIN = "$$($(CLANG) -print-resource-dir)"/../../../bin
TOOLS = $(call pass,CC CPPFLAGS CFLAGS CLANG AFL_CC PYTHON LLVM_BIN)
WITH_TOOLS = KMPCHECK_TOOLS=$(call quote,$(TOOLS))
DEPS = $(WITH_TOOLS) sh ci/deps.sh

VERSION := $(shell sed -n 's/.*KMPCHECK_VERSION "\(.*\)"/\1/p' impl/kmpcheck.h)
SONAME := libkmpcheck.so.0

# What the code needs, kept apart from the user's CFLAGS.
LANGUAGE := -std=c11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -iquote .
WARNINGS := -Wall -Wextra -Wconversion
REQUIRED = $(LANGUAGE) $(WARNINGS) -fPIC -MMD -MP \
	$(if $(filter impl/%,$<),-fvisibility=hidden,-fno-semantic-interposition)
SANITIZE := -O1 -g -gdwarf-4 -fno-omit-frame-pointer -fsanitize=address,undefined \
	-fno-sanitize-recover=all

# Parts of the program, as objects without their folder under build/ or their ending.
parts = $(basename $(wildcard $(addsuffix /*.c,$1)))
LIBRARY := $(call parts,impl)
JUDGE := $(call parts,base oracle oracle/contract) \
	$(addprefix watched/,$(basename $(shell grep -lw WATCHED impl/*.c oracle/*.c)))
READER := $(call parts,oracle/vectors base/system)
HARNESS := $(JUDGE) fuzz/builder $(call parts,fuzz/inputs fuzz/terms) fuzz/harnesses/harness fuzz/harnesses/pace
# All that needs neither cJSON nor other processes.
CORE := $(LIBRARY) $(JUDGE) $(call parts,fuzz fuzz/inputs fuzz/terms fuzz/stages fuzz/shrink)
CHECK_FOLDERS := $(filter-out %/linked_in %/guest,$(shell find check -type d | sort))
SUITE := $(CORE) $(READER) $(call parts,oracle/loading $(CHECK_FOLDERS)) bundle \
	$(filter-out cli/main cli/make_fuzz cli/fuzz_report cli/fuzz_seeds,$(call parts,cli))
# cmocka programs. Those of the core link only the core, and the others link the whole suite.
C_TESTS := $(basename $(shell find tests -name 'test_*.c' | sort))
CORE_TESTS := $(filter $(addprefix tests/,impl/% oracle/% fuzz/% integration/%),$(C_TESTS))
SUITE_TESTS := $(filter-out $(CORE_TESTS),$(C_TESTS))
UNIT_TESTS := $(addprefix build/asan/,$(filter-out tests/integration/%,$(C_TESTS)))
TEST_FOLDERS := $(filter-out tests/integration/,$(wildcard tests/*/))
HUGE_TEST := build/release/tests/integration/test_huge
COVERED := $(foreach cpu,new old,$(addprefix build/cover-$(cpu)/,sweep tests/impl/test_library))
MUTANT_BASE = $(call objects,mutant,tests/sweep tests/impl/test_library $(CORE))
SHIPPED := Makefile README.md LICENSE impl base oracle fuzz check cli corpus ci tests docs .ci .github \
	.clusterfuzzlite .clang-format .clang-tidy .flake8 .gitattributes .gitignore
objects = $(patsubst %,build/$1/%.o,$2)

# Builds on every core, whatever the goal that needs it does afterwards.
BUILD = $(MAKE) -s --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))

.DELETE_ON_ERROR:
.SECONDARY:
.SUFFIXES:

all: build/kmpcheck build/libkmpcheck.a build/libkmpcheck.so ## the CLI and the libraries

# Where addresses are very random and cannot be fixed, a position-independent program may land in
# the range that an old sanitizer runtime takes for itself, and then crash or spin as it starts.
link = $($1_CC) $(if $(filter -fsanitize=%,$($1_CC)),-no-pie)

# The oracle is proved, and under sanitizers it would take most of the time of `make vectors`.
with_quick_oracle = $(subst build/asan/oracle/naive.o,build/release/oracle/naive.o,$1)

# A variant is the same sources under one compiler and one set of flags.
define variant
build/$1/%.o: %.c build/$1/flags
	@mkdir -p $$(@D)
	$$($1_CC) $$(REQUIRED) -c $$< -o $$@
build/$1/watched/%.o: %.c build/$1/flags
	@mkdir -p $$(@D)
	$$($1_CC) $$(REQUIRED) -DWATCHING -include oracle/steps.h -c $$< -o $$@
build/$1/bundle.o: build/bundle.c build/$1/flags
	$$($1_CC) $$(REQUIRED) -c $$< -o $$@
build/$1/flags: FORCE
	@mkdir -p $$(@D)
	@flags=$$(call quote,$$(call link,$1)); \
		printf '%s\n' "$$$$flags" | cmp -s - $$@ || printf '%s\n' "$$$$flags" >$$@
build/$1/kmpcheck build/$1/fuzz_report build/$1/fuzz_seeds: build/$1/%: \
		$(call with_quick_oracle,$(call objects,$1,$(SUITE)))
	$$(call link,$1) $$(LDFLAGS) $$^ $$(CJSON_LIBS) $$(DWARF_LIBS) -ldl -pthread -o $$@ \
		-Xlinker --export-dynamic-symbol=__ubsan_on_report \
		-Xlinker --export-dynamic-symbol=kmpcheck_cpu_features
build/$1/kmpcheck: build/$1/cli/main.o
build/$1/fuzz_report: build/$1/cli/fuzz_report.o
build/$1/fuzz_seeds: build/$1/cli/fuzz_seeds.o
build/$1/sweep: $(call objects,$1,tests/sweep $(CORE))
	$$(call link,$1) $$^ -o $$@
$(addprefix build/$1/,$(CORE_TESTS)): %: %.o $(call objects,$1,fuzz/harnesses/pace $(CORE))
	$$(call link,$1) $$^ -lcmocka -o $$@ \
		$$(if $$(filter %/test_library,$$@),-Xlinker --wrap=malloc -Xlinker --wrap=free)
$(addprefix build/$1/,$(SUITE_TESTS)): %: %.o $(call objects,$1,$(SUITE))
	$$(call link,$1) $$^ $$(CJSON_LIBS) $$(DWARF_LIBS) -ldl -pthread -lcmocka -o $$@
endef

# Objects go into the bundle, where link-time optimisation would tie them to one compiler.
release_CC = $(CC) $(CPPFLAGS) $(CFLAGS) -fno-lto
asan_CC = $(CLANG) $(SANITIZE)
libfuzzer_CC = $(asan_CC) -fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp,indirect-calls,stack-depth
# To AFL++'s wrapper, AFL_CC in the environment names the compiler behind it: it would call itself.
afl_CC = env -u AFL_CC AFL_QUIET=1 $(AFL_CC) $(SANITIZE)
FAKE_CPU := -include tests/fake_cpu/cpu.h
EMULATE := $(FAKE_CPU) -Itests/fake_cpu -DKMPCHECK_EMULATE_AVX512
msan_CC = $(CLANG) -O2 -g -fsanitize=memory -fno-sanitize-recover=all
avx512_CC = $(asan_CC) $(EMULATE)
cover_CC = $(CLANG) -O1 -fprofile-instr-generate -fcoverage-mapping -fcoverage-compilation-dir=.
# Between them, these two take every branch on the CPU's features.
cover-new_CC = $(cover_CC) $(EMULATE)
cover-old_CC = $(cover_CC) '-D__builtin_cpu_supports(feature)=0'
# Workers end by _exit or by a signal, so the counts lie in a mapped file, which they all share.
cover-check_CC = $(cover_CC) -g1 -fprofile-list=ci/checks/covered.txt -fprofile-update=atomic \
	-mllvm -runtime-counter-relocation -Qunused-arguments
# The built-ins as `verify` traces them, to learn their sizes. clang would leave out blocks that it can infer.
UNPRUNED := $(shell $(CC) --version 2>/dev/null | grep -q clang && echo ,no-prune)
counted_CC = $(release_CC) -O1 -g0 -fno-sanitize=all -fsanitize-coverage=trace-pc,trace-cmp$(UNPRUNED)
mutant_CC = gcc -O2 $(FAKE_CPU)
clusterfuzz_CC = $(CC) $(CFLAGS)
$(foreach name,release asan libfuzzer afl msan avx512 cover cover-new cover-old cover-check counted \
	mutant clusterfuzz,$(eval $(call variant,$(name))))

# Little time is spent in these, and unoptimised they compile four times as fast.
$(addprefix build/asan/,check/%.o cli/%.o tests/check/%.o tests/cli/%.o): REQUIRED += -O0 -g1

build/kmpcheck: build/release/kmpcheck
	cp -f $< $@

# One object in which only the public names are global.
build/libkmpcheck.a: $(call objects,release,$(LIBRARY))
	$(CC) -r -nostdlib $^ -o build/release/kmpcheck.o
	objcopy --localize-hidden build/release/kmpcheck.o
	rm -f $@ && $(AR) rcs $@ build/release/kmpcheck.o

build/libkmpcheck.so: $(call objects,release,$(LIBRARY))
	$(release_CC) $(LDFLAGS) -shared -Wl,-soname,$(SONAME) $^ -o build/$(SONAME)
	ln -sf $(SONAME) $@

build/harness.a: $(call objects,release,fuzz/harnesses/subject $(call parts,oracle/loading) $(HARNESS) $(LIBRARY))

# What a worker does, wherever it runs.
WORKER := $(addprefix check/supervise/,batch branch_test go judge_batch known_faults sanitizer_hooks stack \
	threads watchdog) check/spec/allowed
build/worker.a: $(call objects,release,check/supervise/worker base/system/confine $(WORKER) \
		$(call parts,oracle/loading) $(JUDGE) $(LIBRARY))

build/harness.a build/worker.a:
	rm -f $@ && $(AR) qcs $@ $^ && objcopy --strip-debug $@

LINKED_IN := check/languages/c/linked_in
build/counted.so: $(call objects,counted,$(LIBRARY)) \
		$(call objects,release,$(addprefix $(LINKED_IN)/,ask_builtin log_path))
	$(release_CC) $(LDFLAGS) -shared -s -Wl,-Bsymbolic $^ -o $@

BUNDLED_SEEDS := corpus/seeds/search corpus/seeds/long
BUNDLED := $(sort $(wildcard corpus/vectors/*.json impl/*.[ch])) build/harness.a build/worker.a build/counted.so \
	fuzz/harnesses/signpost.c \
	$(call objects,release,$(filter-out %/older_cpu %/ask_builtin,$(call parts,check/languages/*/linked_in))) \
	$(wildcard check/languages/*/linked_in/*.h* check/languages/*/driver.*) \
	$(shell find check -name '*.in' | sort)
# The worker for another CPU, with the headers that it reads, and what is linked into a subject there.
GUEST := $(sort $(wildcard impl/*.[ch] oracle/*.[ch] oracle/contract/* oracle/loading/* base/*.h \
	$(addprefix base/,basics.c buffer.c fatal.c list.c task.c text.c words.c) \
	fuzz/*.h fuzz/stages/*.h fuzz/terms/*.h check/spec/allowed.h check/spec/target.h \
	check/supervise/*.h check/supervise/guest/* check/languages/*/linked_in/*.c \
	$(addsuffix .c,$(WORKER)) check/supervise/wire.c))
build/bundle.c: ci/package/bundle.sh $(BUNDLED) $(GUEST) corpus/vectors $(BUNDLED_SEEDS)
	@sh ci/package/bundle.sh $(BUNDLED) $(addsuffix /*,$(BUNDLED_SEEDS)) -- $(GUEST) >$@

# Only the code under test is instrumented. So its coverage alone guides the engine, and the judge
# runs at full speed. $3 is what runs the harness.
define harness
build/$1/$2: $(call objects,$1,fuzz/harnesses/signpost $(LIBRARY) $(if $(filter vectors,$2),$(READER))) \
		$(call objects,release,fuzz/harnesses/$2 $(HARNESS)) $(filter %.o,$3)
	$$(call link,$1) $(filter-out %.o,$3) $$^ $$(CJSON_LIBS) -o $$@
endef
$(foreach name,$(HARNESSES),\
	$(foreach engine,libfuzzer afl,$(eval $(call harness,$(engine),$(name),-fsanitize=fuzzer)))\
	$(foreach cover,cover cover-new cover-old,\
		$(eval $(call harness,$(cover),$(name),build/release/fuzz/harnesses/replay.o))))

# Here the code under test is kmpcheck's own.
OWN_READERS := fuzz/harnesses/readers fuzz/harnesses/signpost oracle/printed check/supervise/diagnose \
	check/spec/tokens check/languages/c/types/outline \
	$(addprefix check/languages/c/database/,database command_line moved_tree recorded flag_rules)
BESIDE_READERS := $(filter-out $(OWN_READERS),$(SUITE) $(HARNESS))
build/libfuzzer/readers: $(call objects,libfuzzer,$(OWN_READERS))
build/afl/readers: $(call objects,afl,$(OWN_READERS))
build/libfuzzer/readers build/afl/readers: build/%/readers: $(call objects,release,$(BESIDE_READERS))
	$(call link,$*) -fsanitize=fuzzer $^ $(CJSON_LIBS) $(DWARF_LIBS) -o $@

# Small, since nothing can be fuzzed before it is built.
build/release/make_fuzz: $(call objects,release,cli/make_fuzz check/engines/drive check/engines/corpus \
		$(call parts,base base/system))
	$(call link,release) $(LDFLAGS) $^ -o $@

-include $(wildcard $(foreach depth,* */* */*/* */*/*/* */*/*/*/*,build/*/$(depth)/*.d))

build/clusterfuzz/vectors_fuzzer: $(call objects,clusterfuzz,$(READER))
build/clusterfuzz/%_fuzzer: $(call objects,clusterfuzz,fuzz/harnesses/% fuzz/harnesses/signpost \
		$(LIBRARY) $(HARNESS))
	$(CXX) $(CXXFLAGS) $^ $(LIB_FUZZING_ENGINE) $(CJSON_LIBS) -o $@

## Everyday

deps: ## install what building, fuzzing and testing need
	@$(DEPS) core

harnesses = $(call quote_each,$(foreach name,$1,$(addprefix build/$(name)/,$2)))
searching = $(filter-out vectors readers,$1)
TESTED = all build/asan/kmpcheck build/release/make_fuzz $(call harnesses,libfuzzer,$(HARNESSES) readers)
# The rest of what `make fuzz` builds, so that a test's copy of the tree has little to do.
FUZZED = build/asan/fuzz_report build/release/fuzz_seeds $(call harnesses,afl,$(HARNESSES) readers) \
	$(call harnesses,cover,$(call searching,$(HARNESSES)))
RUN_TESTS = $(PYTHON) tests/run.py --only $(call quote,$(TESTS))

ifdef SUBJECT
# kmpcheck calls these two by name, so they are the ones to check.
fuzz: TOOLS += CLANG=clang AFL_CC=afl-clang-fast
fuzz:
	@$(DEPS) --check build $(call quote_each,$(ENGINE))
	@$(BUILD) build/kmpcheck
	@$(call pass,ENGINE JOBS FUZZ_SECONDS FUZZ_SEED) sh ci/fuzz_subject.sh $(OPTIONS)
else
fuzz: ## both engines on every harness: FUZZ_SECONDS ENGINE JOBS SUBJECT
	@$(DEPS) --check build $(call quote_each,$(ENGINE))
	@$(BUILD) build/release/make_fuzz
	@build/release/make_fuzz \
		$(foreach name,BUILD ENGINE FUZZ_TARGETS FUZZ_SECONDS JOBS FUZZ_SEED,$(call quote,$($(name))))
endif

fuzz-minimize: ## cut the corpus in build/fuzz down to what adds coverage
	@$(BUILD) $(call harnesses,libfuzzer,$(FUZZ_TARGETS))
	@sh ci/minimize.sh $(call quote_each,$(FUZZ_TARGETS))

fuzz-coverage: ## name the branches of impl/ that the corpus in build/fuzz misses
	@$(DEPS) --check fuzz-coverage
	@$(BUILD) $(call harnesses,cover,$(call searching,$(FUZZ_TARGETS)))
	@$(PYTHON) ci/checks/coverage.py --inputs build/fuzz/corpus- --only-tell $(LLVM_BIN) \
		$(call harnesses,cover,$(call searching,$(FUZZ_TARGETS)))

test: ## unit and CLI tests, vectors, seeds, pitfalls, a short fuzz: TESTS
	@$(DEPS) --check core
	@echo "Building the tests" >&2
	@$(BUILD) $(TESTED) $(UNIT_TESTS)
	@$(RUN_TESTS) --kind everyday $(TEST_FOLDERS) $(UNIT_TESTS)

vectors: ## the recorded cases under sanitizers: VECTORS
	@$(BUILD) build/asan/kmpcheck
	@sh ci/vectors.sh

pitfalls: ## catch the eight slips of copying the papers into C
	@$(BUILD) build/kmpcheck
	@$(PYTHON) ci/checks/pitfalls.py

## Testing the tester and the library (tools: make deps-TARGET)

faults: ## catch every known-wrong search, and pass its right twin
	@$(BUILD) build/kmpcheck
	@$(PYTHON) ci/checks/faults.py $(OPTIONS)

linear: ## verify --linear on each built-in that claims to be: SAMPLE
	@$(BUILD) build/kmpcheck
	@names=$$(build/kmpcheck list | awk '!/quadratic/ { print $$1 }') && test -n "$$names" && \
		for name in $$names; do \
			build/kmpcheck verify --linear --shard 1/$(call quote,$(or $(SAMPLE),1)) "$$name" || exit; \
		done

prove: ## prove the shipped C with Frama-C: SAMPLE
	@$(DEPS) --check prove
	@$(PYTHON) ci/checks/prove.py

mutants: ## mutate impl/ and the oracle; fail on a new survivor
	@$(DEPS) --check mutants
	@$(BUILD) build/kmpcheck $(MUTANT_BASE)
	@$(PYTHON) ci/checks/mutants.py $(MUTANT_BASE)

SEEDED = $(call harnesses,cover-new cover-old,$(call searching,$(HARNESSES)))
coverage: ## require every branch in impl/ of the tests, and of the fuzz seeds
	@$(DEPS) --check coverage
	@$(BUILD) $(COVERED) $(SEEDED)
	@$(PYTHON) ci/checks/coverage.py $(LLVM_BIN) $(COVERED)
	@echo "The fuzz seeds:"
	@$(PYTHON) ci/checks/coverage.py --inputs corpus/seeds/ $(LLVM_BIN) $(SEEDED)

PROFILES := build/cover-check/profiles
MEASURED := $(addprefix build/cover-check/,kmpcheck $(SUITE_TESTS))
check-coverage: ## report the branches of check/ that the tests take: TESTS OPTIONS
	@$(DEPS) --check core
	@$(BUILD) $(TESTED) $(MEASURED)
	@rm -rf $(PROFILES)
	-@KMPCHECK_UNDER_TEST="$$PWD/build/cover-check/kmpcheck" \
		LLVM_PROFILE_FILE="$$PWD/$(PROFILES)/%c%m.profraw" \
		$(RUN_TESTS) $(TEST_FOLDERS) $(filter-out %/kmpcheck,$(MEASURED))
	@$(PYTHON) ci/checks/check_coverage.py $(OPTIONS) $(LLVM_BIN) $(PROFILES) $(MEASURED)

msan: ## the judge and the generators under MemorySanitizer
	@$(BUILD) build/msan/sweep
	@build/msan/sweep

cross: ## verify fast, and catch the known-wrong searches, on other CPUs: SAMPLE OPTIONS
	@$(DEPS) --check cross
	@$(BUILD) build/kmpcheck build/avx512/sweep
	@$(call pass,SAMPLE) sh ci/checks/cross.sh
	@$(PYTHON) ci/checks/faults.py --cross $(OPTIONS)

integration: ## test make fuzz, installing, other languages, recipes: TESTS
	@$(DEPS) --check core integration
	@$(BUILD) $(TESTED) $(FUZZED) $(HUGE_TEST) $(MUTANT_BASE)
	@$(RUN_TESTS) --kind integration tests $(HUGE_TEST)

lint: ## format, static analysis, and both compilers with -Werror
	@$(DEPS) --check lint
	@$(WITH_TOOLS) sh ci/checks/lint.sh $(LANGUAGE) $(WARNINGS) -idirafter impl

## Measuring

survey: ## check the searches of libc, C++, Python and Node.js
	@$(BUILD) build/kmpcheck
	@PYTHONPATH=ci/checks $(PYTHON) ci/bench/survey.py

bench: ## time every implementation beside its peers: PEER
	@$(BUILD) all
	@$(call pass,CC) LIBRARY=build/libkmpcheck.a $(PYTHON) ci/bench/search.py $(OPTIONS)

bench-verify: ## time verify beside the last release and a plain libFuzzer harness
	@$(BUILD) build/kmpcheck
	@PYTHONPATH=ci/checks $(PYTHON) ci/bench/time_project.py
	@PYTHONPATH=ci/checks $(PYTHON) ci/bench/time_verify.py $(OPTIONS)

fuzz-score: ## count the mutants and known-wrong searches that fuzzing finds
	@$(DEPS) --check fuzz-score
	@$(BUILD) build/kmpcheck $(MUTANT_BASE)
	@PYTHONPATH=ci/checks $(PYTHON) ci/bench/fuzz_score.py $(OPTIONS) $(MUTANT_BASE)

bench-cli: ## time find beside ripgrep, and vectors at two sizes
	@$(BUILD) build/kmpcheck
	@PYTHONPATH=ci/checks $(PYTHON) ci/bench/time_cli.py

## Shipping

install: all
install uninstall: ## PREFIX DESTDIR LIBDIR
	@$(call pass,DESTDIR PREFIX LIBDIR VERSION SONAME) sh ci/package/install.sh $@

dist: ## a source tarball in build/
	@mkdir -p build
	tar -czf build/kmpcheck-$(VERSION).tar.gz --transform 's,^,kmpcheck-$(VERSION)/,' \
		--owner=0 --group=0 --sort=name --exclude=__pycache__ $(SHIPPED)

deb: all ## a Debian package in build/
	@$(DEPS) --check deb
	@$(call pass,VERSION SONAME) sh ci/package/deb.sh

clean: ## remove build/
	rm -rf build

deps-%:
	@$(DEPS) core $(call quote,$*)

# For ci/tools.sh, when a script is run by itself.
tools:
	@printf '%s\n' $(call quote,$(TOOLS))

help:
	@awk -F ':.*## ' '/^## / { print "\n" substr($$0, 4) } \
		/^[a-z].*:.*## / { printf "  %-18s %s\n", $$1, $$2 }' Makefile

CHECKS := fuzz fuzz-minimize fuzz-coverage fuzz-score test vectors pitfalls faults linear prove mutants \
	coverage check-coverage msan cross integration lint survey bench bench-verify bench-cli
.PHONY: all deps $(CHECKS) install uninstall dist deb clean tools help FORCE

# With -j too, `make deps test` must install first, and two checks must not build the same file.
ifneq ($(filter deps% $(CHECKS),$(MAKECMDGOALS)),)
.NOTPARALLEL:
endif
