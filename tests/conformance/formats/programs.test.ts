// What goes through unar and ffmpeg, and disks and archives that other programs made.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync, zipSync } from "fflate";
import { expect, test, vi } from "vitest";
import { openInput } from "../../../bin/files/input.ts";
import { HostPrograms } from "../../../bin/files/programs.ts";
import { openSounds } from "../../../bin/files/sounds.ts";
import { soundsOf } from "../../../bin/library.ts";
import { writeBinHex } from "../../../emulator/media/binhex.ts";
import { fromBytes } from "../../../emulator/media/byte-source.ts";
import { concat } from "../../../emulator/media/bytes.ts";
import { writeMacBinary } from "../../../emulator/media/macbinary.ts";
import { macsnd, scratchFolder } from "../../bin/macsnd.ts";
import { noise } from "../../bytes.ts";
import { macFile, resource, sample, snd } from "../../emulator/media/fixtures.ts";
import { bytesOf, shell } from "./tools.ts";

const TONE = "8457d1e96e6921949cdb7989377363cb4651f75f3e4ef5c904fbab700c0eed4a";
const [SIT, MOVIE] = [sample("stuffit.sit"), sample("movie.mov")];
const PING = writeMacBinary(macFile("Ping", [resource(9000, "Ping", snd(noise(99)))]));
const samplesIn = (bytes: Uint8Array) =>
  soundsOf(bytes).map((sound) => bytesOf(sound.decode()?.samples ?? new Int16Array()));
const sources = (cwd: string, name: string) => {
  const { sounds, problems } = openSounds(join(cwd, name));
  return [...sounds.map(({ file }) => `${file.path.slice(cwd.length + 1)} ${file.type}`), ...problems];
};

function unflattened(): Uint8Array {
  const at = Buffer.from(MOVIE).lastIndexOf("moov") - 4;
  const data = concat([new Uint8Array(4), Buffer.from("mdat"), MOVIE.subarray(8, at)]);
  return writeMacBinary({ ...macFile("Movie", [resource(128, null, MOVIE.subarray(at), "moov")], data), type: "MooV" });
}

test.each([
  ["StuffIt", SIT],
  ["Compact Pro", sample("compact.cpt")],
  ["an installer", concat([Buffer.from("ST65"), SIT.subarray(4)])],
  [
    "a self-extracting archive in BinHex in a ZIP",
    zipSync({ "-o $(x).hqx": writeBinHex(macFile("a.sea", [resource(1, null, noise(9), "CODE")], SIT)) }),
  ],
  ["a movie", MOVIE],
  ["a movie whose 'moov' is a resource", unflattened()],
])("the library's entry for Node opens %s", (_, bytes) => {
  expect(samplesIn(bytes).map((samples) => createHash("sha256").update(samples).digest("hex"))).toEqual([TONE]);
});

test("an archived file keeps its type, and one that was changed fails its checksum", () => {
  const cwd = scratchFolder({ good: SIT, bad: SIT.with(900, SIT[900] ^ 1) });
  expect(sources(cwd, "good")).toEqual(["good:Ping sfil"]);
  expect(() => sources(cwd, "bad")).toThrow(/bad:Ping: .*checksum/);
});

test("a movie's music track is reported, and does not cost its sound track", () => {
  const cwd = scratchFolder();
  shell(cwd, "ffmpeg -v error -f lavfi -i sine=d=0.1 -map 0 -map 0 -c:a pcm_u8 two.mov");
  const movie = readFileSync(join(cwd, "two.mov"));
  // The second track's media handler, and the format of its samples.
  for (const type of ["soun", "raw "]) movie.write("musi", movie.lastIndexOf(type));
  expect(sources(scratchFolder({ movie }), "movie")).toEqual(["movie ????", expect.stringMatching(/music track/)]);
});

test("mutated archives and movies give sounds or a message", () => {
  for (const original of [SIT, sample("compact.cpt"), MOVIE]) {
    for (let seed = 1; seed <= 6; seed++) {
      const [place, value] = noise(2, seed * 7919);
      const bytes = original.with(original === SIT ? place % 134 : -1 - (place % 64), value);
      try {
        expect(soundsOf(bytes).length).toBeGreaterThan(0);
      } catch (error) {
        expect(error).toMatchObject({ name: "InputError" });
      }
    }
  }
});

test.each([
  ["flac", "flac"],
  ["mp3", "libmp3lame"],
  ["mp3", "libmp3lame -id3v2_version 0"],
  ["wav", "adpcm_ms"],
  ["au", "adpcm_g726le -code_size 4"],
])("%s in %s is what ffmpeg decodes", (format, codec) => {
  const cwd = scratchFolder();
  const make = `ffmpeg -v error -f lavfi -i sine=440:r=8000:d=0.3 -c:a ${codec} -f ${format} in`;
  const expected = shell(cwd, `${make}; ffmpeg -v error -i in -f s16le -`);
  expect(samplesIn(readFileSync(join(cwd, "in")))[0].equals(expected)).toBe(true);
});

