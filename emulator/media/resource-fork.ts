// The resource fork (Inside Macintosh: More Macintosh Toolbox, "Resource File Format"): a header, a data area of
// length-prefixed resources, and a map that lists types, then references, then names.

import { aFile, someResources } from "../checks.ts";
import { InputError } from "../errors.ts";
import { type ByteSource, cutOff, damaged, fromBytes, readAll, readRecord, slice, toSource } from "./byte-source.ts";
import { ByteWriter, viewOf } from "./bytes.ts";
import { expandResource, isCompressedResource } from "./compressed-resource.ts";
import { checkSize, MAX_IN_MEMORY, MAX_RESOURCE } from "./limits.ts";
import { fourCC, fourCCText, pascalBytes, readPascalString } from "./mac-roman.ts";

/** A resource, with its bytes. */
export interface Resource {
  readonly type: string;
  readonly id: number;
  readonly name: string | null;
  readonly attributes: number;
  readonly data: Uint8Array;
}

/** A resource that the map lists, and whose bytes have not been touched yet. */
export interface ForkEntry extends Omit<Resource, "data"> {
  open(): OpenResource;
}

/** The bytes, expanded if compressed. If the fork ends too soon, those that are present. */
interface OpenResource {
  readonly data: ByteSource;
  readonly whole: boolean;
}

export const resSysHeap = 0x40;
export const resPurgeable = 0x20;
export const resLocked = 0x10;
export const resProtected = 0x08;
export const resPreload = 0x04;
export const resChanged = 0x02;
const resCompressed = 0x01;

const HEADER_SIZE = 16;
const DATA_START = 256;
const MAP_HEADER_SIZE = 28;
/** Where the map's header has the offsets of its two lists. */
const [TYPE_LIST, NAME_LIST] = [24, 26];
const TYPE_SIZE = 8;
const REFERENCE_SIZE = 12;
const NO_NAME = 0xffff;
/** The map's offsets are 16 bits, so nothing further in can be reached. */
const MAX_MAP_SIZE = 1 << 20;

interface Layout {
  readonly dataStart: number;
  readonly mapStart: number;
  readonly dataLength: number;
  readonly mapLength: number;
}

/** The header's four numbers, if they name two areas that do not overlap. */
function readLayout(source: ByteSource): Layout | null {
  if (source.length < HEADER_SIZE) return null;
  const header = viewOf(source.read(0, HEADER_SIZE));
  const [dataStart, mapStart, dataLength, mapLength] = [0, 4, 8, 12].map((at) => header.getUint32(at));
  const apart = dataStart + dataLength <= mapStart || mapStart + mapLength <= dataStart;
  const plausible = apart && Math.min(dataStart, mapStart) >= HEADER_SIZE && mapLength >= MAP_HEADER_SIZE;
  return plausible ? { dataStart, mapStart, dataLength, mapLength } : null;
}

/** A fork has no magic number. One that is cut off still counts if it starts as the Resource Manager's do. */
export function isResourceFork(source: ByteSource): boolean {
  const layout = readLayout(source);
  if (layout === null) return false;
  const { dataStart, mapStart, dataLength, mapLength } = layout;
  if (dataStart === DATA_START && mapStart === dataStart + dataLength) return true;
  if (Math.max(dataStart + dataLength, mapStart + mapLength) > source.length) return false;
  const typeList = viewOf(source.read(mapStart + TYPE_LIST, 2)).getUint16(0);
  return typeList >= MAP_HEADER_SIZE && typeList + 2 <= mapLength;
}

