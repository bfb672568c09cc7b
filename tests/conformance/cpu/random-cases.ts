import { hex } from "../../../emulator/hex.ts";
import { type Random, randomInstruction } from "../../emulator/cpu/random-code.ts";
import { Rig } from "../../emulator/cpu/rig.ts";
import { RAM_SIZE } from "./linux-program.ts";

// A case is the whole of a small arena: registers, condition codes, data, and one instruction with a jump home.
export const ARENA = 0x21000;
export const CCR = 64;
export const DATA = 68;
const INSTRUCTION = 224;
export const CASE_SIZE = 256;
/** Where the driver keeps the address to come home to. */
export const HOME = ARENA - 6;

/** The manual gives no result for a 64-bit operand in one register. Module calls are not implemented. */
const UNDEFINED = /^(mul|div).\.l.*,(d.):\2$|^(callm|rtm)/;

const STRAYED = Symbol("left the arena");

export interface Case {
  readonly text: string;
  readonly mnemonic: string;
  readonly bytes: Buffer;
  /** What the instruction reads from memory. */
  readonly reads: readonly number[];
}

/** Runs the case in the arena, and leaves the new registers and condition codes there. Goes on below. */
export const RUN_CASE = `
        move.w  #0x4EF9,${HOME}
        move.l  #home,${HOME + 2}
        movem.l ${ARENA},%d0-%d7/%a0-%a7
        move.w  ${ARENA + CCR},%ccr
        jmp     ${ARENA + INSTRUCTION}
home:   move.w  %ccr,${ARENA + CCR}
        movem.l %d0-%d7/%a0-%a7,${ARENA}`;

/** Draws cases that run in user mode without an exception, stay in the arena, and go on to the next instruction. */
export function* randomCases(
  random: Random,
  patterns: string[],
  wanted: (text: string) => boolean,
): Generator<Case, never> {
  const rig = new Rig("ii", RAM_SIZE);
  const { cpu, bus } = rig;
  let reads: number[] = [];
  bus.watch({ start: 0, end: 2 ** 32, reads: true, writes: true }, ({ address, size, value, write }) => {
    if (size === CASE_SIZE) return; // the case itself, being loaded
    if (!write) reads.push(value);
    // An exception strays too, when it stacks its frame.
    if (address < ARENA + DATA || address + size > ARENA + (write ? INSTRUCTION : CASE_SIZE)) throw STRAYED;
  });
  bus.map({ addressMask: -1, regions: [{ start: 0, end: RAM_SIZE, target: "ram" }] });
  const pointer = (): number => (ARENA + DATA + random.below(INSTRUCTION - DATA)) & random.pick([~0, ~3, ~3]);

  for (;;) {
    const { words, text } = randomInstruction(random, "68020", ARENA + INSTRUCTION, patterns);
    if (!wanted(text) || UNDEFINED.test(text)) continue;
    const bytes = Buffer.alloc(CASE_SIZE);
    // Repeated values make comparisons come out equal now and then.
    const pool = [random.operand(), random.operand(), random.below(64) - 32, 4 * random.below(3), pointer()];
    const value = (): number => (random.below(2) ? random.pick(pool) : random.operand());
    for (let at = DATA; at < INSTRUCTION; at += 4) bytes.writeInt32BE(random.below(3) ? value() : pointer(), at);
    bytes.writeUInt16BE(random.below(32), CCR);
    for (const [i, word] of [...words, 0x4ef9, HOME >> 16, HOME & 0xffff].entries())
      bytes.writeUInt16BE(word, INSTRUCTION + 2 * i);

    // Several tries at the registers, so that the elaborate addressing modes get their share.
    for (let attempt = 0; attempt < 12; attempt++) {
      for (let i = 0; i < 16; i++) bytes.writeInt32BE(i >= 8 && random.below(8) ? pointer() : value(), 4 * i);
      reads = [];
      bus.store(ARENA, bytes);
      cpu.sr = 0x2000;
      cpu.ssp = 0x3000;
      cpu.sr = bytes.readUInt16BE(CCR);
      for (let i = 0; i < 16; i++) cpu.r[i] = bytes.readInt32BE(4 * i);
      cpu.jump(ARENA + INSTRUCTION);
      try {
        cpu.step();
      } catch (error) {
        if (error === STRAYED) continue;
        throw error;
      }
      if (cpu.pc !== ARENA + INSTRUCTION + 2 * words.length) continue;
      yield {
        text: `${text} (${words.map((word) => hex(word, 4)).join(" ")})`,
        mnemonic: text.split(/[ .]/)[0],
        bytes,
        reads,
      };
      break;
    }
  }
}

/** The condition codes that Motorola's manual defines after an instruction that left them as `ccr`. */
export function definedFlags(mnemonic: string, ccr: number): number {
  if (/^(.bcd|chk2|cmp2)$/.test(mnemonic)) return 0b10101;
  if (mnemonic === "chk") return 0b10000;
  return mnemonic.startsWith("div") && ccr & 2 ? 0b10011 : 0b11111;
}

/** An arena as lines that a failed comparison can show. */
export function describeArena(bytes: Buffer, mnemonic: string): Record<string, string> {
  const ccr = bytes.readUInt16BE(CCR);
  const lines: Record<string, string> = { ccr: (ccr & definedFlags(mnemonic, ccr)).toString(2) };
  for (let at = 0; at < INSTRUCTION; at += 4) {
    const name = at < CCR ? `${at < 32 ? "d" : "a"}${(at / 4) & 7}` : hex(ARENA + at);
    if (at !== CCR) lines[name] = hex(bytes.readInt32BE(at));
  }
  return lines;
}
