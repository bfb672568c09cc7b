// The U.S. keyboard, by virtual key code.

import { alphaLock, cmdKey, controlKey, optionKey, shiftKey } from "./records.ts";

const PLAIN = "asdfhgzxcv§bqweryt123465=97-80]ou[ip\rlj'k;\\,/nm.\t `\b";
const SHIFTED = 'ASDFHGZXCV§BQWERYT!@#$^%+(&_*)}OU{IP\rLJ"K:|<?NM>\t ~\b';

export const MODIFIER_KEYS: readonly (readonly [name: string, code: number, flag: number])[] = [
  ["command", 0x37, cmdKey],
  ["shift", 0x38, shiftKey],
  ["capslock", 0x39, alphaLock],
  ["option", 0x3a, optionKey],
  ["control", 0x3b, controlKey],
];

const keypad = [0x52, 0x53, 0x54, 0x55, 0x56, 0x57, 0x58, 0x59, 0x5b, 0x5c];

export const NAMED_KEYS: readonly (readonly [name: string, code: number, character: number])[] = [
  ["return", 0x24, 13],
  ["tab", 0x30, 9],
  ["space", 0x31, 32],
  ["delete", 0x33, 8],
  ["escape", 0x35, 27],
  ["enter", 0x4c, 3],
  ["left", 0x7b, 28],
  ["right", 0x7c, 29],
  ["down", 0x7d, 31],
  ["up", 0x7e, 30],
  ...keypad.map((code, digit) => [`keypad${digit}`, code, 48 + digit] as const),
];

export function characterOf(code: number, modifiers: number): number {
  const shifted = modifiers & (shiftKey | alphaLock) && !(modifiers & cmdKey);
  return NAMED_KEYS.find((key) => key[1] === code)?.[2] ?? ((shifted ? SHIFTED : PLAIN).charCodeAt(code) || 0);
}

/** The keys to hold for a character or a key's name, or undefined if there are none. */
export function keysFor(name: string): number[] | undefined {
  const named = [...MODIFIER_KEYS, ...NAMED_KEYS].find((key) => key[0] === name.toLowerCase());
  if (named) return [named[1]];
  if (name.length !== 1) return undefined;
  if (PLAIN.includes(name)) return [PLAIN.indexOf(name)];
  return SHIFTED.includes(name) ? [0x38, SHIFTED.indexOf(name)] : undefined;
}
