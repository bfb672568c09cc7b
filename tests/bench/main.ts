// Measures the built command beside its peers. Arguments choose the groups whose names contain them.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { freqDurationCmd, squareWaveSynth } from "../../index.ts";
import { wrapSnd } from "../../roms-free/host/entries/media.ts";
import { buildSequence } from "../../sound-manager/files/snd-resource.ts";
import { loopForADay } from "./day.ts";
import { bestOf, type CommandLine, measure } from "./measure.ts";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const TEST_ROMS = join(ROOT, "roms-free/test-roms");
const RELEASE_COMMIT = "9283eb4";
const folder = mkdtempSync(join(tmpdir(), "macsnd-bench-"));

const commandOf = (root: string, words: string[]): CommandLine => [
  process.execPath,
  join(root, "dist/macsnd.cjs"),
  ...words,
];
const macsnd = (...words: string[]): CommandLine => commandOf(ROOT, words);
const ffmpeg = (...words: string[]): CommandLine => ["ffmpeg", "-v", "error", "-y", ...words];

function make([program, ...words]: CommandLine, cwd = folder): void {
  execFileSync(program, words, { cwd, stdio: "ignore" });
}

/** The folder of 0.1.0, which is built from the clone's history when it is first needed. */
function release(): string {
  const root = join(folder, "release");
  if (existsSync(root)) return root;
  mkdirSync(root);
  make(["git", "-C", ROOT, "archive", "-o", join(folder, "release.tar"), RELEASE_COMMIT]);
  make(["tar", "-xf", "release.tar", "-C", root]);
  symlinkSync(join(ROOT, "node_modules"), join(root, "node_modules"));
  make([process.execPath, "scripts/build.js"], root);
  return root;
}

/** A chord over noise, so that neither the codec nor the resampler has it easy. */
function maceFile(seconds: number): string {
  const source = "0.3*sin(2*PI*220*t)+0.2*sin(2*PI*331*t)+0.1*(random(0)-0.5)";
  make(ffmpeg("-f", "lavfi", "-i", `aevalsrc='${source}':s=22255:d=${seconds}`, "source.wav"));
  make(macsnd("convert", "source.wav", `${seconds}.aifc`, "--codec", "MAC3", "--rate", "22254.545"));
  return `${seconds}.aifc`;
}

function row(work: string, ours: string, theirs: string, ratio: string, target: string, met: boolean): void {
  console.log(`| ${work} | ${ours} | ${theirs} | ${ratio} | ${target}${met ? "" : ", **missed**"} |`);
}

const inSeconds = (seconds: number): string => `${seconds.toFixed(2)} s`;

function atMost(times: number, work: string, ours: CommandLine, peer: string, theirs: CommandLine): void {
  const [a, b] = measure([ours, theirs], folder).map(({ seconds }) => seconds);
  row(
    work,
    inSeconds(a),
    `${peer} ${inSeconds(b)}`,
    `${(a / b).toFixed(2)} × its time`,
    `at most ${times}`,
    a / b <= times,
  );
}

function againstMame(program: string): void {
  const [rom, model] = [join(TEST_ROMS, `${program}.rom`), program.split("-")[0]];
  const words = ["run", rom, "--model", model, "--seconds", "300", "-o", "ours.wav"];
  const mame: CommandLine = [join(TEST_ROMS, "mame-run"), rom, model, "300", "mame.wav"];
  const [ours, theirs, old] = measure([macsnd(...words), mame, commandOf(release(), words)], folder).map(
    ({ seconds }) => seconds,
  );
  for (const [work, peer, seconds, least] of [
    [`\`run\` ${program}, 300 s`, "MAME", theirs, 3],
    ["the same", "0.1.0", old, 1],
  ] as const) {
    const ratio = seconds / ours;
    row(
      work,
      inSeconds(ours),
      `${peer} ${inSeconds(seconds)}`,
      `${ratio.toFixed(2)} × its speed`,
      `at least ${least}`,
      ratio >= least,
    );
  }
}

