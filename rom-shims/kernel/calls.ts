import { SP } from "../../emulator/cpu/registers.ts";
import { hex } from "../../emulator/hex.ts";
import { readBits, writeBits } from "../../emulator/media/fields.ts";
import { costs } from "./costs.ts";
import type { Kernel } from "./kernel.ts";
import type { OutgoingCall, TrapCall } from "./observer.ts";
import { check, ToolboxError } from "./os-errors.ts";
import type { Box, Parameter, Variable } from "./parameters.ts";
import type { HostCode } from "./routine-table.ts";
import { type Body, type Routine, returnsResultCode, type Signature } from "./signature.ts";
import { Dropped, isWaiting, type Waiting } from "./waiting.ts";

/** A byte takes a whole word of stack, and lies at its lower address. */
const slotSize = (size: number): number => size + (size & 1);

function push(guest: Kernel, size: 1 | 2 | 4, bits: number): void {
  guest.sp -= slotSize(size);
  writeBits(guest.bus, guest.sp, size, bits);
}

/** A plain array, which is much cheaper to make than a typed one. */
function saveRegisters(r: Int32Array): number[] {
  return [r[0], r[1], r[2], r[3], r[4], r[5], r[6], r[7], r[8], r[9], r[10], r[11], r[12], r[13], r[14], r[15]];
}

/** Calls `address`, or the signature's trap. All registers come back as they were, as if the caller had saved them. */
export function callRoutine(
  guest: Kernel,
  signature: Signature,
  address: number | undefined,
  values: readonly unknown[],
): unknown {
  const saved = saveRegisters(guest.cpu.r);
  let call: OutgoingCall | undefined;
  try {
    call = beginCall(guest, signature, address, values);
    guest.loop.execute(signature.name, signature.patience ?? guest.patience, saved[SP] >>> 0);
    return endCall(guest, call, values);
  } catch (error) {
    throw abandon(guest, call, error);
  } finally {
    restoreRegisters(guest.cpu.r, saved);
  }
}

/** The same, with the caller parked. */
export function* callingRoutine(
  guest: Kernel,
  signature: Signature,
  address: number | undefined,
  values: readonly unknown[],
): Waiting<unknown> {
  const saved = saveRegisters(guest.cpu.r);
  let call: OutgoingCall | undefined;
  try {
    call = beginCall(guest, signature, address, values);
    yield { kind: "call", name: signature.name, patience: signature.patience ?? guest.patience };
    return endCall(guest, call, values);
  } catch (error) {
    throw abandon(guest, call, error);
  } finally {
    restoreRegisters(guest.cpu.r, saved);
  }
}

function restoreRegisters(r: Int32Array, saved: readonly number[]): void {
  for (let index = 0; index < saved.length; index++) r[index] = saved[index];
}

function abandon({ observers }: Kernel, call: OutgoingCall | undefined, error: unknown): unknown {
  if (call && error instanceof Dropped) for (const observer of observers) observer.dropped?.(call);
  return error;
}

function beginCall(
  guest: Kernel,
  signature: Signature,
  address: number | undefined,
  values: readonly unknown[],
): OutgoingCall {
  const { cpu, bus } = guest;
  const { parameters, result, places } = signature;
  const bits = new Array<number>(parameters.length);
  for (let index = 0; index < parameters.length; index++) {
    bits[index] = values[index] === undefined ? 0 : parameters[index].pass(values[index], guest);
  }
  if (result && !places) push(guest, result.size, 0);
  const stackAfter = guest.sp;
  for (let index = 0; index < parameters.length; index++) {
    const { size, target } = parameters[index];
    if (!places) push(guest, size, bits[index]);
    else cpu.r[places[index]] = target ? readBits(bus, bits[index], target.size as 1 | 2 | 4) : bits[index];
  }
  if (signature.trailer !== undefined) guest.push32(signature.trailer);
  if (signature.selector !== undefined) cpu.r[0] = signature.selector;

  if (address === undefined) {
    guest.traps.dispatchCall(signature);
  } else {
    guest.push32(guest.returnAddress);
    cpu.jump(address);
  }
  const call: OutgoingCall = { signature, address: address ?? cpu.pc, bits, stackAfter };
  for (const observer of guest.observers) observer.beforeCall?.(call);
  return call;
}

function endCall(guest: Kernel, call: OutgoingCall, values: readonly unknown[]): unknown {
  const { cpu, bus } = guest;
  const { signature, bits, stackAfter } = call;
  const { parameters, result, places } = signature;
  for (const observer of guest.observers) observer.afterCall?.(call);
  if (guest.sp !== stackAfter) {
    const offBy = stackAfter - guest.sp;
    const fault = offBy > 0 ? `left ${offBy} bytes on the stack` : `took ${-offBy} bytes too many off the stack`;
    throw guest.crash(`${signature.name} at ${hex(call.address)} ${fault}`);
  }

  for (let index = 0; index < parameters.length; index++) {
    const { target } = parameters[index];
    if (!target || typeof values[index] !== "object") continue;
    if (places) writeBits(bus, bits[index], target.size as 1 | 2 | 4, cpu.r[places[index]]);
    (values[index] as Box<unknown>).value = target.copy(bus, bits[index]);
  }
  if (!result) return undefined;
  return places ? result.decode(cpu.r[places[parameters.length]]) : result.read(bus, stackAfter);
}

const isVariable = ({ target }: Parameter): boolean => target !== undefined;

