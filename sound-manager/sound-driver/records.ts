import { array, i16, ptr, u8, u16, u32, unsignedFixed } from "../../emulator/media/fields.ts";
import { globals, record } from "../../emulator/media/record.ts";

export const SOUND_UNIT = 3;
/** The Sound Driver's reference number. */
export const soundRefNum = ~SOUND_UNIT;

/** The control call that sets the speaker volume. */
export const setVolumeCode = 2;

/** The `mode` of a `SWSynthRec`: the first word of what is written to the driver chooses the synthesizer. */
export const swMode = -1;
/** The `mode` of an `FFSynthRec`. */
export const ffMode = 0;
/** The `mode` of an `FTSynthRec`. */
export const ftMode = 1;

/** `duration` is in ticks. A tone of three zeros ends the list. */
export const Tone = record({ count: u16, amplitude: u16, duration: u16 });
export const SWSynthRec = record({ mode: i16, triplets: array(Tone, 0) });

/** `count` is the number of bytes to advance for each sample. */
export const FFSynthRec = record({ mode: i16, count: unsignedFixed, waveBytes: array(u8, 0) });

/** A voice advances through its 256-byte wave by `rate` bytes a sample, starting at byte `phase`. */
export const FTSoundRec = record({
  duration: u16,
  voices: array(record({ rate: unsignedFixed, phase: u32 }), 4),
  waves: array(ptr, 4),
});
export const FTSynthRec = record({ mode: i16, sndRec: ptr });

export const SoundGlobals = globals({
  SoundPtr: [0x262, ptr],
  SoundDCE: [0x27a, ptr],
  SoundLevel: [0x27f, u8],
  CurPitch: [0x280, u16],
  /** Where the StartSound that is linked into a program keeps a handle. It makes one if it finds -1. */
  SoundGlue: [0xae8, ptr],
  /** The same code hangs its clean-up here. */
  IAZNotify: [0x33c, ptr],
});

/** Where the driver's VBL task lies. */
export const SoundVBL = 0x26a;