const groups: Record<string, () => void> = {
  ...Object.fromEntries(
    ["plus-tone", "plus-mixer", "ii-fifo", "ii-mixer"].map((name) => [`run ${name}`, () => againstMame(name)]),
  ),

  "mace play extract"() {
    const file = maceFile(600);
    const resample = ffmpeg("-i", file, "-ar", "48000", "-ac", "2", "ffmpeg.wav");
    atMost(3, "`play` 10 minutes of MACE 3:1", macsnd("play", file, "-o", "ours.wav"), "ffmpeg", resample);
    atMost(
      1.1,
      "`extract` the same",
      macsnd("extract", file, "-d", "out", "--force"),
      "ffmpeg",
      ffmpeg("-i", file, "ffmpeg.wav"),
    );
  },

  "start-up"() {
    atMost(2.5, "`play` the built-in chime", macsnd("play", "-o", "ours.wav"), "`node -e 0`", [
      process.execPath,
      "-e",
      "0",
    ]);
  },

  boot() {
    const [ours, old] = bestOf([ROOT, release()], (root) =>
      Number(execFileSync(process.execPath, [join(ROOT, "tests/bench/warm-boot.js"), root])),
    );
    const time = (milliseconds: number): string => `${milliseconds.toFixed(1)} ms`;
    const ratio = `${(ours / old).toFixed(2)} × its time`;
    row(
      "`boot()`, a note and 0.1 s, in a warm process",
      time(ours),
      `0.1.0 ${time(old)}`,
      ratio,
      "at most a third",
      ours <= old / 3,
    );
  },

  sequence() {
    const notes = Array.from({ length: 1198 }, (_, index) => ({
      cmd: freqDurationCmd,
      param1: 1000,
      param2: 48 + (index % 36),
    }));
    writeFileSync(
      join(folder, "sequence.rsrc"),
      wrapSnd("rsrc", { id: 128, name: "", data: buildSequence(squareWaveSynth, notes) }, ""),
    );
    const [{ megabytes }] = measure([macsnd("extract", "sequence.rsrc", "-d", "sequence", "--force")], folder);
    row(
      "the memory to `extract` a ten-minute sequence",
      `${megabytes.toFixed(0)} MB`,
      "",
      "",
      "under 200 MB",
      megabytes < 200,
    );
  },

  bounds() {
    const [long, short] = measure(
      [1200, 120].map((seconds) => macsnd("play", maceFile(seconds), "-o", "ours.wav")),
      folder,
    );
    const [time, memory] = [long.seconds / short.seconds, long.megabytes / short.megabytes];
    const size = ({ megabytes }: typeof long): string => `${megabytes.toFixed(0)} MB`;
    row(
      "`play` 20 minutes",
      inSeconds(long.seconds),
      `2 minutes ${inSeconds(short.seconds)}`,
      `${time.toFixed(2)} × the time`,
      "at most 11",
      time <= 11,
    );
    row(
      "its memory",
      size(long),
      `2 minutes ${size(short)}`,
      `${memory.toFixed(2)} × the memory`,
      "at most 1.5, and 200 MB",
      memory <= 1.5 && long.megabytes < 200,
    );
  },

  day() {
    const { wrongSamples, guestGrowth, hostGrowth } = loopForADay();
    const growth = `heaps grew by ${guestGrowth} bytes (guest) and ${Math.round(hostGrowth / 1024)} KB (host)`;
    const met = wrongSamples === 0 && guestGrowth === 0 && hostGrowth < 1 << 20;
    row("a loop for an emulated day", `${wrongSamples} wrong samples; ${growth}`, "", "", "none, and under 1 MB", met);
  },
};

try {
  const chosen = process.argv.slice(2);
  console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}\n`);
  console.log("| Work | macsnd | Peer | Ratio | Target |\n| --- | --- | --- | --- | --- |");
  for (const [name, run] of Object.entries(groups))
    if (chosen.length === 0 || chosen.some((word) => name.includes(word))) run();
} finally {
  rmSync(folder, { recursive: true, force: true });
}
