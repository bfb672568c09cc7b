import { type BufferProbe, type InterruptPin, NO_PROBE, UNWIRED } from "../chip.ts";
import { Dfac } from "../dfac.ts";
import { CLOCK_22254 } from "../sample-clock.ts";
import { AscMode, AscStatus, AscRegister as R } from "./registers.ts";
import { type Refusal, StereoFifoSound } from "./stereo-fifo-sound.ts";

const VERSION = 0xbc;

/** The sound part of the LC III's Sonora: always on at 22254.545 Hz. Only B's status bits follow playback. */
export class SonoraSound extends StereoFifoSound {
  readonly running = true;

  constructor(
    dfac: Dfac = new Dfac(),
    interrupt: InterruptPin = UNWIRED,
    probe: BufferProbe = NO_PROBE,
    refuse?: Refusal,
  ) {
    super(dfac.analog, CLOCK_22254, interrupt, probe, refuse);
  }

  protected override status(): number {
    return (super.status() & (AscStatus.HALF_B | AscStatus.FULL_B)) | AscStatus.FULL_A;
  }

  protected readOwn(address: number): number {
    return address === R.VERSION ? VERSION : address === R.MODE ? AscMode.FIFO : 0;
  }

  protected writeOwn(): void {
    // Its mode and its format are fixed.
  }
}
