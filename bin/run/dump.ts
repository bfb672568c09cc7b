import { InvalidArgumentError } from "commander";
import type { Desk } from "../../roms-free/host/entries/machine.ts";
import { hex, InputError } from "../../roms-free/host/entries/media.ts";
import { parseNumber } from "../command.ts";
import { createOutput } from "../files/output.ts";

export interface Dump {
  readonly address: number;
  readonly length: number;
  readonly path: string;
}

const LONGEST = 1 << 24;

/** The option's `ADDR:LEN:FILE`. */
export function parseDump(text: string): Dump {
  const [, start = "", size = "", path] = /^([^:]+):([^:]+):(.+)$/s.exec(text) ?? [];
  const [address, length] = [parseNumber(start), parseNumber(size)];
  if (!Number.isInteger(address) || !Number.isInteger(length) || address < 0 || length <= 0) {
    throw new InvalidArgumentError("Give an address, a length and a file, such as 0x1000:256:ram.bin.");
  }
  if (length > LONGEST || address + length > 2 ** 32) {
    throw new InvalidArgumentError("A dump is 16 MB at most, and ends within the address space.");
  }
  return { address, length, path };
}

/** Makes sure that the file can be written, and returns the function that writes it. Reading disturbs no chip. */
export function prepareDump({ memory }: Desk, { address, length, path }: Dump): () => void {
  const output = createOutput(path);
  const peek = (at: number): number => {
    try {
      return memory.read8(at);
    } catch {
      throw new InputError(`${path}: there is nothing to dump at ${hex(at)} on this model`);
    }
  };
  return () => {
    output.write(new Uint8Array(length).map((_, offset) => peek(address + offset)));
    output.commit();
  };
}
