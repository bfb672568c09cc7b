// How the TypeScript drivers answer Status requests.
import { ByteWriter } from "../../../emulator/media/bytes.ts";
import { fourCC, pascalBytes } from "../../../emulator/media/mac-roman.ts";
import { OSErr, ToolboxError } from "../../../rom-shims/kernel/os-errors.ts";
import type { Toolbox } from "../../../rom-shims/toolbox.ts";
import { cmpSH, fixedCompression } from "../../constants.ts";
import { CmpSoundHeader } from "../../records.ts";
import { longHeaderFields, standardPackets } from "../headers.ts";
import type { Gettable, Reply } from "../selectors.ts";
import { COMPRESSIONS, inputCompressionOf } from "./compressions.ts";
import { registeredCompressors } from "./compressor.ts";
import type { InputHardware } from "./hardware.ts";
import { iconList } from "./icons.ts";
import type { Recorder } from "./recorder.ts";

const BOTH_CHANNELS = 0b11;

/** A selector without an entry is refused. Each gets the address of the caller's buffer. */
export type Getters = { readonly [Code in Gettable]?: (infoData: number) => Reply<Code> };

function stringList(strings: readonly string[]): Uint8Array {
  const writer = new ByteWriter().u16(strings.length);
  for (const string of strings) writer.bytes(pascalBytes(string));
  return writer.finish();
}

export function gettersOf(toolbox: Toolbox, hardware: InputHardware, recorder: Recorder): Getters {
  const { guest, heap } = toolbox;
  const info = recorder.compressor?.info;
  const { capabilities } = hardware;
  const { settings } = recorder;
  const levels = Array.from({ length: settings.numChannels }, (_, channel) =>
    settings.metering ? (recorder.levels[channel] ?? 0) : 0,
  );
  const list = (size: "u16" | "u32", values: readonly number[]): Reply<"srav"> => {
    const writer = new ByteWriter();
    for (const value of values) writer[size](value);
    return { count: values.length, handle: heap.handleFrom(writer.finish()) };
  };
  const available = (): { type: string; name: string }[] => {
    const others = registeredCompressors(toolbox).filter((type) => !COMPRESSIONS.some((known) => known.type === type));
    return [...COMPRESSIONS, ...others.map((type) => ({ type, name: type }))];
  };
  const compressionHeader = (infoData: number): Reply<"cmhd"> => {
    const given = CmpSoundHeader.copy(guest.bus, infoData);
    const numFrames = Math.floor(given.numFrames / settings.numChannels / (info?.bytesPerPacket ?? 1));
    const own = info && {
      numFrames,
      format: settings.compressionType,
      compressionID: fixedCompression,
      packetSize: 0,
      snthID: 0,
    };
    const packets = standardPackets(settings, given.numFrames) ?? own;
    if (!packets) throw new ToolboxError(OSErr.siInvalidCompression);
    return { ...given, ...longHeaderFields(settings), ...packets, encode: cmpSH };
  };

  return {
    asyn: () => 1,
    chac: () => (settings.numChannels === 2 ? BOTH_CHANNELS : settings.activeChannels),
    chan: () => settings.numChannels,
    chav: () => capabilities.channels,
    cmav: () =>
      list(
        "u32",
        available().map(({ type }) => fourCC(type)),
      ),
    cmfa: () => (info ? Math.ceil(info.samplesPerPacket / info.bytesPerPacket) : inputCompressionOf(settings).factor),
    cmhd: compressionHeader,
    cnam: () => heap.handleFrom(stringList(available().map(({ name }) => name))),
    comp: () => settings.compressionType,
    cont: () => Number(settings.continuous),
    dbin: () => hardware.blockSize(settings),
    dcon: () => capabilities.connected,
    icon: () => heap.handleFrom(iconList(capabilities.icon)),
    lmac: () => levels,
    lmet: () => ({ on: Number(settings.metering), level: Math.max(...levels) }),
    name: () => capabilities.deviceName,
    optd: () => 0,
    paus: () => Number(settings.paused),
    qual: () => inputCompressionOf(settings).quality,
    srat: () => settings.sampleRate,
    srav: () => list("u32", capabilities.sampleRates),
    ssav: () => list("u16", capabilities.sampleSizes),
    ssiz: () => settings.sampleSize,
    twos: () => Number(settings.twosComplement),
    voxr: () => settings.voxRecord,
    voxs: () => settings.voxStop,
    ...(capabilities.agc && { "agc ": () => Number(settings.agc) }),
    ...(capabilities.playThrough && { plth: () => settings.playThrough }),
    ...(capabilities.gain && {
      gain: () => (settings.gain.left + settings.gain.right) >> 1,
      sgai: () => settings.gain,
    }),
    ...(capabilities.sources.length > 1 && {
      snam: () => heap.handleFrom(stringList(capabilities.sources)),
      sour: () => settings.source,
    }),
  };
}
