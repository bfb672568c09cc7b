import type { AddressDecoder } from "../../bus/address-map.ts";
import { GAP } from "../history.ts";
import type { Processor } from "../processor.ts";
import { CodeMemory } from "./code-memory.ts";
import { Link } from "./link.ts";
import { type Translation, translate } from "./translate.ts";

const FIRST_THRESHOLD = 1000;
const MAX_THRESHOLD = 64_000;
/** Bounds on memory, for code that never stops being new. */
const MAX_SPOTS = 100_000;
const MAX_TRANSLATIONS = 500;

/** What is known about an address that the interpreter has jumped to. */
interface Spot {
  visits: number;
  readonly owner: Translation | undefined;
  /** -1 where the owner cannot be entered. */
  readonly label: number;
  /** What the 68000's queue has to hold for the owner to be right. */
  readonly ir: number;
  readonly irc: number;
}

/** Finds hot code, has it translated, and forgets it when it is overwritten. */
export class Translator {
  /** Jumps to one address before it is translated. Infinity leaves everything to the interpreter. */
  threshold = FIRST_THRESHOLD;
  /** Ticks that have passed in translated code. */
  ticks = 0;

  private readonly spots = new Map<number, Spot>();
  /** Each translation, with the ways to remove its write guards. */
  private readonly translations = new Map<Translation, (() => void)[]>();
  private readonly memory: CodeMemory;
  private readonly link: Link;
  private decoder: AddressDecoder;

  constructor(private readonly cpu: Processor) {
    this.memory = new CodeMemory(cpu.bus, cpu.type);
    this.link = new Link(cpu);
    this.decoder = cpu.bus.decoder;
  }

  /** Runs at least one instruction from `cpu.pc`, or returns false. */
  run(): boolean {
    const { cpu, link } = this;
    // Under the overlay or a watch, every access has to go over the bus.
    if (cpu.bus.directEnd === 0) return false;
    if (cpu.bus.decoder !== this.decoder) this.forgetAll();
    const spot = this.visit(cpu.pc | 0);
    if (spot.owner === undefined || spot.label < 0) return false;
    if (cpu.type === "68000" && (cpu.ir !== spot.ir || cpu.irc !== spot.irc)) return false;
    link.begin();
    if (link.t >= link.limit - spot.owner.entries[spot.label].slack) return false;

    const start = cpu.clock.now;
    cpu.history.record(GAP);
    try {
      spot.owner.run(spot.label);
    } catch (error) {
      cpu.jump(cpu.instructionAddress);
      cpu.history.record(cpu.pc);
      throw error;
    }
    this.ticks += cpu.clock.now - start;
    return true;
  }

  private visit(address: number): Spot {
    let spot = this.spots.get(address);
    if (spot === undefined) {
      if (this.spots.size >= MAX_SPOTS) this.forgetAll();
      spot = { visits: 0, owner: undefined, label: -1, ir: 0, irc: 0 };
      this.spots.set(address, spot);
    }
    if (spot.owner !== undefined || ++spot.visits < this.threshold) return spot;

    if (this.translations.size >= MAX_TRANSLATIONS) this.forgetAll();
    const translation = translate(this.cpu, this.memory, this.link, address);
    if (translation) this.adopt(translation);
    else spot.visits = 0;
    return this.spots.get(address) ?? spot;
  }

  /** Translations may overlap. An entry stays with the earlier one, which V8 has had longer to optimise. */
  private adopt(owner: Translation): void {
    const { memory, spots } = this;
    const words = owner.exits.flatMap((address) => [address, address + 2]);
    for (const { address, length } of owner.instructions) {
      for (let offset = 0; offset < length; offset += 2) words.push(address + offset);
      const label = owner.entries.findIndex((entry) => entry.address === address);
      const known = spots.get(address);
      if (known?.owner && (known.label >= 0 || label < 0)) continue;
      spots.set(address, { visits: 0, owner, label, ir: memory.word(address), irc: memory.word(address + 2) });
    }
    const offsets = words.map((address) => memory.ramOffset(address)).filter((offset) => offset !== undefined);
    const guard = ([start, end]: Run): (() => void) =>
      memory.bus.beforeWrite(start, end, () => this.overwritten(owner));
    this.translations.set(owner, runsOf(offsets).map(guard));
  }

  private overwritten(translation: Translation): void {
    if (!this.translations.has(translation)) return;
    this.forget(translation);
    this.backOff();
  }

  /** Code that keeps patching itself or changing the address map must not spend its time being translated. */
  private backOff(): void {
    if (this.threshold < MAX_THRESHOLD) this.threshold *= 2;
  }

  private forget(translation: Translation): void {
    for (const removeGuard of this.translations.get(translation) ?? []) removeGuard();
    this.translations.delete(translation);
    for (const { address } of translation.instructions) {
      if (this.spots.get(address)?.owner === translation) this.spots.delete(address);
    }
    this.link.stale = true;
  }

  private forgetAll(): void {
    if (this.translations.size > 0) this.backOff();
    for (const translation of this.translations.keys()) this.forget(translation);
    this.spots.clear();
    this.decoder = this.cpu.bus.decoder;
  }
}

type Run = [start: number, end: number];

/** Joins the offsets of words into ranges of bytes. */
function runsOf(offsets: readonly number[]): Run[] {
  const runs: Run[] = [];
  for (const offset of offsets.toSorted((a, b) => a - b)) {
    const last = runs.at(-1);
    if (last && offset <= last[1]) last[1] = offset + 2;
    else runs.push([offset, offset + 2]);
  }
  return runs;
}
