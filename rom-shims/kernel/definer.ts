import type { Scalar } from "../../emulator/media/fields.ts";
import type { Guest } from "./guest.ts";
import type { Parameter } from "./parameters.ts";
import { type Body, pascal, type Signature } from "./signature.ts";

/** Declares and installs a trap in one line, for the routines that only 68k applications call. */
export class Definer {
  constructor(private readonly guest: Guest) {}

  procedure<const P extends readonly Parameter[]>(
    name: string,
    trap: number,
    parameters: P,
    implementation: Body<Signature<P, undefined>>,
  ): void {
    this.guest.traps.install(pascal(name, parameters, undefined, { trap }), implementation);
  }

  function<const P extends readonly Parameter[], R extends Scalar<unknown>>(
    name: string,
    trap: number,
    parameters: P,
    result: R,
    implementation: Body<Signature<P, R>>,
  ): void {
    this.guest.traps.install(pascal(name, parameters, result, { trap }), implementation);
  }

  /** A procedure whose whole effect would be pixels. */
  unseen(name: string, trap: number, ...parameters: Parameter[]): void {
    this.procedure(name, trap, parameters, () => {});
  }
}
