// A sampled sound as a voice for notes.

import { mistake } from "../../emulator/checks.ts";
import { InputError } from "../../emulator/errors.ts";
import { readAll } from "../../emulator/media/byte-source.ts";
import { concat } from "../../emulator/media/bytes.ts";
import { RAW8 } from "../codecs/codecs.ts";
import { dataOffsetFlag, freqDurationCmd, sampledSynth, soundCmd } from "../constants.ts";
import { HIGHEST_NOTE, semitones } from "../notes.ts";
import { convertSound } from "./convert.ts";
import type { SoundInFile } from "./library.ts";
import { buildSequence } from "./snd-resource.ts";
import { MAC_RATE, type SampledSound } from "./sound.ts";
import { buildSoundHeader } from "./sound-header.ts";

/** A command's duration, in half-milliseconds, as far as every version reads it alike. */
const LONGEST_NOTE = 0x7fff;
const DURATION_PER_SECOND = 2000;
const LOOPED_SECONDS = 1;
const MOST_FRAMES = 1 << 20;

/** Every version takes 8-bit mono at up to 22 kHz as a voice, and only the latest take more. */
function asVoice(sound: SampledSound | null): SampledSound {
  if (sound === null) throw new InputError("a sequence of commands cannot be played as an instrument");
  const rate = sound.rate > 1.01 * MAC_RATE ? MAC_RATE : sound.rate;
  if ((sound.frames * rate) / sound.rate > MOST_FRAMES) {
    throw new InputError(
      `an instrument has to fit in memory, and so to last under ${Math.floor(MOST_FRAMES / rate)} s`,
    );
  }
  return convertSound(sound, { codec: RAW8, channels: 1, rate });
}

const withHeader = (voice: SampledSound): Uint8Array => concat([buildSoundHeader(voice), readAll(voice.data)]);

/** A sound header and its samples, for `soundCmd`, in a format that every version takes. */
export function makeInstrument(sound: SoundInFile): Uint8Array {
  if (typeof sound?.stored !== "function") throw mistake("makeInstrument: sound", "one that soundsOf gives", sound);
  return withHeader(asVoice(sound.stored().sampled));
}

/** A 'snd ' that plays one note, for as long as the sound lasts at that pitch, and a looped one for a second at least. */
export function buildNote(sound: SampledSound | null, note: number): { resource: Uint8Array; seconds: number } {
  if (!(Number.isInteger(note) && note >= 1 && note <= HIGHEST_NOTE)) {
    throw new InputError(`note must be a whole number from 1 to ${HIGHEST_NOTE}, not ${note}`);
  }
  const voice = asVoice(sound);
  const once = voice.frames / voice.rate / semitones(note - voice.baseNote);
  const duration = Math.min(
    LONGEST_NOTE,
    Math.ceil(DURATION_PER_SECOND * Math.max(once, voice.loop ? LOOPED_SECONDS : 0)),
  );
  const list = (offset: number): Uint8Array =>
    buildSequence(sampledSynth, [
      { cmd: soundCmd | dataOffsetFlag, param1: 0, param2: offset },
      { cmd: freqDurationCmd, param1: duration, param2: note },
    ]);
  return { resource: concat([list(list(0).length), withHeader(voice)]), seconds: duration / DURATION_PER_SECOND };
}
