import { TICKS_PER_SECOND } from "../../../devices/time.ts";
import { BusError } from "../../../emulator/bus/address-map.ts";
import { A0 } from "../../../emulator/cpu/registers.ts";
import { stripAddress } from "../../../rom-shims/memory/zone.ts";
import type { Debuggee } from "./debuggee.ts";
import { type GdbLine, GdbPackets, hexOf, hexOfBytes, LONGEST_PACKET } from "./gdb-packets.ts";

const [SIGINT, SIGTRAP, SIGSEGV] = ["T02", "T05", "T0b"];
const [PS, PC] = [16, 17];
const REGISTERS = "d0 d1 d2 d3 d4 d5 d6 d7 a0 a1 a2 a3 a4 a5 fp sp ps pc".split(" ");
const typeOf = (index: number): string => (index === PC ? "code_ptr" : index >= A0 && index < PS ? "data_ptr" : "int");
const registerTag = (name: string, index: number): string =>
  `<reg name="${name}" bitsize="32" type="${typeOf(index)}"/>`;
const CORE = `<feature name="org.gnu.gdb.m68k.core">${REGISTERS.map(registerTag).join("")}</feature>`;
/** Without an operating system, GDB asks us where code is loaded. */
const TARGET = `<target><architecture>m68k</architecture><osabi>none</osabi>${CORE}</target>`;
const WATCHES: Record<string, { reason: string; reads: boolean; writes: boolean } | undefined> = {
  2: { reason: "watch", reads: false, writes: true },
  3: { reason: "rwatch", reads: true, writes: false },
  4: { reason: "awatch", reads: true, writes: true },
};
const POLL_TICKS = TICKS_PER_SECOND / 50;
const ERROR = "E01";

/**
 * Serves one GDB, on one machine after another. Resources come and go and move, so to GDB each ELF file is a shared
 * library, which is announced just before its first instruction at each new address.
 */
export class GdbStub {
  private readonly packets: GdbPackets;
  private readonly breakpoints = new Set<number>();
  private readonly watchpoints = new Map<string, () => void>();
  private readonly libraries = new Map<string, number>();
  private readonly warned = new Set<string>();
  private target!: Debuggee;
  private state: "new" | "attached" | "gone" = "new";
  /** Why the next instruction is to stop. */
  private pending: string | undefined;
  /** The depth of interrupts at which a step was asked for. Deeper ones are stepped over. */
  private steppingAt: number | undefined;
  private stopped = false;
  private shownPc: number | undefined;

  /** `kill` ends the run, and does not return. */
  constructor(
    line: GdbLine,
    private readonly kill: () => never,
  ) {
    this.packets = new GdbPackets(line);
  }

  /** The first machine stands still until GDB lets it go. */
  attach(target: Debuggee): void {
    const { loop, machine, system } = target;
    this.target = target;
    for (const key of this.watchpoints.keys()) this.watch(key);
    loop.onInstruction((address) => this.reach(address));
    system?.guest.observers.push({
      // No instruction runs at the address to which our callees return, and `finish` waits there.
      afterCall: () => this.breakpoints.has(loop.returnAddress) && this.stop(SIGTRAP, loop.returnAddress),
    });
    loop.diagnosis.listeners.push((message, pc, fatal) => {
      if (this.state !== "attached" || this.stopped || (!fatal && this.warned.has(`${pc} ${message}`))) return;
      this.warned.add(`${pc} ${message}`);
      if (pc !== undefined) this.announce(pc, pc);
      this.packets.print(message);
      this.stop(fatal ? SIGSEGV : SIGTRAP, pc);
    });
    const poll = (): void => {
      if (this.state === "attached" && !this.stopped && this.packets.interrupted()) this.stop(SIGINT);
      loop.pauseAt(machine.clock.now + POLL_TICKS, poll);
    };
    if (this.state === "new") this.serve(SIGTRAP);
    poll();
  }

  /** Tells GDB that the run is over. */
  end(status: number): void {
    if (this.state === "attached") this.packets.send(`W${hexOf(status, 1)}`);
    this.state = "gone";
  }

  private get depth(): number {
    return this.target.system?.guest.interruptDepth ?? 0;
  }

  private reach(address: number): void {
    if (this.state !== "attached") return;
    const stepped = this.steppingAt !== undefined && this.depth <= this.steppingAt;
    const reason = this.pending ?? (stepped ? SIGTRAP : undefined);
    const moved = this.announce(address);
    // Having heard of a library, GDB may step over this instruction, and reports a breakpoint on it by itself.
    if (reason || (this.breakpoints.has(address) && !(moved && this.steppingAt !== undefined)))
      this.stop(reason ?? SIGTRAP);
  }

  /** Returns whether the code at `address` has come to a place that GDB did not know of. */
  private announce(address: number, pc?: number): boolean {
    const location = this.target.system?.toolbox.locator.locate(address);
    if (location?.elf === undefined) return false;
    const { path, start, file } = location.elf;
    const segment = address - location.offset + start + file.firstSegment - file.base;
    if (this.libraries.get(path) === segment) return false;
    this.libraries.set(path, segment);
    this.stop(`${SIGTRAP}library:;`, pc);
    return true;
  }

