import { hex } from "../../hex.ts";
import { homeOf, STATE_NAMES } from "../codegen/emitter.ts";
import type { Cpu } from "../cpu.ts";
import { runtime } from "../isa/runtime.ts";
import { UNFETCHED } from "../registers.ts";
import type { CodeMemory, Decoded } from "./code-memory.ts";
import type { Link } from "./link.ts";
import { TranslationEmitter } from "./translation-emitter.ts";

// V8 never optimises a function of more than 60 KB of bytecode, and takes its time over a large one.
const MAX_SOURCE_LENGTH = 40_000;
const MAX_RETURN_POINTS = 8;

/** The code that can be reached from one address, as one JavaScript function. */
export interface Translation {
  /** The addresses where it can be entered. An address's index is its label. */
  readonly entries: readonly number[];
  readonly instructions: readonly Decoded[];
  /** Where it hands over to code that it does not hold. */
  readonly exits: readonly number[];
  run(label: number): void;
}

interface Survey {
  readonly instructions: readonly Decoded[];
  readonly jumpTargets: ReadonlySet<number>;
  readonly returnPoints: readonly number[];
  readonly exits: readonly number[];
}

/** Follows branches and calls, nearest first, by asking each instruction's description where it goes. */
function survey(memory: CodeMemory, start: number): Survey {
  const found = new Map<number, Decoded>();
  const jumpTargets = new Set([start]);
  const returnPoints: number[] = [];
  const exits = new Set<number>();
  const pending = [start];
  let length = 0;
  for (let address = pending.shift(); address !== undefined; address = pending.shift()) {
    if (found.has(address) || exits.has(address)) continue;
    const decoded = length < MAX_SOURCE_LENGTH ? memory.decode(address) : undefined;
    const successors: [target: number, jumped: boolean][] = [];
    const goTo = (target: number, jumped: boolean): undefined => void successors.push([target, jumped]);
    const emitter = decoded && new TranslationEmitter(memory, decoded, { returnPoints: [], goTo });
    length += emitter?.source().length ?? 0;
    if (!decoded || !emitter?.translatable) {
      exits.add(address);
      continue;
    }
    found.set(address, decoded);
    if (emitter.returnPoint !== undefined && returnPoints.length < MAX_RETURN_POINTS) {
      returnPoints.push(emitter.returnPoint);
      successors.push([emitter.returnPoint, true]);
    }
    for (const [target, jumped] of successors) {
      if (jumped) jumpTargets.add(target);
      if (jumped) pending.push(target);
      else pending.unshift(target);
    }
  }
  const instructions = [...found.values()].sort((a, b) => a.address - b.address);
  return { instructions, jumpTargets, returnPoints, exits: [...exits] };
}

/** Undefined if the instruction at `start` needs the interpreter. Addresses are signed here, as in generated code. */
export function translate(cpu: Cpu, memory: CodeMemory, link: Link, start: number): Translation | undefined {
  const { instructions, jumpTargets, returnPoints, exits } = survey(memory, start);
  if (instructions.length === 0) return undefined;

  // Control falls from each instruction into the one below it, unless a jump into its middle has made another.
  const skips = instructions.filter(({ address, length }, i) => instructions[i + 1]?.address !== address + length);
  const labelled = new Set([...jumpTargets, ...skips.map(({ address, length }) => (address + length) | 0)]);
  const entries = instructions.map(({ address }) => address).filter((address) => labelled.has(address));

  const cases = instructions.map((decoded, i) => {
    const goTo = (target: number, jumped: boolean): string | undefined => {
      if (!jumped && target === instructions[i + 1]?.address) return "";
      return entries.includes(target) ? `label = ${entries.indexOf(target)}; continue run;` : undefined;
    };
    const label = labelled.has(decoded.address) ? `case ${entries.indexOf(decoded.address)}:\n` : "";
    return label + new TranslationEmitter(memory, decoded, { returnPoints, goTo }).source();
  });

  const { bus, r, controller } = cpu;
  const { ramView: ram, romView: rom, contention } = bus;
  const { cache } = controller;
  const bindings = { cpu, r, link, runtime, ram, rom, contention, guarded: bus.guards.pages, cache, tags: cache.tags };
  const source = `const { ${Object.keys(bindings)} } = bindings;\n${functionSource(start, cases.join("\n"))}`;
  return { entries, instructions, exits, run: new Function("bindings", source)(bindings) };
}

/** State goes back to the processor however the code ends, so that a fault finds it as the interpreter leaves it. */
function functionSource(start: number, cases: string): string {
  const names = [...new Set(cases.match(STATE_NAMES))];
  return `return function translated_${hex(start).slice(1)}(entry) {
    ${names.map((name) => `let ${name} = ${homeOf(name)} | 0;`).join("\n")}
    let label = entry | 0, t = link.t | 0, limit = link.limit | 0, o = 0;
    let pc = 0, ir = ${UNFETCHED}, irc = ${UNFETCHED}, vector = 0;
    const fills = cache.fills;
    try {
      run: for (;;) switch (label) {\n${cases}\n}
    } finally {
      ${names.map((name) => `${homeOf(name)} = ${name};`).join("\n")}
    }
    link.end(t);
    if (vector !== 0) return cpu.raise(vector, pc);
    cpu.pc = pc >>> 0; cpu.ir = ir; cpu.irc = irc;
  }`;
}
