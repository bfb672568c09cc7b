import { LINES_PER_FRAME } from "../../devices/time.ts";
import { costs } from "../../rom-shims/kernel/costs.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { type ViaPort, via, via1 } from "../../rom-shims/kernel/via.ts";
import { SILENCE, TIMER1_ON_PB7 } from "../output/registers.ts";
import { fillSoundBuffer } from "../output/sony-driver.ts";
import type { SquareWave } from "./tone-list.ts";

/**
 * The square wave of the Plus and SE, which costs next to nothing: the buffer holds one level, and timer 1 opens and
 * closes the gate behind it.
 */
export class SonySquareWave {
  private readonly via: ViaPort;
  private sounding: SquareWave | undefined;

  constructor(private readonly guest: Guest) {
    this.via = via1(guest);
  }

  sound(wave: SquareWave): void {
    const { via: port, sounding } = this;
    if (wave.amplitude === 0) {
      this.silence();
      return;
    }
    if (wave.latch !== sounding?.latch) {
      port.update(via.vACR, TIMER1_ON_PB7, TIMER1_ON_PB7);
      port.write(via.vT1C, wave.latch & 0xff);
      port.write(via.vT1CH, wave.latch >> 8);
    }
    if (wave.amplitude !== sounding?.amplitude) this.fill(wave.amplitude);
    this.sounding = wave;
    this.guest.lowMemory.SoundActive = 1;
  }

  /** Gives PB7 back to the port, which holds the gate open. */
  silence(): void {
    if (!this.sounding) return;
    this.sounding = undefined;
    this.via.update(via.vACR, TIMER1_ON_PB7, 0);
    this.fill(SILENCE);
    this.guest.lowMemory.SoundActive = 0;
  }

  private fill(level: number): void {
    fillSoundBuffer(this.guest, level);
    this.guest.pay(costs.outputSample, LINES_PER_FRAME);
  }
}
