import fc from "fast-check";
import { expect, test } from "vitest";
import { readAll } from "../../../emulator/media/byte-source.ts";
import { fromHex } from "../../../emulator/media/bytes.ts";
import { ALAW, IMA4, MAC3, MAC6, RAW8, SOWT16, TWOS16, ULAW } from "../../../sound-manager/codecs/codecs.ts";
import { makeSnd, resourcesOf, soundsOf } from "../../../sound-manager/files/library.ts";
import { buildSnd, parseSnd } from "../../../sound-manager/files/snd-resource.ts";
import { MAC_RATE, sampledSound } from "../../../sound-manager/files/sound.ts";
import { wrapSnd } from "../../../sound-manager/files/sound-files.ts";
import { noise } from "../../bytes.ts";
import { snd } from "../../emulator/media/fixtures.ts";

const FORMAT_1 = "0001 0001 0005 00000080";
const BUFFER = `${FORMAT_1} 0001 8051 0000 00000014`;
const SAMPLES = "808182838485868788898A8B";

function standard({ length = "0000000C", rate = "56EE8BA3", loop = "00000000 00000000", note = "3C" } = {}) {
  return `00000000 ${length} ${rate} ${loop} 00 ${note} ${SAMPLES}`;
}

function compressed(channels: string, packets: string, format: string, id: string, data: string) {
  const start = `00000000 000000${channels} 56EE8BA3 ${"00".repeat(8)} FE 3C 000000${packets}`;
  return `${BUFFER} ${start} ${"00".repeat(14)} ${format} ${"00".repeat(12)} ${id} 0000 0000 0002 ${data}`;
}

const plain = { codec: RAW8, channels: 1, rate: MAC_RATE, frames: 12, loop: null, baseNote: 60 };

test.each([
  ["the usual layout", `${BUFFER} ${standard()}`, plain],
  ["format 2 with a lone soundCmd", `0002 0000 0001 8050 0000 0000000E ${standard()}`, plain],
  ["a nullCmd first", `${FORMAT_1} 0002 0000 0000 00000000 8051 0000 0000001C ${standard()}`, plain],
  ["soundCmd, then bufferCmd", `${FORMAT_1} 0002 8050 0000 0000001C 8051 0000 0000001C ${standard()}`, plain],
  ["no synthesizer", `0001 0000 0001 8051 0000 0000000E ${standard()}`, plain],
  ["padding before the header", `${FORMAT_1} 0001 8051 0000 0000001A 000000000000 ${standard()}`, plain],
  ["spare bytes after the samples", `${BUFFER} ${standard()} 0000`, plain],
  ["a base note of 0", `${BUFFER} ${standard({ note: "00" })}`, plain],
  ["a dummy loop", `${BUFFER} ${standard({ loop: "0000000A 0000000B" })}`, plain],
  ["a loop past the end", `${BUFFER} ${standard({ loop: "00000002 000000FF" })}`, { loop: { start: 2, end: 12 } }],
  ["a rate above 32767", `${BUFFER} ${standard({ rate: "AC440000" })}`, { rate: 44100 }],
  ["MACE by compressionID", compressed("01", "02", "00000000", "0004", "1122"), { codec: MAC6, frames: 12 }],
  ["MACE by the format field", compressed("01", "02", "4D414333", "FFFF", "11223344"), { codec: MAC3, frames: 12 }],
  [
    "ima4, counted in packets",
    compressed("02", "01", "696D6134", "FFFF", "00".repeat(68)),
    { codec: IMA4, frames: 64 },
  ],
])("reads %s", (_, bytes, expected) => {
  expect(parseSnd(fromHex(bytes))).toMatchObject({ sampled: expected, warnings: [] });
});

test.each([
  ["a format 2 offset of 20", `0002 0000 0001 8051 0000 00000014 ${standard()}`, plain, /at offset 14, not at 20/],
  ["an impossible offset", `${FORMAT_1} 0001 8051 0000 00FFFFFF ${standard()}`, plain, /at offset 20/],
  ["a rate of 0", `${BUFFER} ${standard({ rate: "00000000" })}`, plain, /rate is 0/],
  ["a length past the end", `${BUFFER} ${standard({ length: "FFFFFFFF" })}`, plain, /only 12 of its 4294967295/],
  [
    "stereo with data for one channel",
    compressed("02", "02", "00000000", "0004", "1122"),
    { channels: 1, frames: 12 },
    /as mono/,
  ],
])("mends %s, and warns", (_, bytes, expected, warning) => {
  expect(parseSnd(fromHex(bytes))).toMatchObject({ sampled: expected, warnings: [expect.stringMatching(warning)] });
});

