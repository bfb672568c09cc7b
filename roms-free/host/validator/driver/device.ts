// The Sound Input Manager's end of the driver protocol, played by someone who trusts nothing.

import { hex } from "../../../../emulator/hex.ts";
import { roundUp } from "../../../../emulator/media/bytes.ts";
import { type Field, osType, str255 } from "../../../../emulator/media/fields.ts";
import { fromFixed } from "../../../../emulator/media/fixed.ts";
import type { View } from "../../../../emulator/media/record.ts";
import { CntrlParam, IOParam, ioInProgress } from "../../../../rom-shims/devices/records.ts";
import { deviceRoutines } from "../../../../rom-shims/devices/routines.ts";
import { describeOSErr, OSErr } from "../../../../rom-shims/kernel/os-errors.ts";
import type { Routines } from "../../../../rom-shims/kernel/signature.ts";
import { SPB } from "../../../../sound-manager/input/records.ts";
import {
  findSelector,
  type Gettable,
  inputSelectors,
  type Reply,
  SELECTOR_CODE,
  type Settable,
  type Setting,
  SHORT_DATA_SIZE,
} from "../../../../sound-manager/input/selectors.ts";
import { CmpSoundHeader } from "../../../../sound-manager/records.ts";
import type { RuleID } from "../../../../sound-manager/validator/rules.ts";
import { type Bench, BLANK, CannotJudge } from "../bench.ts";

type AnyField = Field<unknown, unknown, unknown>;

const { csParam } = CntrlParam.offsets;
const DATA = csParam + 4;
/** Seconds that a request may take beyond the sound that it asks for. */
const GRACE = 0.5;
/** So many bytes are whole frames or packets in any format. */
const WHOLE_FRAMES = 12;
const RULE_OF_SUPPORT = { required: "DRVR-5", internal: "DRVR-6", optional: "DRVR-31" } as const;

/** A Read, and what the driver has stored for it. */
export class Read {
  readonly pb: View<typeof IOParam>;
  readonly buffer: number;
  readonly spb: number;
  /** The offset after the highest byte that has been written. */
  stored = 0;
  writes = 0;

  constructor(
    private readonly bench: Bench,
    readonly count: number,
    /** How long it may go without getting on. */
    readonly seconds: number,
    toNil: boolean,
  ) {
    this.pb = IOParam.at(bench.memory, bench.guarded(IOParam.size, "DRVR-17", "the parameter block"));
    this.buffer = toNil ? 0 : bench.guarded(count, "DRVR-17", "ioBuffer");
    this.spb = bench.newPtr(SPB.size);
    SPB.write(bench.memory, this.spb, { count, bufferLength: count, bufferPtr: this.buffer, error: ioInProgress });
    if (toNil) return;
    let begun = false;
    bench.guest.bus.beforeWrite(this.buffer, this.buffer + count, (address, length) => {
      // A driver may fill the buffer with silence before it starts to record, and so write its first byte twice.
      if (address === this.buffer) {
        if (begun && this.stored === count && this.pb.ioActCount === 0) this.stored = 0;
        begun = true;
      }
      this.stored = Math.max(this.stored, address + length - this.buffer);
      this.writes++;
    });
  }

  get pending(): boolean {
    return this.pb.ioResult > 0;
  }

  get bytes(): Uint8Array {
    return this.bench.guest.bus.bytes(this.buffer, this.stored).slice();
  }
}

/** An open driver. */
export class Device {
  /** Whether Status and Control requests go through the driver's queue. */
  queued = false;
  private readonly traps: Routines<typeof deviceRoutines>;
  private readonly pb: number;
  private readonly infoData: number;

  constructor(
    readonly bench: Bench,
    readonly refNum: number,
  ) {
    this.traps = bench.guest.bindAll(deviceRoutines);
    this.pb = bench.guarded(CntrlParam.size, "DRVR-10", "the parameter block");
    this.infoData = bench.guarded(str255.size, "DRVR-10", "the caller's buffer");
    bench.shakeHeap();
  }

  /** Sends Status, and returns the result and where the reply lies. */
  status(code: string): { result: number; data: number } {
    const { bench, pb, infoData } = this;
    const { memory, guest } = bench;
    // The caller says in the header how many frames it is to describe.
    guest.bus.store(infoData, new Uint8Array(str255.size).fill(code === "cmhd" ? 0 : BLANK));
    if (code === "cmhd") CmpSoundHeader.write(memory, infoData, { numFrames: 600 });
    let filled = false;
    const unwatch = guest.bus.beforeWrite(infoData, infoData + str255.size, () => {
      filled = true;
    });
    const result = this.request("PBStatus", code, () => memory.write32(pb + DATA, infoData));
    unwatch();

    const field = findSelector(code)?.get;
    const length = memory.read32(pb + csParam);
    if (result === OSErr.noErr && field) this.checkReply(code, field.size, length, filled);
    return { result, data: length === 0 ? infoData : pb + DATA };
  }

  control(code: string, fill: (data: number) => void = () => {}): number {
    return this.request("PBControl", code, () => fill(this.pb + DATA));
  }

  /** Undefined if the driver refuses. */
  tryGet<Code extends Gettable>(code: Code): Reply<Code> | undefined {
    const { result, data } = this.status(code);
    const field: AnyField = inputSelectors[code].get;
    return result === OSErr.noErr ? (field.copy(this.bench.memory, data) as Reply<Code>) : undefined;
  }

  get<Code extends Gettable>(code: Code): Reply<Code> {
    const { result, data } = this.status(code);
    this.demandSupport("Status", code, result);
    const field: AnyField = inputSelectors[code].get;
    return field.copy(this.bench.memory, data) as Reply<Code>;
  }

