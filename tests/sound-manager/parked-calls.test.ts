// Recording, speech and the Sound Driver under a host that stops the machine in the middle of their calls.

import { describe, expect, test } from "vitest";
import { TICKS_PER_SECOND } from "../../devices/time.ts";
import { deviceRoutines } from "../../rom-shims/devices/routines.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { Dropped, sleep, type Waiting } from "../../rom-shims/kernel/waiting.ts";
import { type BootOptions, boot } from "../../roms-free/host/boot.ts";
import type { Mac } from "../../roms-free/host/mac.ts";
import { inputRoutines } from "../../sound-manager/input/routines.ts";
import { soundRefNum } from "../../sound-manager/sound-driver/records.ts";
import { speechRoutines } from "../../sound-manager/speech/routines.ts";
import { words } from "../bytes.ts";
import { newFile } from "./disk.ts";
import { bytesOf, recorder, sine, speak } from "./input/fixtures.ts";

const SLICE = 0.003;
/** The longest interrupt here synthesizes a buffer of speech. */
const INTERRUPT = 0.02;

interface Scene {
  readonly mac: Mac;
  program(guest: Guest): Waiting<number>;
  /** What the call has left behind. */
  product(): Uint8Array;
}

function listening() {
  const scene = recorder();
  speak(scene.mac, 1, sine(440));
  return scene;
}

function dialog(script: ["record", number, "play", number, "save"]) {
  const { mac, input, inRefNum } = listening();
  input.SPBCloseDevice(inRefNum);
  input.scriptDialog(script);
  return mac;
}

function playing(options: BootOptions, program: (mac: Mac) => Scene["program"]): Scene {
  const mac = boot(options);
  return { mac, program: program(mac), product: () => Uint8Array.from(mac.run({ seconds: 0 }).dac.samples) };
}

const recordings: Record<string, () => Scene> = {
  SPBRecord() {
    const { mac, newSPB, contents } = listening();
    const spb = newSPB(5000);
    const program = (guest: Guest) => guest.calling(inputRoutines.SPBRecord, undefined, spb.address, false);
    return { mac, program, product: () => contents(spb) };
  },
  SPBRecordToFile() {
    const { mac, newSPB } = listening();
    const [{ address }, { fRefNum, fork }] = [newSPB(5000), newFile(mac)];
    const program = (guest: Guest) => guest.calling(inputRoutines.SPBRecordToFile, undefined, fRefNum, address, false);
    return { mac, program, product: () => fork.bytes };
  },
  SndRecord() {
    const mac = dialog(["record", 0.2, "play", 0.1, "save"]);
    const handle = { value: 0 };
    const program = (guest: Guest) => guest.calling(inputRoutines.SndRecord, undefined, 0, 0, "best", handle);
    return { mac, program, product: () => bytesOf(mac, handle.value) };
  },
  SndRecordToFile() {
    const mac = dialog(["record", 0.2, "play", 0.1, "save"]);
    const { fRefNum, fork } = newFile(mac);
    const program = (guest: Guest) => guest.calling(inputRoutines.SndRecordToFile, undefined, 0, 0, "best", fRefNum);
    return { mac, program, product: () => fork.bytes };
  },
};

const scenes: Record<string, () => Scene> = {
  ...recordings,
  "SpeakString, and one that cuts into it": () =>
    playing(
      { model: "ii", soundManager: "2.0" },
      () =>
        function* (guest) {
          yield* guest.calling(speechRoutines.SpeakString, undefined, "one two");
          yield sleep(guest.now + TICKS_PER_SECOND / 5);
          return yield* guest.calling(speechRoutines.SpeakString, undefined, "three");
        },
    ),
  "a write to the Sound Driver": () =>
    playing({ model: "ii" }, (mac) => {
      const request = { ioRefNum: soundRefNum, ioBuffer: mac.newPtr(words(-1, 888, 255, 12)), ioReqCount: 8 };
      return (guest) => guest.calling(deviceRoutines.PBWrite, undefined, request);
    }),
};

/** Runs the program for 0.6 s, and measures how far past the end of a slice the machine went at most. */
function run({ mac, program, product }: Scene, slice: number) {
  const { guest, loop } = mac.system;
  let ending: { result: number; at: number } | undefined;
  loop.start(
    (function* () {
      ending = { result: yield* program(guest), at: guest.now };
    })(),
  );
  const end = guest.now + 0.6 * TICKS_PER_SECOND;
  let overshoot = 0;
  while (guest.now < end) {
    const limit = Math.min(end, guest.now + slice * TICKS_PER_SECOND);
    loop.run(limit);
    overshoot = Math.max(overshoot, (guest.now - limit) / TICKS_PER_SECOND);
  }
  return { overshoot, outcome: { ending, product: product() } };
}

test.each(Object.keys(scenes))("%s stops on time, and goes on as if it had not", (name) => {
  const [whole, sliced] = [run(scenes[name](), 1), run(scenes[name](), SLICE)];
  expect(whole.outcome.ending?.result).toBe(0);
  expect(new Set(whole.outcome.product).size).toBeGreaterThan(2);
  expect(sliced.outcome).toEqual(whole.outcome);
  expect(sliced.overshoot).toBeLessThan(INTERRUPT);
});

describe.each([0.1, 0.25])("dropped after %f s", (seconds) => {
  const names = Object.keys(recordings).filter((name) => seconds < 0.2 || name.startsWith("SndRecord"));
  test.each(names)("%s stops the converter, and leaves the device free for the next call", (name) => {
    const { mac, program } = recordings[name]();
    const { guest, loop } = mac.system;
    loop.pauseAt(guest.now + seconds * TICKS_PER_SECOND, () => {
      throw new Dropped("the caller has left");
    });
    expect(() => guest.finish(program(guest))).toThrow(Dropped);
    let converted = 0;
    mac.machine.onRecorded(() => converted++);
    mac.idle({ seconds: 0.1 });
    expect(converted).toBe(0);
    expect(mac.sound.SndManagerStatus(6).smNumChannels).toBe(0);
    expect(guest.finish(program(guest))).toBe(0);
  });
});
