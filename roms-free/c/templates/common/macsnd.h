/* The Macintosh's sound interfaces for m68k-linux-gnu-gcc, under Inside Macintosh's names.
 * macsnd @VERSION@ generated the records, constants and glue from the declarations that its emulator runs on. */
#ifndef MACSND_H
#define MACSND_H

#include <stdbool.h>
#include <stddef.h>

typedef unsigned char UInt8, Boolean;
typedef signed char SInt8;
typedef unsigned short UInt16;
typedef short SInt16, OSErr;
typedef unsigned long UInt32, UnsignedFixed, OSType, NumVersion;
typedef long SInt32, Fixed, ComponentResult;

/* In runtime.c. */
void *memcpy(void *to, const void *from, size_t size);
void *memmove(void *to, const void *from, size_t size);
void *memset(void *to, int byte, size_t size);
int memcmp(const void *a, const void *b, size_t size);

/* ---- What the generated part is made of */

#define MACSND_INLINE static inline __attribute__((always_inline, artificial))
#define MACSND_SIZE(type, size) _Static_assert(sizeof(type) == size, "size of " #type)
#define MACSND_OFFSET(type, field, offset) _Static_assert(offsetof(type, field) == offset, #type "." #field)

#define MACSND_REGISTERS \
  register long _d0 __asm__("d0"), _d1 __asm__("d1"), _d2 __asm__("d2"), _a0 __asm__("a0"), _a1 __asm__("a1")
#define MACSND_SCRATCH "=d"(_d0), "=d"(_d1), "=d"(_d2), "=a"(_a0), "=a"(_a1)
#define MACSND_TRAP(code, ...) \
  MACSND_REGISTERS; \
  __asm__ volatile(code : MACSND_SCRATCH : __VA_ARGS__ : "cc", "memory")
/* Tasks, interrupt handlers and IODone may change more than a trap does. */
#define MACSND_CALL(code, ...) \
  MACSND_REGISTERS; \
  __asm__ volatile(code : MACSND_SCRATCH : __VA_ARGS__ : "d3", "a2", "a3", "cc", "memory")

#define MACSND_CODE(section, name, code) \
  __asm__(".pushsection " section ",\"ax\"\n.even\n.globl " name "\n.type " name ",@function\n" name ":\n" code \
          "\n.size " name ",.-" name "\n.popsection")
#define MACSND_ENTRY(type, name, function, code) \
  _Static_assert(__builtin_types_compatible_p(__typeof__(function), type##Function), \
                 #function " is no " #type "Function"); \
  extern __typeof__(function) function __attribute__((used)); \
  extern const struct type##Code name[]; \
  MACSND_CODE(".text." #name, #name, code)
/* The symbol macsnd_KIND tells macsnd what the ELF file is, and its resource ID. */
#define MACSND_START(kind, id, code) \
  __asm__(".globl macsnd_" #kind "\n.set macsnd_" #kind "," MACSND_TEXT(id)); \
  MACSND_CODE(".entry", "_start", code)
#define MACSND_TEXT(value) #value

@DECLARATIONS@

/* ---- Starting a resource: use one of these, once. An ID is a number, or a macro for one. */

#define MODIFIER(id, function) \
  ModifierEntry(function##Glue, function); \
  MACSND_START(modifier, id, "bra.w " #function "Glue")

#define SYNTHESIZER(id, function) \
  ModifierEntry(function##Glue, function); \
  MACSND_START(synth, id, "bra.w " #function "Glue")

/* The code becomes 'sift' `id`. */
#define COMPONENT(id, function) \
  ComponentRoutineEntry(function##Glue, function); \
  MACSND_START(component, id, "bra.w " #function "Glue")

#define APPLICATION(function) \
  static __attribute__((used)) void function##AndQuit(void) { \
    function(); \
    ExitToShell(); \
  } \
  MACSND_START(app, 0, "bra.w " #function "AndQuit")

/* Each of the five is a DriverRoutineFunction. A queued Control or Status request is ended for it, except KillIO,
 * which must not be. A queued Read or Write goes on until the driver calls CallIODone. */
#define DRIVER(id, name, flags, open, prime, control, status, close) \
  DriverRoutineEntry(drvrOpen, open); \
  DriverRoutineEntry(drvrPrime, prime); \
  DriverRoutineEntry(drvrCtl, control); \
  DriverRoutineEntry(drvrStatus, status); \
  DriverRoutineEntry(drvrClose, close); \
  static __attribute__((used)) void macsndDriverConstants(void) { \
    __asm__(".set .Lflags,%c0; .set .LioTrap,%c1; .set .LnoQueue,%c2; .set .LcsCode,%c3; .set .Lkill,%c4\n" \
            ".set .LJIODone,%c5" : : "n"(flags), "n"(offsetof(CntrlParam, ioTrap)), "n"(noQueueMask), \
            "n"(offsetof(CntrlParam, csCode)), "n"(killCode), "n"((long)&LMJIODone)); \
  } \
  MACSND_START(driver, id, \
    ".word .Lflags, 0, 0, 0, 3f-_start, drvrPrime-_start, 4f-_start, 5f-_start, drvrClose-_start\n" \
    ".byte 2f-1f\n1: .ascii \"" name "\"\n2: .even\n" \
    "3: bra.w drvrOpen\n" \
    "4: cmpi.w #.Lkill,.LcsCode(%a0); beq.w drvrCtl; bsr.w drvrCtl; bra.s 6f\n" \
    "5: bsr.w drvrStatus\n" \
    "6: move.w .LioTrap(%a0),%d1; andi.w #.LnoQueue,%d1; bne.s 7f; move.l (.LJIODone).w,-(%sp)\n" \
    "7: tst.w %d0; rts")

/* Makes a constant a resource of its own, outside the code: RESOURCE(STR_, 128) for 'STR ' 128.
 * The # starts a comment, which hides GCC's own flags for the section. */
#define RESOURCE(type, id) \
  __attribute__((used, section(".rsrc." #type "." MACSND_TEXT(id) ",\"\",@progbits\n#"))) static const

/* ---- Conveniences */

/* Declares a Pascal string; `&name.length` is its address. PSTR is one as an expression. */
#define PASCAL_STRING(name, string) \
  struct { UInt8 length; char text[sizeof string - 1]; } name = {sizeof string - 1, string}
#define PSTR(string) ({ static const PASCAL_STRING(_string, string); &_string.length; })

/* Why NewPtr or NewHandle returned NULL. */
MACSND_INLINE OSErr MemError(void) { return LMMemErr; }

/* Holds off interrupts up to `level`. Give the result to RestoreInterrupts. */
MACSND_INLINE UInt16 MaskInterrupts(int level) {
  UInt16 sr;
  __asm__ volatile("move.w %%sr,%0" : "=d"(sr));
  if ((sr >> 8 & 7) < level) __asm__ volatile("move.w %0,%%sr" : : "d"((sr & ~0x700) | level << 8) : "cc");
  __asm__ volatile("" : : : "memory");
  return sr;
}

MACSND_INLINE void RestoreInterrupts(UInt16 sr) { __asm__ volatile("move.w %0,%%sr" : : "d"(sr) : "cc", "memory"); }

#endif
