// The framing of GDB's remote serial protocol.

/** A connection whose reads block, since a stop may lie under any depth of calls. Text is one byte a character. */
export interface GdbLine {
  /** With `wait`, at least one character. Undefined once the other end has gone. */
  read(wait: boolean): string | undefined;
  write(text: string): void;
}

const INTERRUPT = "\x03";
export const LONGEST_PACKET = 0x4000;

export const hexOf = (value: number, bytes: number): string => (value >>> 0).toString(16).padStart(2 * bytes, "0");
export const hexOfBytes = (bytes: Iterable<number>): string => [...bytes].map((byte) => hexOf(byte, 1)).join("");
const checksum = (text: string): string => hexOf([...text].reduce((sum, one) => sum + one.charCodeAt(0), 0) & 0xff, 1);

export class GdbPackets {
  private received = "";

  constructor(private readonly line: GdbLine) {}

  /** Undefined once GDB has gone. */
  next(): string | undefined {
    for (;;) {
      const packet = /\$([^#$]*)#(..)/s.exec(this.received);
      if (packet) {
        this.received = this.received.slice(packet.index + packet[0].length);
        const sound = checksum(packet[1]) === packet[2].toLowerCase();
        this.line.write(sound ? "+" : "-");
        if (sound) return packet[1];
      } else {
        const more = this.line.read(true);
        if (more === undefined) return undefined;
        this.received = this.received.slice(-2 * LONGEST_PACKET) + more;
      }
    }
  }

  /** Whether GDB has asked the running guest to stop, or has gone. */
  interrupted(): boolean {
    const more = this.line.read(false);
    const asked = more === undefined || (this.received + more).includes(INTERRUPT);
    this.received = "";
    return asked;
  }

  send(payload: string): void {
    const escaped = payload.replace(/[#$}*]/g, (one) => `}${String.fromCharCode(one.charCodeAt(0) ^ 0x20)}`);
    this.line.write(`$${escaped}#${checksum(escaped)}`);
  }

  /** On GDB's console. */
  print(text: string): void {
    this.send(`O${hexOfBytes(new TextEncoder().encode(`${text}\n`))}`);
  }
}
