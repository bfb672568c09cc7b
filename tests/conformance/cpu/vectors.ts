import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { Bus } from "../../../emulator/bus/bus.ts";
import { Clock } from "../../../emulator/clock.ts";
import { Cpu } from "../../../emulator/cpu/cpu.ts";
import { registerName } from "../../../emulator/cpu/isa/operand.ts";
import { Vector } from "../../../emulator/cpu/vectors.ts";
import { hex } from "../../../emulator/hex.ts";

// The format of SingleStepTests/m68000, which its authors generated from MAME's microcoded 68000.
type State = Record<string, number> & { prefetch: number[]; ram: [number, number][] };
type Cycle = [kind: string, clocks: number, fc: number, address: number, data: number, uds: number, lds: number];

export interface TestVector {
  readonly name: string;
  readonly initial: State;
  readonly final: State;
  readonly cycles: number;
  readonly bus: Cycle[];
}

export function readVectors(path: string): TestVector[] {
  return JSON.parse(gunzipSync(readFileSync(path)).toString());
}

const ADDRESS_MASK = 0xffffff;

function cycleText(start: number, kind: string, fc: number, address: number, strobes: string, data: number): string {
  return `${start} ${kind} fc${fc} $${address.toString(16)} ${strobes} $${data.toString(16)}`;
}

/** 16 MB that answer in four clocks, behind a logic analyser. A tick is a processor clock here. */
export class RecordingBus extends Bus {
  readonly words = new Map<number, number>();
  readonly log: string[] = [];
  readonly cpu = new Cpu(this, "68000");
  override readonly debug = {
    ...(this as Bus).debug,
    read16: (address: number): number => this.word(address),
    read32: (): number => 0,
  };

  constructor() {
    super(new Clock(), { ramSize: 0, rom: new Uint8Array(), ticksPerCycle: 1, memoryWidth: 16 });
  }

  clear(): void {
    this.words.clear();
    this.cpu.reset();
    this.cpu.lastException = undefined;
    this.log.length = this.clock.now = 0;
  }

  word(address: number): number {
    return this.words.get(address & ADDRESS_MASK & ~1) ?? 0;
  }

  override fetch(address: number): number {
    return this.read16(address);
  }

  override read16(address: number): number {
    return this.cycle("r", address, 0xffff, this.word(address));
  }

  override read8(address: number): number {
    return address & 1
      ? this.cycle("r", address, 0xff, this.word(address))
      : this.cycle("r", address, 0xff00, this.word(address)) >> 8;
  }

  override write16(address: number, value: number): void {
    this.cycle("w", address, 0xffff, value);
  }

  override write8(address: number, value: number): void {
    this.cycle("w", address, address & 1 ? 0xff : 0xff00, (value & 0xff) * 0x101);
  }

  private cycle(kind: "r" | "w", address: number, lanes: number, data: number): number {
    const even = address & ADDRESS_MASK & ~1;
    const fc = (this.cpu.supervisor ? 4 : 0) | (this.cpu.controller.programSpace ? 2 : 1);
    this.log.push(cycleText(this.clock.now, kind, fc, even, `${(lanes >> 8) & 1}${lanes & 1}`, data & lanes));
    if (kind === "w") this.words.set(even, (this.word(even) & ~lanes) | (data & lanes));
    this.clock.now += 4;
    return data & lanes;
  }
}

/** Each cycle carries its start time, which checks the idle clocks between them too. */
function expectedCycles({ bus }: TestVector): string[] {
  const cycles: string[] = [];
  let now = 0;
  for (const [kind, clocks, fc, address, data, uds, lds] of bus) {
    if (kind === "re" || kind === "we") cycles.push(`${kind} ${hex(address & ~1, 6)}`);
    else if (kind !== "n")
      cycles.push(cycleText(now, kind, fc, address, `${uds}${lds}`, data & (uds * 0xff00 + lds * 0xff)));
    now += clocks;
  }
  // A cycle that ends in an address error never reaches the bus, so it is compared apart, at the end.
  return cycles.sort((a, b) => Number(a[1] === "e") - Number(b[1] === "e"));
}

/** Runs one vector, and returns each way in which the result differs. */
export function check(bus: RecordingBus, vector: TestVector): string[] {
  const { initial, final } = vector;
  bus.clear();
  const cpu = bus.cpu;
  for (const [address, word] of initial.ram) bus.words.set(address, word);
  for (let i = 0; i < 15; i++) cpu.r[i] = initial[registerName(i)];
  Object.assign(cpu, { sr: initial.sr, usp: initial.usp, ssp: initial.ssp, pc: initial.pc - 4 });
  [cpu.ir, cpu.irc] = initial.prefetch;

  cpu.step();

  const differences: string[] = [];
  const expect = (what: string, actual: number, expected: number): void => {
    if (actual >>> 0 !== expected) differences.push(`${what} is ${hex(actual)}, not ${hex(expected)}`);
  };
  for (let i = 0; i < 15; i++) expect(registerName(i), cpu.r[i], final[registerName(i)]);
  for (const name of ["sr", "usp", "ssp"] as const) expect(name, cpu[name], final[name]);
  // The vectors give the prefetch address, which STOP does not move.
  expect("pc", cpu.stopped ? cpu.pc : cpu.pc + 4, final.pc);
  expect("ir", cpu.ir, final.prefetch[0]);
  expect("irc", cpu.irc, final.prefetch[1]);
  expect("the clock count", bus.clock.now, vector.cycles);
  for (const [address, word] of final.ram) expect(`the word at ${hex(address, 6)}`, bus.word(address), word);

  const fault = cpu.lastException;
  if (fault?.vector === Vector.addressError)
    bus.log.push(`${fault.write ? "we" : "re"} ${hex((fault.accessAddress ?? 0) & ~1, 6)}`);
  const cycles = expectedCycles(vector);
  for (let i = 0; i < Math.max(cycles.length, bus.log.length); i++) {
    if (bus.log[i] === cycles[i]) continue;
    differences.push(`bus cycle ${i} is "${bus.log[i]}", not "${cycles[i]}"`);
    break;
  }
  return differences;
}
