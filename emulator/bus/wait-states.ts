import { TICKS_PER_FRAME } from "../../devices/time.ts";
import type { Clock } from "../clock.ts";
import type { CycleCounter } from "./cycle-counter.ts";
import {
  type BusTiming,
  contentionTable,
  endOfEClockCycle,
  endOfVpaCycle,
  MEMORY_CYCLE,
  type PortTiming,
} from "./timing.ts";

/** Moves the clock to the end of an access. */
export class WaitStates {
  readonly contention: Uint8Array | undefined;
  private frameStart = 0;
  private readonly widthShift: number;

  constructor(
    private readonly clock: Clock,
    private readonly cycles: CycleCounter,
    { memoryWidth, videoPeriod }: BusTiming,
  ) {
    this.contention = videoPeriod ? contentionTable(videoPeriod) : undefined;
    this.widthShift = memoryWidth === 32 ? 2 : 1;
  }

  forMemory(memory: "ram" | "rom" | undefined, address: number, size: number): void {
    if (memory === "ram") this.forRam(address, size);
    else this.uncontended(address, size);
  }

  forRam(address: number, size: number): void {
    const { clock, contention } = this;
    if (contention === undefined) {
      this.uncontended(address, size);
      return;
    }
    const sinceStart = clock.now - this.frameStart;
    if (sinceStart >= TICKS_PER_FRAME || sinceStart < 0) this.frameStart = clock.now - (clock.now % TICKS_PER_FRAME);
    let tick = (clock.now - this.frameStart) | 0;
    for (let cycles = this.cyclesFor(address, size); cycles > 0; cycles--) tick += contention[tick];
    clock.now = this.frameStart + tick;
  }

  /** For byte `index` of an operand. One VPA cycle carries both bytes of a word; other ports take a cycle for each. */
  forPort(timing: PortTiming, index: number): void {
    const clock = this.clock;
    if (typeof timing === "number") clock.now += this.cycles.ticksFor(timing);
    else if (timing === "e-clock") clock.now = endOfEClockCycle(clock.now);
    else if (index % 2 === 0) clock.now = endOfVpaCycle(clock.now);
  }

  private uncontended(address: number, size: number): void {
    this.clock.now += this.cycles.ticksFor(this.cyclesFor(address, size) * MEMORY_CYCLE);
  }

  private cyclesFor(address: number, size: number): number {
    const lanes = (1 << this.widthShift) - 1;
    return ((address & lanes) + size + lanes) >> this.widthShift;
  }
}
