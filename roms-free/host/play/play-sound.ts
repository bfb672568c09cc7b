import { type ByteSource, readAll } from "../../../emulator/media/byte-source.ts";
import { isWav } from "../../../emulator/media/wav.ts";
import type { Model } from "../../../emulator/models/model.ts";
import * as c from "../../../sound-manager/constants.ts";
import { convertSound } from "../../../sound-manager/files/convert.ts";
import type { FoundSound } from "../../../sound-manager/files/find-sounds.ts";
import { buildSnd, parseSnd } from "../../../sound-manager/files/snd-resource.ts";
import { MAC_RATE, type SampledSound } from "../../../sound-manager/files/sound.ts";
import { describeFormat, fit, isSameFormat, lightest } from "./fit.ts";
import { playFile } from "./play-file.ts";
import { playSnd } from "./play-snd.ts";
import { isTooHeavy } from "./rehearsal.ts";
import type { Performance, Steps } from "./stage.ts";
import { streamFromDisk } from "./stream.ts";

/** Room in the heap for channels, synthesizers and their buffers. */
const HEADROOM = 256 * 1024;

export interface StoredSound extends Pick<FoundSound, "sampled" | "resource" | "warnings"> {
  /** Where it is, if it is no resource. */
  readonly file: { readonly data: ByteSource };
}

/** What had to be done to a sound. */
export interface Measures {
  /** What the machine was given instead, if it could not play the sound as it was: "8-bit mono at 22254.545 Hz". */
  converted?: string;
  /** It did not fit in memory, and was played from the guest's disk. */
  streamed?: boolean;
}

/** Such as "Macintosh II, Sound Manager 3.0". */
export function describeMachine({ title }: Model, soundManager: string | null): string {
  return soundManager === null ? title : `${title}, Sound Manager ${soundManager}`;
}

/** Plays one sound to its end. If the Sound Manager refuses it, throws a `ToolboxError`; the machine is none the worse. */
export function* playSound(performance: Performance, sound: StoredSound, measures: Measures): Steps {
  for (const warning of sound.warnings) performance.note(warning);
  if (sound.sampled !== null) yield* playSampled(performance, sound, sound.sampled, measures);
  else if (sound.resource !== null) yield* playSnd(performance, readAll(sound.resource));
  else yield* playFile(performance, sound.file.data);
}

function* playSampled(
  performance: Performance,
  { resource, warnings, file }: StoredSound,
  stored: SampledSound,
  measures: Measures,
): Steps {
  const { model } = performance.mac.machine;
  const { toolbox, soundManager } = performance.mac.system;
  const wav = resource === null && isWav(file.data);
  const { profile } = soundManager;
  // A WAV can only give the converter's rate to the nearest hertz, and editors rounded its last bits variously.
  const original = Math.abs(stored.rate - MAC_RATE) < (wav ? 1 : 0.01) ? { ...stored, rate: MAC_RATE } : stored;
  const room = toolbox.memory.untimed(() => toolbox.memory.maxBlock()) - HEADROOM;

  const fitted = fit(original, profile, model);
  const obstacles = [...(wav ? ["a WAV file"] : []), ...fitted.obstacles];
  const inFormat = (format: typeof fitted.format): SampledSound =>
    isSameFormat(format, original) ? original : convertSound(original, format);
  let sound = inFormat(fitted.format);
  const light = lightest(sound, model);
  if (!isSameFormat(sound, light)) {
    const from = sound.data.length > room ? "disk" : "memory";
    // Without double buffers, the rate converter would start anew with every piece.
    const piecemeal = from === "disk" && !profile.doubleBuffers;
    if (piecemeal || isTooHeavy(sound, performance.twin, from)) {
      obstacles.push(`${describeFormat(sound)} ${from === "disk" ? "from disk" : "in real time"}`);
      sound = inFormat(light);
    }
  }
  if (obstacles.length > 0) {
    measures.converted = describeFormat(sound);
    const machine = describeMachine(model, profile.version);
    performance.note(`the ${machine} cannot play ${obstacles.join(" or ")}; converted to ${measures.converted}`);
  }

  if (sound.data.length > room) {
    measures.streamed = true;
    return yield* streamFromDisk(performance, sound);
  }
  const intact = resource !== null && sound === stored && warnings.length === 0 && resource.length <= room;
  const asStored = intact ? readAll(resource) : undefined;
  yield* playSnd(performance, asStored && playsItself(asStored) ? asStored : buildSnd(sound), sound);
}

/**
 * Whether SndPlay would make all of a resource's one sound heard. By the book a lone soundCmd only installs it, the
 * synthesizer is the square-wave one unless named, and a channel is mono unless told.
 */
function playsItself(resource: Uint8Array): boolean {
  const { commands, synths, sampled } = parseSnd(resource);
  const [synth, ...modifiers] = synths;
  if (!synth || !commands.some(({ cmd }) => cmd === (c.bufferCmd | c.dataOffsetFlag))) return false;
  if (synth.id === c.squareWaveSynth || synth.id === c.waveTableSynth) return false;
  return sampled?.channels === 1 || (synth.init & c.initStereoMask) === c.initStereo || modifiers.length > 0;
}
