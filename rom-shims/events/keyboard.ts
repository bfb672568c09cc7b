// The U.S. keyboard, by virtual key code.

import { encodeMacRoman } from "../../emulator/media/mac-roman.ts";
import { alphaLock, cmdKey, controlKey, optionKey, shiftKey } from "./records.ts";

const PLAIN = "asdfhgzxcv§bqweryt123465=97-80]ou[ip\rlj'k;\\,/nm.\t `\b";
const SHIFTED = 'ASDFHGZXCV§BQWERYT!@#$^%+(&_*)}OU{IP\rLJ"K:|<?NM>\t ~\b';

// biome-ignore format: a table
export const CharCode = {
  enter: 3, backspace: 8, tab: 9, return: 13, escape: 27, leftArrow: 28, rightArrow: 29, upArrow: 30, downArrow: 31,
  space: 32, period: 46, zero: 48,
} as const;

const SHIFT = 0x38;

export const MODIFIER_KEYS: readonly (readonly [name: string, code: number, flag: number])[] = [
  ["command", 0x37, cmdKey],
  ["shift", SHIFT, shiftKey],
  ["capslock", 0x39, alphaLock],
  ["option", 0x3a, optionKey],
  ["control", 0x3b, controlKey],
];

const keypad = [0x52, 0x53, 0x54, 0x55, 0x56, 0x57, 0x58, 0x59, 0x5b, 0x5c];

export const NAMED_KEYS: readonly (readonly [name: string, code: number, character: number])[] = [
  ["return", 0x24, CharCode.return],
  ["tab", 0x30, CharCode.tab],
  ["space", 0x31, CharCode.space],
  ["delete", 0x33, CharCode.backspace],
  ["escape", 0x35, CharCode.escape],
  ["enter", 0x4c, CharCode.enter],
  ["left", 0x7b, CharCode.leftArrow],
  ["right", 0x7c, CharCode.rightArrow],
  ["down", 0x7d, CharCode.downArrow],
  ["up", 0x7e, CharCode.upArrow],
  ...keypad.map((code, digit) => [`keypad${digit}`, code, CharCode.zero + digit] as const),
];

/** Caps Lock shifts only letters, and Command undoes both. */
export function characterOf(code: number, modifiers: number): number {
  const named = NAMED_KEYS.find(([, key]) => key === code);
  if (named) return named[2];
  const shifting = /[a-z]/.test(PLAIN.charAt(code)) ? shiftKey | alphaLock : shiftKey;
  const shifted = modifiers & shifting && !(modifiers & cmdKey);
  return encodeMacRoman((shifted ? SHIFTED : PLAIN).charAt(code)).at(0) ?? 0;
}

/** The keys to hold for a character or a key's name, or undefined if there are none. */
export function keysFor(name: string): number[] | undefined {
  const named = [...MODIFIER_KEYS, ...NAMED_KEYS].find(([key]) => key === name.toLowerCase());
  if (named) return [named[1]];
  if (name.length !== 1) return undefined;
  if (PLAIN.includes(name)) return [PLAIN.indexOf(name)];
  return SHIFTED.includes(name) ? [SHIFT, SHIFTED.indexOf(name)] : undefined;
}
