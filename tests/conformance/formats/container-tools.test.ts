// What macsnd writes, unar, macutils and hfsutils read, and the other way round.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openInput } from "../../../bin/files/input.ts";
import { readAll } from "../../../emulator/media/byte-source.ts";
import { concat } from "../../../emulator/media/bytes.ts";
import { writeMacBinary } from "../../../emulator/media/macbinary.ts";
import { type SndWrapping, wrapSnd } from "../../../sound-manager/files/sound-files.ts";
import { scratchFolder } from "../../bin/macsnd.ts";
import { noise } from "../../bytes.ts";
import { macFile, resource, snd } from "../../emulator/media/fixtures.ts";
import { shell } from "./tools.ts";

const runs = [0x90, 0x80, 0x90, 0].map((byte, i) => new Uint8Array(1 + 300 * i).fill(byte));
const SND = { id: 9000, name: "Boing", data: snd(concat([noise(30_000), ...runs])) };
const FORK = wrapSnd("rsrc", SND);
const FLOPPY = "truncate -s 800K disk; hformat -l Disk disk";

test.each([
  ["macbinary", "unar -q -k visible -o . in.bin; mv Boing.rsrc out"],
  ["binhex", "unar -q -k visible -o . in.hqx; mv Boing.rsrc out"],
  ["applesingle", "unar -q -k visible -o . in.as; mv Boing.rsrc out"],
  ["macbinary", "macsave -3 < in.bin; mv Boing.rsrc out"],
  ["binhex", "hexbin -3 in.hqx; mv Boing.rsrc out"],
  ["macbinary", "binhex in.bin > out"],
  ["macbinary", `${FLOPPY}; hcopy -m in.bin :; hls -l | grep sfil/movr; hcopy -b :Boing out`],
  ["binhex", `${FLOPPY}; hcopy -b in.hqx :; hls -l | grep sfil/movr; hcopy -m :Boing out`],
] as [SndWrapping, string][])("%s survives: %s", (wrapping, line) => {
  const cwd = scratchFolder({ [/in\.\w+/.exec(line)?.[0] ?? ""]: wrapSnd(wrapping, SND) });
  shell(cwd, line);
  expect(Buffer.from(readAll(openInput(join(cwd, "out")).files[0].resourceFork)).equals(FORK)).toBe(true);
});

test("a fork that hfsutils had to scatter over a full floppy is read whole", () => {
  const large = resource(1, "Large", snd(noise(200_000)));
  const cwd = scratchFolder({ filler: noise(8000), "large.bin": writeMacBinary(macFile("Large", [large])) });
  shell(
    cwd,
    `${FLOPPY}; n=0; while hcopy -r filler :f$n; do n=$((n + 1)); done
     for i in $(seq 0 2 $((n - 1))); do hdel :f$i; done; hmkdir :Folder; hcopy -m large.bin :Folder:`,
  );
  const { files, problems } = openInput(join(cwd, "disk"));
  expect(problems).toEqual([]);
  expect(files.find(({ path }) => path.endsWith("disk:Folder:Large"))?.resources).toEqual([large]);
});

test("a 2 GB volume is read without being loaded", () => {
  const cwd = scratchFolder({ "in.bin": wrapSnd("macbinary", SND) });
  shell(cwd, "truncate -s 2047M disk; hformat -l Disk disk; hcopy -m in.bin :");
  const before = process.memoryUsage().arrayBuffers;
  expect(openInput(join(cwd, "disk")).files[0].resources).toMatchObject([SND]);
  expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(20 << 20);
});

test.each([
  ["ZIP64", "force_zip64=True"],
  ["sizes after the data", ""],
])("Python's zipfile, writing %s to a pipe, is read", (_, option) => {
  const cwd = scratchFolder({ fork: FORK });
  const script = `import sys, zipfile
with zipfile.ZipFile(sys.stdout.buffer, "w", zipfile.ZIP_DEFLATED) as z:
  zipfile.ZIP64_LIMIT = ${option ? 10 : "1 << 30"}
  with z.open("é/fork", "w", ${option}) as f: f.write(open("fork", "rb").read())`;
  writeFileSync(join(cwd, "zip.py"), script);
  shell(cwd, "python3 zip.py | cat > archive");
  expect(readFileSync(join(cwd, "archive")).includes("PK\x06\x06")).toBe(option !== "");
  expect(openInput(join(cwd, "archive")).files).toMatchObject([
    { path: expect.stringMatching(/:é:fork$/), resources: [SND] },
  ]);
});
