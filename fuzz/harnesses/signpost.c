/* Built with the engine's instrumentation, so that any engine sees it. `kmpcheck fuzz` carries this
 * file and compiles it alone, so it includes nothing. */

/* The operand keeps a compiler from merging the cases. */
#define ONE(k)                                                                                     \
    case k:                                                                                        \
        __asm__ volatile("" : : "i"(k));                                                           \
        break;
#define FOUR(k) ONE(k) ONE((k) + 1) ONE((k) + 2) ONE((k) + 3)
#define SIXTEEN(k) FOUR(k) FOUR((k) + 4) FOUR((k) + 8) FOUR((k) + 12)
#define SIXTY_FOUR(k) SIXTEEN(k) SIXTEEN((k) + 16) SIXTEEN((k) + 32) SIXTEEN((k) + 48)

void signpost(unsigned number)
{
    switch (number) {
        SIXTY_FOUR(0)
        SIXTY_FOUR(64)
        SIXTY_FOUR(128)
    default:
        break;
    }
}
