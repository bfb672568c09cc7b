import type { Signature } from "./signature.ts";

/** A call from TypeScript to a guest address. */
export interface OutgoingCall {
  readonly signature: Signature;
  readonly address: number;
  /** Each argument's bits, in the signature's order. */
  readonly bits: readonly number[];
  /** Where the stack pointer belongs after the return. A Pascal function's result lies there. */
  readonly stackAfter: number;
}

export interface TrapCall {
  readonly word: number;
  /** The address of the trap word, or undefined if TypeScript made the call. */
  readonly pc: number | undefined;
  /** D0, which is the selector of a trap that has one. */
  readonly d0: number;
}

/** Watches the traffic between guest routines. Registers that it changes take effect. */
export interface GuestObserver {
  /** A trap is about to be dispatched. */
  trap?(call: TrapCall): void;
  /** A TypeScript routine has been entered. */
  enter?(signature: Signature, bits: readonly number[]): void;
  /** It is about to return. */
  leave?(signature: Signature, bits: readonly number[], result: unknown): void;
  /** The arguments are in place, and the callee is about to start. */
  beforeCall?(call: OutgoingCall): void;
  /** The callee has returned, and the registers are as it left them. */
  afterCall?(call: OutgoingCall): void;
  /** The callee never will return: the stack has been cut back past it. */
  dropped?(call: OutgoingCall): void;
}
