// Plays a sound that does not fit in memory, from a file on the guest's disk, through two buffers.
import { LINES_PER_FRAME } from "../../../devices/time.ts";
import { GuestError } from "../../../emulator/errors.ts";
import { toFixed } from "../../../emulator/media/fixed.ts";
import { check } from "../../../rom-shims/kernel/os-errors.ts";
import { bytesFor } from "../../../sound-manager/codecs/codec.ts";
import * as c from "../../../sound-manager/constants.ts";
import type { SampledSound } from "../../../sound-manager/files/sound.ts";
import { BufferFeed, feedSize } from "../../../sound-manager/helper/buffer-feed.ts";
import { SndDoubleBack } from "../../../sound-manager/routines.ts";
import { drain, type Performance, playUntil, release, type Steps } from "./stage.ts";

/** Short enough for the first two reads not to delay the start. Sound Manager 6.0.2 pads what is not whole frames. */
const BUFFER_FRAMES = 24 * LINES_PER_FRAME;
const FILE_NAME = "Sound";
/** Seconds beyond the length of two buffers after which a synthesizer that has freed neither has hung. */
const PATIENCE = 5;

export function* streamFromDisk(
  performance: Performance,
  { codec, channels, rate, frames, data }: SampledSound,
): Steps {
  const { mac } = performance;
  const { guest, soundManager, toolbox } = mac.system;
  toolbox.files.mount(FILE_NAME, { data });
  const file = toolbox.files.open(FILE_NAME);
  let free = 2;
  const onFree = (): void => void free++;
  const channel = mac.sound.SndNewChannel(c.sampledSynth, channels === 1 ? c.initMono : c.initStereo, onFree);
  const capacity = bytesFor(codec, channels, BUFFER_FRAMES);
  const storage = mac.newPtr(feedSize(capacity));
  const feed = new BufferFeed(
    guest,
    soundManager.profile,
    { codec, channels, sampleRate: toFixed(rate) },
    storage,
    capacity,
  );
  performance.release = (): void => {
    check(mac.sound.SndDisposeChannel(channel, true), "SndDisposeChannel");
    mac.toolbox.DisposePtr(storage);
    mac.toolbox.FSClose(file);
  };

  let position = 0;
  const fill = (): void => {
    for (; free > 0 && position < data.length; free--) {
      const length = mac.toolbox.FSRead(file, Math.min(capacity, data.length - position), feed.samplesAt());
      position += length;
      feed.submit(length, position === data.length);
    }
  };
  fill();
  const result = feed.start(channel, guest.addressOf(SndDoubleBack, onFree));
  if (result !== 0) release(performance);
  check(result, "SndPlayDoubleBuffer");

  const longest = (2 * BUFFER_FRAMES) / rate + PATIENCE;
  while (position < data.length && (yield* playUntil(mac, () => free > 0, longest))) fill();
  if (position < data.length || !(yield* drain(mac, longest))) {
    const reached = `${Math.floor((100 * position) / data.length)}% of ${(frames / rate).toFixed(0)} s`;
    throw new GuestError(`hang: the synthesizer stopped asking for samples after ${reached}`);
  }
  release(performance);
}
