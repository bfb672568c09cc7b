// The MIDI 1.0 wire protocol.

export const MidiStatus = { noteOff: 0x80, noteOn: 0x90, systemExclusive: 0xf0, endOfExclusive: 0xf7 } as const;

const FIRST_REAL_TIME = 0xf8;
/** A longer system-exclusive message is handed over in parts. */
const LONGEST_PART = 4096;

function dataBytesAfter(status: number): number {
  if (status < MidiStatus.systemExclusive) return status >= 0xc0 && status < 0xe0 ? 1 : 2;
  return status === 0xf2 ? 2 : status === 0xf1 || status === 0xf3 ? 1 : 0;
}

/** Gathers bytes into whole messages, and restores a running status. Data without a status is dropped. */
export class MidiParser {
  private status = 0;
  private bytes: number[] = [];

  constructor(private readonly deliver: (message: readonly number[]) => void) {}

  push(byte: number): void {
    if (byte >= FIRST_REAL_TIME) this.deliver([byte]);
    else if (this.status === MidiStatus.systemExclusive) this.pushExclusive(byte);
    else this.pushPlain(byte);
  }

  private pushPlain(byte: number): void {
    if (byte & 0x80) {
      this.status = byte === MidiStatus.endOfExclusive ? 0 : byte;
      this.bytes = [];
    }
    if (this.status === 0) return;
    if (this.bytes.length === 0) this.bytes.push(this.status);
    if (!(byte & 0x80)) this.bytes.push(byte);
    if (this.status === MidiStatus.systemExclusive || this.bytes.length <= dataBytesAfter(this.status)) return;
    if (this.status > MidiStatus.systemExclusive) this.status = 0;
    this.deliver(this.bytes.splice(0));
  }

  /** Any status byte ends it. */
  private pushExclusive(byte: number): void {
    this.bytes.push(byte & 0x80 ? MidiStatus.endOfExclusive : byte);
    if (byte & 0x80 || this.bytes.length >= LONGEST_PART) this.deliver(this.bytes.splice(0));
    if (byte & 0x80) this.pushPlain(byte);
  }
}
