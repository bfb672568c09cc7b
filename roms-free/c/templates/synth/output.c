#include "output.h"

static Render *render;

static void silence(volatile UInt8 *to, int stride, int count) {
  for (; count > 0; count--, to += stride) *to = SILENCE;
}

/* ---- The Plus and SE play the high byte of one word at SoundBase for each scan line. */

enum { vBufB = 0x0000, vIER = 0x1C00, vSndEnb = 0x80, LINES = 370, HEAD_START = 48 };
#define via ((volatile UInt8 *)LMVIA)

static VBLTask task;

/* The beam starts as this task does. So it races it: ahead of it to the end, and then behind it from the top. */
static void fillBuffer(VBLTask *self) {
  UInt8 *buffer = LMSoundBase;
  self->vblCount = 1;
  render(buffer + 2 * HEAD_START, 2, LINES - HEAD_START);
  render(buffer, 2, HEAD_START);
}
VBLEntry(fillBufferGlue, fillBuffer);

static void startBuffer(void) {
  silence(LMSoundBase, 2, LINES);
  via[vBufB] &= ~vSndEnb;
  task = (VBLTask){.qType = vType, .vblAddr = (void *)fillBufferGlue, .vblCount = 1};
  VInstall(&task);
}

/* The gate stays open, since closing it would click. The buffer repeats for ever, and so is left silent. */
static void stopBuffer(void) {
  VRemove(&task);
  silence(LMSoundBase, 2, LINES);
}

/* ---- The Apple Sound Chip and its successors interrupt when a FIFO of 1024 bytes is half empty. */

enum { fifoA = 0, fifoB = 0x400, version = 0x800, mode, control, fifoMode, fifoStatus, clockRate = 0x807, maskB = 0xF29 };
enum { A_FULL = 0x02, B_FULL = 0x08, BLOCK = 64 };
enum { v2IFR = 0x1A03, v2IER = 0x1C13, SOUND_IRQ = 4, SET = 0x80 };
#define asc ((volatile UInt8 *)LMASCBase)
#define via2 ((volatile UInt8 *)LMVIA2)

static void *oldHandler;
/* The chips of the LC III and the Quadras always play both FIFOs, and B's flags serve for both. */
static Boolean bothFifos;

static UInt8 block[BLOCK];
static const UInt8 *unplayed;

/* To the brim, because the next interrupt comes only on the way down through the middle. */
static void fillFifo(void *unused) {
  volatile UInt8 *chip = asc;
  const UInt8 *next = unplayed, both = bothFifos, full = both ? B_FULL : A_FULL;
  for (int count = 0;; count++) {
    if (next == block + BLOCK) {
      render(block, 1, BLOCK);
      next = block;
    }
    chip[fifoA] = *next;
    if (both) chip[fifoB] = *next;
    next++;
    /* An empty FIFO sets the same flag as a full one. */
    if (chip[fifoStatus] & full && count > BLOCK) break;
  }
  unplayed = next;
  via2[v2IFR] = SET | 1 << SOUND_IRQ;
}
InterruptHandlerEntry(fillFifoGlue, fillFifo);

static void startChip(void) {
  bothFifos = (asc[version] & 0xF0) == 0xB0;
  oldHandler = LMVia2DT[SOUND_IRQ];
  LMVia2DT[SOUND_IRQ] = (void *)fillFifoGlue;
  asc[clockRate] = 0;
  asc[control] = 0;
  asc[mode] = 1;
  asc[fifoMode] = 0x80; /* empties the FIFOs */
  asc[fifoMode] = 0;
  unplayed = block + BLOCK;
  fillFifo(NULL);
  if (bothFifos) asc[maskB] = 0;
  via2[v2IER] = SET | 1 << SOUND_IRQ;
}

/* What is in the FIFO plays out. The converter holds the last byte, so that one is silence. */
static void stopChip(void) {
  via2[v2IER] = 1 << SOUND_IRQ;
  if (bothFifos) asc[maskB] = 1;
  LMVia2DT[SOUND_IRQ] = oldHandler;
  /* A VIA takes over a microsecond to read on any model: this makes room for one sample. */
  for (int count = 0; count < 64; count++) (void)via[vIER];
  asc[fifoA] = SILENCE;
  if (bothFifos) asc[fifoB] = SILENCE;
}

static Boolean hasChip(void) { return (SInt32)LMASCBase > 0; }

void startOutput(Render *function) {
  render = function;
  if (hasChip()) startChip();
  else startBuffer();
}

void stopOutput(void) {
  if (hasChip()) stopChip();
  else stopBuffer();
}
