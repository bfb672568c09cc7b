/* An application that computes the sound of a plucked string, plays it, and quits when it has ended. */
#include "macsnd.h"

#define STRING 50 /* samples along the string */
#define LENGTH 16000

typedef struct {
  SoundHeader header;
  UInt8 samples[LENGTH];
} Sound;

/* Variables are reached through the PC, so unlike those of Apple's compilers they need no A5 at interrupt time. */
static volatile Boolean ended;

static void soundEnded(SndChannel *chan, SndCommand *cmd) { ended = true; }
SndCallBackEntry(soundEndedGlue, soundEnded);

/* Karplus and Strong's method: noise goes round a delay line, and each trip takes the mean of two neighbours. */
static void pluck(UInt8 *samples) {
  SInt16 string[STRING], previous = 0, *point = string;
  UInt32 seed = 1;
  for (int index = 0; index < STRING; index++) {
    seed = seed * 69069 + 1;
    string[index] = (SInt32)seed >> 18;
    string[index] += index < STRING / 2 ? 8000 : -8000;
  }
  for (UInt8 *end = samples + LENGTH; samples < end; samples++) {
    SInt16 level = *point;
    *samples = 0x80 + (level >> 7);
    *point = (level + previous) >> 1;
    *point -= *point >> 7;
    previous = level;
    if (++point == string + STRING) point = string;
  }
}

static OSErr play(Sound *sound) {
  SndChannel *chan = NULL; /* the Sound Manager allocates it */
  OSErr error = SndNewChannel(&chan, sampledSynth, 0, soundEndedGlue);
  if (error != noErr) return error;
  error = SndDoCommand(chan, &(SndCommand){bufferCmd, 0, (SInt32)sound}, false);
  if (error == noErr) error = SndDoCommand(chan, &(SndCommand){callBackCmd, 0, 0}, false);
  while (error == noErr && !ended) Delay(1);
  SndDisposeChannel(chan, false);
  return error;
}

static void run(void) {
  Sound *sound = NewPtr(sizeof(Sound));
  if (sound == NULL) return SysBeep(30);
  sound->header = (SoundHeader){.length = LENGTH, .sampleRate = rate22khz, .encode = stdSH, .baseFrequency = 69};
  pluck(sound->samples);
  if (play(sound) != noErr) SysBeep(30);
  DisposePtr(sound);
}

APPLICATION(run);
