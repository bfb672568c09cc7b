// A sound as a 'snd ' resource, in each of the wrappings in which it can reach a Macintosh.
import { InputError } from "../../emulator/errors.ts";
import { writeAppleDouble, writeAppleSingle } from "../../emulator/media/apple-double.ts";
import { writeBinHex } from "../../emulator/media/binhex.ts";
import { EMPTY, fromBytes } from "../../emulator/media/byte-source.ts";
import type { MacFile } from "../../emulator/media/mac-file.ts";
import { writeMacBinary } from "../../emulator/media/macbinary.ts";
import { type Resource, resPurgeable, writeResourceFork } from "../../emulator/media/resource-fork.ts";
import { writeRez } from "../../emulator/media/rez.ts";

export type SndWrapping = "snd" | "rsrc" | "rez" | "macbinary" | "binhex" | "applesingle" | "appledouble";

/** Apple reserved the IDs of 'snd ' resources up to 8191. */
export const FIRST_FREE_SND_ID = 8192;
/** The Resource Manager's offsets are 24 bits. */
const MAX_SND_SIZE = 0xff_0000;
const MAX_FILE_NAME = 31;

export function checkSndSize(bytes: number): void {
  if (bytes <= MAX_SND_SIZE) return;
  const size = `${Math.ceil(bytes / 2 ** 20)} MB`;
  throw new InputError(
    `the sound takes ${size}, and a resource fork holds 16; lower the rate, compress it, or use AIFF`,
  );
}

/** The wrappings that carry a type make a System 7 sound file, which the Finder plays and ResEdit opens. */
export function wrapSnd(
  wrapping: SndWrapping,
  snd: { readonly id: number; readonly name: string; readonly data: Uint8Array },
  fileName: string = snd.name,
): Uint8Array {
  checkSndSize(snd.data.length);
  if (wrapping === "snd") return snd.data;
  const resources = [{ type: "snd ", attributes: resPurgeable, ...snd }];
  return wrapResources(wrapping, resources, { name: fileName, type: "sfil", creator: "movr" });
}

export function wrapResources(
  wrapping: Exclude<SndWrapping, "snd">,
  resources: readonly Resource[],
  { name, type, creator }: Pick<MacFile, "name" | "type" | "creator">,
): Uint8Array {
  if (wrapping === "rez") return writeRez(resources);
  const fork = writeResourceFork(resources);
  if (wrapping === "rsrc") return fork;
  const file: MacFile = {
    name: name.replaceAll(":", "-").slice(0, MAX_FILE_NAME) || "Sound",
    type,
    creator,
    data: EMPTY,
    resourceFork: fromBytes(fork),
  };
  const writers = {
    macbinary: writeMacBinary,
    binhex: writeBinHex,
    applesingle: writeAppleSingle,
    appledouble: writeAppleDouble,
  };
  return writers[wrapping](file);
}
