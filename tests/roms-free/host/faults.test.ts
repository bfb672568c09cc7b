import { expect, test } from "vitest";
import { boot } from "../../../index.ts";
import { Listener } from "../../../roms-free/host/heard.ts";
import { sndOf } from "../../bin/fixtures.ts";
import { noise } from "../../bytes.ts";
import "../../kit/index.ts";

const bytes = noise(20_000);

function playing(model) {
  const mac = boot({ model });
  mac.sound.SndPlay(mac.sound.SndNewChannel(), mac.newHandle(sndOf(bytes)), true);
  mac.idle({ seconds: 0.2 });
  return mac;
}

// When a FIFO interrupts, 23 ms of sound are left in it.
test.each([
  [0.002, 0],
  [0.06, 1],
])("interrupts masked for %d s give a II %d underruns", (seconds, underruns) => {
  const mac = playing("ii");
  const before = mac.seconds;
  mac.faults.maskInterrupts({ seconds });
  expect(mac.seconds - before).toBeCloseTo(seconds + 0.004, 2);
  expect(mac.run({ seconds: 1 })).toHaveUnderruns(underruns);
});

test("a Plus survives interrupts that are 1 ms late, but not one that is 20 ms late", () => {
  const [patient, starved] = [playing("plus"), playing("plus")];
  patient.faults.delayInterrupts({ seconds: 0.001 });
  starved.faults.delayInterrupts({ seconds: 0.02, count: 1 });
  expect(patient.run({ seconds: 1 })).toPlayBytes(bytes);
  expect(starved.run({ seconds: 0.2 })).toHaveUnderruns();
  expect(starved.run({ seconds: 0.2 })).not.toHaveUnderruns();
});

test("a busy processor loses that share of its idle time, until the fault is undone", () => {
  const mac = boot({ model: "se", keep: false });
  const idleShare = () => {
    const before = mac.machine.statistics.idleTicks;
    mac.idle({ seconds: 1 });
    return (mac.machine.statistics.idleTicks - before) / 15_667_200;
  };
  const usual = idleShare();
  const undo = mac.faults.busyProcessor({ load: 0.6 });
  expect(usual - idleShare()).toBeCloseTo(0.6, 1);
  undo();
  expect(idleShare()).toBeCloseTo(usual, 2);
});

test("a full heap has no room for a channel, until the fault is undone", () => {
  const mac = boot();
  const undo = mac.faults.fillHeap({ leave: 100 });
  expect(() => mac.sound.SndNewChannel()).toThrow(/memFullErr/);
  expect(mac.newPtr(100)).toBeGreaterThan(0);
  undo();
  expect(mac.sound.SndNewChannel()).toBeGreaterThan(0);
});

test("a slow disk takes its time", () => {
  const mac = boot();
  const { files } = mac.system.toolbox;
  files.mount("file", { data: { length: bytes.length, read: (at, length) => bytes.subarray(at, at + length) } });
  mac.faults.slowDisk({ bytesPerSecond: 10_000, accessSeconds: 0.5 });
  const file = files.open("file");
  const before = mac.seconds;
  mac.toolbox.FSRead(file, 10_000, mac.newPtr(10_000));
  expect(mac.seconds - before).toBeCloseTo(1.5, 1);
});

test("a fault out of range is refused", () => {
  expect(() => boot().faults.busyProcessor({ load: 60 })).toThrow("load must be a number from 0 to 1, not 60");
});

test("a listener with a limit keeps only the counts of a longer run", () => {
  const mac = boot({ keep: false });
  const listener = new Listener(mac.machine, { rate: 8000, longest: 1 });
  mac.idle({ seconds: 2 });
  const long = listener.take();
  mac.idle({ seconds: 0.5 });
  expect(long.interrupts.vbl).toBeCloseTo(120, -0.5);
  expect(() => long.line).toThrow(/more than 1 s/);
  expect(listener.take().line.samples.length).toBeCloseTo(2 * 4000, -1);
});
