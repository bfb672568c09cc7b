import type { CodeMemory, Decoded } from "./code-memory.ts";
import { TranslationEmitter } from "./translation-emitter.ts";

// V8 never optimises a function of more than 60 KB of bytecode, and takes its time over a large one.
const MAX_SOURCE_LENGTH = 24_000;
const MAX_RETURN_POINTS = 8;

export interface Surveyed extends Decoded {
  /** Whether control can run on into the next instruction of the survey. */
  readonly fallsThrough: boolean;
  /**
   * Ticks that must be left when this instruction starts. Where that is more than 0, the time need not be looked at
   * again before the next one, and so flags that nobody reads need not be worked out.
   */
  readonly slack: number;
}

/** The code that one translation is to hold. */
export interface Survey {
  /** In order of address. */
  readonly instructions: readonly Surveyed[];
  /** Those that are reached other than by falling through. An entry's index is its label. */
  readonly entries: readonly Surveyed[];
  readonly returnPoints: readonly number[];
  /** Where it hands over to code that it does not hold. */
  readonly exits: readonly number[];
}

interface Found extends Decoded {
  readonly goesOn: boolean;
  readonly worstTicks: number;
}

/** Follows branches and calls, nearest first, by asking each instruction's description where it goes. */
export function survey(memory: CodeMemory, start: number): Survey {
  const found = new Map<number, Found>();
  const jumpTargets = new Set([start]);
  const returnPoints: number[] = [];
  const exits = new Set<number>();
  const pending = [start];
  let sourceLength = 0;

  for (let address = pending.shift(); address !== undefined; address = pending.shift()) {
    if (found.has(address) || exits.has(address)) continue;
    const decoded = sourceLength < MAX_SOURCE_LENGTH ? memory.decode(address) : undefined;
    const targets: number[] = [];
    let next: number | undefined;
    const goTo = (target: number, jumped: boolean): string => {
      if (jumped) targets.push(target);
      else next = target;
      return "";
    };
    const emitter = decoded && new TranslationEmitter(memory, decoded, { returnPoints: [], goTo });
    sourceLength += emitter?.source().length ?? 0;
    if (!decoded || !emitter?.translatable) {
      exits.add(address);
      continue;
    }
    found.set(address, { ...decoded, goesOn: next !== undefined, worstTicks: emitter.worstTicks });
    if (emitter.returnPoint !== undefined && returnPoints.length < MAX_RETURN_POINTS) {
      returnPoints.push(emitter.returnPoint);
      targets.push(emitter.returnPoint);
    }
    for (const target of targets) jumpTargets.add(target);
    pending.push(...targets);
    if (next !== undefined) pending.unshift(next);
  }

  const instructions = layOut([...found.values()]);
  // A jump into the middle of an instruction makes another, which comes between it and its successor.
  for (const { address, length, fallsThrough } of instructions) {
    if (!fallsThrough) jumpTargets.add((address + length) | 0);
  }
  const entries = instructions.filter(({ address }) => jumpTargets.has(address));
  return { instructions, entries, returnPoints, exits: [...exits] };
}

function layOut(found: readonly Found[]): Surveyed[] {
  const backwards: Surveyed[] = [];
  for (const { goesOn, worstTicks, ...decoded } of found.toSorted((a, b) => b.address - a.address)) {
    const below = backwards.at(-1);
    const fallsThrough = goesOn && below?.address === decoded.address + decoded.length;
    const slack = fallsThrough && worstTicks < Infinity ? worstTicks + below.slack : 0;
    backwards.push({ ...decoded, fallsThrough, slack });
  }
  return backwards.reverse();
}
