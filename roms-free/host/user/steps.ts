import { InputError } from "../../../emulator/errors.ts";
import { didYouMean } from "../../../emulator/near-miss.ts";
import { keysFor, MODIFIER_KEYS, NAMED_KEYS } from "../../../rom-shims/events/keyboard.ts";

export interface ScreenPoint {
  readonly h: number;
  readonly v: number;
}

export type Step = { readonly text: string } & (
  | { readonly verb: "wait"; readonly ticks: number }
  | { readonly verb: "menu" | "button"; readonly title: string }
  | { readonly verb: "file"; readonly name: string }
  /** Each stroke is the keys that are held together. */
  | { readonly verb: "key"; readonly strokes: readonly (readonly number[])[]; readonly ticks?: number }
  | { readonly verb: "click"; readonly where: ScreenPoint; readonly ticks?: number }
);

/** A Macintosh's "second" of 60 ticks is a quarter of a per cent short. */
export const A_SECOND = 60;
/** No file can have this name, so a `file` step with it cancels. */
export const CANCEL = ":";
const FORMS = "wait S, menu ITEM, button TITLE, key NAME, click H,V, type TEXT or file NAME";
const VERBS = ["wait", "menu", "button", "key", "click", "type", "file"];
const ALIASES = new Map(
  Object.entries({ cmd: "command", ctrl: "control", opt: "option", esc: "escape", backspace: "delete" }),
);
const KEY_NAMES = [...MODIFIER_KEYS, ...NAMED_KEYS].map(([name]) => name);
const SECONDS = String.raw`(\d{1,7}(?:\.\d*)?|\.\d+)`;

export function parseStep(text: string): Step {
  const refuse = (advice: string): never => {
    throw new InputError(`the step ${JSON.stringify(text)} ${advice}`);
  };
  if (typeof text !== "string") refuse(`must be a string, such as "menu New Game"`);
  const [, verb = "", rest = ""] = /^\s*(\S*)\s*(.*?)\s*$/s.exec(text) ?? [];
  const parts = (pattern: string, example: string): string[] =>
    new RegExp(`^${pattern}$`, "s").exec(rest)?.slice(1) ?? refuse(`should read like "${example}"`);
  const ticksIn = (seconds: string | undefined): number | undefined =>
    seconds === undefined ? undefined : Math.round(Number(seconds) * A_SECOND);
  const keys = (name: string): number[] =>
    keysFor(ALIASES.get(name.toLowerCase()) ?? name) ??
    refuse(
      `names no key: give a character of the U.S. keyboard, or ${KEY_NAMES.filter((each) => !/[1-8]/.test(each)).join(", ")}.${didYouMean(name, KEY_NAMES)}`,
    );

  switch (verb) {
    case "wait":
      return { text, verb, ticks: ticksIn(parts(SECONDS, "wait 1.5")[0]) ?? 0 };
    case "menu":
    case "button":
      return { text, verb, title: parts("(.+)", `${verb} New Game`)[0] };
    case "file":
      return { text, verb, name: parts("(.+)", "file Level 1")[0] };
    case "type":
      return { text, verb: "key", strokes: [...parts("(.+)", "type Ann")[0]].map(keys) };
    case "key": {
      const [chord, seconds] = parts(String.raw`(\S+)(?:\s+${SECONDS})?`, "key command-n");
      const names = chord.split(/(?<=\w\w)[-+](?=.)/).map((name) => (/^[A-Z]$/.test(name) ? name.toLowerCase() : name));
      return { text, verb, strokes: [names.flatMap(keys)], ticks: ticksIn(seconds) };
    }
    case "click": {
      const [h, v, seconds] = parts(String.raw`(\d{1,4})\s*,\s*(\d{1,4})(?:\s+${SECONDS})?`, "click 256,170");
      return { text, verb, where: { h: Number(h), v: Number(v) }, ticks: ticksIn(seconds) };
    }
    default:
      return refuse(`is none of ${FORMS}.${didYouMean(verb, VERBS)}`);
  }
}
