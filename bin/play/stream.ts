// Plays a sound that does not fit in memory, from a file on the guest's disk, through two buffers.
import { LINES_PER_FRAME } from "../../devices/time.ts";
import { GuestError } from "../../emulator/errors.ts";
import { check } from "../../rom-shims/kernel/os-errors.ts";
import type { Mac } from "../../roms-free/host/mac.ts";
import { bytesFor } from "../../sound-manager/codecs/codec.ts";
import { MAC3, MAC6 } from "../../sound-manager/codecs/codecs.ts";
import * as c from "../../sound-manager/constants.ts";
import type { SampledSound } from "../../sound-manager/files/sound.ts";
import { SndDoubleBuffer, SoundHeader } from "../../sound-manager/records.ts";
import { SndDoubleBack } from "../../sound-manager/routines.ts";
import type { Session } from "../session/session.ts";

/** Short enough for the first two reads not to delay the start. Sound Manager 6.0.2 pads what is not whole frames. */
const BUFFER_FRAMES = 24 * LINES_PER_FRAME;
const FILE_NAME = "Sound";

const fixedRate = (hertz: number): number => Math.round(hertz * 65536);

/** One way of handing buffers to a channel. */
interface Feed {
  /** The record that comes before a buffer's samples. */
  readonly headerSize: number;
  submit(buffer: number, length: number, last: boolean): void;
  /** Called once both buffers have been submitted. */
  start(buffers: readonly number[]): void;
}

export async function streamFromDisk(session: Session, sound: SampledSound): Promise<void> {
  const { mac } = session;
  const { soundManager, toolbox } = mac.system;
  const { files, memory } = toolbox;
  const { codec, channels, data } = sound;
  files.mount(FILE_NAME, { data });
  const file = files.open(FILE_NAME);

  const spent: number[] = [];
  const init = channels === 1 ? c.initMono : c.initStereo;
  const channel = mac.sound.SndNewChannel(c.sampledSynth, init, (_, { param2 }) => void spent.push(param2));
  const feed = soundManager.profile.doubleBuffers
    ? doubleBuffers(mac, channel, sound, spent)
    : bufferCommands(mac, channel, sound);
  const size = bytesFor(codec, channels, BUFFER_FRAMES);
  const buffers = [0, 1].map(() => memory.newPtr(feed.headerSize + size));

  let position = 0;
  const fill = (buffer: number): void => {
    const length = files.read(file, buffer + feed.headerSize, Math.min(size, data.length - position));
    position += length;
    feed.submit(buffer, length, position === data.length);
  };
  for (const buffer of buffers) fill(buffer);
  feed.start(buffers);

  const played = (): boolean => {
    while (spent.length > 0 && position < data.length) fill(spent.shift() as number);
    return position === data.length && !soundManager.busy;
  };
  const seconds = sound.frames / sound.rate;
  const status = (): string => `${Math.floor((100 * position) / data.length)}% of ${seconds.toFixed(0)} s`;
  if (!(await session.runUntil(played, { seconds: 2 * seconds + 5, status }))) {
    throw new GuestError(`hang: the synthesizer stopped asking for samples after ${status()}`);
  }
  check(mac.sound.SndDisposeChannel(channel, true), "SndDisposeChannel");
  for (const buffer of buffers) memory.disposePtr(buffer);
  files.close(file);
}

function doubleBuffers(mac: Mac, channel: number, { codec, channels, rate }: SampledSound, spent: number[]): Feed {
  const { guest } = mac.system;
  const mace = codec === MAC3 ? c.threeToOne : codec === MAC6 ? c.sixToOne : undefined;
  return {
    headerSize: SndDoubleBuffer.size,
    submit(buffer: number, length: number, last: boolean): void {
      const dbNumFrames = length / (codec.bytesPerPacket * channels);
      const dbFlags = c.dbBufferReady | (last ? c.dbLastBuffer : 0);
      SndDoubleBuffer.write(guest.bus, buffer, { dbNumFrames, dbFlags });
    },
    start(buffers: readonly number[]): void {
      const header = {
        dbhNumChannels: channels,
        dbhSampleSize: codec.sampleSize,
        dbhCompressionID: mace ?? (codec.compressed ? c.fixedCompression : c.notCompressed),
        dbhPacketSize: mace === undefined ? 0 : 8 * codec.bytesPerPacket,
        dbhSampleRate: fixedRate(rate),
        dbhBufferPtr: buffers,
        dbhDoubleBack: mac.procPtr(SndDoubleBack, (_, buffer) => void spent.push(buffer.address)),
        dbhFormat: codec.format,
      };
      check(mac.sound.SndPlayDoubleBuffer(channel, header), "SndPlayDoubleBuffer");
    },
  };
}

/** How it was done before there were double buffers: each bufferCmd is followed by a callBackCmd that frees it. */
function bufferCommands(mac: Mac, channel: number, { rate }: SampledSound): Feed {
  const queue = (cmd: number, param2: number): void =>
    check(mac.sound.SndDoCommand(channel, { cmd, param1: 0, param2 }), "SndDoCommand");
  return {
    headerSize: SoundHeader.size,
    submit(buffer: number, length: number): void {
      const header = { samplePtr: 0, length, sampleRate: fixedRate(rate), loopStart: 0, loopEnd: 0 };
      SoundHeader.write(mac.system.guest.bus, buffer, { ...header, encode: c.stdSH, baseFrequency: c.kMiddleC });
      queue(c.bufferCmd, buffer);
      queue(c.callBackCmd, buffer);
    },
    start(): void {},
  };
}
