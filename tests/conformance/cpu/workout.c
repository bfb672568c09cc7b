/* Integer work of the kinds that compilers give a 68k. Prints one checksum per exercise.
   It has no undefined behaviour and depends on no byte order, so every machine must print the same. */
#include <stdint.h>

int write(int file, const char *text, unsigned long length);

#define APART __attribute__((noinline))

static uint32_t seed = 1, sum;

APART static uint32_t draw(void) {
  seed = seed * 1664525 + 1013904223;
  return seed ^ seed >> 15;
}

/* Of any magnitude and either sign, but never 0, -1 or the most negative. */
APART static int32_t any(void) {
  int32_t magnitude = (draw() >> 1) >> (seed >> 27) | 2;
  return draw() & 64 ? -magnitude : magnitude;
}

APART static void note(uint32_t value) { sum = (sum << 5 | sum >> 27) * 33 + value; }
APART static void note64(uint64_t value) { note(value >> 32), note(value); }

APART static void arithmetic(void) {
  int32_t a = any(), b = any();
  note((uint32_t)a * b), note(a / b), note(a % b), note((uint32_t)a / b), note((uint32_t)a % b);
  note(a / 7), note((uint32_t)a % 10), note((int16_t)a * (int16_t)b), note((int8_t)a + (uint8_t)b);
  note(a < b), note((uint32_t)a >= (uint32_t)b), note((int16_t)a > (int16_t)b ? a : ~b);
}

APART static void wide(void) {
  int32_t a = any(), b = any(), c = any();
  int64_t product = (int64_t)a * b;
  uint64_t bits = (uint64_t)(uint32_t)a * (uint32_t)c;
  note64(product), note64(bits), note64(product / c), note64(product % c), note64(bits / (uint32_t)b);
  note64(bits + product), note64(bits - product), note64(-bits), note64(bits * product), note(product < (int64_t)bits);
  note64(bits << (c & 63)), note64(bits >> (b & 63)), note64(product >> (a & 63));
}

APART static void bit_fields(void) {
  static struct __attribute__((packed)) { int32_t a : 5; uint32_t b : 13; int32_t c : 31; uint32_t d : 1, e : 22; } f[8];
  uint32_t i = draw() & 7, j = draw() & 7, x = draw();
  f[i].a = any(), f[j].b += x, f[i].c = any(), f[j].d ^= 1, f[i].e = ~f[j].e ^ x;
  note(f[j].a), note(f[i].b), note(f[j].c), note(f[i].d), note(f[j].e);
  note(__builtin_clz(x | 1)), note(__builtin_ctz(x | 1u << 31)), note(__builtin_bswap32(x)), note(x >> 7 & 0x3ff);
}

APART static void misaligned(void) {
  static struct __attribute__((packed)) { uint8_t a; uint32_t b; int16_t c; } records[16];
  uint32_t i = draw() & 15, j = draw() & 15;
  records[i].a++, records[i].b += draw(), records[j].c ^= records[i].b;
  note(records[j].a), note(records[j].b), note(records[i].c);
}

APART static void quicksort(int16_t *items, int count, int (*before)(int, int)) {
  if (count < 2) return;
  int split = 0;
  for (int i = 0; i < count; i++) {
    if (i < count - 1 && !before(items[i], items[count - 1])) continue;
    int16_t kept = items[i];
    items[i] = items[split], items[split++] = kept;
  }
  quicksort(items, split - 1, before), quicksort(items + split, count - split, before);
}

static int less(int a, int b) { return a < b; }
static int greater(int a, int b) { return a > b; }

APART static void sorting(void) {
  int16_t items[12];
  for (int i = 0; i < 12; i++) items[i] = any();
  quicksort(items, 12, draw() & 1 ? less : greater);
  for (int i = 0; i < 12; i++) note(items[i]);
}

APART static void tables(void) {
  static int32_t cells[4][16], *rows[] = {cells[2], cells[0], cells[3], cells[1]};
  volatile uint8_t large_frame[40000];
  uint32_t x = draw();
  large_frame[x % 40000] = x;
  switch (x >> 8 & 7) {
    case 0: rows[x & 3][x >> 2 & 15] ^= any(); break;
    case 1: note(rows[x >> 4 & 3][x & 15]); break;
    case 2: note(large_frame[x % 40000]); break;
    case 3: cells[x & 3][5] |= 1u << (x >> 27); break;
    case 4: cells[1][x & 15] >>= 1; break;
    case 6: note(cells[x & 3][x >> 28] & 1u << (x >> 20 & 31) ? 3 : 5); break;
    default: note(x);
  }
}

int main(void) {
  static void (*const exercises[])(void) = {arithmetic, wide, bit_fields, misaligned, sorting, tables};
  static char text[64];
  int length = 0;
  for (unsigned i = 0; i < sizeof exercises / sizeof *exercises; i++) {
    for (int round = 0; round < 300; round++) exercises[i]();
    for (int shift = 28; shift >= 0; shift -= 4) text[length++] = "0123456789abcdef"[sum >> shift & 15];
    text[length++] = '\n';
  }
  return write(1, text, length) != length;
}
