// Sound files as people have them, read without any other program.

import { createHash } from "node:crypto";
import { gzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { ByteWriter, concat, fromHex, viewOf } from "../../../emulator/media/bytes.ts";
import { crc32 } from "../../../emulator/media/checksums.ts";
import { writeMacBinary } from "../../../emulator/media/macbinary.ts";
import { writeResourceFork } from "../../../emulator/media/resource-fork.ts";
import { readWavPreamble } from "../../../emulator/media/wav-stream.ts";
import { soundsOf } from "../../../index.ts";
import { clippedSamples } from "../../../sound-manager/files/convert.ts";
import { readSounds, soundEntries } from "../../../sound-manager/files/find-sounds.ts";
import { noise } from "../../bytes.ts";
import { macFile, open, resource, sample, snd, soundDesignerFile, text } from "../../emulator/media/fixtures.ts";

/** SHA-256 of the samples as 16-bit little-endian. */
const TONE = "8457d1e96e6921949cdb7989377363cb4651f75f3e4ef5c904fbab700c0eed4a";
const MAC = 0x56ee8ba3 / 65536;
const SND = snd([0x80, 0x81, 0x7f, 0xff]);
const fork = (type: string, data: Uint8Array) => writeResourceFork([resource(1, null, data, type)]);
const decoded = (bytes: Uint8Array) => [...(soundsOf(bytes)[0].decode()?.samples ?? [])];

function search(bytes: Uint8Array) {
  const contents = open(bytes);
  return { sounds: readSounds(contents, soundEntries(contents)), problems: contents.problems };
}

test.each([
  ["ndif.img.bin", 9000, MAC],
  ["ndif.smi.hqx", 9000, MAC],
  ["ndif-gap.img.bin.gz", 9000, MAC],
  ["cd.bin.gz", 9000, MAC],
  ["iso9660.iso.gz", 9000, MAC],
  ["tar.gz", 9000, MAC],
  ["dcmp3.rsrc", 9000, MAC],
  ["soundmusicsys.rsrc", 9000, MAC],
  ["smsd.rsrc", 9000, MAC],
  ["fssd.bin", null, MAC],
  ["fssd-info.bin", null, MAC / 2],
  ["hcom.hcom", null, MAC],
  ["sun.au", null, 8000],
  ["rifx.wav", null, 22050],
  ["aiff-id3.aiff", null, 22050],
])("%s holds the tone", (name, id, rate) => {
  const sound = soundsOf(sample(name)).at(-1);
  const { samples, ...format } = sound?.decode() ?? { samples: new Int16Array() };
  expect({ id: sound?.id, ...format, warnings: sound?.stored().warnings }).toMatchObject({ id, rate, warnings: [] });
  expect(createHash("sha256").update(samples).digest("hex")).toBe(TONE);
});

test.each(["enda.aifc", "42n1.aifc"])("%s is little-endian", (name) => {
  expect(decoded(sample(name)).slice(0, 2)).toEqual([0, 0x08aa]);
  expect(soundsOf(sample(name))[0].stored().sampled?.codec).toMatchObject({ format: "sowt", sampleSize: 24 });
});

test.each([0, 600])("an AIFF that counts %d of its 1200 frames gives them all, and a warning", (count) => {
  const bytes = sample("aiff-count.aiff");
  viewOf(bytes).setUint32(22, count);
  expect(search(bytes).sounds).toMatchObject([
    { sampled: { frames: 1200 }, warnings: [expect.stringMatching(/counts/)] },
  ]);
});

test("floats over full scale are counted", () => {
  const au = fromHex("2E736E64 00000018 FFFFFFFF 00000006 00001F40 00000001  3F800000 3FC00000 C0000000 3F000000");
  const { sampled } = search(au).sounds[0];
  expect(sampled && clippedSamples(sampled)).toBe(2);
});

test("RF64's sound ends where ds64 says, in a file and in a stream", () => {
  const wav = concat([
    text("RF64"),
    fromHex("FFFFFFFF"),
    text("WAVEds64"),
    fromHex("1C000000 0000000000000000 0400000000000000"),
    new Uint8Array(12),
    text("fmt "),
    fromHex("10000000 0100 0100 401F0000 803E0000 0200 1000"),
    text("data"),
    fromHex("FFFFFFFF 0100 0200"),
    text("LIST"),
    fromHex("02000000 7777"),
  ]);
  expect(decoded(wav)).toEqual([1, 2]);
  let at = 0;
  const read = (into: Uint8Array) => {
    into[0] = wav[at++];
    return 1;
  };
  expect(readWavPreamble(read).dataLength).toBe(4);
});

test("Sound Designer II takes its format from three strings", () => {
  const [sound] = soundsOf(writeMacBinary(soundDesignerFile(fromHex("0001 FFFE 7FFF 8000"))));
  expect(sound.decode()).toMatchObject({ rate: 44100, channels: 2, samples: Int16Array.of(1, -2, 32767, -32768) });
});

test("an HCOM file with a changed code is not read in silence", () => {
  const bytes = sample("hcom.hcom");
  bytes[128 + 11] ^= 1;
  expect(search(bytes).sounds[0].warnings).toEqual([expect.stringMatching(/checksum/)]);
});

test("'esnd' is deciphered", () => {
  let key = 56549n;
  const enciphered = SND.map((plain) => {
    const byte = BigInt(plain) ^ ((key >> 8n) & 255n);
    key = ((byte + key) * 52845n + 22719n) % 2n ** 32n;
    return Number(byte);
  });
  expect(soundsOf(fork("esnd", enciphered))[0].snd()).toEqual(SND);
});

test.each([
  [0, 1, 1],
  [1, 1, 2],
  [2, 2, 2],
  [3, 2, 4],
  [255, 1, 999],
])("'csnd' of kind %d has differences of %d bytes, %d apart", (kind, width, stride) => {
  const plain = snd(noise(6));
  const item = (at: number) => (at < 0 ? 0 : width === 1 ? plain[at] : viewOf(plain).getUint16(at));
  const packed = new ByteWriter().u32((kind << 24) | plain.length);
  for (let at = 0; at < plain.length; at += width) {
    if (at % 8 === 0) packed.u8(0xff);
    packed[width === 1 ? "u8" : "u16"](item(at) - item(at - stride));
  }
  expect(soundsOf(fork("csnd", packed.finish()))[0].snd()).toEqual(plain);
});

test.each([
  ["an Ogg file", sample("skipped.zip"), /bell\.ogg: an Ogg file.*install ffmpeg/],
  ["a movie", sample("movie.mov"), /QuickTime movie.*install ffmpeg/],
  ["G.721", fromHex("2E736E64 00000018 00000002 00000017 00001F40 00000001 1234"), /G\.721.*install ffmpeg/],
  ["a StuffIt archive", zipSync({ "a.sit": sample("stuffit.sit") }), /a\.sit: a StuffIt archive.*install unar/],
  ["a MIDI file", zipSync({ "a.mid": text("MThd\0\0\0\x06") }), /a\.mid: a MIDI file/],
  ["SoundEdit 16", writeMacBinary({ ...macFile("a", [], noise(9)), type: "jB1 " }), /SoundEdit 16/],
  ["a game's own resource", fork("Ysnd", noise(999)), /'Ysnd'/],
  ["a bare Sound Designer II", zipSync({ "a.sd2": noise(99) }), /without the resources/],
])("%s that cannot be read is named", (_, bytes, message) => {
  expect(search(bytes).problems).toEqual([expect.stringMatching(message)]);
});

test("names are read in the script that is asked for", () => {
  expect(soundsOf(sample("japanese.rsrc"), "in", "shift_jis")[0].name).toBe("ジャンプ");
  expect(() => soundsOf(sample("japanese.rsrc"), "in", "klingon")).toThrow(/unknown encoding "klingon"/);
});

test.each([
  ["two members", [gzipSync(SND.subarray(0, 9)), gzipSync(SND.subarray(9))]],
  ["an empty member", [gzipSync(SND.subarray(0, 9)), gzipSync(new Uint8Array(0)), gzipSync(SND.subarray(9))]],
  ["padding", [gzipSync(SND), new Uint8Array(77)]],
])("gzip with %s is read", (_, parts) => {
  expect(soundsOf(concat(parts))[0].snd()).toEqual(SND);
});

test("gzip members end wherever they fall within a step of the inflater", () => {
  for (let length = 4020; length < 4070; length++) {
    const long = snd(noise(length));
    const [{ data }] = open(concat([gzipSync(long, { level: length % 2 ? 0 : 6 }), gzipSync(SND)])).files;
    expect(data.length).toBe(long.length + SND.length);
  }
});

test("a ZIP from a PC has names in code page 437, or in an extra field, with backslashes", () => {
  const stored = fromHex("41 5C 54 81 72");
  const zip = (extra = {}) => {
    const bytes = Buffer.from(zipSync({ ABCDE: [SND, { os: 0, extra }] }));
    bytes.set(stored, bytes.lastIndexOf("ABCDE"));
    return bytes;
  };
  const unicode = (crc: number) => ({
    28789: new ByteWriter("little-endian").u8(1).u32(crc).bytes(text("音")).finish(),
  });
  const paths = [zip(), zip(unicode(crc32(stored))), zip(unicode(1))].map((bytes) => open(bytes).files[0].path);
  expect(paths).toEqual(["in:A:Tür", "in:音", "in:A:Tür"]);
});

test("a .finf folder gives a file its type", () => {
  const zip = zipSync({
    "F/App": new Uint8Array(0),
    "F/.rsrc/App": fork("snd ", SND),
    "F/.finf/App": text("APPLozm5".padEnd(32, "\0")),
  });
  expect(open(zip).files).toMatchObject([{ path: "in:F:App", type: "APPL", creator: "ozm5", resources: [{ id: 1 }] }]);
});

test("a cue sheet's audio tracks are cut from its BIN", () => {
  const bin = noise(5 * 2352);
  const cue =
    'FILE "C:\\CD\\A B.BIN" BINARY\r\n TRACK 01 AUDIO\r\n INDEX 01 00:00:01\r\n TRACK 02 AUDIO\r\n INDEX 01 00:00:03\r\n';
  const tracks = soundsOf(zipSync({ "a.cue": text(cue), "a b.bin": bin })).map((sound) => sound.decode());
  const samples = (from: number, to: number) => new Int16Array(bin.slice(from * 2352, to * 2352).buffer);
  expect(tracks).toMatchObject(
    [samples(1, 3), samples(3, 5)].map((each) => ({ samples: each, rate: 44100, channels: 2 })),
  );
  expect(search(text(cue)).problems[0]).toMatch(/A B\.BIN", which is not beside it/);
});
