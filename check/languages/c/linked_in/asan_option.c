/* Linked into a subject, not into kmpcheck. An object that was built with ASan for a program takes this
 * variable of the runtime's to lie beside it, which in a shared library it does only if defined there. */
__attribute__((visibility("hidden"))) int __asan_option_detect_stack_use_after_return;
