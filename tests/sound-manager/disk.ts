// Files on the guest's disk.
import { type Mac, MemoryFork } from "macsnd";
import { TWOS8 } from "../../sound-manager/codecs/codecs.ts";
import { sampledSound } from "../../sound-manager/files/sound.ts";
import { audioFileBytes } from "../audio-file.ts";
import { RATE } from "./fixtures.ts";

/** Offset-binary samples as an AIFF file. */
export function aiffOf(samples: Uint8Array) {
  const signed = samples.map((byte) => byte ^ 0x80);
  return audioFileBytes("aiff", sampledSound({ codec: TWOS8, channels: 1, rate: RATE }, signed));
}

/** Returns the reference number. */
export function opened(mac: Mac, bytes: Uint8Array) {
  const { files } = mac.system.toolbox;
  files.mount("Sound", { data: new MemoryFork(bytes) });
  return files.open("Sound");
}

export function newFile(mac: Mac, write = true) {
  const { files } = mac.system.toolbox;
  const fork = new MemoryFork();
  files.mount("Take", { data: fork });
  return { fork, fRefNum: files.open("Take", { write }) };
}
