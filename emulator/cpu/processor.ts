import type { Bus } from "../bus/bus.ts";
import type { Clock } from "../clock.ts";
import type { BusController } from "./bus-controller.ts";
import type { History } from "./history.ts";
import type { Registers } from "./registers.ts";

/** What exception frames and translated code use of a `Cpu`. */
export interface Processor extends Registers {
  readonly bus: Bus;
  readonly clock: Clock;
  readonly controller: BusController;
  readonly history: History;
  readonly interruptPending: boolean;
  instructionAddress: number;
  opcode: number;
  ir: number;
  irc: number;
  jump(address: number): void;
  raise(vector: number, returnPc: number): void;
}
