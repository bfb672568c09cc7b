// Standard MIDI Files, to and from the messages on a cable.

import { type MidiData, type MidiEvent, parseMidi, writeMidi } from "midi-file";
import type { MidiMessage } from "../../index.ts";
import { InputError, MidiStatus, readAll } from "../../roms-free/host/entries/media.ts";
import { openSource } from "./source.ts";
import { about } from "./system-errors.ts";

const USUAL_TEMPO = 500_000;
/** At the usual tempo, a tick is a tenth of a millisecond. */
const TICKS_PER_BEAT = 5000;
const TICKS_PER_SECOND = (TICKS_PER_BEAT * 1e6) / USUAL_TEMPO;
const LONGEST_DELTA = 0x0fff_ffff;
const LARGEST_FILE = 16 << 20;
/** The file's header, the track's header and a delta time of 0. */
const BEFORE_FIRST_EVENT = 14 + 8 + 1;

/** An event as it goes over the cable. The library knows how a channel's messages are coded. */
function wireBytes(event: MidiEvent): number[] {
  if (event.type === "sysEx") return [MidiStatus.systemExclusive, ...Array.from(event.data)];
  if (event.type === "endSysEx") return Array.from(event.data);
  if ("meta" in event) return [];
  const tracks = [[{ ...event, deltaTime: 0 }]];
  return writeMidi({ header: { format: 0, numTracks: 1, ticksPerBeat: 1 }, tracks }).slice(BEFORE_FIRST_EVENT);
}

function parse(bytes: Uint8Array): MidiData {
  if (Buffer.from(bytes.subarray(0, 4)).toString("latin1") !== "MThd") throw new InputError("not a Standard MIDI File");
  let data: MidiData;
  try {
    data = parseMidi(bytes);
  } catch (reason) {
    throw new InputError(`the MIDI file is damaged: ${reason}`);
  }
  const { header, tracks } = data;
  const whole = tracks.length === header.numTracks && tracks.every((track) => track.at(-1)?.type === "endOfTrack");
  if (!whole || !(header.ticksPerBeat || header.ticksPerFrame))
    throw new InputError("the MIDI file is damaged or cut short");
  if (header.format === 2)
    throw new InputError("a MIDI file of format 2 holds several pieces; save one as format 0 or 1");
  return data;
}

export function messagesOf(bytes: Uint8Array): MidiMessage[] {
  const { header, tracks } = parse(bytes);
  const { ticksPerBeat, ticksPerFrame = 0, framesPerSecond = 0 } = header;
  const placed = tracks.flatMap((track) => {
    let tick = 0;
    return track.map((event) => {
      tick += event.deltaTime;
      return { tick, event };
    });
  });
  const frameRate = framesPerSecond === 29 ? 30_000 / 1001 : framesPerSecond;
  let [tempo, seconds, lastTick] = [USUAL_TEMPO, 0, 0];
  const messages: MidiMessage[] = [];
  for (const { tick, event } of placed.sort((a, b) => a.tick - b.tick)) {
    seconds += (tick - lastTick) * (ticksPerBeat ? tempo / 1e6 / ticksPerBeat : 1 / frameRate / ticksPerFrame);
    lastTick = tick;
    if (event.type === "setTempo") tempo = event.microsecondsPerBeat;
    const bytes = wireBytes(event);
    if (bytes.length > 0) messages.push({ seconds, bytes });
  }
  return messages;
}

export function readMidiFile(path: string): MidiMessage[] {
  const source = openSource(path);
  return about(path, () => {
    if (source.length > LARGEST_FILE) throw new InputError("a MIDI file of more than 16 MB is too large");
    return messagesOf(readAll(source));
  });
}

/** Makes a file of format 0 piece by piece, so that a long run takes no memory. */
export class MidiTrackWriter {
  private length = 0;
  private tick = 0;

  /** The file's start. It has the track's true length after `end`. */
  header(): Uint8Array {
    const header = Buffer.from(
      writeMidi({ header: { format: 0, numTracks: 1, ticksPerBeat: TICKS_PER_BEAT }, tracks: [[]] }),
    );
    header.writeUInt32BE(this.length, header.length - 4);
    return header;
  }

  start(): Uint8Array {
    return this.coded(0, { type: "setTempo", deltaTime: 0, microsecondsPerBeat: USUAL_TEMPO });
  }

  /** What is no channel's message goes into one of the file's two kinds of escape. */
  message(seconds: number, bytes: readonly number[]): Uint8Array {
    const [status] = bytes;
    if (status === MidiStatus.systemExclusive)
      return this.coded(seconds, { type: "sysEx", deltaTime: 0, data: bytes.slice(1) });
    if (status < 0x80 || status > MidiStatus.systemExclusive)
      return this.coded(seconds, { type: "endSysEx", deltaTime: 0, data: bytes });
    // The library is made to parse it, from a file of that one event: the last byte of the track's length, and a delta time.
    const file = [...this.single([]).slice(0, -1), bytes.length + 1, 0, ...bytes];
    return this.coded(seconds, parseMidi(file).tracks[0][0]);
  }

  end(seconds: number): Uint8Array {
    return this.coded(seconds, { type: "endOfTrack", deltaTime: 0 });
  }

  private single(track: MidiEvent[]): number[] {
    return writeMidi({ header: { format: 0, numTracks: 1, ticksPerBeat: 1 }, tracks: [track] });
  }

  private coded(seconds: number, event: MidiEvent): Uint8Array {
    const events: MidiEvent[] = [];
    let deltaTime = Math.max(0, Math.round(seconds * TICKS_PER_SECOND) - this.tick);
    this.tick += deltaTime;
    for (; deltaTime > LONGEST_DELTA; deltaTime -= LONGEST_DELTA)
      events.push({ type: "text", text: "", deltaTime: LONGEST_DELTA });
    const bytes = Uint8Array.from(this.single([...events, { ...event, deltaTime }]).slice(BEFORE_FIRST_EVENT - 1));
    this.length += bytes.length;
    return bytes;
  }
}
