import { endOfVpaCycle } from "../bus/timing.ts";
import { GuestError } from "../errors.ts";
import { hex } from "../hex.ts";
import type { Size } from "./bus-controller.ts";
import type { Processor } from "./processor.ts";
import { SP, Status } from "./registers.ts";
import { Vector } from "./vectors.ts";

/** A bus cycle that ended in a bus error or an address error. */
export interface Fault {
  readonly vector: number;
  readonly address: number;
  readonly write: boolean;
}

/** How one kind of processor stacks its frames. Each method ends at the first instruction of the handler. */
export interface ExceptionModel {
  trap(cpu: Processor, vector: number, returnPc: number): void;
  interrupt(cpu: Processor, level: number): void;
  fault(cpu: Processor, fault: Fault): void;
}

/** Returns the old status register. */
function enterSupervisor(cpu: Processor): number {
  const sr = cpu.sr;
  cpu.sr = (sr | Status.s) & ~(Status.t1 | Status.t0);
  return sr;
}

function functionCode(cpu: Processor): number {
  return (cpu.supervisor ? 4 : 0) | (cpu.controller.programSpace ? 2 : 1);
}

/** Makes room on the stack, and returns the way to fill it. */
function allocateFrame(cpu: Processor, length: number): (offset: number, size: Size, value: number) => void {
  cpu.r[SP] -= length;
  const frame = cpu.r[SP];
  return (offset, size, value) => cpu.controller.write((frame + offset) | 0, size, value, cpu.instructionAddress);
}

function vectorThrough68000(cpu: Processor, vector: number): void {
  const { controller, instructionAddress: pc } = cpu;
  const high = controller.read(4 * vector, 2, pc, false);
  const handler = (high << 16) | (controller.read(4 * vector + 2, 2, pc, false) & 0xffff);
  cpu.ir = controller.fetch(handler, pc);
  controller.idle(2);
  cpu.irc = controller.fetch((handler + 2) | 0, pc);
  cpu.pc = handler >>> 0;
}

const READ_68000 = 0x10;

/** The words of a frame are written in the microcode's order, which is not that of their addresses. */
export const exceptions68000: ExceptionModel = {
  trap(cpu: Processor, vector: number, returnPc: number): void {
    const sr = enterSupervisor(cpu);
    // TRAPV's microcode makes its usual prefetch even when it traps, already in supervisor mode.
    if (vector === Vector.trapv) cpu.controller.fetch((returnPc + 2) | 0, returnPc);
    const put = allocateFrame(cpu, 6);
    put(4, 2, returnPc);
    put(0, 2, sr);
    put(2, 2, returnPc >> 16);
    vectorThrough68000(cpu, vector);
  },

  interrupt(cpu: Processor, level: number): void {
    const sr = enterSupervisor(cpu);
    cpu.interruptMask = level;
    cpu.controller.idle(6);
    const put = allocateFrame(cpu, 6);
    put(4, 2, cpu.pc);
    cpu.clock.now = endOfVpaCycle(cpu.clock.now); // VPA answers the acknowledge cycle, which asks for an autovector
    cpu.controller.idle(4);
    put(0, 2, sr);
    put(2, 2, cpu.pc >> 16);
    vectorThrough68000(cpu, Vector.autovector + level);
  },

  fault(cpu: Processor, { vector, address, write }: Fault): void {
    const pc = cpu.controller.faultPc;
    const access = (cpu.opcode & 0xffe0) | (write ? 0 : READ_68000) | functionCode(cpu);
    const sr = enterSupervisor(cpu);
    cpu.controller.idle(4 + 8); // the abandoned cycle, then the microcode's own
    const put = allocateFrame(cpu, 14);
    put(12, 2, pc);
    put(8, 2, sr);
    put(10, 2, pc >> 16);
    put(6, 2, cpu.opcode);
    put(4, 2, address);
    put(0, 2, access);
    put(2, 2, address >> 16);
    vectorThrough68000(cpu, vector);
  },
};

const Format = { normal: 0, throwaway: 1, sixWord: 2, shortBusFault: 0xa, longBusFault: 0xb } as const;
export const FRAME_LENGTH: Readonly<Record<number, number>> = {
  [Format.normal]: 8,
  [Format.throwaway]: 8,
  [Format.sixWord]: 12,
  [Format.shortBusFault]: 32,
  [Format.longBusFault]: 92,
};
const SIX_WORD_VECTORS: readonly number[] = [Vector.zeroDivide, Vector.chk, Vector.trapv, Vector.trace];