test("without the programs, the command says which to install, and leaves nothing behind", () => {
  const cwd = scratchFolder({ "a.sit": SIT, "a.mov": MOVIE });
  const env = { PATH: cwd, TMPDIR: cwd };
  expect(macsnd(["list", "a.sit"], { cwd, env }).stderr).toMatch(/apt install unar/);
  expect(macsnd(["list", "a.mov"], { cwd, env }).stderr).toMatch(/apt install ffmpeg/);
  expect(readdirSync(cwd).sort()).toEqual(["a.mov", "a.sit"]);
});

test("a program is stopped at the limits of time, size and number", () => {
  const cwd = scratchFolder({ unar: '#!/bin/sh\nexec "$@"\n' });
  shell(cwd, "chmod +x unar");
  vi.stubEnv("PATH", `${cwd}:${process.env.PATH}`);
  const run = (seconds: number, runs: number, ...args: string[]) =>
    new HostPrograms({ seconds, secondsPerMegabyte: 0, runs }).lend(fromBytes(SIT), (file) =>
      file.run("unar", args, 1 << 20),
    );
  expect(() => run(1, 1, "sleep", "60")).toThrow(/took over 1 s/);
  expect(() => run(60, 1, "yes")).toThrow(/made over 1 MB/);
  expect(() => run(60, 0, "true")).toThrow(/over 0 runs/);
  vi.unstubAllEnvs();
});

const LONG = "a long name ".repeat(12).trim();
test.each([
  ["tar --format=gnu -cf", LONG],
  ["tar --format=pax -czf", LONG],
  ["tar --format=v7 -cjf", "short"],
  ["tar --format=ustar -cJf", "short"],
])("%s is read", (command, name) => {
  const cwd = scratchFolder({ ping: PING });
  shell(cwd, `mkdir F; mv ping "F/${name}"; ln -s nowhere F/link; ${command} out ./F`);
  expect(sources(cwd, "out")).toEqual([`out:F:${name} sfil`]);
});

test.each([
  ["-apple --macbin -xa", ["out:SOUNDS:PING sfil", "out:SOUNDS:PC.AU ????"]],
  ["-apple --macbin -r -J", ["out:Sounds:Ping sfil", "out:Sounds:pc.au ????"]],
  ["-J", ["out:Sounds:Ping sfil", "out:Sounds:pc.au ????"]],
  ["-hfs --macbin -r -hide-hfs pc.au", ["out:Sounds:Ping sfil", "out:Sounds:pc.au ????"]],
  ["-hfs -part --macbin -r", ["out:Sounds:Ping sfil", "out:Sounds:pc.au ????"]],
])("genisoimage %s gives each sound once", (flags, expected) => {
  const cwd = scratchFolder({ Ping: PING, "pc.au": sample("sun.au") });
  shell(cwd, `mkdir -p cd/Sounds; mv Ping pc.au cd/Sounds; genisoimage -quiet ${flags} -o out cd`);
  expect(
    sources(cwd, "out")
      .map((line) => line.replace(/(?<=au) .*/i, " ????"))
      .sort(),
  ).toEqual(expected.sort());
});

test("a cue sheet finds its BIN, and a folder with both gives each track once", () => {
  const cue = 'FILE "cd.bin" BINARY\nTRACK 01 MODE1/2352\nINDEX 01 00:00:00\nTRACK 02 AUDIO\nINDEX 01 00:05:25\n';
  const cwd = scratchFolder({ "cd.cue": cue, "cd.bin": concat([gunzipSync(sample("cd.bin.gz")), noise(2352)]) });
  const frames = (path: string) => openSounds(path).sounds.map(({ sampled }) => sampled?.frames);
  expect([frames(join(cwd, "cd.cue")), frames(cwd)]).toEqual([
    [1200, 588],
    [1200, 588],
  ]);
  expect(openSounds(join(cwd, "cd.bin")).problems).toEqual([expect.stringMatching(/audio tracks/)]);
});

test("Rez text reads the file beside it, and none above", () => {
  const cwd = scratchFolder({ up: snd([1]), "s.r": `read 'snd ' (1) "Ping";\nread 'snd ' (2) "../up";` });
  shell(cwd, "mkdir a; mv s.r a; cp up a/ping");
  expect(sources(cwd, "a/s.r")).toEqual(["a/s.r ????", expect.stringMatching(/not in its folder/)]);
});

test("a large gzip file within a ZIP is not mixed up with it in the spool", () => {
  const sound = snd(noise(400_000));
  const cwd = scratchFolder({ in: zipSync({ "a.gz": gzipSync(sound) }) });
  const [{ data }] = openInput(join(cwd, "in")).files;
  expect(Buffer.from(data.read(0, data.length)).equals(sound)).toBe(true);
});
