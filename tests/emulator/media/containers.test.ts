import fc from "fast-check";
import { gzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { writeAppleDouble, writeAppleSingle } from "../../../emulator/media/apple-double.ts";
import { writeBinHex } from "../../../emulator/media/binhex.ts";
import { readAll } from "../../../emulator/media/byte-source.ts";
import { concat, fromHex } from "../../../emulator/media/bytes.ts";
import { diskCopyChecksum } from "../../../emulator/media/checksums.ts";
import { decodeMacRoman, encodeMacRoman } from "../../../emulator/media/mac-roman.ts";
import { writeMacBinary } from "../../../emulator/media/macbinary.ts";
import { writeResourceFork } from "../../../emulator/media/resource-fork.ts";
import { writeRez } from "../../../emulator/media/rez.ts";
import { noise } from "../../bytes.ts";
import { diskCopy, hfsVolume, macFile, mfsVolume, open, partitioned, plain, resource, text } from "./fixtures.ts";

const RESOURCES = [resource(128, "Bonk é", noise(5000))];
const FILE = macFile("Café/Sounds", RESOURCES, noise(2100, 2));
const FORK = readAll(FILE.resourceFork);
const changed = (bytes: Uint8Array, at: number, ...values: number[]) => {
  const copy = bytes.slice();
  copy.set(values, at);
  return copy;
};

describe("what is written is read back", () => {
  const roman = (minLength: number, maxLength: number) =>
    fc.uint8Array({ minLength, maxLength, min: 1 }).map(decodeMacRoman);
  // Runs, and BinHex's run marker, are where its coding can go wrong.
  const bytes = fc
    .array(fc.tuple(fc.oneof(fc.constant(0x90), fc.nat(255)), fc.oneof(fc.nat(5), fc.nat(600))), { maxLength: 8 })
    .map((runs) => concat(runs.map(([byte, count]) => new Uint8Array(count).fill(byte))));
  const resources = fc
    .array(
      fc.record(
        {
          type: fc.oneof(fc.constant("snd "), roman(4, 4)),
          id: fc.integer({ min: -32768, max: 32767 }),
          name: fc.option(roman(0, 255)),
          attributes: fc.nat(127).map((bits) => bits * 2),
          data: bytes,
        },
        { noNullPrototype: true },
      ),
      { minLength: 1, maxLength: 4 },
    )
    .map((list) => list.sort((a, b) => (a.type < b.type ? -1 : a.type > b.type ? 1 : 0)));

  test.each([writeMacBinary, writeBinHex, writeAppleSingle])("%o", (write) => {
    fc.assert(
      fc.property(roman(1, 31), roman(4, 4), resources, bytes, (name, type, list, data) => {
        const file = { ...macFile(name, list, concat([text("data"), data])), type };
        expect(open(write(file)).files.map(plain)).toEqual([plain(file)]);
      }),
      { seed: 7, numRuns: 40 },
    );
  });

  test.each([writeResourceFork, writeRez, (list) => writeAppleDouble(macFile("x", [...list]))] as (typeof writeRez)[])(
    "%o",
    (write) => {
      fc.assert(
        fc.property(resources, (list) => void expect(open(write(list)).files[0].resources).toEqual(list)),
        { seed: 7, numRuns: 40 },
      );
    },
  );
});

describe("MacBinary", () => {
  const two = writeMacBinary(FILE);

  test.each([
    ["version I, which has no CRC", changed(two, 122, 0, 0, 0, 0)],
    ["a missing last padding", two.subarray(0, 128 + 2176 + FORK.length)],
  ])("takes %s", (_, bytes) => {
    expect(open(bytes).files.map(plain)).toEqual([plain(FILE)]);
  });
});

describe("BinHex", () => {
  const lines = new TextDecoder().decode(writeBinHex(FILE));
  const mail = `From: someone\nSubject: sounds: at last\n\n${lines}\n-- \nsignature: x\n`;
  const [banner, , ...body] = lines.split("\n");

  test.each([
    ["mail headers", text(mail)],
    ["CR", text(mail.replaceAll("\n", "\r"))],
    ["CR LF and trailing spaces", text(mail.replaceAll("\n", "  \r\n"))],
    ["UTF-16", new Uint8Array(Buffer.from(`\ufeff${mail}`, "utf16le"))],
    ["no banner", text(body.join("\n"))],
    [
      "two parts",
      text([banner, ...body.slice(0, 9), "--- end of part 1 ---", "Subject: 2/2", "---", ...body.slice(9)].join("\n")),
    ],
  ])("takes %s", (_, bytes) => {
    expect(open(bytes).files.map(plain)).toEqual([plain(FILE)]);
  });

  test("finds each attachment of a mail", () => {
    expect(open(text(mail + mail)).files).toHaveLength(2);
  });
});

describe("Rez", () => {
  const source = `#include "Types.r"\n#define kBeep -$10\n// it's a comment\nresource 'STR ' (1) { "data 'x'" };
data 'snd ' (kBeep, "Café \\"\\0xA5\\n", purgeable, locked) {
\t$"2A2F 2422 7D85"   /* */$"}Ö */
\t$"01" /* two */ "ab" /* comments */
};\n`;
  const expected = {
    type: "snd ",
    id: -16,
    name: 'Café "•\r',
    attributes: 0x30,
    data: fromHex("2A2F24227D85 01 6162"),
  };
  const utf16 = Buffer.from(`\ufeff${source}`, "utf16le");

  test.each([
    ["Mac OS Roman and CR", encodeMacRoman(source.replaceAll("\n", "\r"))],
    ["UTF-8 and CR LF", text(source.replaceAll("\n", "\r\n"))],
    ["UTF-8 with a mark", text(`\ufeff${source}`)],
    ["UTF-16LE", new Uint8Array(utf16)],
    ["UTF-16BE with no mark", new Uint8Array(Buffer.from(utf16).swap16().subarray(2))],
  ])("takes %s", (_, bytes) => {
    const { files, problems } = open(bytes);
    expect([files[0].resources, problems]).toEqual([[expected], []]);
  });

  test("a statement that cannot be read names its line and costs no other", () => {
    const bad = `resource 'snd ' (1) { FormatOne {} };\ndata 'snd ' (2) { $"012" };\ndata 'snd ' (3) { $"01" };\ndata 'snd ' (4) { $"01"`;
    const { files, problems } = open(text(bad));
    expect(files[0].resources.map(({ id }) => id)).toEqual([3]);
    expect(problems).toEqual(
      [/line 1.*expected "{"/, /line 2.*hex/, /line 4.*cut off/].map((p) => expect.stringMatching(p)),
    );
  });
});

describe("disk images", () => {
  const files = [FILE, ...Array.from({ length: 12 }, (_, i) => macFile(`File ${i}`, [], noise(100 * i + 1, i)))];
  const [hfs, mfs] = [hfsVolume(files), mfsVolume(files)];

  test.each([
    ["HFS with fragmented forks and catalog", hfs, "in:Sounds:Café/Sounds"],
    ["MFS", mfs, "in:Café/Sounds"],
    ["Disk Copy", diskCopy(hfs, diskCopyChecksum(hfs)), "in:Sounds:Café/Sounds"],
    [
      "Disk Copy of MFS, in MacBinary, gzipped",
      gzipSync(writeMacBinary(macFile("d", [], diskCopy(mfs)))),
      "in:Café/Sounds",
    ],
    ["a partitioned disk", partitioned([hfsVolume([]), hfs]), "in:Sounds:Café/Sounds"],
    ["a CD with 2K blocks", partitioned([hfs], 2048), "in:Sounds:Café/Sounds"],
  ])("%s", (_, image, path) => {
    const contents = open(image);
    expect(contents.problems).toEqual([]);
    expect(contents.files.map(plain)).toEqual(files.map(plain));
    expect(contents.files[0].path).toBe(path);
  });

  test("a Disk Copy image with a wrong checksum is read, with a warning", () => {
    const contents = open(diskCopy(hfs, 1));
    expect([contents.files.length, contents.problems]).toEqual([13, [expect.stringContaining("checksum")]]);
  });

  test("a fork whose bytes happen to spell BD at 1024 is not a volume", () => {
    expect(open(changed(FORK, 1024, 0x42, 0x44)).files[0].resources).toHaveLength(1);
  });
});

describe("ZIP", () => {
  const finderOnly = writeAppleDouble(macFile("x", []));
  const double = writeAppleDouble(FILE);

  test.each([
    ["under __MACOSX", { "__MACOSX/a/._Name": double }],
    ["as ._Name", { "a/._Name": double }],
    ["as a raw Name.rsrc, which a ._ file with no fork does not hide", { "a/._Name": finderOnly, "a/Name.rsrc": FORK }],
    ["in Basilisk II's .rsrc folder", { "a/.rsrc/Name": FORK }],
  ])("pairs a fork %s", (_, sidecars) => {
    const { files } = open(zipSync({ ...sidecars, "a/Name": text("data") }));
    expect(files.map((file) => [file.path, file.data.length, file.resources])).toEqual([["in:a:Name", 4, RESOURCES]]);
  });

  test("reads a large member, stored or deflated", () => {
    const large = writeMacBinary(macFile("big", RESOURCES, noise(400_000)));
    for (const level of [0, 1] as const)
      expect(open(zipSync({ large }, { level })).files[0].resources).toEqual(RESOURCES);
  });

  test("a damaged member does not cost the others", () => {
    const { files, problems } = open(changed(zipSync({ a: FORK, b: FORK }, { level: 0 }), 1000, 0, 0));
    expect([files.map(({ path }) => path), problems]).toEqual([["in:b"], [expect.stringMatching(/^in:a: .*checksum/)]]);
  });
});

test.each([
  ["StuffIt", concat([text("SIT!\0\0\0\0\0\0rLau"), noise(99)]), /StuffIt.*unar/],
  ["StuffIt 5 in BinHex", writeBinHex(macFile("a.sit", [], text("StuffIt (c)1997-2002 Aladdin"))), /StuffIt.*unar/],
  ["Compact Pro", concat([fromHex("0101 1234 00000040"), noise(99)]), /Compact Pro.*unar/],
  ["HFS Plus", changed(new Uint8Array(2048), 1024, 0x48, 0x2b, 0, 4), /HFS Plus/],
  ["HFS Plus in its wrapper", changed(hfsVolume([]), 1024 + 124, 0x48, 0x2b), /HFS Plus/],
  ["a bad MacBinary CRC", changed(writeMacBinary(FILE), 70, 0x21), /MacBinary header fails its checksum/],
  ["a bad BinHex CRC", changed(writeBinHex(FILE), 6000, 0x21, 0x21), /BinHex resource fork fails its checksum/],
  ["a stray character in BinHex", changed(writeBinHex(FILE), 120, 0x7e), /line 4 has "~"/],
  ["cut MacBinary", writeMacBinary(FILE).subarray(0, 3000), /resource fork is cut off/],
  ["cut BinHex", writeBinHex(FILE).subarray(0, 999), /data fork is cut off/],
  ["cut AppleDouble", writeAppleDouble(FILE).subarray(0, 999), /resource fork is cut off/],
  ["cut ZIP", zipSync({ FORK }).subarray(0, 999), /directory is cut off/],
  ["cut HFS", hfsVolume([FILE]).subarray(0, 4000), /disk image is cut off/],
  [
    "endless nesting",
    Array.from({ length: 14 }).reduce<Uint8Array>((inner) => gzipSync(inner), FORK),
    /nested more than 12/,
  ],
])("%s is refused with its cause", (_, bytes, message) => {
  const { files, problems } = open(bytes);
  expect([files, problems]).toEqual([[], [expect.stringMatching(message)]]);
});