/** Lists the resources in the order stored. */
export function readResourceMap(fork: ByteSource): ForkEntry[] {
  if (fork.length === 0) return [];
  const layout = readLayout(fork);
  if (layout === null) throw damaged("the resource fork's header makes no sense");
  const mapBytes = fork.read(layout.mapStart, Math.min(layout.mapLength, MAX_MAP_SIZE));
  const map = fromBytes(mapBytes);
  const field = (offset: number, length: number): DataView => readRecord(map, offset, length, "the resource map");
  const typeList = field(TYPE_LIST, 2).getUint16(0);
  const nameList = field(NAME_LIST, 2).getUint16(0);
  const typeCount = (field(typeList, 2).getUint16(0) + 1) & 0xffff;

  // References may share their bytes, and compressed ones grow, so a small fork could otherwise cost any amount.
  let opened = 0;
  const open = (start: number, attributes: number): OpenResource => {
    checkSize(opened, MAX_IN_MEMORY, "the sum of the fork's resources");
    const resource = openResource(slice(fork, 0, dataEnd(layout, start)), start, attributes);
    opened += resource.data.length;
    return resource;
  };

  const entries: ForkEntry[] = [];
  for (let index = 0; index < typeCount; index++) {
    const item = field(typeList + 2 + index * TYPE_SIZE, TYPE_SIZE);
    const type = fourCCText(item.getUint32(0));
    const count = (item.getUint16(4) + 1) & 0xffff;
    const references = field(typeList + item.getUint16(6), count * REFERENCE_SIZE);
    if ((entries.length + count) * REFERENCE_SIZE > map.length) throw damaged("the resource map's lists overlap");
    for (let at = 0; at < references.byteLength; at += REFERENCE_SIZE) {
      const nameOffset = references.getUint16(at + 2);
      const named = nameOffset !== NO_NAME && nameList + nameOffset < map.length;
      const attributes = references.getUint8(at + 4);
      const start = layout.dataStart + (references.getUint32(at + 4) & 0xff_ffff);
      entries.push({
        type,
        id: references.getInt16(at),
        name: named ? readPascalString(mapBytes, nameList + nameOffset) : null,
        attributes,
        open: () => open(start, attributes),
      });
    }
  }
  return entries;
}

/** The first of a type, or the one with this ID. A fork that cannot be read has none; listing it reports that. */
export function findResource(fork: ByteSource, type: string, id?: number): ForkEntry | undefined {
  try {
    return readResourceMap(fork).find((entry) => entry.type === type && entry.id === (id ?? entry.id));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Some writers understate the data area, so a resource may run on until it meets the map. */
function dataEnd({ mapStart }: Layout, start: number): number {
  return start < mapStart ? mapStart : Infinity;
}

function openResource(fork: ByteSource, start: number, attributes: number): OpenResource {
  const length = readRecord(fork, start, 4, "the resource").getUint32(0);
  const data = slice(fork, start + 4, length);
  checkSize(data.length, MAX_IN_MEMORY, "the resource");
  if (attributes & resCompressed && isCompressedResource(data)) {
    return { data: fromBytes(expandResource(readAll(data))), whole: true };
  }
  return { data, whole: data.length === length };
}

/** A resource as a program sees it. The bytes are the caller's own. */
export function loadResource({ type, id, name, attributes, open }: ForkEntry): Resource {
  const { data, whole } = open();
  if (!whole) throw cutOff(`resource '${type}' ${id}`);
  return { type, id, name, attributes: attributes & ~resCompressed, data: new Uint8Array(readAll(data)) };
}

/** The resources of a raw resource fork. `resourcesOf` opens containers too. */
export function readResourceFork(fork: Uint8Array | ByteSource): Resource[] {
  aFile(fork, "readResourceFork: fork");
  return readResourceMap(toSource(fork)).map(loadResource);
}

/** The bytes of a raw resource fork that holds these resources. */
export function writeResourceFork(resources: readonly Resource[]): Uint8Array {
  someResources(resources, "writeResourceFork: resources");
  const byType = new Map<string, Resource[]>();
  for (const resource of resources) {
    if (!byType.has(resource.type)) byType.set(resource.type, []);
    byType.get(resource.type)?.push(resource);
  }
  const data = new ByteWriter();
  const types = new ByteWriter().u16(byType.size - 1);
  const references = new ByteWriter();
  const names = new ByteWriter();
  for (const [type, group] of byType) {
    types.u32(fourCC(type.padEnd(4))).u16(group.length - 1);
    types.u16(2 + byType.size * TYPE_SIZE + references.length);
    for (const { id, name = null, attributes, data: bytes } of group) {
      if (data.length > MAX_RESOURCE) throw new InputError("a resource fork holds 16 MB at most");
      references.u16(id).u16(name === null ? NO_NAME : names.length);
      references.u32((attributes << 24) | data.length).u32(0);
      if (name !== null) names.bytes(pascalBytes(name));
      data.u32(bytes.length).bytes(bytes);
    }
  }
  const nameList = MAP_HEADER_SIZE + types.length + references.length;
  if (Math.max(nameList, names.length) >= NO_NAME) throw new InputError("too many resources for one resource map");

  const header = new ByteWriter().u32(DATA_START).u32(DATA_START + data.length);
  header.u32(data.length).u32(nameList + names.length);
  const fork = new ByteWriter().bytes(header.finish()).align(DATA_START).bytes(data.finish());
  fork.bytes(header.finish()).zeros(8).u16(MAP_HEADER_SIZE).u16(nameList);
  return fork.bytes(types.finish()).bytes(references.finish()).bytes(names.finish()).finish();
}
