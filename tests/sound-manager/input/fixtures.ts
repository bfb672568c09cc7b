import { arraySource } from "../../../devices/input-jack.ts";
import { resourcesInImage } from "../../../roms-free/68k/image.ts";
import { image } from "../../../roms-free/68k/input-driver.image.ts";
import { type BootOptions, boot } from "../../../roms-free/host/boot.ts";
import type { Mac } from "../../../roms-free/host/mac.ts";
import { decodeAll } from "../../../sound-manager/files/convert.ts";
import type { SampledSound } from "../../../sound-manager/files/sound.ts";
import { siWritePermission } from "../../../sound-manager/input/constants.ts";
import { SPB } from "../../../sound-manager/input/records.ts";
import { signal } from "../../kit/measure.ts";

export const RATE = 15_667_200 / 704;
const SOURCE_RATE = 24_000;

export const exampleDriver = resourcesInImage(image);

/** Sound as a function of time, for each channel. */
export type Wave = (seconds: number) => number;

export const sine =
  (hz: number, amplitude = 0.5): Wave =>
  (seconds) =>
    amplitude * Math.sin(2 * Math.PI * hz * seconds);

export function sourceFrom(seconds: number, ...channels: Wave[]) {
  const { length } = channels;
  const samples = new Float32Array(Math.round(seconds * SOURCE_RATE) * length).map((_, index) =>
    channels[index % length](Math.floor(index / length) / SOURCE_RATE),
  );
  return arraySource(samples, SOURCE_RATE, length);
}

export function speak(mac: Mac, seconds: number, ...channels: Wave[]) {
  mac.microphone.connect(sourceFrom(seconds, ...channels), { cue: true });
}

export const bytesAt = (mac: Mac, address: number, length: number) => mac.machine.bus.bytes(address, length).slice();

export const bytesOf = (mac: Mac, handle: number) => mac.system.toolbox.memory.bytesOf(handle).slice();

export const signalOf = (sound: SampledSound, channel = 0) =>
  signal(decodeAll(sound), sound.rate, sound.channels, channel);

/** Every byte that a converter produces from now on. */
export function converted(mac: Mac): number[] {
  const bytes: number[] = [];
  mac.machine.onRecorded((_device, byte) => bytes.push(byte));
  return bytes;
}

/** A machine whose default input device is open for writing, with gain control off. */
export function recorder(options: BootOptions = { model: "lc" }) {
  const mac = boot(options);
  const inRefNum = mac.input.SPBOpenDevice("", siWritePermission);
  mac.input.setInfo(inRefNum, "agc ", 0);
  /** An SPB with a buffer of `count` bytes. */
  const newSPB = (count: number, fields: Parameters<typeof SPB.write>[2] = {}) => {
    const spb = SPB.at(mac.memory, mac.newPtr(SPB.size));
    SPB.write(mac.memory, spb.address, { inRefNum, count, bufferLength: count, bufferPtr: mac.newPtr(count + 2) });
    SPB.write(mac.memory, spb.address, fields);
    return spb;
  };
  const contents = (spb: ReturnType<typeof newSPB>) => bytesAt(mac, spb.bufferPtr, spb.count);
  const record = (count: number) => {
    const spb = newSPB(count);
    const result = mac.input.SPBRecord(spb, false);
    if (result !== 0) throw new Error(`SPBRecord returned ${result}`);
    return contents(spb);
  };
  return { mac, input: mac.input, inRefNum, newSPB, contents, record };
}
