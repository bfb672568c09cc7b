// Files laid out field by field from the formats' descriptions, for the kinds that macsnd reads and does not write.

import { readFileSync } from "node:fs";
import { Inflate } from "fflate";
import { EMPTY, fromBytes, readAll } from "../../../emulator/media/byte-source.ts";
import { ByteWriter, concat, fromHex } from "../../../emulator/media/bytes.ts";
import { Contents } from "../../../emulator/media/containers.ts";
import { type MacFile, plainFile } from "../../../emulator/media/mac-file.ts";
import { encodeMacRoman, fourCC, pascalBytes } from "../../../emulator/media/mac-roman.ts";
import { type Resource, writeResourceFork } from "../../../emulator/media/resource-fork.ts";
import { noise } from "../../bytes.ts";

export const text = (value: string) => new TextEncoder().encode(value);

/** Format 1, one bufferCmd, a standard header at 22254.545 Hz. */
export function snd(samples: ArrayLike<number>): Uint8Array {
  const start = new ByteWriter().bytes(fromHex("0001 0001 0005 00000080 0001 8051 0000 00000014 00000000"));
  return concat([
    start.u32(samples.length).finish(),
    fromHex("56EE8BA3 00000000 00000000 00 3C"),
    Uint8Array.from(samples),
  ]);
}

export function resource(id: number, name: string | null, data: Uint8Array, type = "snd "): Resource {
  return { type, id, name, attributes: 0, data };
}

export function macFile(name: string, resources: Resource[], data?: Uint8Array): MacFile {
  const resourceFork = resources.length > 0 ? fromBytes(writeResourceFork(resources)) : EMPTY;
  return { name, type: "sfil", creator: "movr", data: data ? fromBytes(data) : EMPTY, resourceFork };
}

/** A file of samples/, whose README says what each holds. */
export const sample = (name: string) => new Uint8Array(readFileSync(new URL(`samples/${name}`, import.meta.url)));

/** 16 bits, stereo, 44.1 kHz. */
export function soundDesignerFile(samples: Uint8Array): MacFile {
  const strings = ["2", "44100.0000", "2"].map((value, at) => resource(1000 + at, null, pascalBytes(value), "STR "));
  return { ...macFile("Loop", strings, samples), type: "Sd2f" };
}

export function open(bytes: Uint8Array, name = "in"): Contents {
  const contents = new Contents({ newInflate: () => new Inflate() });
  contents.add(name, () => plainFile(name, fromBytes(bytes)));
  return contents;
}

export function plain({ name, type, creator, data, resourceFork }: MacFile) {
  return { name, type, creator, data: [...readAll(data)], resourceFork: [...readAll(resourceFork)] };
}

function bTree(records: Uint8Array[]): Uint8Array {
  const header = new ByteWriter()
    .zeros(24)
    .u32(records.length > 0 ? 1 : 0)
    .align(512);
  const leaves = records.map((record, index) => {
    const next = index + 1 < records.length ? index + 2 : 0;
    return new ByteWriter().u32(next).u32(index).u16(0xff01).u16(1).u16(0).bytes(record).align(510).u16(14).finish();
  });
  return concat([header.finish(), ...leaves]);
}

/** An HFS volume with the files in a folder "Sounds". Every fork lies one block to an extent, with gaps between. */
export function hfsVolume(files: MacFile[]): Uint8Array {
  const blocks = new ByteWriter();
  const overflow: Uint8Array[] = [];
  const scatter = (id: number, forkType: number, bytes: Uint8Array) => {
    const extents = new ByteWriter();
    for (let at = 0; at < bytes.length; at += 512) {
      extents.u16(blocks.length / 512).u16(1);
      blocks
        .bytes(bytes.subarray(at, at + 512))
        .align(512)
        .bytes(noise(512));
    }
    const all = extents.zeros(12).align(12).finish();
    for (let first = 3; first * 512 < bytes.length; first += 3) {
      const key = new ByteWriter().u8(7).u8(forkType).u32(id).u16(first);
      overflow.push(key.bytes(all.subarray(first * 4, first * 4 + 12)).finish());
    }
    return all.subarray(0, 12);
  };
  const key = (parent: number, name: string) =>
    new ByteWriter()
      .u8(5 + pascalBytes(name).length)
      .u8(0)
      .u32(parent)
      .bytes(pascalBytes(name))
      .align(2);
  const folder = (parent: number, name: string, id: number) =>
    key(parent, name).u8(1).zeros(5).u32(id).zeros(60).finish();
  const records = files.map((file, index) => {
    const id = 17 + index;
    const value = new ByteWriter().u8(2).align(4).u32(fourCC(file.type)).u32(fourCC(file.creator)).align(20).u32(id);
    value.align(26).u32(file.data.length).align(36).u32(file.resourceFork.length).align(74);
    value.bytes(scatter(id, 0, readAll(file.data))).bytes(scatter(id, 0xff, readAll(file.resourceFork)));
    return key(16, file.name).bytes(value.align(102).finish()).finish();
  });
  const catalog = bTree([folder(1, "Disk", 2), folder(2, "Sounds", 16), ...records]);
  const catalogExtents = scatter(4, 0, catalog);
  const extentsFile = bTree(overflow);
  const mdb = new ByteWriter()
    .bytes(text("BD"))
    .align(20)
    .u32(512)
    .align(28)
    .u16(4)
    .align(36)
    .bytes(pascalBytes("Disk"));
  mdb
    .align(130)
    .u32(extentsFile.length)
    .u16(blocks.length / 512)
    .u16(extentsFile.length / 512);
  mdb.align(146).u32(catalog.length).bytes(catalogExtents).align(1024);
  return concat([new Uint8Array(1024), mdb.finish(), blocks.finish(), extentsFile]);
}

