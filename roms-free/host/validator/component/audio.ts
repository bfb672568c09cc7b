// The checks of an audio component.
import { hex } from "../../../../emulator/hex.ts";
import { OSErr } from "../../../../rom-shims/kernel/os-errors.ts";
import * as k from "../../../../sound-manager/components/constants.ts";
import { AudioInfo } from "../../../../sound-manager/components/records.ts";
import { kFullVolume } from "../../../../sound-manager/constants.ts";
import { BLANK } from "../bench.ts";
import type { SubjectInstance } from "./instance.ts";

const UNWRITTEN = BLANK * 0x0101;

export function checkAudioInfo(instance: SubjectInstance): void {
  const { bench, call, id } = instance;
  const address = bench.guarded(AudioInfo.size, "COMP-31", "the AudioInfo");
  instance.demandNoErr(call.AudioGetInfo.exact(id, address), "COMP-31", "AudioGetInfo");
  const { capabilitiesFlags, numVolumeSteps } = AudioInfo.at(bench.memory, address);
  const filled = capabilitiesFlags >>> 16 !== UNWRITTEN && numVolumeSteps !== UNWRITTEN;
  bench.demand(filled, "COMP-31", "AudioGetInfo did not fill in the record");
  instance.demandNoErr(call.AudioSetToDefaults(id), "COMP-31", "AudioSetToDefaults");
}

export function checkVolumeAndMute(instance: SubjectInstance): void {
  const { bench, call, id } = instance;
  const works = (result: number, what: string): boolean => {
    if (result !== OSErr.unImpErr) instance.demandNoErr(result, "COMP-32", what);
    return result === OSErr.noErr;
  };
  for (const channel of [k.audioAllChannels, k.audioLeftChannel, k.audioRightChannel]) {
    for (const [name, most] of [
      ["Volume", kFullVolume],
      ["Mute", 1],
    ] as const) {
      for (const value of [most, 0]) {
        const wasSet = works(call[`AudioSet${name}`](id, channel, value), `AudioSet${name} on channel ${channel}`);
        const answer = bench.guarded(2, "COMP-32", "the answer");
        const what = `AudioGet${name} on channel ${channel}`;
        if (!works(call[`AudioGet${name}`].exact(id, channel, answer), what)) continue;
        const now = bench.memory.read16(answer);
        bench.demand(now <= most, "COMP-32", `${what} gave ${hex(now, 4)}`);
        // A volume may be rounded to the hardware's steps.
        bench.demand(
          !wasSet || Math.abs(now - value) < most / 2,
          "COMP-32",
          `${what} gave ${hex(now, 4)} after ${hex(value, 4)} had been set`,
        );
      }
    }
  }
}
