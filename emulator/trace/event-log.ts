import type { TraceEvent } from "./trace.ts";

type Access = Pick<Extract<TraceEvent, { kind: "register" }>, "device" | "register" | "access">;

/** Keeps events, buffer levels aside. Register accesses, of which there is one for each sample, are kept packed. */
export class EventLog {
  private readonly others: TraceEvent[] = [];
  private readonly accesses: Access[] = [];
  /** Pairs of a tick and a number that holds the index in `accesses` above the byte's value. */
  private packed = new Float64Array(256);
  private length = 0;
  private latest = 0;

  add(event: TraceEvent): void {
    if (event.kind === "buffer") return;
    if (event.kind !== "register") {
      this.others.push(event);
      return;
    }
    if (this.length === this.packed.length) {
      const larger = new Float64Array(2 * this.length);
      larger.set(this.packed);
      this.packed = larger;
    }
    if (!isSame(this.accesses[this.latest], event)) {
      this.latest = this.accesses.findIndex((known) => isSame(known, event));
      const { device, register, access } = event;
      if (this.latest < 0) this.latest = this.accesses.push({ device, register, access }) - 1;
    }
    this.packed[this.length++] = event.tick;
    this.packed[this.length++] = (this.latest << 8) | event.value;
  }

  /** In order of time. */
  events(): TraceEvent[] {
    const events = [...this.others];
    for (let i = 0; i < this.length; i += 2) {
      const code = this.packed[i + 1];
      events.push({ kind: "register", ...this.accesses[code >> 8], value: code & 0xff, tick: this.packed[i] });
    }
    return events.sort((a, b) => a.tick - b.tick);
  }
}

function isSame(known: Access | undefined, { device, register, access }: Access): boolean {
  return known?.register === register && known.device === device && known.access === access;
}
