/* Where the programs behind `make fuzz` keep their files. */
#ifndef CLI_MAKE_FUZZ_H
#define CLI_MAKE_FUZZ_H

#define FUZZ_FOLDER "build/fuzz"
#define CORPUS_FOLDER FUZZ_FOLDER "/corpus-%s"
#define REPORTED_FOLDER FUZZ_FOLDER "/reported" /* a mark for each finding of this run */

#endif
