import { registersOf } from "../../../../emulator/debug/crash-report.ts";
import { disassemble } from "../../../../emulator/debug/disassemble.ts";
import { GuestError } from "../../../../emulator/errors.ts";
import { hex } from "../../../../emulator/hex.ts";
import { stripAddress } from "../../../../rom-shims/memory/zone.ts";
import { NOWHERE, type Place } from "../../../../sound-manager/validator/report.ts";
import type { System } from "../../../system/system.ts";

const LINES_BEFORE = 3;
const BYTES_BEFORE = 24;
/** A D0 that selects nothing, so that a dispatcher goes by its own name. */
const NO_SELECTOR = 0x7fff7f;

export const isTrapWord = (word: number): boolean => word >> 12 === 0xa;

/** After a crash, the heap or the address map may be past reading. */
export function unlessBroken<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof GuestError) return undefined;
    throw error;
  }
}

/** The system's calls put every register back, so between them all are still zero but A5 and the stack pointer. */
function areTheCodes({ A5: _a5, A7: _a7, SR: _sr, ...others }: Record<string, number>): boolean {
  return Object.values(others).some((value) => value !== 0);
}

export function placeInCode(system: System, address: number | undefined): Place {
  if (address === undefined) return NOWHERE;
  const pc = stripAddress(address);
  const found = system.toolbox.locator.locate(pc);
  const code = unlessBroken(() => listing(system, pc, pc - (found?.offset ?? pc))) ?? [];
  const { resource = null, offset = null, function: name = null, line = null } = found ?? {};
  const registers = system.loop.diagnosis.registersAtCrash ?? registersOf(system.guest.cpu);
  return { pc, resource, offset, function: name, line, registers: areTheCodes(registers) ? registers : null, code };
}

/** Instructions cannot be read backwards, so it starts from the earliest word that leads to `pc`. */
function listing({ guest }: System, pc: number, origin: number): string[] {
  const at = (address: number): { text: string; length: number } =>
    disassemble(guest.bus.debug, address, guest.model.cpu);
  const trapAt = (address: number): string => {
    const word = guest.bus.debug.read16(address);
    const name = isTrapWord(word) && guest.traps.nameOf({ word, pc: address, d0: NO_SELECTOR });
    return name ? `  ; _${name}` : "";
  };
  let before: number[] = [];
  for (let start = Math.max(origin, pc - BYTES_BEFORE); start < pc && before.length === 0; start += 2) {
    let address = start;
    for (; address < pc; address += at(address).length) before.push(address);
    if (address !== pc) before = [];
  }
  return [...before.slice(-LINES_BEFORE), pc, pc + at(pc).length].map((address) => {
    const offset = address - origin;
    return `${address === pc ? ">" : " "} ${hex(offset, offset > 0xffff ? 6 : 4)}  ${at(address).text}${trapAt(address)}`;
  });
}
