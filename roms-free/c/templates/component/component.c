/* A decompressor for Sound Manager 3.0. Once it is registered, sounds of the format 'DLT4' play.
 *
 * The format is Fibonacci delta coding. A packet is one byte and holds two codes, the high one first. Each picks the
 * step from one 8-bit sample to the next, starting from silence. Stereo packets alternate, left first. */
#include "macsnd.h"

#define ID 128
#define FORMAT 'DLT4'
#define VERSION 0x00010000
#define BLOCK 512 /* frames at a time */
#define SILENCE 0x80

RESOURCE(thng, ID) ComponentResource thing = {
    .cd = {kSoundDecompressor, FORMAT, 'Mine', kStereoIn | kStereoOut | k8BitRawOut},
    .component = {'sift', ID},
    .componentName = {'STR ', ID},
};
RESOURCE(STR_, ID) PASCAL_STRING(name, "Delta Decompressor");

/* Each channel has an instance, and each instance one of these. */
typedef struct {
  void *source;         /* the link before this one */
  const UInt8 *packets; /* what it gave, and has not been expanded yet */
  SInt32 framesLeft;
  UInt8 levels[2]; /* each side's latest sample */
  SoundComponentData output;
  UInt8 samples[2 * BLOCK];
} Storage;

static void expand(Storage *self, int count) {
  static const SInt8 steps[16] = {-34, -21, -13, -8, -5, -3, -2, -1, 0, 1, 2, 3, 5, 8, 13, 21};
  SInt16 sides = self->output.numChannels;
  for (int side = 0; side < sides; side++) {
    const UInt8 *in = self->packets + side;
    UInt8 *out = self->samples + side, level = self->levels[side];
    for (int left = count; left > 0; left--, in += sides, out += 2 * sides) {
      out[0] = level += steps[*in >> 4];
      out[sides] = level += steps[*in & 15];
    }
    self->levels[side] = level;
  }
  self->packets += count * sides;
}

/* A count of 0 from the source goes on as a count of 0: the sound is over. */
static ComponentResult getSourceData(Storage *self, SoundComponentData **result) {
  *result = &self->output;
  self->output.sampleCount = 0;
  if (self->framesLeft == 0) {
    SoundComponentData *input;
    ComponentResult error = SoundComponentGetSourceData(self->source, &input);
    if (error != noErr || input == NULL || input->sampleCount <= 0) return error;
    if (input->numChannels < 1 || input->numChannels > 2) return badFormat;
    self->output.numChannels = input->numChannels;
    self->output.sampleRate = input->sampleRate;
    self->packets = input->buffer;
    self->framesLeft = input->sampleCount;
  }
  SInt32 frames = self->framesLeft < BLOCK ? self->framesLeft : BLOCK;
  expand(self, (frames + 1) / 2);
  self->framesLeft -= frames;
  self->output.sampleCount = frames;
  return noErr;
}

static void startOver(Storage *self) {
  self->framesLeft = 0;
  self->levels[0] = self->levels[1] = SILENCE;
}

/* Everything but Open and Close may come at interrupt time, so this is the place to allocate. */
static ComponentResult open(void *instance) {
  Boolean inApplication = GetComponentInstanceA5(instance) != NULL;
  Storage *self = inApplication ? NewPtrClear(sizeof(Storage)) : NewPtrSysClear(sizeof(Storage));
  if (self == NULL) return MemError();
  self->output = (SoundComponentData){.format = 'raw ', .numChannels = 1, .sampleSize = 8, .buffer = self->samples};
  startOver(self);
  SetComponentInstanceStorage(instance, self);
  return noErr;
}

/* Selectors from $100 up that a link does not know are for its source. */
static ComponentResult delegate(Storage *self, ComponentParameters *params, SInt16 selector) {
  if (selector < 0x100 || self->source == NULL) return badComponentSelector;
  return DelegateComponentCall(params, self->source);
}

static ComponentResult canDo(Storage *self, ComponentParameters *params, SInt16 selector) {
  switch (selector) {
  case kComponentOpenSelect:
  case kComponentCloseSelect:
  case kComponentCanDoSelect:
  case kComponentVersionSelect:
  case kSoundComponentSetSourceSelect:
  case kSoundComponentGetSourceSelect:
  case kSoundComponentGetSourceDataSelect:
  case kSoundComponentGetInfoSelect:
  case kSoundComponentSetInfoSelect:
  case kSoundComponentStopSourceSelect:
  case kSoundComponentPlaySourceBufferSelect:
    return true;
  }
  return delegate(self, params, selector) == true;
}

#define ARGUMENT(call, name) (((call##Params *)params)->name)

static ComponentResult dispatch(ComponentParameters *params, void *storage) {
  Storage *self = storage;
  switch (params->what) {
  case kComponentOpenSelect:
    return open(ARGUMENT(ComponentOpen, self));
  case kComponentCloseSelect: /* it comes even if Open failed */
    return self ? DisposePtr(self) : noErr;
  case kComponentCanDoSelect:
    return canDo(self, params, ARGUMENT(ComponentCanDo, ftnNumber));
  case kComponentVersionSelect:
    return VERSION;
  case kSoundComponentSetSourceSelect:
    self->source = ARGUMENT(SoundComponentSetSource, source);
    return noErr;
  case kSoundComponentGetSourceSelect:
    *ARGUMENT(SoundComponentGetSource, source) = self->source;
    return noErr;
  case kSoundComponentGetSourceDataSelect:
    return getSourceData(self, ARGUMENT(SoundComponentGetSourceData, sourceData));
  case kSoundComponentGetInfoSelect:
    /* The Sound Manager learns from this how many bytes a sound has. */
    if (ARGUMENT(SoundComponentGetInfo, selector) != siCompressionFactor) break;
    *(CompressionInfo *)ARGUMENT(SoundComponentGetInfo, infoPtr) = (CompressionInfo){
        .recordSize = sizeof(CompressionInfo),
        .format = FORMAT,
        .compressionID = fixedCompression,
        .samplesPerPacket = 2,
        .bytesPerPacket = 1,
        .bytesPerFrame = self->output.numChannels,
        .bytesPerSample = 1,
    };
    return noErr;
  case kSoundComponentStopSourceSelect:
  case kSoundComponentPlaySourceBufferSelect:
    startOver(self); /* the rest of the old sound is dropped, here and further up the chain */
    break;
  }
  return delegate(self, params, params->what);
}

COMPONENT(ID, dispatch);
