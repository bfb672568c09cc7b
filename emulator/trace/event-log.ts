import type { TraceEvent, TraceKeeper } from "./trace.ts";

type Access = Pick<Extract<TraceEvent, { kind: "register" }>, "device" | "register" | "access">;

/** Keeps events, buffer levels aside. Register accesses, of which there is one for each sample, are kept packed. */
export class EventLog implements TraceKeeper {
  private readonly others: TraceEvent[] = [];
  private readonly accesses: Access[] = [];
  /** Pairs of a tick and a number that holds the index in `accesses` above the byte's value. */
  private packed = new Float64Array(256);
  private length = 0;
  private latest = 0;

  add(event: TraceEvent): void {
    if (event.kind !== "buffer") this.others.push(event);
  }

  addAccess(device: string, register: string, access: Access["access"], value: number, tick: number): void {
    if (this.length === this.packed.length) {
      const larger = new Float64Array(2 * this.length);
      larger.set(this.packed);
      this.packed = larger;
    }
    const { accesses } = this;
    if (!isSame(accesses[this.latest], device, register, access)) {
      let index = 0;
      while (index < accesses.length && !isSame(accesses[index], device, register, access)) index++;
      accesses[index] ??= { device, register, access };
      this.latest = index;
    }
    this.packed[this.length++] = tick;
    this.packed[this.length++] = (this.latest << 8) | value;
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

function isSame(known: Access | undefined, device: string, register: string, access: string): boolean {
  return known?.register === register && known.device === device && known.access === access;
}
