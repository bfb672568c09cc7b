import type { Timed } from "./chip.ts";
import type { Via } from "./via/via.ts";

/** The Egret's pins on VIA1's port B. `REQUEST` is its output, and low while it has more to send. */
const EgretPin = { REQUEST: 0x08, ACKNOWLEDGE: 0x10, SESSION: 0x20 } as const;

/** The first two bytes of the packet that sets the DFAC. */
export const PSEUDO_PACKET = 0x01;
export const SEND_DFAC = 0x0e;

/** No source has a figure. This is 10 µs a bit. */
const EGRET_BYTE_TICKS = 1250;
const LONGEST_PACKET = 256;

/**
 * The handshake of the LC's Egret microcontroller, which clocks bytes through VIA1's shift register.
 *
 * The processor raises SESSION for a packet and ACKNOWLEDGE for each of its bytes. When SESSION falls, the Egret
 * lowers REQUEST and sends a byte of no meaning. Its reply follows, one byte as SESSION rises and one for each pulse
 * of ACKNOWLEDGE. REQUEST is high again with the last.
 */
export class Egret implements Timed {
  nextEvent = Infinity;
  private state: "idle" | "listening" | "calling" | "replying" = "idle";
  private bytes: number[] = [];
  /** Undriven after reset. */
  private pins = 0xff;

  /** `serve` carries out a packet, and returns the reply. */
  constructor(
    private readonly via: Pick<Via, "exchangeByte">,
    private readonly serve: (packet: readonly number[], now: number) => number[],
  ) {}

  /** The levels that it leaves on port B. */
  get portB(): number {
    const requesting = this.state === "calling" || (this.state === "replying" && this.bytes.length > 0);
    return requesting ? 0xff & ~EgretPin.REQUEST : 0xff;
  }

  /** The levels that the VIA drives on port B. */
  drive(pins: number, now: number): void {
    const rose = pins & ~this.pins;
    const fell = ~pins & this.pins;
    this.pins = pins;
    if (fell & EgretPin.SESSION) this.endSession(now);
    else if (rose & EgretPin.SESSION) this.state = this.state === "calling" ? "replying" : "listening";
    const isOffered = pins & EgretPin.ACKNOWLEDGE && rose & (EgretPin.SESSION | EgretPin.ACKNOWLEDGE);
    const isWanted = rose & EgretPin.SESSION || fell & EgretPin.ACKNOWLEDGE;
    const nextByte = this.state === "listening" ? isOffered : this.state === "replying" && isWanted;
    if (nextByte) this.nextEvent = now + EGRET_BYTE_TICKS;
  }

  catchUp(now: number): void {
    if (now < this.nextEvent) return;
    const tick = this.nextEvent;
    this.nextEvent = Infinity;
    const sent = this.via.exchangeByte((this.state === "replying" ? this.bytes.shift() : 0) ?? 0, tick);
    if (this.state === "listening" && sent !== undefined && this.bytes.length < LONGEST_PACKET) this.bytes.push(sent);
  }

  private endSession(now: number): void {
    if (this.state === "calling") return;
    const packet = this.state === "listening" ? this.bytes : [];
    this.state = "idle";
    this.bytes = [];
    this.nextEvent = Infinity;
    if (packet.length === 0) return;
    this.bytes = this.serve(packet, now);
    this.state = "calling";
    this.nextEvent = now + EGRET_BYTE_TICKS;
  }
}
