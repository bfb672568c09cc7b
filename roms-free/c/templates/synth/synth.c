/* A synthesizer of triangle waves. An application opens it with SndNewChannel(&chan, 257, 0, NULL).
 * This file makes the samples; output.c takes them to the hardware. */
#include "output.h"

#define VERSION 0x00010000

/* A ramp, in 16.16, rises by `step` to four times `peak`, and is folded into a triangle. Silence has neither. */
typedef struct {
  SInt16 peak;
  SInt32 step;
} Tone;

/* The hardware has one owner, so there is one voice. A second channel keeps time, and is not heard. */
static struct {
  ModifierStub *owner;
  Boolean timed; /* the tone is a note's, and not a freqCmd's */
  UInt8 amplitude;
  UInt32 increment; /* of a cycle for each sample, in 8.24; 0 is silence */
  SInt32 ramp;
  Tone now, next;
} voice;

/* A new tone starts where the wave crosses the middle, so that nothing clicks. */
static void render(volatile UInt8 *to, int stride, int count) {
  while (count > 0) {
    SInt16 peak = voice.now.peak, low = -peak, twice = 2 * peak;
    SInt32 ramp = voice.ramp, step = voice.now.step, end = (SInt32)peak << 18;
    Boolean changing = voice.next.peak != peak || voice.next.step != step;
    for (; count > 0; count--, ramp += step, to += stride) {
      if (ramp >= end) {
        ramp -= end;
        if (changing) break;
      }
      SInt16 level = ramp >> 16;
      if (level > peak) level = twice - level;
      if (level < low) level = -(twice + level);
      *to = SILENCE + level;
    }
    voice.ramp = count > 0 ? 0 : ramp;
    if (count > 0) voice.now = voice.next;
  }
}

/* A note from 1 to 127, where 69 is A at 440 Hz, or else hertz times 256. What cannot be played is silence. */
static UInt32 incrementOf(SInt32 param2) {
  /* Notes 120 to 131: the frequency times 2^24 / 22,254.545. */
  static const UInt32 topOctave[12] = {6311482, 6686782, 7084399,  7505659,  7951969,  8424817,
                                       8925783, 9456538, 10018853, 10614605, 11245782, 11914491};
  UInt32 note = param2 & 0xFFFFFF;
  if (note > 127) return note < 11127 * 256 ? note * 377 >> 7 : 0;
  return note ? topOctave[note % 12] >> (10 - note / 12) : 0;
}

static void play(UInt32 increment, UInt8 amplitude) {
  SInt16 peak = increment ? amplitude / 2 : 0;
  Tone tone = {peak, increment * peak >> 6};
  voice.increment = increment;
  UInt16 sr = MaskInterrupts(2); /* render must not find half a tone */
  voice.next = tone;
  RestoreInterrupts(sr);
}

static void perform(const SndCommand *cmd) {
  UInt8 ownAmplitude = cmd->param2 >> 24; /* a note may have one */
  switch (cmd->cmd) {
  case freqDurationCmd:
    play(incrementOf(cmd->param2), ownAmplitude ? ownAmplitude : voice.amplitude);
    voice.timed = true;
    break;
  case freqCmd:
    play(incrementOf(cmd->param2), voice.amplitude);
    voice.timed = false;
    break;
  case ampCmd:
    voice.amplitude = cmd->param1;
    play(voice.increment, voice.amplitude);
    break;
  case emptyCmd: /* a note's time is up, and no other follows for now */
  case pauseCmd:
  case syncCmd:
  case waitCmd:
    if (voice.timed) play(0, 0);
    break;
  case restCmd:
  case quietCmd:
    play(0, 0);
    break;
  case freeCmd:
    stopOutput();
    voice.owner = NULL;
    break;
  }
}

/* The Sound Manager obeys what is handed back in `cmd`. Apple's synthesizers always return false. */
static Boolean synthesize(SndChannel *chan, SndCommand *cmd, ModifierStub *stub) {
  /* These two come from SndControl, with no channel. */
  if (cmd->cmd == availableCmd) cmd->param1 = voice.owner == NULL;
  if (cmd->cmd == versionCmd) cmd->param2 = VERSION;
  if (chan == NULL) return false;

  if (cmd->cmd == initCmd && voice.owner == NULL) {
    memset(&voice, 0, sizeof voice);
    voice.owner = stub;
    voice.amplitude = 255;
    startOutput(render);
  }
  if (stub == voice.owner) perform(cmd);

  /* waitCmd holds the queue for the duration in param1. */
  if (cmd->cmd == freqDurationCmd || cmd->cmd == restCmd) cmd->cmd = waitCmd;
  return false;
}

SYNTHESIZER(257, synthesize);
