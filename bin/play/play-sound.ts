import { GuestError } from "../../emulator/errors.ts";
import { readAll } from "../../emulator/media/byte-source.ts";
import { OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import * as c from "../../sound-manager/constants.ts";
import { convertSound } from "../../sound-manager/files/convert.ts";
import { buildSnd, parseSnd } from "../../sound-manager/files/snd-resource.ts";
import { MAC_RATE, type SampledSound } from "../../sound-manager/files/sound.ts";
import type { Session } from "../session/session.ts";
import { note } from "../terminal.ts";
import type { ChosenSound } from "./choose.ts";
import { describeFormat, fit, isSameFormat, lightest } from "./fit.ts";
import { playFile } from "./play-file.ts";
import { playResource } from "./play-resource.ts";
import { isTooHeavy } from "./rehearsal.ts";
import { streamFromDisk } from "./stream.ts";

/** Room in the heap for channels, synthesizers and their buffers. */
const HEADROOM = 256 * 1024;

/** The Sound Manager returned an error for a sound. The machine is none the worse. */
export class RefusedSound extends GuestError {}

export interface Played {
  /** What the machine was given instead, if it could not play the sound as it was. */
  converted?: string;
  streamed?: boolean;
}

/** Plays one sound to its end. */
export async function playSound(session: Session, sound: ChosenSound): Promise<Played> {
  const say = (text: string): void => note(`${sound.place}: ${text}`);
  for (const warning of sound.warnings) say(warning);
  try {
    if (sound.sampled !== null) return await playSampled(session, sound, sound.sampled, say);
    const trouble = await (sound.resource
      ? playResource(session, readAll(sound.resource))
      : playFile(session, sound.data));
    if (trouble) say(trouble);
    return {};
  } catch (error) {
    if (!(error instanceof ToolboxError)) throw error;
    const wayOut =
      error.code === OSErr.resProblem
        ? "give the synthesizer or modifier that it names with --with"
        : "try another --model or --sound-manager";
    throw new RefusedSound(`the ${session.name} cannot play it: ${error.message}; ${wayOut}`);
  }
}

async function playSampled(
  session: Session,
  { resource, warnings, wav }: ChosenSound,
  stored: SampledSound,
  say: (text: string) => void,
): Promise<Played> {
  const { model } = session.machine;
  const { toolbox, soundManager } = session.mac.system;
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
    if (piecemeal || isTooHeavy(sound, model, profile, from)) {
      obstacles.push(`${describeFormat(sound)} ${from === "disk" ? "from disk" : "in real time"}`);
      sound = inFormat(light);
    }
  }
  const converted = obstacles.length > 0 ? describeFormat(sound) : undefined;
  if (converted) say(`the ${session.name} cannot play ${obstacles.join(" or ")}; converted to ${converted}`);

  if (sound.data.length > room) {
    await streamFromDisk(session, sound);
    return { converted, streamed: true };
  }
  const intact = resource !== null && sound === stored && warnings.length === 0 && resource.length <= room;
  const asStored = intact ? readAll(resource) : undefined;
  const trouble = await playResource(session, asStored && playsItself(asStored) ? asStored : buildSnd(sound), sound);
  if (trouble) say(trouble);
  return { converted };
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
