import { TICKS_PER_FRAME, TICKS_PER_SECOND } from "../../devices/time.ts";
import type { Cpu } from "../../emulator/cpu/cpu.ts";
import { SP } from "../../emulator/cpu/registers.ts";
import { hex } from "../../emulator/hex.ts";
import { Dropped, sleep, type Wait, type Waiting } from "./waiting.ts";

const NOT_YET = sleep(0);

/** TypeScript that is waiting: a parked routine or, without one, a plain function that is turning the loop itself. */
export class Frame {
  wait = NOT_YET;
  /** Of a call's patience, or of the work of a busy wait. */
  ticksLeft = 0;
  /** When a wait has to be looked at even if nothing has happened. */
  deadline = Infinity;
  progress = 0;
  /** Guest code has run since the wait was last looked at. */
  stirred = true;
  private patience = 0;
  private spAtWait = 0;
  private maskAtWait = 0;

  constructor(
    readonly routine: Waiting<unknown> | undefined,
    readonly sp: number,
    readonly began: number,
    /** Of the routine that it belongs to. */
    readonly name: string | undefined,
  ) {}

  begin(wait: Wait, cpu: Cpu, now: number, patience: number): void {
    this.wait = wait;
    this.stirred = true;
    this.spAtWait = cpu.r[SP];
    this.maskAtWait = cpu.interruptMask;
    this.patience = wait.kind === "call" ? wait.patience : patience;
    this.ticksLeft = wait.kind === "busy" ? wait.ticks : this.patience * TICKS_PER_SECOND;
    if (wait.kind === "until") this.renew(wait.progress(), now);
    else this.deadline = wait.kind === "sleep" ? wait.tick : Infinity;
  }

  renew(progress: number, now: number): void {
    this.progress = progress;
    this.deadline = now + this.patience * TICKS_PER_SECOND;
  }

  /** A routine that waits has a limit of its own, so only a loop of such calls counts against its caller's. */
  charge(ticks: number): void {
    if (this.wait.kind === "call") this.ticksLeft -= Math.max(1, Math.min(ticks, TICKS_PER_FRAME));
  }

  /** Gives a routine that is about to be dropped its own stack and mask to tidy up with. */
  restore(cpu: Cpu, error: unknown): void {
    if (!(error instanceof Dropped)) return;
    cpu.interruptMask = this.maskAtWait;
    cpu.r[SP] = this.spAtWait;
  }

  describeHang({ pc, interruptMask }: Cpu): string {
    const { wait, patience } = this;
    if (wait.kind === "call") return `${wait.name} had not returned after ${patience} s, at ${hex(pc)}`;
    const masked = interruptMask > 0 ? `, with the interrupt mask at ${interruptMask}` : "";
    return `${wait.kind === "until" ? wait.waiting : wait.kind}${masked}, and nothing happened for ${patience} s`;
  }
}

/** Drops all frames but the lowest `keep`. The processor then goes on as it was when this was made. */
export class CutBack extends Dropped {
  private readonly registers: Int32Array;
  private readonly pc: number;
  private readonly sr: number;

  constructor(
    readonly keep: number,
    cpu: Cpu,
  ) {
    super("the guest left a call without returning from it");
    this.registers = cpu.r.slice();
    this.pc = cpu.pc;
    this.sr = cpu.sr;
  }

  land(cpu: Cpu): void {
    cpu.sr = this.sr;
    cpu.r.set(this.registers);
    cpu.jump(this.pc);
  }
}
