import type { Size } from "../bus-controller.ts";
import type { Emitter } from "./emitter.ts";
import type { Index, Mode, Operand } from "./operand.ts";
import { add, joinWords, maskOf, signExtend, type Value } from "./value.ts";

/** The 68020's clocks for fetching an operand. An immediate long takes 2 more. */
const COST: Readonly<Record<Mode, number>> = {
  Dn: 0,
  An: 0,
  "(An)": 4,
  "(An)+": 4,
  "-(An)": 5,
  "d(An)": 5,
  "d(An,Xn)": 7,
  "abs.W": 4,
  "abs.L": 4,
  "d(PC)": 5,
  "d(PC,Xn)": 7,
  "#": 2,
};

function chargeFetch(e: Emitter, { mode, size }: Operand): void {
  e.cost(COST[mode] + (mode === "#" && size === 4 ? 2 : 0));
}

/** The 68020's clocks for an address that is only calculated. */
export function chargeAddress(e: Emitter, operand: Operand): void {
  if (operand.inMemory) e.cost(operand.index || operand.mode === "abs.L" ? 4 : 2);
}

/** Writes the low `size` bytes of a register. */
export function setRegister(e: Emitter, register: string, size: Size, value: Value): void {
  const mask = maskOf(size);
  e.emit(size === 4 ? `${register} = ${value};` : `${register} = ${register} & ${~mask} | ${value} & ${mask};`);
}

export function moveRegister(e: Emitter, register: string, distance: Value): void {
  e.emit(`${register} = ${add(register, distance)};`);
}

export function push(e: Emitter, value: Value): void {
  const pushed = e.let(value);
  moveRegister(e, "a7", -4);
  e.write("a7", 4, pushed);
}

/**
 * Works out a memory operand's address, but moves no register. An instruction that is about to jump does not `refill`
 * the queue after its last extension word.
 */
export function locate(e: Emitter, operand: Operand, refill: boolean = true): Value {
  const last = (): Value => (refill ? e.extension() : e.take());
  const base = operand.pcRelative ? e.next : operand.register;
  if (operand.index) {
    e.idle(2);
    return e.let(indexed(e, base, operand.index, last()));
  }
  switch (operand.mode) {
    case "-(An)":
      return e.let(add(base, -operand.step));
    case "d(An)":
    case "d(PC)":
      return e.let(add(base, signExtend(last(), 2)));
    case "abs.W":
      return e.let(signExtend(last(), 2));
    case "abs.L":
      return e.let(joinWords(e.extension(), last()));
    default:
      return e.let(base);
  }
}

function indexed(e: Emitter, base: Value, { register, size, scale, full }: Index, word: Value): Value {
  const index = register === undefined ? 0 : `(${signExtend(register, size)} << ${Math.log2(scale)})`;
  if (!full) return add(add(base, signExtend(word, 1)), index);

  const displacement = (words: number): Value =>
    words === 2 ? e.longExtension() : words && signExtend(e.extension(), 2);
  const inner = add(full.suppressBase ? 0 : base, displacement(full.baseWords));
  const outer = displacement(full.outerWords);
  e.cost([0, 2, 6][full.baseWords]);
  if (full.indirect === "no") return add(inner, index);
  e.cost(full.outerWords > 0 ? 7 : 5);
  if (full.indirect === "pre-indexed") return add(e.read(add(inner, index), 4), outer);
  return add(add(e.read(inner, 4), index), outer);
}

/** An operand that has been read, and the way to write it back. */
export interface OperandPlace {
  readonly value: Value;
  store(result: Value): void;
}

export function access(e: Emitter, operand: Operand): OperandPlace {
  const { mode, register, size } = operand;
  chargeFetch(e, operand);
  if (!operand.inMemory) {
    const value = mode === "#" ? (size === 4 ? e.longExtension() : e.extension()) : register;
    return { value: e.let(signExtend(value, size)), store: (result) => setRegister(e, register, size, result) };
  }
  const start = e.next;
  const address = locate(e, operand);
  // The 68000 has already moved its register, and perhaps its PC, when the read fails. The 68020 can start again.
  const movesFirst = e.is68000 && (size < 4 || mode === "-(An)");
  e.faultPc = mode.startsWith("abs") ? e.next : add(start, mode === "-(An)" && size < 4 ? 2 : 0);
  if (mode === "-(An)") e.idle(2);
  if (movesFirst) stepRegister(e, operand);
  const value = e.read(address, size, e.is68000 && operand.pcRelative);
  if (!movesFirst) stepRegister(e, operand);
  return { value, store: (result) => e.write(address, size, result, "low first") };
}

/** The side effect of (An)+ and -(An). */
export function stepRegister(e: Emitter, { mode, register, step }: Operand): void {
  if (mode === "(An)+") moveRegister(e, register, step);
  if (mode === "-(An)") moveRegister(e, register, -step);
}

/** The value comes sign-extended. */
export function load(e: Emitter, operand: Operand): Value {
  return access(e, operand).value;
}

/** An immediate that is part of the instruction, so that the 68020's table already counts it. */
export function literal(e: Emitter, size: Size): Value {
  return e.let(size === 4 ? e.longExtension() : signExtend(e.extension(), size));
}

/** Read, change, prefetch, write: the shape of most instructions. A register takes `registerIdle` clocks more. */
export function modify(e: Emitter, operand: Operand, registerIdle: Value, change: (value: Value) => Value): void {
  const place = access(e, operand);
  const result = e.let(change(place.value));
  e.prefetch();
  place.store(result);
  if (operand.inRegister) e.idle(registerIdle);
}

/** As `modify` on the 68000, which reads even what it only means to overwrite. The 68020 does not. */
export function overwrite(e: Emitter, operand: Operand, registerIdle: Value, produce: () => Value): void {
  if (e.is68000 || operand.inRegister) {
    modify(e, operand, registerIdle, produce);
    return;
  }
  chargeAddress(e, operand);
  e.write(locate(e, operand), operand.size, produce());
  stepRegister(e, operand);
}
