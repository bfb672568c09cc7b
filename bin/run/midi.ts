import type { Desk } from "../../roms-free/host/entries/machine.ts";
import { InputError, MidiParser } from "../../roms-free/host/entries/media.ts";
import { plural } from "../../workbench/words.ts";
import { MidiTrackWriter, readMidiFile } from "../files/midi.ts";
import { createOutput } from "../files/output.ts";
import { note } from "../terminal.ts";

export interface MidiOptions {
  midiIn?: string;
  midiOut?: string;
}

/** Connects files to both serial ports, and returns the function that ends the run's MIDI. */
export function connectMidi(desk: Desk, { midiIn, midiOut }: MidiOptions): () => void {
  const ports = Object.values(desk.midi);
  const messages = midiIn === undefined ? undefined : readMidiFile(midiIn);
  if (messages) for (const port of ports) port.play(messages, { cue: true });
  const finish = midiOut === undefined ? undefined : record(desk, midiOut);
  return () => {
    finish?.();
    if (messages && ports.every((port) => port.waiting))
      note(`${midiIn} was not sent: the program enabled no serial receiver`);
  };
}

function record(desk: Desk, path: string): () => void {
  const ports = Object.values(desk.midi);
  const output = createOutput(path);
  if (!output.seekable) throw new InputError(`${path}: a MIDI file starts with its length, so name a file, not a pipe`);
  const track = new MidiTrackWriter();
  const start = desk.seconds;
  let count = 0;
  output.write(track.header());
  output.write(track.start());
  const stops = ports.map((port) => {
    let time = 0;
    const parser = new MidiParser((bytes) => {
      count++;
      output.write(track.message(time, bytes));
    });
    return port.listen((byte, seconds) => {
      time = seconds - start;
      parser.push(byte);
    });
  });
  return () => {
    for (const stop of stops) stop();
    output.write(track.end(desk.seconds - start));
    output.rewriteStart(track.header());
    output.commit();
    const garbled = ports.reduce((sum, port) => sum + port.garbled, 0);
    if (garbled > 0)
      note(`${plural(garbled, "byte")} left a serial port at another speed than 31,250 baud, and ${path} lacks them`);
    else if (count === 0) note(`the program sent no MIDI message, so ${path} has none`);
  };
}
