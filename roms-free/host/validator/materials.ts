import { InputError } from "../../../emulator/errors.ts";
import { readAll } from "../../../emulator/media/byte-source.ts";
import type { FoundFile } from "../../../emulator/media/containers.ts";
import { holdsElf } from "../../../emulator/media/elf.ts";
import { MAX_RESOURCE } from "../../../emulator/media/limits.ts";
import { type Resource, readResourceMap } from "../../../emulator/media/resource-fork.ts";
import type { Fork } from "../../../rom-shims/files/forks.ts";
import { isSndResource } from "../../../sound-manager/files/snd-resource.ts";
import { type Kind, resourceLabel } from "../../../sound-manager/validator/report.ts";
import { BARE_ID, CODE_TYPES, packCode, resourceOf } from "./code.ts";

/** The resource by which each kind is found. */
export const TYPES: Record<Kind, string> = { ...CODE_TYPES, component: "thng", snd: "snd " };

/** The resources of one file. */
export interface Material {
  readonly resources: readonly Resource[];
  /** Those that the file lists, but that are cut off or cannot be expanded. */
  readonly unreadable?: readonly Pick<Resource, "type" | "id">[];
  readonly name?: string;
  readonly data?: Fork;
  /** The file was one resource's bytes, so its ID and attributes are made up. */
  readonly isBare?: boolean;
  /** What compiled code is. */
  readonly kind?: Kind;
}

function unreadableIn({ resourceFork, resources }: FoundFile): Material["unreadable"] {
  // Only a 'thng' asks, and where one has been read, so has the map.
  if (!resources.some(({ type }) => type === TYPES.component)) return [];
  const loaded = new Set(resources.map(resourceLabel));
  return readResourceMap(resourceFork).filter((entry) => !loaded.has(resourceLabel(entry)));
}

/** A file without resources is an ELF file or a bare 'snd ' if it looks like one, or else bare code of the kind `bareAs`. */
export function materialOf(file: FoundFile, bareAs: Kind | undefined, path?: string): Material {
  const { name, resources, data } = file;
  const compiled = holdsElf(file);
  const as = bareAs ?? (!compiled && isSndResource(data) ? "snd" : undefined);
  if (file.resourceFork.length > 0 || (as === undefined && !compiled)) {
    return { name, resources, data, unreadable: unreadableIn(file) };
  }
  if (data.length > MAX_RESOURCE) throw new InputError(`${data.length} bytes are too many for a resource`);
  const bytes = readAll(data);
  if (as === "snd") return { isBare: true, resources: [resourceOf(TYPES.snd, BARE_ID, bytes)] };
  const { kind, resources: packed } = packCode(bytes, { as, path });
  return { isBare: !packed.some(({ type }) => type === "thng"), kind, resources: packed };
}