test.each([
  ["notes alone", "0001 0001 0001 00000000 0001 0028 07D0 FF00003C"],
  ["a sound played as a note", `${FORMAT_1} 0002 8050 0000 0000001C 0028 07D0 0000003C ${standard()}`],
  ["a sound played twice", `${FORMAT_1} 0002 8051 0000 0000001C 8051 0000 0000001C ${standard()}`],
])("%s is a sequence", (_, bytes) => {
  expect(parseSnd(fromHex(bytes)).sampled).toBeNull();
});

test.each([
  ["0003 0000 0000", /format 3/],
  [`${FORMAT_1} FFFF`, /list of commands is cut off/],
  [`${BUFFER} 0000`, /sound header is cut off/],
  [compressed("01", "01", "51444D32", "FFFF", "00"), /unknown codec 'QDM2'/],
  [compressed("01", "01", "00000000", "0001", "00"), /ACE 2:1/],
  [compressed("00", "01", "00000000", "0003", "00"), /0 channels/],
])("refuses with the cause: %#", (bytes, message) => {
  expect(() => parseSnd(fromHex(bytes))).toThrow(message);
});

test("builds the headers of Inside Macintosh", () => {
  expect(makeSnd({ samples: fromHex(SAMPLES), rate: MAC_RATE })).toEqual(fromHex(`${BUFFER} ${standard()}`));
  const common = `56EE8BA3 ${"00".repeat(8)}`;
  expect(makeSnd({ samples: Int16Array.of(1, -2), rate: MAC_RATE, channels: 2 }).subarray(20)).toEqual(
    fromHex(
      `00000000 00000002 ${common} FF 3C 00000001 400DADDD174600000000 ${"00".repeat(12)} 0010 ${"00".repeat(14)} 0001 FFFE`,
    ),
  );
  expect(buildSnd(sampledSound({ codec: MAC3, channels: 1, rate: MAC_RATE }, fromHex("1122"))).subarray(6)).toEqual(
    fromHex(`00000380 0001 8051 0000 00000014 00000000 00000001 ${common} FE 3C 00000001 400DADDD174600000000
      00000000 4D414333 ${"00".repeat(12)} 0003 0010 000B 0008 1122`),
  );
});

test("every sound survives being built and parsed", () => {
  const format = fc.record({
    codec: fc.constantFrom(RAW8, TWOS16, SOWT16, MAC3, MAC6, IMA4, ULAW, ALAW),
    channels: fc.constantFrom(1, 2),
    rate: fc.integer({ min: 1, max: 2 ** 31 - 1 }).map((fixed) => fixed / 32768),
    loop: fc.constantFrom(null, { start: 1, end: 9 }),
    baseNote: fc.integer({ min: 1, max: 127 }),
  });
  fc.assert(
    fc.property(format, fc.integer({ min: 68, max: 400 }), (described, length) => {
      const sound = sampledSound(described, noise(length));
      const { sampled, warnings } = parseSnd(buildSnd(sound));
      expect({ ...sampled, data: sampled && readAll(sampled.data), warnings }).toEqual({
        ...sound,
        data: readAll(sound.data),
        warnings: [],
      });
    }),
    { seed: 5 },
  );
});

test("the library finds resources and sounds in a container's bytes", () => {
  const data = snd([0, 128, 255]);
  const file = wrapSnd("binhex", { id: 9000, name: "Boing", data });
  const [sound] = soundsOf(file);
  expect(resourcesOf(file)).toMatchObject([{ type: "snd ", id: 9000, data }]);
  expect([sound.name, sound.snd(), sound.decode()?.samples]).toEqual(["Boing", data, Int16Array.of(-32768, 0, 32512)]);
  expect(() => soundsOf(new Uint8Array(0), "Lost")).toThrow(/^Lost: the file is empty/);
});
