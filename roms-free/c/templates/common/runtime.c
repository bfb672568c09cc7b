/* What GCC calls by itself. Debian's libgcc is 68020 code, and would crash a Plus or SE. */
#include "macsnd.h"

static inline UInt32 mulu(UInt16 a, UInt16 b) {
  UInt32 product = a;
  __asm__("mulu.w %1,%0" : "+d"(product) : "d"(b) : "cc");
  return product;
}

/* The remainder is in the high word. The quotient must fit the low one. */
static inline UInt32 divu(UInt32 dividend, UInt16 divisor) {
  __asm__ volatile("divu.w %1,%0" : "+d"(dividend) : "d"(divisor) : "cc");
  return dividend;
}

UInt32 __mulsi3(UInt32 a, UInt32 b) { return mulu(a, b) + ((mulu(a >> 16, b) + mulu(a, b >> 16)) << 16); }

/* A divisor of 0 reaches DIVU, and so is the exception that it should be. */
UInt32 __udivsi3(UInt32 a, UInt32 b) {
  if (b <= 0xFFFF) {
    UInt32 high = divu(a >> 16, b);
    return high << 16 | (UInt16)divu((high & 0xFFFF0000) | (UInt16)a, b);
  }
  UInt32 quotient = 0;
  for (int bit = 15; bit >= 0; bit--) {
    if (a >> bit < b) continue;
    a -= b << bit;
    quotient |= 1UL << bit;
  }
  return quotient;
}

UInt32 __umodsi3(UInt32 a, UInt32 b) { return a - __udivsi3(a, b) * b; }

SInt32 __divsi3(SInt32 a, SInt32 b) {
  UInt32 quotient = __udivsi3(a < 0 ? -(UInt32)a : (UInt32)a, b < 0 ? -(UInt32)b : (UInt32)b);
  return (a ^ b) < 0 ? -quotient : quotient;
}

SInt32 __modsi3(SInt32 a, SInt32 b) { return a - (UInt32)__divsi3(a, b) * b; }

/* Short copies are not worth a trap. BlockMove allows for overlap. */
void *memcpy(void *to, const void *from, size_t size) {
  if (size > 32) return memmove(to, from, size);
  const UInt8 *in = from;
  for (UInt8 *out = to; size--;) *out++ = *in++;
  return to;
}

void *memmove(void *to, const void *from, size_t size) {
  BlockMoveData((void *)from, to, size);
  return to;
}

void *memset(void *to, int byte, size_t size) {
  for (UInt8 *out = to; size--;) *out++ = byte;
  return to;
}

int memcmp(const void *a, const void *b, size_t size) {
  for (const UInt8 *x = a, *y = b; size--; x++, y++) {
    if (*x != *y) return *x - *y;
  }
  return 0;
}
