# `make help` lists the targets. Everything built goes under build/.

CFLAGS ?= -O2 -g
CLANG ?= clang
AFL_CC ?= afl-clang-fast
# Debian's own Python, which has the modules that `make deps` installs.
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
CJSON_LIBS ?= -lcjson

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib

FUZZ_SECONDS ?= 60
FUZZ_SEED ?= 0
FUZZ_TARGETS ?= search tables stream vectors
ENGINE ?= libfuzzer afl
JOBS ?= 1

VERSION := $(shell sed -n 's/.*KMPCHECK_VERSION "\(.*\)"/\1/p' impl/kmpcheck.h)
SONAME := libkmpcheck.so.0

# What the code needs, kept apart from the user's CFLAGS.
LANGUAGE := -std=c11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -Iimpl -Ioracle -Ifuzz -Icli
WARNINGS := -Wall -Wextra -Wconversion
REQUIRED = $(LANGUAGE) $(WARNINGS) -fPIC -MMD -MP $(if $(filter impl/%,$<),-fvisibility=hidden)
SANITIZE := -O2 -g -gdwarf-4 -fno-omit-frame-pointer -fsanitize=address,undefined \
	-fno-sanitize-recover=all

# Parts of the program, as objects without their folder under build/ or their ending.
LIBRARY := $(basename $(wildcard impl/*.c))
WATCHED := $(addprefix watched/,$(basename $(shell grep -lw WATCHED impl/*.c oracle/*.c)))
READER := $(basename $(wildcard oracle/vector_*.c)) oracle/json_text
JUDGE := $(filter-out $(READER) oracle/load,$(basename $(wildcard oracle/*.c))) $(WATCHED)
DECODER := fuzz/draft fuzz/decode
GENERATORS := $(DECODER) $(basename $(wildcard fuzz/stage*.c)) fuzz/hostile fuzz/shrink
SUITE := $(LIBRARY) $(JUDGE) $(READER) oracle/load $(GENERATORS) bundle \
	$(filter-out cli/main cli/campaign cli/count_work,$(basename $(wildcard cli/*.c)))
HARNESS := $(JUDGE) $(DECODER) fuzz/harness
objects = $(patsubst %,build/$1/%.o,$2)

# Builds on every core, whatever the goal that needs it does afterwards.
BUILD = $(MAKE) -s --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))

.DELETE_ON_ERROR:
.SECONDARY:
.SUFFIXES:

all: build/kmpcheck build/libkmpcheck.a build/libkmpcheck.so ## the CLI and the libraries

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
	@echo '$$(subst ',,$$($1_CC))' | cmp -s - $$@ || echo '$$(subst ',,$$($1_CC))' >$$@
build/$1/kmpcheck build/$1/campaign: build/$1/%: $(call objects,$1,$(SUITE))
	$$($1_CC) $$(LDFLAGS) $$^ $$(CJSON_LIBS) -ldl -o $$@
build/$1/kmpcheck: build/$1/cli/main.o
build/$1/campaign: build/$1/cli/campaign.o
build/$1/sweep: $(call objects,$1,tests/sweep $(LIBRARY) $(JUDGE) $(GENERATORS))
	$$($1_CC) $$^ -o $$@
build/$1/test_%: $(call objects,$1,tests/test_% $(LIBRARY) $(JUDGE) $(READER) $(GENERATORS))
	$$($1_CC) $$^ -Wl,--wrap=malloc $$(CJSON_LIBS) -lcmocka -o $$@
endef

# Objects go into the bundle, where link-time optimisation would tie them to one compiler.
release_CC = $(CC) $(CPPFLAGS) $(CFLAGS) -fno-lto
asan_CC = $(CLANG) $(SANITIZE)
libfuzzer_CC = $(asan_CC) -fsanitize=fuzzer-no-link
afl_CC = AFL_QUIET=1 $(AFL_CC) $(SANITIZE)
$(foreach name,release asan libfuzzer afl,$(eval $(call variant,$(name))))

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

build/harness.a: $(call objects,release,fuzz/target_subject oracle/load $(HARNESS) $(LIBRARY))
	rm -f $@ && $(AR) qcs $@ $^ && objcopy --strip-debug $@

BUNDLED := $(sort $(wildcard corpus/vectors/*.json impl/*.[ch])) build/harness.a \
	build/release/cli/count_work.o
build/bundle.c: ci/bundle.sh $(BUNDLED) corpus/vectors
	sh ci/bundle.sh $(BUNDLED) >$@

# Only the code under test is instrumented, so that only its coverage guides the engine.
define harness
build/$1/$2: $(call objects,$1,$(LIBRARY) $(if $(filter vectors,$2),$(READER))) \
		$(call objects,asan,fuzz/target_$2 $(HARNESS))
	$$($1_CC) -fsanitize=fuzzer $$^ $$(CJSON_LIBS) -o $$@
endef
$(foreach engine,libfuzzer afl,$(foreach target,search tables stream vectors,\
	$(eval $(call harness,$(engine),$(target)))))

-include $(wildcard build/*/*/*.d build/*/watched/*/*.d)

clean: ## remove build/
	rm -rf build

.PHONY: all clean FORCE
