/* A sound input driver that records 8-bit mono, and answers every required selector. card.c knows the hardware.
 *
 * Blocks go from the card to a ring. While there is a Read they go on from there, through the application's interrupt
 * routine, to its buffer. Continuous recording is just leaving the card on between Reads. */
#include "card.h"

#define NAME "My input driver"
#define RING 16        /* blocks; a power of two */
#define CARD_LEVEL 1   /* the interrupt mask that keeps the card out */
#define SELECTOR_CODE 2 /* the csCode of a request that has a selector */

static const UnsignedFixed rates[] = {rate22khz, rate11khz};

typedef struct {
  UInt32 samples[BLOCK / 4];
  UInt8 peak;
} Block;

/* A driver has one device, and its code is locked, so its variables can lie here. */
static DCtlEntry *device;
static Block *ring;
static UInt16 head, tail;   /* blocks that have gone in and out */
static IOParam *request;    /* the Read in progress */
static const UInt8 *pending; /* what is left of the block that is being stored */
static SInt32 pendingCount;
static Boolean running, delivering;
static struct Settings {
  SInt16 rate, twos, continuous, paused, metering, level;
  OSType quality;
  SIInterruptUPP routine;
} settings;

/* ---- Recording. All of this runs with the card's interrupt masked, and may move no memory. */

static void stop(void) {
  if (running) stopCard();
  running = false;
  request = NULL;
}

static void finish(OSErr result) {
  request = NULL;
  if (!settings.continuous) stop();
  CallIODone(LMJIODone, device, result);
}

/* The application's routine sees the raw samples first, and may change them. */
static void takeBlock(void) {
  static Block taken; /* a copy, since the ring may come round before the next Read */
  taken = ring[tail++ % RING];
  if (settings.routine) CallSIInterrupt(settings.routine, request->ioMisc, taken.samples, taken.peak, BLOCK);
  if (settings.paused) return;
  if (settings.twos) {
    for (int index = 0; index < BLOCK / 4; index++) taken.samples[index] ^= 0x80808080;
  }
  pending = (UInt8 *)taken.samples;
  pendingCount = BLOCK;
}

static void store(void) {
  SInt32 room = request->ioReqCount - request->ioActCount;
  SInt32 count = pendingCount < room ? pendingCount : room;
  if (request->ioBuffer) memcpy((UInt8 *)request->ioBuffer + request->ioActCount, pending, count);
  request->ioActCount += count;
  pending += count;
  pendingCount = request->ioBuffer ? pendingCount - count : 0;
}

/* Ending a Read may start the next one, which leaves its work to the loop that is running already. */
static void deliver(void) {
  if (delivering) return;
  delivering = true;
  while (request) {
    /* With no buffer, only KillIO ends a Read. */
    if (request->ioBuffer && request->ioActCount >= request->ioReqCount) finish(noErr);
    else if (pendingCount > 0 && !settings.paused) store();
    else if (tail != head) takeBlock();
    else break;
  }
  delivering = false;
}

static void blockReady(void) {
  if ((UInt16)(head - tail) == RING) tail++; /* a full ring loses its oldest block */
  Block *block = &ring[head++ % RING];
  settings.level = block->peak = readCard(block->samples);
  deliver();
}

static OSErr prime(void *pb, DCtlEntry *dce) {
  UInt16 sr = MaskInterrupts(CARD_LEVEL);
  request = pb;
  request->ioActCount = 0;
  if (!running) {
    head = tail = pendingCount = 0;
    running = true;
    startCard(settings.rate, blockReady);
  }
  deliver();
  RestoreInterrupts(sr);
  return noErr;
}

/* ---- Control: csParam holds the selector, and then the data itself. */

typedef struct {
  UInt32 selector; /* Status puts the length of its reply here */
  union {
    SInt16 word;
    UInt32 value;
    void *pointer;
    LevelMeter meter;
    SoundInfoList list;
  };
} Info;

static void reset(void) {
  Boolean reading = request != NULL;
  stop();
  settings = (struct Settings){.quality = siBestQuality};
  if (reading) finish(abortErr);
}

/* The format cannot change within a Read, and what the ring holds is in the old one. */
static OSErr reformat(SInt16 *setting, SInt16 value) {
  if (*setting == value) return noErr;
  if (request) return siDeviceBusyErr;
  stop();
  *setting = value;
  return noErr;
}

/* A quality means what the driver says: here, 11 kHz for good and 22 kHz for the others. */
static OSErr setQuality(OSType quality) {
  if (quality != siGoodQuality && quality != siBetterQuality && quality != siBestQuality) return siUnknownQuality;
  OSErr error = reformat(&settings.rate, quality == siGoodQuality);
  if (error == noErr) settings.quality = quality;
  return error;
}

