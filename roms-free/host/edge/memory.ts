// What the functions of a `BlockMemory` take.

import { aWholeNumber, bitsOf, someBytes } from "../../../emulator/checks.ts";
import { type Rules, takes } from "./guard.ts";

const address = bitsOf(4);
/** A write takes the low bits of any integer. */
const write = takes({ address, value: bitsOf(8) });
/** More than any model's RAM. */
const LONGEST_BLOCK = 2 ** 24;

export const MEMORY_RULES: Rules = {
  checksValues: true,
  read8: takes({ address }),
  read16: takes({ address }),
  read32: takes({ address }),
  readBytes: takes({ address, length: aWholeNumber(0, LONGEST_BLOCK) }),
  write8: write,
  write16: write,
  write32: write,
  writeBytes: takes({ address, bytes: someBytes }),
};