  private stop(reason: string, pc?: number): void {
    if (this.state !== "attached") return;
    this.packets.send(reason);
    this.serve(reason, pc);
  }

  private serve(reason: string, pc?: number): void {
    [this.state, this.stopped, this.shownPc] = ["attached", true, pc];
    this.pending = this.steppingAt = undefined;
    for (;;) {
      const packet = this.packets.next();
      if (packet === "k" || packet?.startsWith("vKill")) {
        if (packet !== "k") this.packets.send("OK");
        this.state = "gone";
        this.kill();
      }
      if (packet === undefined || packet.startsWith("D")) {
        if (packet) this.packets.send("OK");
        this.state = "gone";
        break;
      }
      if (/^[sS]/.test(packet)) this.steppingAt = this.depth;
      if (/^[cCsS]/.test(packet)) break;
      this.packets.send(packet === "?" ? reason : this.answer(packet));
    }
    this.stopped = false;
  }

  /** An empty answer says that a request is not supported. */
  private answer(packet: string): string {
    const [first, second] = packet
      .slice(1)
      .split(/[,:=]/)
      .map((field) => Number.parseInt(field, 16));
    const data = packet.slice(packet.search(/[:=]/) + 1);
    if (packet.startsWith("qSupported"))
      return `PacketSize=${LONGEST_PACKET.toString(16)};qXfer:features:read+;qXfer:libraries:read+`;
    if (packet.startsWith("qXfer:")) return this.transfer(packet);
    if (packet === "g") return REGISTERS.map((_, index) => hexOf(this.register(index), 4)).join("");
    if (packet.startsWith("P")) return this.setRegister(first, Number.parseInt(data, 16));
    if (packet.startsWith("m")) return this.access(() => this.read(first, Math.min(second, LONGEST_PACKET / 2)));
    if (packet.startsWith("M")) return this.access(() => this.write(first, data));
    if (/^[zZ][0-4],/.test(packet)) return this.mark(packet[0] === "Z", packet.slice(1));
    return packet.startsWith("H") ? "OK" : "";
  }

  private transfer(packet: string): string {
    const [, object, , , range = ""] = packet.split(":");
    const [offset, length] = range.split(",").map((field) => Number.parseInt(field, 16));
    const escaped = (text: string): string => text.replace(/[^\w/. -]/gu, (one) => `&#${one.codePointAt(0)};`);
    const libraries = [...this.libraries].map(
      ([path, address]) => `<library name="${escaped(path)}"><segment address="0x${hexOf(address, 4)}"/></library>`,
    );
    const text = object === "features" ? TARGET : `<library-list>${libraries.join("")}</library-list>`;
    return (offset + length < text.length ? "m" : "l") + text.slice(offset, offset + length);
  }

  private register(index: number): number {
    const { cpu } = this.target.machine;
    return index === PC ? (this.shownPc ?? cpu.pc) : index === PS ? cpu.sr : cpu.r[index];
  }

  private setRegister(index: number, value: number): string {
    const { cpu } = this.target.machine;
    if (index < PS) cpu.r[index] = value;
    else if (index === PS) cpu.sr = value;
    // Only between two instructions can the processor be sent elsewhere.
    else if (index === PC && this.shownPc === undefined && !this.target.loop.routines.at(cpu.pc)) cpu.jump(value);
    else return ERROR;
    return "OK";
  }

  private access(work: () => string): string {
    try {
      return work();
    } catch (error) {
      if (error instanceof BusError) return ERROR;
      throw error;
    }
  }

  private read(address: number, length: number): string {
    const { debug } = this.target.machine.bus;
    return hexOfBytes(Array.from({ length }, (_, index) => debug.read8(address + index)));
  }

  private write(address: number, digits: string): string {
    const { debug } = this.target.machine.bus;
    for (const [index, pair] of (digits.match(/../g) ?? []).entries())
      debug.write8(address + index, Number.parseInt(pair, 16));
    return "OK";
  }

  /** `key` is the kind, the address and the length, as GDB gives them. */
  private mark(insert: boolean, key: string): string {
    const [kind, address] = key.split(",");
    if (!WATCHES[kind]) this.breakpoints[insert ? "add" : "delete"](Number.parseInt(address, 16));
    else if (insert) this.watch(key);
    else {
      this.watchpoints.get(key)?.();
      this.watchpoints.delete(key);
    }
    return "OK";
  }

  private watch(key: string): void {
    const [kind, address, length] = key.split(",");
    const { bus, ramSize } = this.target.machine;
    const given = Number.parseInt(address, 16);
    const start = stripAddress(given) < ramSize ? stripAddress(given) : (given & bus.decoder.addressMask) >>> 0;
    const seen = (): void => {
      this.pending = `${SIGTRAP}${WATCHES[kind]?.reason}:${address};`;
    };
    this.watchpoints.get(key)?.();
    this.watchpoints.set(key, bus.watch({ ...WATCHES[kind], start, end: start + Number.parseInt(length, 16) }, seen));
  }
}