/** The special status word of a bus fault frame. */
const Ssw = { faultB: 0x4000, rerunB: 0x1000, dataFault: 0x0100, read: 0x0040 } as const;
const BusFaultFrame = { ssw: 0x0a, dataAddress: 0x10, stageBAddress: 0x24 } as const;

function stackFrame68020(
  cpu: Processor,
  format: number,
  vector: number,
  sr: number,
  pc: number,
): ReturnType<typeof allocateFrame> {
  const put = allocateFrame(cpu, FRAME_LENGTH[format]);
  put(6, 2, (format << 12) | (4 * vector));
  put(2, 4, pc);
  put(0, 2, sr);
  return put;
}

function vectorThrough68020(cpu: Processor, vector: number): void {
  const handler = cpu.controller.read((cpu.vbr + 4 * vector) | 0, 4, cpu.instructionAddress, false);
  cpu.controller.jumpTo(handler);
  cpu.pc = handler >>> 0;
}

export const exceptions68020: ExceptionModel = {
  trap(cpu: Processor, vector: number, returnPc: number): void {
    const sixWords = SIX_WORD_VECTORS.includes(vector);
    cpu.controller.idle(sixWords ? 25 : 20);
    const put = stackFrame68020(cpu, sixWords ? Format.sixWord : Format.normal, vector, enterSupervisor(cpu), returnPc);
    if (sixWords) put(8, 4, cpu.instructionAddress);
    vectorThrough68020(cpu, vector);
  },

  interrupt(cpu: Processor, level: number): void {
    const vector = Vector.autovector + level;
    const sr = enterSupervisor(cpu);
    cpu.interruptMask = level;
    cpu.controller.idle(26);
    stackFrame68020(cpu, Format.normal, vector, sr, cpu.pc);
    if (sr & Status.m) {
      cpu.sr &= ~Status.m;
      cpu.controller.idle(12);
      stackFrame68020(cpu, Format.throwaway, vector, sr | Status.s, cpu.pc);
    }
    vectorThrough68020(cpu, vector);
  },

  fault(cpu: Processor, { vector, address, write }: Fault): void {
    const inStream = cpu.controller.programSpace;
    const ssw = (inStream ? Ssw.faultB | Ssw.rerunB : Ssw.dataFault) | (write ? 0 : Ssw.read) | functionCode(cpu);
    const format = write ? Format.shortBusFault : Format.longBusFault;
    cpu.controller.idle(write ? 43 : 79);
    const put = stackFrame68020(cpu, format, vector, enterSupervisor(cpu), cpu.instructionAddress);
    for (let offset = 8; offset < FRAME_LENGTH[format]; offset += 4) put(offset, 4, 0);
    put(BusFaultFrame.ssw, 2, ssw);
    put(inStream ? BusFaultFrame.stageBAddress : BusFaultFrame.dataAddress, 4, address);
    vectorThrough68020(cpu, vector);
  },
};

/** The 68020's RTE. Returns where to go on, or undefined for a frame of no known format. */
export function unstackFrame68020(cpu: Processor): number | undefined {
  // A throwaway frame leads to the real one, on another stack.
  for (let frames = 0; frames < 2; frames++) {
    const get = (offset: number, size: Size): number =>
      cpu.controller.read((cpu.r[SP] + offset) | 0, size, cpu.instructionAddress, false);
    const sr = get(0, 2);
    const pc = get(2, 4);
    const format = (get(6, 2) >> 12) & 15;
    if (!(format in FRAME_LENGTH)) return undefined;
    if (format >= Format.shortBusFault && !(get(BusFaultFrame.ssw, 2) & (Ssw.dataFault | Ssw.rerunB))) {
      throw new GuestError(`RTE at ${hex(cpu.pc)}: resuming a bus cycle that software completed is not implemented`);
    }
    cpu.r[SP] += FRAME_LENGTH[format];
    cpu.sr = sr;
    if (format !== Format.throwaway) return pc;
  }
  // No interrupt stacks two of them. Starting the RTE afresh lets a deadline end a long chain.
  return cpu.instructionAddress | 0;
}
