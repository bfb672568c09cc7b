import { InputError } from "../../../emulator/errors.ts";
import { readAll } from "../../../emulator/media/byte-source.ts";
import { ByteWriter } from "../../../emulator/media/bytes.ts";
import type { FoundFile } from "../../../emulator/media/containers.ts";
import type { Resource } from "../../../emulator/media/resource-fork.ts";
import type { Fork } from "../../../rom-shims/files/volume.ts";
import { isSndResource } from "../../../sound-manager/files/snd-resource.ts";
import type { Kind } from "../../../sound-manager/validator/report.ts";

export const TYPES: Record<Kind, string> = {
  synth: "snth",
  modifier: "snth",
  driver: "DRVR",
  component: "thng",
  app: "CODE",
  snd: "snd ",
};
const BARE_ID = 0x100;
const BARE_GLOBALS = 0x4000;
/** No resource is larger. */
const LARGEST_BARE = 0xffffff;

/** The resources of one file. */
export interface Material {
  readonly resources: readonly Resource[];
  readonly name?: string;
  readonly data?: Fork;
  /** The file was one resource's bytes, so its ID and attributes are made up. */
  readonly isBare?: boolean;
}

function resourceOf(type: string, id: number, data: Uint8Array): Resource {
  return { type, id, name: null, attributes: 0, data };
}

/** One segment that starts at its first byte. */
function applicationOf(code: Uint8Array): Resource[] {
  const jumpTable = new ByteWriter().u32(40).u32(BARE_GLOBALS).u32(8).u32(32).u16(0).u16(0x3f3c).u16(1).u16(0xa9f0);
  return [
    resourceOf("CODE", 0, jumpTable.finish()),
    resourceOf("CODE", 1, new ByteWriter().u16(0).u16(1).bytes(code).finish()),
  ];
}

/** A file without resources is a bare 'snd ' if it looks like one, or else bare code of the kind `bareAs`. */
export function materialOf(file: FoundFile, bareAs: Kind | undefined): Material {
  const { name, resources, data } = file;
  const kind = bareAs ?? (isSndResource(data) ? "snd" : undefined);
  if (file.resourceFork.length > 0 || kind === undefined) return { name, resources, data };
  if (data.length > LARGEST_BARE) throw new InputError(`${data.length} bytes are too many for a resource`);
  const bytes = readAll(data);
  const type = kind === "component" ? "sift" : TYPES[kind];
  return { isBare: true, resources: kind === "app" ? applicationOf(bytes) : [resourceOf(type, BARE_ID, bytes)] };
}
