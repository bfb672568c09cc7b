#include "card.h"

typedef struct {
  OSType id;
  UInt8 control, rate, gainLeft, gainRight, status, peak;
  UInt16 count;
  UInt32 data;
} Card;
#define card ((volatile Card *)0xFEE00000)
enum { RUN = 0x01, INTERRUPT = 0x02, MONO = 0x08, EIGHT = 0x10, CLEAR = 0x80, READY = 0x01, UNITY = 0x80 };

/* Its interrupt comes in by CB2 of VIA1. */
#define via ((volatile UInt8 *)LMVIA)
enum { vPCR = 0x1800, vIFR = 0x1A00, vIER = 0x1C00, CB2 = 3, SET = 0x80 };

static void *oldHandler;
static void (*onReady)(void);

Boolean cardIsFitted(void) { return card->id == 'SIn1'; }

/* The VIA sees only an edge, so there is no next interrupt until the card has less than a block. */
static void interrupt(void *unused) {
  via[vIFR] = 1 << CB2;
  while (card->status & READY) onReady();
}
InterruptHandlerEntry(interruptGlue, interrupt);

void startCard(int rate, void (*ready)(void)) {
  onReady = ready;
  oldHandler = LMLvl1DT[CB2];
  LMLvl1DT[CB2] = (void *)interruptGlue;
  via[vPCR] = (via[vPCR] & 0x1F) | 0x20; /* an input on its own, and a falling edge interrupts */
  via[vIFR] = 1 << CB2;
  via[vIER] = SET | 1 << CB2;
  card->rate = rate;
  card->gainLeft = UNITY;
  card->gainRight = UNITY;
  card->control = CLEAR | EIGHT | MONO | INTERRUPT | RUN;
}

void stopCard(void) {
  card->control = CLEAR;
  via[vIER] = 1 << CB2;
  LMLvl1DT[CB2] = oldHandler;
}

UInt8 readCard(UInt32 block[BLOCK / 4]) {
  for (int index = 0; index < BLOCK / 4; index++) block[index] = card->data;
  return card->peak;
}
