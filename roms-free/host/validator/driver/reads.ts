// The checks of an input driver's Read requests, whatever it is that they record.

import { TICKS_PER_SECOND } from "../../../../devices/time.ts";
import { hex } from "../../../../emulator/hex.ts";
import { osType } from "../../../../emulator/media/fields.ts";
import { HangError } from "../../../../rom-shims/kernel/loop.ts";
import { OSErr } from "../../../../rom-shims/kernel/os-errors.ts";
import { stripAddress } from "../../../../rom-shims/memory/zone.ts";
import { newState } from "../../../../sound-manager/codecs/codec.ts";
import { MAC3 } from "../../../../sound-manager/codecs/codecs.ts";
import { SIInterruptProc, SPB } from "../../../../sound-manager/input/records.ts";
import { SILENCE } from "../../../../sound-manager/output/registers.ts";
import { CannotJudge } from "../bench.ts";
import type { WatchedCall } from "../watch/watcher.ts";
import type { Device, Read } from "./device.ts";
import { listedValues } from "./selectors.ts";
import { connectTones, converts } from "./signals.ts";

/** Seconds in which a driver that has not stopped shows it. */
const AFTERWARDS = 0.15;
/** More than an unsigned short can count. */
const MOST_BYTES = 66_000;
/** In seconds. */
const LONGEST_READ = 8;
/** What an interrupt routine overwrites the samples with. */
const EDIT = 0x5b;
/** In 16 bits, what MACE may make of silence. */
const MACE_HISS = 0x800;

export function checkRead(device: Device, synchronous: boolean): void {
  const { bench } = device;
  const read = device.startRead(device.countFor(0.1), { synchronous });
  let [storedEarly, countedEarly] = [false, false];
  device.finish(read, () => {
    const { ioActCount } = read.pb;
    bench.demand(
      ioActCount <= read.count,
      "DRVR-18",
      `ioActCount reached ${ioActCount}, and ioReqCount is ${read.count}`,
    );
    storedEarly ||= read.pending && read.stored > 0;
    countedEarly ||= read.pending && ioActCount > 0;
  });
  const { stored, writes } = read;
  bench.demand(stored > 0, "DRVR-18", `nothing was stored, and ioActCount is ${read.pb.ioActCount}`);
  bench.demand(
    read.pb.ioActCount === stored,
    "DRVR-18",
    `${stored} bytes were stored, and ioActCount is ${read.pb.ioActCount}`,
  );
  if (storedEarly && !countedEarly)
    bench.watcher.report("DRVR-18", "ioActCount stayed 0 until the end", { severity: "warning" });
  bench.wait(AFTERWARDS);
  bench.demand(read.writes === writes, "DRVR-17", "it went on storing after the Read had ended");
}

function demandWhole({ bench }: Device, read: Read): void {
  const { count, stored, pb } = read;
  const actual = `of ${count} bytes, ${stored} were stored, and ioActCount is ${pb.ioActCount}`;
  bench.demand(stored === count && pb.ioActCount === count, "DRVR-18", actual);
}

export function checkSizes(device: Device): void {
  const { guest } = device.bench;
  const read = (count: number): void => demandWhole(device, device.finish(device.startRead(count)));
  read(2 * Math.ceil(device.get("ssiz") / 8) * device.get("chan"));
  const [start, block] = [guest.now, Math.min(device.get("dbin"), MOST_BYTES)];
  read(2 * block);
  const secondsForMost = ((guest.now - start) / TICKS_PER_SECOND / (2 * block)) * MOST_BYTES;
  if (secondsForMost < LONGEST_READ) read(MOST_BYTES);
}

/** JIODone starts the second before it returns from ending the first. */
export function checkQueuedReads(device: Device): void {
  const count = device.countFor(0.03);
  for (const read of [0, 1].map(() => device.startRead(count))) demandWhole(device, device.finish(read));
}

/** A Read that has stored something, and has more to go. */
function underWay(device: Device): Read {
  const count = 4 * device.countFor(0.15);
  const seconds = count / device.bytesPerSecond;
  const read = device.startRead(count);
  device.bench.wait(seconds / 3, () => !read.pending);
  if (!read.pending) throw new CannotJudge("the Read was over too soon");
  return read;
}

export function checkKillIO(device: Device): void {
  const { bench } = device;
  device.killIO();
  if (device.get("asyn") === 0) return;
  const read = underWay(device);
  device.killIO();
  const { stored } = read;
  const { ioActCount } = read.pb;
  bench.watcher.doing = "after KillIO";
  bench.guest.bus.beforeWrite(read.buffer, read.buffer + read.count, () =>
    bench.watcher.stop("DRVR-15", "it went on storing"),
  );
  bench.wait(AFTERWARDS + read.count / device.bytesPerSecond / 4);
  bench.demand(ioActCount === stored, "DRVR-15", `${stored} bytes were stored, and ioActCount is ${ioActCount}`);
}

export function checkPause(device: Device): void {
  const { bench } = device;
  const read = underWay(device);
  device.set("paus", 1);
  const [stored, counted] = [read.stored, read.pb.ioActCount];
  bench.wait(read.count / device.bytesPerSecond / 3);
  bench.demand(read.stored === stored, "DRVR-29", `${read.stored - stored} bytes were stored during the pause`);
  bench.demand(read.pb.ioActCount === counted, "DRVR-29", "ioActCount advanced during the pause");
  device.set("paus", 0);
  const resumed = bench.wait(read.seconds, () => read.stored > stored);
  bench.demand(resumed, "DRVR-29", "nothing was stored after the pause had ended");
}