/** An MFS volume of 1K blocks, in which each fork's chain runs backwards. */
export function mfsVolume(files: MacFile[]): Uint8Array {
  const blocks: Uint8Array[] = [];
  const links: number[] = [];
  const store = (bytes: Uint8Array) => {
    let next = 1;
    for (let at = Math.ceil(bytes.length / 1024) * 1024 - 1024; at >= 0; at -= 1024) {
      blocks.push(
        new ByteWriter()
          .bytes(bytes.subarray(at, at + 1024))
          .align(1024)
          .finish(),
      );
      next = links.push(next) + 1;
    }
    return new ByteWriter()
      .u16(next === 1 ? 0 : next)
      .u32(bytes.length)
      .u32(0)
      .finish();
  };
  const directory = new ByteWriter();
  for (const [index, file] of files.entries()) {
    const entry = new ByteWriter().u8(0x80).u8(0).u32(fourCC(file.type)).u32(fourCC(file.creator)).align(18).u32(index);
    entry
      .bytes(store(readAll(file.data)))
      .bytes(store(readAll(file.resourceFork)))
      .align(50);
    entry.bytes(pascalBytes(file.name)).align(2);
    if ((directory.length % 512) + entry.length > 512) directory.align(512);
    directory.bytes(entry.finish());
  }
  directory.align(512);
  const sectors = directory.length / 512;
  const info = new ByteWriter().u16(0xd2d7).align(12).u16(files.length).u16(4).u16(sectors).u16(links.length).u32(1024);
  info
    .align(28)
    .u16(4 + sectors)
    .align(36)
    .bytes(pascalBytes("Disk"))
    .align(64);
  for (let i = 0; i < links.length; i += 2) info.u8(links[i] >> 4).u16((links[i] << 12) | (links[i + 1] ?? 0));
  return concat([new Uint8Array(1024), info.align(1024).finish(), directory.finish(), ...blocks]);
}

export function diskCopy(volume: Uint8Array, checksum = 0): Uint8Array {
  const header = new ByteWriter().bytes(pascalBytes("Disk")).align(64).u32(volume.length).u32(12).u32(checksum);
  return header.align(82).u16(0x0100).bytes(volume).zeros(12).finish();
}

export function partitioned(volumes: Uint8Array[], blockSize = 512): Uint8Array {
  const disk = new ByteWriter().bytes(text("ER")).u16(blockSize).align(blockSize);
  const entry = (type: string, first: number, count: number) => {
    const fields = new ByteWriter()
      .bytes(text("PM"))
      .u16(0)
      .u32(volumes.length + 1)
      .u32(first)
      .u32(count);
    disk.bytes(fields.align(48).bytes(encodeMacRoman(type)).align(blockSize).finish());
    return first + count;
  };
  let next = entry("Apple_partition_map", 1, volumes.length + 1);
  for (const volume of volumes) next = entry("Apple_HFS", next, Math.ceil(volume.length / blockSize));
  for (const volume of volumes) disk.bytes(volume).align(blockSize);
  return disk.finish();
}

/** `last` is the six bytes that name the 'dcmp'. */
export function compressed(kind: 8 | 9, last: string, size: number, body: string): Uint8Array {
  return new ByteWriter()
    .u32(0xa89f6572)
    .u16(18)
    .u8(kind)
    .u8(1)
    .u32(size)
    .bytes(fromHex(last + body))
    .finish();
}
