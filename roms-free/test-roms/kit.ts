import { unzipSync } from "fflate";
import type { ModelName } from "../../emulator/models/model.ts";
import { bytesOf } from "../68k/image.ts";
import { image } from "./kit.image.ts";

/** An entry of expected.json, without its checks. */
export interface TestRom {
  readonly name: string;
  readonly rom: string;
  readonly model: ModelName;
  readonly seconds: number;
  readonly does: string;
  readonly grade: string;
}

/** The files of this folder, and the runs that they describe. */
export function openKit(): { files: Record<string, Uint8Array>; programs: TestRom[] } {
  const files = unzipSync(bytesOf(image));
  const expected: { programs: Record<string, TestRom> } = JSON.parse(new TextDecoder().decode(files["expected.json"]));
  const programs = Object.entries(expected.programs).map(([name, { rom, model, seconds, does, grade }]) => {
    return { name, rom, model, seconds, does, grade };
  });
  return { files, programs };
}
