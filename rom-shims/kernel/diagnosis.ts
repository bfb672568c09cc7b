import type { Cpu } from "../../emulator/cpu/cpu.ts";
import { GAP } from "../../emulator/cpu/history.ts";
import { describeCrash, registersOf } from "../../emulator/debug/crash-report.ts";
import type { RoutineTable } from "./routine-table.ts";

/** A crash or hang, which is `fatal`, or a validator's finding. It is told before anything is unwound. */
export type FaultListener = (message: string, pc: number | undefined, fatal: boolean) => void;

const nowhere = (): undefined => undefined;

/** Says where a guest was when it went wrong, and tells those who want to look. */
export class Diagnosis {
  /** Says whose code an address is in. */
  placeOf: (address: number) => string | undefined = nowhere;
  /** What a report says after the registers and the last instructions. */
  history: (() => string[]) | undefined;
  readonly listeners: FaultListener[] = [];
  /** As they were at the latest crash. Unwinding restores the processor's own. */
  registersAtCrash: Record<string, number> | undefined;

  constructor(
    private readonly cpu: Cpu,
    private readonly routines: RoutineTable,
  ) {}

  /** In a routine of the system, the last instruction of the guest's. */
  get pc(): number {
    const { cpu } = this;
    if (!cpu.escapes || !this.routines.at(cpu.pc)) return cpu.pc;
    return cpu.history.latest(2).findLast((address) => address !== GAP) ?? cpu.pc;
  }

  /** Returns the report. */
  crashed(cause: string): string {
    const { cpu, pc, placeOf } = this;
    const place = placeOf(pc);
    const report = [
      ...(place ? [`In ${place}`] : []),
      describeCrash(cpu, { pc, placeOf }),
      ...(this.history?.() ?? []),
    ].join("\n");
    this.registersAtCrash = registersOf(cpu);
    this.tell(cause, pc, true);
    return report;
  }

  tell(message: string, pc: number | undefined, fatal: boolean): void {
    for (const listener of this.listeners) listener(message, pc, fatal);
  }
}
