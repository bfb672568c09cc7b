// Measures the built command beside its peers. Arguments choose the groups whose names contain them.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { loopForADay } from "./day.ts";
import { type CommandLine, measure } from "./measure.ts";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const TEST_ROMS = join(ROOT, "roms-free/test-roms");
const folder = mkdtempSync(join(tmpdir(), "macsnd-bench-"));

const macsnd = (...words: string[]): CommandLine => [process.execPath, join(ROOT, "dist/macsnd.cjs"), ...words];
const ffmpeg = (...words: string[]): CommandLine => ["ffmpeg", "-v", "error", "-y", ...words];
const script = (text: string): CommandLine => {
  const library = pathToFileURL(join(ROOT, "dist/library.js")).href;
  return [process.execPath, "--input-type=module", "-e", `import * as m from "${library}";${text}`];
};

function make([program, ...words]: CommandLine): void {
  execFileSync(program, words, { cwd: folder, stdio: "ignore" });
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
  const ours = macsnd("run", rom, "--model", model, "--seconds", "300", "-o", "ours.wav");
  const [a, b] = measure([ours, [join(TEST_ROMS, "mame-run"), rom, model, "300", "mame.wav"]], folder).map(
    ({ seconds }) => seconds,
  );
  row(
    `\`run\` ${program}, 300 s`,
    inSeconds(a),
    `MAME ${inSeconds(b)}`,
    `${(b / a).toFixed(2)} × its speed`,
    "at least 2",
    b / a >= 2,
  );
}

const groups: Record<string, () => void> = {
  ...Object.fromEntries(
    ["plus-tone", "plus-mixer", "ii-fifo", "ii-mixer"].map((name) => [`run ${name}`, () => againstMame(name)]),
  ),

  "mace play extract"() {
    const file = maceFile(600);
    const resample = ffmpeg("-i", file, "-ar", "48000", "-ac", "2", "ffmpeg.wav");
    atMost(4, "`play` 10 minutes of MACE 3:1", macsnd("play", file, "-o", "ours.wav"), "ffmpeg", resample);
    atMost(
      1.5,
      "`extract` the same",
      macsnd("extract", file, "-d", "out", "--force"),
      "ffmpeg",
      ffmpeg("-i", file, "ffmpeg.wav"),
    );
  },

  "start-up"() {
    make(ffmpeg("-f", "lavfi", "-i", "sine=440:r=22255:d=1", "second.wav"));
    make(macsnd("convert", "second.wav", "second.rsrc", "--codec", "pcm8", "--rate", "22254.545"));
    atMost(3, "`play` a 1 s sound", macsnd("play", "second.rsrc", "-o", "ours.wav"), "`node -e 0`", [
      process.execPath,
      "-e",
      "0",
    ]);
  },

  boot() {
    const test = `const mac = m.boot({ model: ["plus", "se", "ii", "lc"][i % 4] });
      mac.sound.SndDoCommand(mac.sound.SndNewChannel(m.squareWaveSynth), { cmd: m.freqDurationCmd, param1: 100, param2: 69 });
      mac.run({ seconds: 0.1 });`;
    const [{ seconds }] = measure([script(`for (let i = 0; i < 1000; i++) { ${test} }`)], folder);
    row("1,000 × `boot()`, a note and 0.1 s", inSeconds(seconds), "", "", "under 10 s", seconds < 10);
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
