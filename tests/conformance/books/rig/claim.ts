import { named } from "./machine.ts";

export const claims: { line: string; machine: object; check: () => unknown }[] = [];

/** "IM n" is chapter n of Inside Macintosh: Sound. */
export const claimsOf = (book: string) => (section: string, text: string, machine: object, check: () => unknown) =>
  claims.push({ line: `${book}, ${section}: ${text} (${named(machine)})`, machine, check });
