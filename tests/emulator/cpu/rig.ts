import type { BusDevice } from "../../../emulator/bus/address-map.ts";
import { Bus } from "../../../emulator/bus/bus.ts";
import type { BusTiming, PortTiming } from "../../../emulator/bus/timing.ts";
import { Clock } from "../../../emulator/clock.ts";
import { Cpu, type CpuType, ESCAPE_OPCODE } from "../../../emulator/cpu/cpu.ts";
import { describeCrash } from "../../../emulator/debug/crash-report.ts";

export const CODE = 0x1000;
export const STACK = 0x3000;
export const ROM = 0x400000;
export const PORT = 0xe00000;
export const UNMAPPED = 0xd00000;

/** Each vector leads to its own escape at the top of ROM. */
const HANDLERS = ROM + 0x3e00;

interface Board extends BusTiming {
  readonly cpu: CpuType;
  readonly port: PortTiming;
}

export const BOARDS = {
  /** No wait states, so that the manual's clock counts apply. */
  "68000": { cpu: "68000", ticksPerCycle: 2, memoryWidth: 16, port: "vpa" },
  plus: { cpu: "68000", ticksPerCycle: 2, memoryWidth: 16, port: "vpa", videoPeriod: 8 },
  se: { cpu: "68000", ticksPerCycle: 2, memoryWidth: 16, port: "vpa", videoPeriod: 16 },
  ii: { cpu: "68020", ticksPerCycle: 1, memoryWidth: 32, port: 6 },
  lc: { cpu: "68020", ticksPerCycle: 1, memoryWidth: 16, port: "e-clock" },
  iici: { cpu: "68020", ticksPerCycle: 15_667_200 / 25e6, memoryWidth: 32, port: "e-clock" },
} satisfies Record<string, Board>;

export type BoardName = keyof typeof BOARDS;

/** A processor with RAM, 16 KB of ROM and one chip that logs what happens to it. */
export class Rig implements BusDevice {
  readonly clock = new Clock();
  readonly bus: Bus;
  readonly cpu: Cpu;
  readonly log: string[] = [];
  onPortWrite = (_byte: number): void => {};

  constructor(name: BoardName, ramSize = 0x4000) {
    const board: Board = BOARDS[name];
    this.bus = new Bus(this.clock, { ...board, ramSize, rom: new Uint8Array(0x4000) });
    this.bus.map({
      addressMask: 0xffffff,
      regions: [
        { start: 0, end: ROM, target: "ram" },
        { start: ROM, end: ROM + 0x100000, target: "rom" },
        { start: PORT, end: PORT + 0x100000, target: { device: this, timing: board.port } },
      ],
    });
    this.cpu = new Cpu(this.bus, board.cpu);
    this.cpu.escapes = true;
    this.cpu.crashReport = describeCrash;
    this.cpu.cacr = 1;
    this.cpu.sr = 0x2000;
    this.cpu.ssp = STACK;
    for (let vector = 0; vector < 64; vector++) this.put(HANDLERS + 2 * vector, [ESCAPE_OPCODE]);
    this.restoreVectors();
  }

  read(offset: number): number {
    this.log.push(`${this.clock.now} read ${offset}`);
    return this.peek(offset);
  }

  write(offset: number, byte: number): void {
    this.log.push(`${this.clock.now} write ${offset} ${byte}`);
    this.onPortWrite(byte);
  }

  peek(offset: number): number {
    return (offset * 29 + 1) & 0xff;
  }

  restoreVectors(): void {
    for (let vector = 0; vector < 64; vector++) this.bus.debug.write32(4 * vector, HANDLERS + 2 * vector);
  }

  /** Words go to RAM or ROM, as numbers or as a string of hexadecimal. */
  put(address: number, code: string | readonly number[]): void {
    const words = typeof code === "string" ? code.split(" ").map((word) => Number.parseInt(word, 16)) : code;
    for (const [i, word] of words.entries()) {
      if (address >= ROM) this.bus.romView.setUint16(address - ROM + 2 * i, word);
      else this.bus.debug.write16(address + 2 * i, word);
    }
  }

  load(code: string | readonly number[], address = CODE): this {
    this.put(address, code);
    this.cpu.jump(address);
    return this;
  }

  /** Returns the processor clocks that the instructions took. */
  step(count = 1): number {
    const start = this.clock.now;
    for (let i = 0; i < count; i++) this.cpu.step();
    return (this.clock.now - start) / this.bus.timing.ticksPerCycle;
  }

  run(ticks: number): void {
    this.clock.deadline = this.clock.now + ticks;
    this.cpu.run();
  }

  /** The vector whose handler the processor has reached, if any. */
  get vector(): number | undefined {
    const vector = (this.cpu.pc - HANDLERS) / 2;
    return vector >= 0 && vector < 64 ? vector : undefined;
  }

  /** The words on top of the stack. */
  frame(words: number): number[] {
    return Array.from({ length: words }, (_, i) => this.bus.debug.read16(this.cpu.r[15] + 2 * i));
  }
}
