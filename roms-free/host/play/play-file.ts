import type { ByteSource } from "../../../emulator/media/byte-source.ts";
import { check } from "../../../rom-shims/kernel/os-errors.ts";
import { sampledSynth } from "../../../sound-manager/constants.ts";
import { GRACE, SLOWEST_BYTE } from "./play-snd.ts";
import { drain, type Performance, release, type Steps } from "./stage.ts";

const FILE_NAME = "Sound";

/** Plays an AIFF-C file as it is, with SndStartFilePlay. If it has no end, ends it and says so. */
export function* playFile(performance: Performance, data: ByteSource): Steps {
  const { sound, system } = performance.mac;
  const { files } = system.toolbox;
  files.mount(FILE_NAME, { data });
  const file = files.open(FILE_NAME);
  const channel = sound.SndNewChannel(sampledSynth);
  performance.release = (): void => {
    check(sound.SndDisposeChannel(channel, true), "SndDisposeChannel");
    files.close(file);
  };
  const result = sound.SndStartFilePlay(channel, file, 0, 0, 0, 0, 0, true);
  if (result !== 0) release(performance);
  check(result, "SndStartFilePlay");
  const longest = Math.ceil(data.length * SLOWEST_BYTE) + GRACE;
  const inTime = yield* drain(performance.mac, longest);
  release(performance);
  if (!inTime) performance.note(`it had not ended after ${longest} s, and was stopped`);
}
