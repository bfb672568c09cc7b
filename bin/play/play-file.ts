import type { ByteSource } from "../../emulator/media/byte-source.ts";
import { check } from "../../rom-shims/kernel/os-errors.ts";
import { sampledSynth } from "../../sound-manager/constants.ts";
import type { Session } from "../session/session.ts";
import { GRACE, SLOWEST_BYTE } from "./play-resource.ts";

const FILE_NAME = "Sound";

/** Plays an AIFF-C file as it is, with SndStartFilePlay. If it has no end, ends it and says so. */
export async function playFile(session: Session, data: ByteSource): Promise<string | undefined> {
  const { sound, system } = session.mac;
  const { files } = system.toolbox;
  files.mount(FILE_NAME, { data });
  const file = files.open(FILE_NAME);
  const channel = sound.SndNewChannel(sampledSynth);
  const close = (): void => {
    check(sound.SndDisposeChannel(channel, true), "SndDisposeChannel");
    files.close(file);
  };
  const result = sound.SndStartFilePlay(channel, file, 0, 0, 0, 0, 0, true);
  if (result !== 0) close();
  check(result, "SndStartFilePlay");
  const longest = Math.ceil(data.length * SLOWEST_BYTE) + GRACE;
  const inTime = await session.runUntil(() => !system.soundManager.busy, { seconds: longest });
  close();
  return inTime ? undefined : `it had not ended after ${longest} s, and was stopped`;
}