static OSErr set(const Info *info) {
  switch (info->selector) {
  case siInitializeDriver:
  case siCloseDriver: reset(); return noErr;
  case siUserInterruptProc: settings.routine = info->pointer; return noErr;
  case siPauseRecording: settings.paused = info->word != 0; return noErr;
  case siLevelMeterOnOff: settings.metering = info->word != 0; return noErr;
  case siTwosComplementOnOff: return reformat(&settings.twos, info->word != 0);
  case siRecordingQuality: return setQuality(info->value);
  case siNumberChannels: return info->word == 1 ? noErr : paramErr;
  case siSampleSize: return info->word == 8 ? noErr : siInvalidSampleSize;
  case siCompressionType: return info->value == 'NONE' ? noErr : siInvalidCompression;
  case siSampleRate:
    /* Only the whole hertz count, because programs spell the fraction in several ways. */
    for (int index = 0; index < 2; index++) {
      if (info->value >> 16 == rates[index] >> 16) return reformat(&settings.rate, index);
    }
    return siInvalidSampleRate;
  case siContinuous:
    settings.continuous = info->word != 0;
    if (!settings.continuous && request == NULL) stop();
    return noErr;
  }
  return siUnknownInfoType;
}

static OSErr control(void *pb, DCtlEntry *dce) {
  CntrlParam *params = pb;
  OSErr result = noErr;
  UInt16 sr = MaskInterrupts(CARD_LEVEL);
  if (params->csCode == killCode) stop(); /* ioActCount is always up to date */
  else result = params->csCode == SELECTOR_CODE ? set((Info *)params->csParam) : controlErr;
  RestoreInterrupts(sr);
  return result;
}

/* ---- Status: a short reply goes in csParam, after its length. */

#define REPLY(field, ...) (info->field = __VA_ARGS__, info->selector = sizeof info->field, noErr)

/* The caller disposes of the handle. */
static OSErr replyWithList(Info *info, const void *items, SInt16 count, SInt32 size) {
  void *handle = (void *)items;
  OSErr error = PtrToHand(&handle, size);
  return error != noErr ? error : REPLY(list, (SoundInfoList){count, handle});
}

/* As in an 'ICN#': a frame, and then its mask. */
static OSErr replyWithIcon(Info *info) {
  UInt32 **icon = NewHandle(256);
  if (icon == NULL) return MemError();
  for (int row = 0; row < 64; row++) (*icon)[row] = row > 0 && row < 31 ? 0x80000001 : 0xFFFFFFFF;
  return REPLY(pointer, icon);
}

static OSErr status(void *pb, DCtlEntry *dce) {
  CntrlParam *params = pb;
  Info *info = (Info *)params->csParam;
  if (params->csCode != SELECTOR_CODE) return statusErr;
  switch (info->selector) {
  case siAsync:
  case siChannelAvailable:
  case siCompressionFactor:
  case siNumberChannels: return REPLY(word, 1);
  case siSampleSize: return REPLY(word, 8);
  case siDeviceConnected: return REPLY(word, siDeviceIsConnected);
  case siContinuous: return REPLY(word, settings.continuous);
  case siPauseRecording: return REPLY(word, settings.paused);
  case siTwosComplementOnOff: return REPLY(word, settings.twos);
  case siCompressionType: return REPLY(value, 'NONE');
  case siDeviceBufferInfo: return REPLY(value, BLOCK);
  case siRecordingQuality: return REPLY(value, settings.quality);
  case siSampleRate: return REPLY(value, rates[settings.rate]);
  case siLevelMeterOnOff: return REPLY(meter, (LevelMeter){settings.metering, settings.metering ? settings.level : 0});
  case siSampleRateAvailable: return replyWithList(info, rates, 2, sizeof rates);
  case siSampleSizeAvailable: return replyWithList(info, &(SInt16){8}, 1, sizeof(SInt16));
  case siCompressionAvailable: return replyWithList(info, &(OSType){'NONE'}, 1, sizeof(OSType));
  case siDeviceIcon: return replyWithIcon(info);
  case siDeviceName: /* it may not fit, so it goes to the caller's buffer, and the length is 0 */
    memcpy(info->pointer, PSTR(NAME), sizeof NAME);
    info->selector = 0;
    return noErr;
  }
  return siUnknownInfoType;
}

/* ---- Open and Close */

/* A system without one may not have Gestalt either. */
static Boolean hasInputManager(void) {
  enum { GESTALT = 0xA1AD, UNIMPLEMENTED = 0xA89F };
  SInt32 attributes;
  if (GetOSTrapAddress(GESTALT) == GetToolTrapAddress(UNIMPLEMENTED)) return false;
  return Gestalt(gestaltSoundAttr, &attributes) == noErr && attributes >> gestaltSoundIOMgrPresent & 1;
}

static OSErr signIn(DCtlEntry *dce) {
  if (!cardIsFitted() || !hasInputManager()) return openErr;
  ring = NewPtrSys(RING * sizeof(Block));
  if (ring == NULL) return MemError();
  device = dce;
  reset();
  OSErr error = SPBSignInDevice(dce->dCtlRefNum, PSTR(NAME));
  if (error == noErr) return noErr;
  DisposePtr(ring);
  ring = NULL;
  return error;
}

static OSErr open(void *pb, DCtlEntry *dce) { return ((IOParam *)pb)->ioResult = ring ? noErr : signIn(dce); }

static OSErr close(void *pb, DCtlEntry *dce) {
  if (SPBSignOutDevice(dce->dCtlRefNum) == siDeviceBusyErr) return closErr;
  stop();
  DisposePtr(ring);
  ring = NULL;
  return noErr;
}

DRIVER(40, ".MyInput", dReadEnable | dCtlEnable | dStatEnable | dNeedLock, open, prime, control, status, close);