  trySet<Code extends Settable>(code: Code, value: Setting<Code>): number {
    const field: AnyField = inputSelectors[code].set;
    const send = (): number => this.control(code, (data) => field.write(this.bench.memory, data, value));
    // Only a rate is sure to be no address that the driver has a use for.
    return code === "srat" ? this.bench.asValue(value as number, "DRVR-11", send) : send();
  }

  set<Code extends Settable>(code: Code, value: Setting<Code>): void {
    this.demandSupport("Control", code, this.trySet(code, value));
  }

  get bytesPerSecond(): number {
    const rate = (fromFixed(this.get("srat")) * this.get("chan") * this.get("ssiz")) / 8 / this.get("cmfa");
    if (!(rate >= 100 && rate < Infinity)) throw new CannotJudge("the device's format makes no sense");
    return rate;
  }

  /** A count of bytes that is `seconds` of sound or more, spans some internal buffers, and ends inside one. */
  countFor(seconds: number): number {
    const { bytesPerSecond } = this;
    const block = Math.min(Math.max(this.get("dbin"), 1), bytesPerSecond);
    const count = roundUp(Math.max(seconds * bytesPerSecond, 2.5 * block), WHOLE_FRAMES);
    return count % block === 0 ? count + WHOLE_FRAMES : count;
  }

  /** Starts a Read, which is over on return if the device or the call is synchronous. */
  startRead(count: number, { synchronous = false, toNil = false, before = (_: Read): void => {} } = {}): Read {
    const { bench, traps } = this;
    const read = new Read(bench, count, GRACE + (2 * count) / this.bytesPerSecond, toNil);
    const trap = synchronous || this.get("asyn") === 0 ? traps.PBRead : traps.PBReadAsync;
    bench.guest.bus.store(read.pb.address, new Uint8Array(IOParam.size));
    IOParam.write(bench.memory, read.pb.address, {
      ioRefNum: this.refNum,
      ioBuffer: read.buffer,
      ioReqCount: count,
      ioMisc: read.spb,
    });
    before(read);
    bench.guest.patiently(Math.max(toNil ? 0 : bench.guest.patience, read.seconds), () => trap(read.pb.address));
    return read;
  }

  /** Waits for a Read to end, calling `meanwhile` after every interrupt. */
  finish(read: Read, meanwhile: () => void = () => {}): Read {
    const ended = (): boolean => {
      meanwhile();
      return !read.pending;
    };
    // A device that is slower than its rate is given time for as long as it gets on.
    for (let before = read.stored; !this.bench.wait(read.seconds, ended); before = read.stored) {
      const state = `${read.stored} of its ${read.count} bytes`;
      this.bench.demand(read.stored > before, "DRVR-16", `the Read stored ${state}, and never reached JIODone`);
    }
    this.bench.demand(
      read.pb.ioResult === OSErr.noErr,
      "DRVR-16",
      `the Read ended with ${describeOSErr(read.pb.ioResult)}`,
    );
    return read;
  }

  record(seconds: number): Uint8Array {
    return this.finish(this.startRead(this.countFor(seconds))).bytes;
  }

  killIO(): void {
    const result = this.traps.PBKillIO({ ioRefNum: this.refNum });
    this.bench.demand(result === OSErr.noErr, "DRVR-15", `KillIO got ${describeOSErr(result)}`);
  }

  private request(trap: "PBStatus" | "PBControl", code: string, fill: () => void): number {
    const { bench, pb } = this;
    const block = CntrlParam.at(bench.memory, pb);
    bench.guest.bus.store(pb, new Uint8Array(CntrlParam.size));
    CntrlParam.write(bench.memory, pb, { ioCRefNum: this.refNum, csCode: SELECTOR_CODE });
    osType.write(bench.memory, pb + csParam, code);
    fill();
    if (!this.queued) {
      const result = this.traps[`${trap}Immed`](pb);
      bench.demand(
        result <= 0,
        "DRVR-12",
        `the request for '${code}' left ${hex(result, 4)} in D0, which is no result code`,
      );
      return result;
    }
    this.traps[`${trap}Async`](pb);
    bench.demand(
      bench.wait(GRACE, () => block.ioResult <= 0),
      "DRVR-14",
      `the request for '${code}' never reached JIODone`,
    );
    return block.ioResult;
  }

  private checkReply(code: string, size: number, length: number, filled: boolean): void {
    const { bench, pb } = this;
    const rule: RuleID = size > SHORT_DATA_SIZE ? "DRVR-10" : "DRVR-9";
    const reply = `the reply to '${code}'`;
    if (length === 0) {
      bench.demand(filled, rule, `${reply} has 0 in csParam, but the caller's buffer was not written`);
      return;
    }
    bench.demand(osType.decode(length) !== code, rule, `${reply} left the selector in csParam`);
    bench.demand(
      length <= SHORT_DATA_SIZE || length > str255.size,
      "DRVR-10",
      `${reply} has the length ${length} in csParam`,
    );
    const needed = code === "name" ? 1 + bench.memory.read8(pb + DATA) : size;
    // A name may be padded, and there is a level for each channel.
    const fits = code === "name" ? length >= needed : code === "lmac" ? length % 2 === 0 : length === needed;
    const given = length > 0xffff ? hex(length) : length;
    bench.demand(
      fits && length <= SHORT_DATA_SIZE,
      rule,
      `${reply} has the length ${given}, and its data ${needed} bytes`,
    );
  }

  private demandSupport(request: string, code: string, result: number): void {
    const rule = RULE_OF_SUPPORT[findSelector(code)?.support ?? "optional"];
    this.bench.demand(result === OSErr.noErr, rule, `${request} '${code}' got ${describeOSErr(result)}`);
  }
}
