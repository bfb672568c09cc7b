import { hex } from "../../hex.ts";
import { homeOf, STATE_NAMES } from "../isa/emitter.ts";
import { runtime } from "../isa/runtime.ts";
import type { Processor } from "../processor.ts";
import { UNFETCHED } from "../registers.ts";
import type { CodeMemory } from "./code-memory.ts";
import type { Link } from "./link.ts";
import { type Survey, type Surveyed, survey } from "./survey.ts";
import { TranslationEmitter } from "./translation-emitter.ts";

/** The code that can be reached from one address, as one JavaScript function. */
export interface Translation extends Survey {
  run(label: number): void;
}

/** Undefined if the instruction at `start` needs the interpreter. Addresses are signed here, as in generated code. */
export function translate(cpu: Processor, memory: CodeMemory, link: Link, start: number): Translation | undefined {
  const code = survey(memory, start);
  const { instructions, entries, returnPoints } = code;
  if (instructions.length === 0) return undefined;

  const cases = instructions.map((instruction, i) => {
    const goTo = (target: number, jumped: boolean, exit: string): string => {
      const checkTime = ({ slack }: Surveyed): string => `if (t >= limit - ${slack}) { ${exit} }`;
      if (!jumped && instruction.fallsThrough) return instruction.slack > 0 ? "" : checkTime(instructions[i + 1]);
      const label = entries.findIndex(({ address }) => address === target);
      return label < 0 ? exit : `${checkTime(entries[label])}\nlabel = ${label}; continue run;`;
    };
    const label = entries.includes(instruction) ? `case ${entries.indexOf(instruction)}:\n` : "";
    return label + new TranslationEmitter(memory, instruction, { returnPoints, goTo }).source();
  });

  const { bus, r, controller } = cpu;
  const { ramView: ram, romView: rom, contention } = bus;
  const { cache } = controller;
  const bindings = { cpu, r, link, runtime, ram, rom, contention, guarded: bus.guards.pages, cache, tags: cache.tags };
  const source = `const { ${Object.keys(bindings)} } = bindings;\n${functionSource(start, cases.join("\n"))}`;
  return { ...code, run: new Function("bindings", source)(bindings) };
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
