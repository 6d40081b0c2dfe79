/* What an object for MSVC's library expects of it, in mingw's. */
int _fltused; /* NOLINT(*-reserved-identifier,cert-*) */
__asm__(".text\n.globl __chkstk\n__chkstk: jmp ___chkstk_ms");
