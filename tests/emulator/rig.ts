// A machine whose processor is left alone: the test itself is the bus master.
import { TICKS_PER_SECOND } from "../../devices/time.ts";
import { Machine, type MachineOptions } from "../../emulator/machine.ts";
import type { ModelName } from "../../emulator/models/model.ts";
import type { LineOptions } from "../../emulator/taps/line-tap.ts";

/** Offsets from a VIA's base. IFR and IER also reach a pseudo-VIA. */
// biome-ignore format: a register map
export const VIA = {
  ORB: 0, DDRB: 0x400, DDRA: 0x600, T1CL: 0x800, T1CH: 0xa00, ACR: 0x1600, PCR: 0x1800, IFR: 0x1a00, IER: 0x1c00,
  ORA: 0x1e00,
};
export const VIA2 = { ...VIA, IFR: 0x1a03, IER: 0x1c13 };
// biome-ignore format: a register map
export const ASC = {
  A: 0, B: 0x400, VERSION: 0x800, MODE: 0x801, CONTROL: 0x802, CLEAR: 0x803, STATUS: 0x804, VOLUME: 0x806, CLOCK: 0x807,
  RECORD: 0x80a,
};

export class Rig {
  readonly machine: Machine;

  constructor(model: ModelName, options: Partial<MachineOptions> = {}) {
    this.machine = new Machine({ model, rom: Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8), ...options });
  }

  /** Ends the overlay and readies the sound path: silent, at full volume, and at rest. */
  start() {
    const { model, bus, taps } = this.machine;
    bus.read8(model.romBase);
    this.via1(VIA.ORA, 0x6f);
    this.via1(VIA.DDRA, 0x7f);
    if (model.sound === "sony") {
      this.fillBuffer(() => 0x80);
      this.via1(VIA.DDRB, 0x80);
    } else {
      // The enhanced ASC's rate converter, at 22254.565 Hz.
      for (const side of model.sound === "easc" ? [0xf00, 0xf20] : []) {
        bus.write16(model.asc + side + 4, 0x812f);
        this.asc(side + 8, 0x80);
      }
      this.asc(ASC.VOLUME, 0xe0);
      this.asc(ASC.MODE, 1);
    }
    this.waitUntil(370 * 704 - 1);
    taps.settle();
    return this;
  }

  via1(offset: number, value: number) {
    this.machine.bus.write8(this.machine.model.via1 + offset, value);
  }

  via2(offset: number, value: number) {
    this.machine.bus.write8(this.machine.model.via2 + offset, value);
  }

  asc(offset: number, value: number) {
    this.machine.bus.write8(this.machine.model.asc + offset, value);
  }

  waitUntil(tick: number) {
    while (this.machine.clock.now < tick) this.machine.idleUntil(tick);
  }

  wait(seconds: number) {
    this.waitUntil(this.machine.clock.now + seconds * TICKS_PER_SECOND);
  }

  /** Takes no time. */
  fillBuffer(sample: (word: number) => number) {
    const words = new Uint8Array(740).map((_, i) => (i % 2 ? 0 : sample(i / 2)));
    this.machine.bus.store(this.machine.ramSize - 0x300, words);
  }

  /** Plays bytes without a gap, a frame's worth at a time, and then silence. `period` is a sample's, in ticks. */
  play(left: ArrayLike<number>, { right = undefined as ArrayLike<number> | undefined, period = 704 } = {}) {
    const { model, clock } = this.machine;
    const sony = model.sound === "sony";
    const alwaysStereo = model.sound === "sonora" || model.sound === "easc";
    const start = sony ? Math.ceil(clock.now / (370 * 704)) * 370 * 704 : clock.now;
    for (let block = 0; block * 370 < left.length + 370; block++) {
      const at = (samples: ArrayLike<number>, i: number) => samples[block * 370 + i] ?? 0x80;
      this.waitUntil(start + (sony ? block : block - 1) * 370 * period);
      if (sony) this.fillBuffer((word) => at(left, word));
      for (let i = 0; !sony && i < 370; i++) {
        this.asc(ASC.A, at(left, i));
        if (right || alwaysStereo) this.asc(ASC.B, at(right ?? left, i));
      }
    }
    this.wait(0.04);
  }

  /** Attaches the line tap. The function returned closes it and gives all that it heard. */
  line(rate: number, options?: LineOptions) {
    const parts: Int16Array[] = [];
    const tap = this.machine.taps.line(rate, (samples) => parts.push(samples.slice()), options);
    return () => {
      tap.close();
      const samples = new Int16Array(tap.frames * tap.channels);
      let at = 0;
      for (const part of parts) {
        samples.set(part, at);
        at += part.length;
      }
      return { samples, channels: tap.channels, delay: tap.delay };
    };
  }
}
