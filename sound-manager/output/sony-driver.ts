import { LINES_PER_FRAME, TICKS_PER_FRAME, TICKS_PER_SAMPLE } from "../../devices/time.ts";
import { costs } from "../../rom-shims/kernel/costs.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { type ViaPort, via, via1, viaInterrupt } from "../../rom-shims/kernel/via.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";
import { LOUDEST, SILENCE, vSndEnb } from "./registers.ts";
import { type OutputDriver, type Refill, RING_MASK, type Ring } from "./ring.ts";

/** Words of the next frame that are written in advance: how late the next interrupt may be, 2.9 ms. */
const LEAD = 64;
/** How far ahead of the beam writing resumes after an underrun. */
const HEAD_START = 8;
/** The clock chip's three lines in VIA1's port B, which rest high. */
const CLOCK_PINS = 0x07;

export function fillSoundBuffer({ bus, lowMemory }: Guest, level: number): void {
  const buffer = lowMemory.SoundBase;
  for (let word = 0; word < LINES_PER_FRAME; word++) bus.write8(buffer + 2 * word, level);
}

/**
 * Feeds the sound buffer of the Plus and SE from the vertical blanking interrupt. The video circuit fetches one word
 * a line, so the driver races the beam: ahead of it to the buffer's end, then behind it from the top.
 */
export class SonyDriver implements OutputDriver {
  readonly blockFrames = 64;
  /** The buffer, and enough to go on with while a late interrupt mixes its first block. */
  readonly fillFrames = LINES_PER_FRAME + 46;
  readonly startsAtOnce = false;
  readonly recording = false;
  private readonly guest: Guest;
  private running = false;

  constructor(
    toolbox: Toolbox,
    private readonly ring: Ring,
    private readonly refill: Refill,
  ) {
    this.guest = toolbox.guest;
    // Not a VBL task, because the tasks before it could use up the lead.
    toolbox.vbl.onTick.push(() => this.interrupt());
  }

  /** A closed gate is far below mid-scale, so opening it for each sound would click. It is opened once, on silence. */
  static powerOn(guest: Guest, port: ViaPort): void {
    fillSoundBuffer(guest, SILENCE);
    port.write(via.vBufB, CLOCK_PINS);
    port.write(via.vDirB, vSndEnb | CLOCK_PINS);
  }

  setVolume(level: number): void {
    via1(this.guest).update(via.vBufA, LOUDEST, level);
  }

  start(): void {
    const { guest, ring } = this;
    this.running = true;
    ring.origin -= ring.origin % TICKS_PER_SAMPLE;
    this.topUp();
    via1(guest).update(via.vBufB, vSndEnb, 0);
  }

  /** Writes every word that the beam has passed. The odd bytes set the disk drive's speed and are left alone. */
  topUp(): void {
    const { guest, ring } = this;
    const { bus } = guest;
    if (ring.positionAt(guest.now) >= ring.written - 1) ring.keepAhead(guest.now, HEAD_START);
    const buffer = guest.lowMemory.SoundBase;
    const firstLine = ring.origin / TICKS_PER_SAMPLE;
    const end = Math.min(ring.mixed, ring.positionAt(guest.now) + LINES_PER_FRAME);
    const count = end - ring.written;
    for (; ring.written < end; ring.written++) {
      bus.write8(buffer + 2 * ((firstLine + ring.written) % LINES_PER_FRAME), ring.left[ring.written & RING_MASK]);
    }
    if (count > 0) guest.pay(costs.outputSample, count);
  }

  silence(): void {
    fillSoundBuffer(this.guest, SILENCE);
    this.guest.pay(costs.outputSample, LINES_PER_FRAME);
  }

  stop(): void {
    this.running = false;
  }

  /** A refill that runs into the next frame serves that one too. Skipping a third lets an overloaded machine stutter on. */
  private interrupt(): void {
    for (let frames = 0; frames < 2 && this.running && this.serveFrame(); frames++) {
      via1(this.guest).acknowledge(viaInterrupt.vbl);
    }
  }

  /** Returns whether the next frame has begun meanwhile. */
  private serveFrame(): boolean {
    const { guest } = this;
    const frameStart = guest.now - (guest.now % TICKS_PER_FRAME);
    const leadPassed = frameStart + LEAD * TICKS_PER_SAMPLE;
    this.topUp();
    if (!this.refill(guest.now)) return false;
    if (leadPassed > guest.now) guest.spend((leadPassed - guest.now) / guest.model.ticksPerCycle);
    if (!this.refill(leadPassed)) return false;
    this.topUp();
    return guest.now - frameStart >= TICKS_PER_FRAME;
  }
}