/** Installs an interrupt routine that overwrites the samples with `edit`, and starts a Read. `sizes` fills as it is called. */
function readWithRoutine(device: Device, edit: number, toNil: boolean = false): { read: Read; sizes: number[] } {
  const { bench } = device;
  const { guest, watcher } = bench;
  const sizes: number[] = [];
  const metering = device.trySet("lmet", 1) === OSErr.noErr;
  let expected = 0;
  const routine = guest.addressOf(SIInterruptProc, (spb, samples, peak, size) => {
    bench.demand(
      stripAddress(spb.address) === expected,
      "DRVR-20",
      `the routine got ${hex(spb.address)} in A0, not the SPB at ${hex(expected)}`,
    );
    bench.demand(size > 0 && size < 2 ** 20, "DRVR-20", `the routine got the size ${hex(size)} in D1`);
    const isBuffer =
      stripAddress(samples) >= bench.toolbox.memory.systemZone.first &&
      stripAddress(samples) + size <= guest.bus.ram.length;
    bench.demand(
      isBuffer && watcher.heap.roomAt(samples) >= size,
      "DRVR-20",
      `the routine got ${hex(samples)} in A1, where there are no ${size} bytes`,
    );
    bench.demand(
      !metering || (peak >= 0 && peak <= 255),
      "DRVR-20",
      `the routine got the peak ${hex(peak, 4)} in D0, with the meter on`,
    );
    guest.bus.store(stripAddress(samples), new Uint8Array(size).fill(edit));
    sizes.push(size);
  });
  device.set("user", routine);
  const before = ({ spb }: Read): void => {
    expected = spb;
    SPB.at(bench.memory, spb).interruptRoutine = routine;
  };
  return { read: device.startRead(device.countFor(0.1) * (toNil ? 2 : 1), { toNil, before }), sizes };
}

export function checkInterruptRoutine(device: Device): void {
  const { bench } = device;
  connectTones(bench);
  device.trySet("comp", "NONE");
  device.trySet("twos", 0);
  const { read, sizes } = readWithRoutine(device, EDIT);
  const { bytes } = device.finish(read);
  const seen = sizes.reduce((sum, size) => sum + size, 0);
  bench.demand(
    seen + Math.max(0, ...sizes) > bytes.length,
    "DRVR-20",
    `the routine saw ${seen} of ${bytes.length} bytes, in ${sizes.length} calls`,
  );
  const unedited = bytes.subarray(0, seen).findIndex((byte) => byte !== EDIT);
  bench.demand(
    unedited < 0,
    "DRVR-21",
    `the routine overwrote every sample, and byte ${unedited} of the recording is not what it wrote`,
  );

  const calls = sizes.length;
  device.set("user", 0);
  device.record(0.05);
  bench.demand(sizes.length === calls, "DRVR-20", "the routine was still called after 'user' had been set to NIL");

  if (!listedValues(device, "cmav", osType).includes(MAC3.format) || device.trySet("comp", MAC3.format) !== OSErr.noErr)
    return;
  const packets = device.finish(readWithRoutine(device, SILENCE).read).bytes;
  const decoded = new Int16Array(3 * packets.length);
  const channels = device.get("chan");
  const frames = MAC3.decode(packets, channels, newState(MAC3, channels), decoded);
  const loudest = decoded.subarray(0, frames / 2).reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
  bench.demand(
    loudest < MACE_HISS,
    "DRVR-21",
    "the routine silenced every sample, and the MACE recording is not silent",
  );
}

export function checkNilBuffer(device: Device): void {
  const { bench } = device;
  bench.watcher.nilRule = "DRVR-19";
  const { read, sizes } = readWithRoutine(device, EDIT, true);
  bench.wait(read.seconds, () => sizes.length > 1 || !read.pending);
  bench.demand(sizes.length > 0, "DRVR-19", "the 'user' routine was never called, so nothing was recorded");
  device.killIO();
}

/** A synchronous device has no interrupt routine to record for, so it may refuse, or record for ever as the book says. */
export function checkSynchronousNil(device: Device): void {
  const { watcher } = device.bench;
  watcher.nilRule = "DRVR-19";
  const count = device.countFor(0.02);
  try {
    device.startRead(count, { toNil: true });
  } catch (error) {
    if (!(error instanceof HangError)) throw error;
  }
}

const isOwnTask = ({ is68k, name }: WatchedCall): boolean => is68k && !name.startsWith("Control");

/** Whether any of the driver's code runs although nothing has been asked of it. */
export function runsUnasked({ bench }: Device): boolean {
  let runs = false;
  bench.watcher.add({
    entered(call): void {
      runs ||= isOwnTask(call);
    },
  });
  bench.wait(0.2);
  return runs;
}

export function checkClos(device: Device, busyBeforeInit: boolean): void {
  const { bench } = device;
  const { bytesPerSecond } = device;
  device.trySet("cont", 1);
  device.record(0.05);
  const blockSeconds = Math.min(device.get("dbin") / bytesPerSecond, 1);
  device.set("clos", {});
  // A timer that was already primed may fire once more.
  bench.wait(0.05 + blockSeconds);
  bench.watcher.doing = "after 'clos'";
  let written = 0;
  bench.watcher.add({
    entered(call): void {
      bench.demand(busyBeforeInit || !isOwnTask(call), "DRVR-28", `its ${call.name} still runs`);
    },
    access({ address, size, write }): void {
      if (write && bench.watcher.heap.at(address)) written += size;
    },
  });
  bench.demand(!converts(bench, () => bench.wait(AFTERWARDS)), "DRVR-28", "the converter is still running");
  bench.demand(written < (AFTERWARDS * bytesPerSecond) / 4, "DRVR-28", "it still fills its internal buffer");
}