export function bindRoutine<S extends Signature>(guest: Kernel, signature: S, address: number | undefined): Routine<S> {
  const exact = (...values: unknown[]): unknown => callRoutine(guest, signature, address, values);
  // The library's edge checks arguments by the signature.
  exact.signature = signature;
  const routine = (...inputs: unknown[]): unknown => {
    if (!signature.parameters.some(isVariable)) return callRoutine(guest, signature, address, inputs);
    const boxes: [name: string, box: Box<unknown>][] = [];
    const values = signature.parameters.map(({ name, mode, target }) => {
      const value = mode === "out" ? undefined : inputs.shift();
      if (!target) return value;
      const box = { value };
      boxes.push([name, box]);
      return box;
    });
    const result = exact(...values);
    const outputs = Object.fromEntries(boxes.map(([name, box]) => [name, box.value]));
    if (returnsResultCode(signature)) check(result as number, signature.name);
    else if (signature.result) return { ...outputs, result };
    return boxes.length === 1 ? boxes[0][1].value : outputs;
  };
  routine.exact = exact;
  routine.signature = signature;
  return routine as unknown as Routine<S>;
}

/** What lies at the address of a routine in TypeScript. */
export class RoutineCode<S extends Signature> implements HostCode {
  readonly name: string;

  constructor(
    private readonly guest: Kernel,
    private readonly signature: S,
    private readonly body: Body<S>,
  ) {
    this.name = signature.name;
  }

  run(): void {
    enterRoutine(this.guest, this.signature, this.body);
  }
}

/** The other direction: the processor has reached a TypeScript routine's address, with a return address on the stack. */
function enterRoutine<S extends Signature>(guest: Kernel, signature: S, body: Body<S>): void {
  const { cpu, bus, sp } = guest;
  const { parameters, places } = signature;
  const bits = new Array<number>(parameters.length);
  let stackAfter = sp + (signature.trailer === undefined ? 4 : 8);
  for (let index = parameters.length - 1; index >= 0; index--) {
    const { size } = parameters[index];
    bits[index] = places ? cpu.r[places[index]] >>> 0 : readBits(bus, stackAfter, size);
    if (!places) stackAfter += slotSize(size);
  }
  const received = new Array<unknown>(parameters.length);
  for (let index = 0; index < parameters.length; index++) {
    const parameter = parameters[index];
    received[index] =
      places && parameter.target ? registerVariable(parameter, bits[index]) : parameter.receive(bits[index], bus);
  }
  if (guest.trace.on && signature.trap !== undefined) {
    guest.trace.emit({
      kind: "trap",
      name: signature.name,
      text: describeCall(guest, signature, bits),
      level: guest.mask,
      from: guest.traps.callerOf(signature),
    });
  }
  for (const observer of guest.observers) observer.enter?.(signature, bits);
  const entry: Entered = { signature, bits, received, sp, stackAfter, call: guest.traps.latest };
  guest.pay(costs.routine);

  let value: unknown;
  try {
    value = (body as (...values: unknown[]) => unknown)(...received);
  } catch (error) {
    value = resultCodeOf(guest, entry, error);
  }
  if (isWaiting(value)) guest.loop.park(leavingAfter(guest, entry, value), sp);
  else leaveRoutine(guest, entry, value);
}

interface Entered {
  readonly signature: Signature;
  readonly bits: readonly number[];
  readonly received: readonly unknown[];
  /** Where the return address lies. */
  readonly sp: number;
  readonly stackAfter: number;
  readonly call: TrapCall | undefined;
}

function resultCodeOf({ traps }: Kernel, { signature, call }: Entered, error: unknown): number {
  if (error instanceof ToolboxError && returnsResultCode(signature)) return error.code;
  throw traps.escaping(error, signature, call);
}

function* leavingAfter(guest: Kernel, entry: Entered, waiting: Waiting<unknown>): Waiting {
  let value: unknown;
  try {
    value = yield* waiting;
  } catch (error) {
    value = resultCodeOf(guest, entry, error);
  }
  leaveRoutine(guest, entry, value);
}

function leaveRoutine(guest: Kernel, { signature, bits, received, sp, stackAfter }: Entered, value: unknown): void {
  const { cpu, bus } = guest;
  const { parameters, result, places } = signature;
  for (const observer of guest.observers) observer.leave?.(signature, bits, value);
  if (places) {
    for (let index = 0; index < parameters.length; index++) {
      if (parameters[index].target) cpu.r[places[index]] = (received[index] as Variable<number>).value;
    }
    if (result) cpu.r[places[parameters.length]] = result.encode(value);
  } else {
    result?.write(bus, stackAfter, value);
  }
  const returnAddress = bus.read32(sp);
  guest.sp = stackAfter;
  cpu.jump(returnAddress);
}

/** Only integers and addresses travel in registers, so the variable holds bits. */
function registerVariable(parameter: Parameter, bits: number): Variable<number> {
  return { address: 0, value: parameter.mode === "out" ? 0 : bits };
}

/** `SndDoImmediate(chan: $00012340, cmd: {cmd: 3, param1: 0, param2: 0})`. */
function describeCall(guest: Kernel, signature: Signature, bits: readonly number[]): string {
  const shown = signature.parameters.flatMap((parameter, index) => {
    if (!(signature.registers && parameter.target)) {
      return `${parameter.name}: ${parameter.describe(bits[index], guest.bus.debug)}`;
    }
    return parameter.mode === "out" ? [] : `${parameter.name}: ${hex(bits[index])}`;
  });
  return `${signature.name}(${shown.join(", ")})`;
}
