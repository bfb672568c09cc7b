/* Puts the header's glue and runtime.c to work, and reports each result with DebugStr. */
#include "macsnd.h"

static void report(SInt32 value) {
  _Alignas(2) UInt8 text[9] = {8};
  for (int digit = 0; digit < 8; digit++) text[8 - digit] = "0123456789abcdef"[value >> 4 * digit & 15];
  DebugStr(text);
}

static const volatile SInt32 operands[] = {OPERANDS};

static void arithmetic(void) {
  enum { COUNT = sizeof operands / sizeof *operands };
  for (int i = 0; i < COUNT; i++) {
    for (int j = 0; j < COUNT; j++) {
      SInt32 a = operands[i], b = operands[j];
      report((UInt32)a * b), report(a / b), report(a % b), report((UInt32)a / b), report((UInt32)a % b);
    }
  }
}

/* GCC would make one long of these, and a 68000 cannot store that at an odd address. */
__attribute__((noipa)) static void storeBytes(UInt8 *to) { to[0] = 1, to[1] = 2, to[2] = 3, to[3] = 4; }
__attribute__((noipa)) static int loadBytes(const UInt8 *from) { return from[0] << 8 | from[1]; }

static void bytes(void) {
  static union { UInt8 bytes[100]; SInt32 longs[25]; } area;
  memset(area.bytes, 0xEE, sizeof area);
  storeBytes(area.bytes + 1);
  report(loadBytes(area.bytes + 3));
  memmove(area.bytes + 2, area.bytes + 1, 4), report(area.longs[0]);
  memmove(area.bytes, area.bytes + 2, 4), report(area.longs[0]);
  memmove(area.bytes + 1, area.bytes, 90), report(area.longs[0]);
  memcpy(area.bytes + 97, "xyz", 3), report(area.longs[24]);
  report(memcmp("ab", "ac", 2) < 0 && memcmp("ab", "ac", 1) == 0);
}

static void seeInput(SPB *spb, void *samples, SInt16 peak, SInt32 size) {
  report((SInt32)spb), report((SInt32)samples), report(peak), report(size);
}
SIInterruptEntry(seeInputGlue, seeInput);

static ComponentResult answer(ComponentParameters *params, void *storage) {
  SoundComponentStartSourceParams *start = (void *)params;
  if (params->what == kSoundComponentStartSourceSelect) return start->count + (SInt32)start->sources;
  return noErr;
}
ComponentRoutineEntry(answerGlue, answer);

static void calls(void) {
  report(FixRatio(-1, 4));
  void *handle = NewHandle(100);
  report(GetHandleSize(handle));
  report(NewPtr(0x7000000) == NULL ? MemError() : 0);
  SInt16 length;
  report(SetupSndHeader(handle, 1, rate22khz, 8, 'NONE', 61, 1234, &length));
  SoundHeader *header = (SoundHeader *)(*(UInt8 **)handle + length) - 1;
  report(length), report(header->length), report(header->sampleRate), report(header->baseFrequency);
  CallSIInterrupt(seeInputGlue, (SPB *)1, (void *)2, -3, 4);
  void *component = RegisterComponent(&(ComponentDescription){.componentType = 'test'}, answerGlue, 0, NULL, NULL, NULL);
  void *instance = OpenComponent(component);
  report(SoundComponentStartSource(instance, -5, (void *)1000));
  CloseComponent(instance);
}

static void run(void) { arithmetic(), bytes(), calls(); }
APPLICATION(run);
