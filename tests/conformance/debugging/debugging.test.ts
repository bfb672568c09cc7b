// ELF files from GCC, held against binutils, and GDB on the loopback address.
import { execFile, execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import fc from "fast-check";
import { InputError, readResourceFork } from "macsnd";
import { expect, test } from "vitest";
import { elfSymbols } from "../../../emulator/debug/symbols.ts";
import { readElf } from "../../../emulator/media/elf.ts";
import { macsnd, scratchFolder, start } from "../../bin/macsnd.ts";

const SOURCE = readFileSync(new URL("app.c", import.meta.url), "utf8");
const SCRIPT = "SECTIONS { .text 0 : { *(.entry) *(.text*) *(.rodata*) *(.data*) *(.bss*) } }";
/** Returns 1, where TRUE is $0100. */
const MODIFIER = "entry:\n movea.l (%sp)+,%a0\n lea 12(%sp),%sp\n move.w #1,(%sp)\n jmp (%a0)\n";
const lineOf = (mark: string) => SOURCE.split("\n").findIndex((line) => line.includes(`/* ${mark} */`)) + 1;

function built(flags = "-O1", source = "app.c") {
  const cwd = scratchFolder({ "app.c": SOURCE, "app.ld": SCRIPT, "modifier.s": MODIFIER });
  const tool = (line: string) =>
    execFileSync("sh", ["-c", `m68k-linux-gnu-${line}`], { cwd, encoding: "utf8", stdio: "pipe" });
  tool(`gcc -m68000 -mpcrel -g ${flags} -nostdlib -static -Wl,--build-id=none,-e,0 -T app.ld ${source} -o app.elf`);
  return {
    cwd,
    tool,
    run: (line: string) => macsnd(line.split(" "), { cwd }),
    bytes: readFileSync(join(cwd, "app.elf")),
  };
}

async function debug(cwd: string, line: string, ...commands: string[]) {
  const child = start([...line.split(" "), "--gdb", "0"], { cwd });
  const exited = once(child, "exit");
  const [address] = /127\.0\.0\.1:\d+/.exec(String((await once(child.stderr, "data"))[0])) ?? [];
  const script = [`target remote ${address}`, ...commands].flatMap((command) => ["-ex", command]);
  const { stdout, stderr } = await promisify(execFile)("gdb-multiarch", ["-nx", "-batch", "app.elf", ...script], {
    cwd,
  });
  return { said: stdout + stderr, status: (await exited)[0] };
}

test.each(["-O0 -gdwarf-2", "-O1 -gdwarf-4", "-O2 -gdwarf-5"])(
  "%s: the image, functions and lines are those of binutils",
  (flags) => {
    const { cwd, tool, bytes } = built(flags);
    const elf = readElf(bytes);
    tool("objcopy -O binary app.elf app.bin");
    expect(readFileSync(join(cwd, "app.bin")).equals(elf.image)).toBe(true);
    const offsets = elf.functions.flatMap(({ offset, size }) =>
      Array.from({ length: size / 2 }, (_, word) => offset + 2 * word),
    );
    const theirs = tool(`addr2line -f -s -e app.elf ${offsets.map((offset) => offset.toString(16)).join(" ")}`);
    const ours = offsets.map(elfSymbols(elf)).map((place) => `${place.function}\n${place.line}\n`);
    expect(offsets.length).toBeGreaterThan(50);
    expect(ours.join("")).toBe(theirs.replace(/ \(discriminator.*/g, ""));
  },
);

test("a damaged ELF file is read or refused", () => {
  const { bytes } = built();
  const place = fc.oneof(fc.nat(51), fc.integer({ min: 0x2000, max: bytes.length - 1 }));
  const property = fc.property(fc.array(fc.tuple(place, fc.nat(255)), { minLength: 1, maxLength: 30 }), (changes) => {
    const damaged = Uint8Array.from(bytes);
    for (const [at, byte] of changes) damaged[at] = byte;
    try {
      elfSymbols(readElf(damaged))(8);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
    }
  });
  fc.assert(property, { seed: 68000, numRuns: 500 });
});

test("an object file is refused, with the way out", () => {
  const { tool, run } = built();
  tool("gcc -c app.c");
  expect(run("validate app.o --as modifier")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/app.o: .*link it/),
  });
});

test("convert packs the image as a resource that runs", () => {
  const { cwd, run, bytes } = built();
  run("convert app.elf Echo.rsrc --as modifier --id 300 --name Echo");
  const [{ data, ...packed }, ...others] = readResourceFork(readFileSync(join(cwd, "Echo.rsrc")));
  expect([packed, [...data], others]).toMatchObject([
    { type: "snth", id: 300, name: "Echo" },
    [...readElf(bytes).image],
    [],
  ]);
  run("convert app.elf App.bin --as app");
  expect(run("run App.bin -o a.wav")).toMatchObject({ status: 0, stderr: expect.stringContaining("DebugStr: hello") });
});

test("a crash and a trace name the function and the line", () => {
  const { cwd, run } = built("-O1 -DCRASH");
  const { status, stderr } = run("run app.elf --model plus -o a.wav --trace a.log --trace-only trap");
  const [, pc] = /address error at (\$\w+)/.exec(stderr) ?? [];
  expect([status, stderr.includes(`PC ${pc}`)]).toEqual([1, true]);
  expect(stderr).toMatch(new RegExp(`In 'CODE' 1 \\+ \\$\\w+, in start at app.c:${lineOf("crash")}\n`));
  expect(readFileSync(join(cwd, "a.log"), "utf8")).toMatch(
    new RegExp(`VInstall.* from 'CODE' 1 .*app.c:${lineOf("VInstall")}\n`),
  );
});

test("the profile gives three times the cycles for three times the work, and adds up to the load", () => {
  const { profile, cycles, cpuLoad } = built().run("run app.elf --profile --json -o a.wav").json();
  const cyclesIn = (name: string) => profile.find((row) => row.name === name).cycles;
  expect(cyclesIn("thrice") / cyclesIn("work")).toBeCloseTo(3, 1);
  expect(profile.reduce((sum, row) => sum + row.cycles, 0) / cycles).toBeCloseTo(cpuLoad, 2);
});

test("GDB breaks, steps, watches and writes, at task level and at interrupt time", async () => {
  const { said, status } = await debug(
    built("-O0").cwd,
    "run app.elf -o a.wav",
    ...["tbreak work", "continue", "bt", "set var count = 4", "finish", "print sum"],
    ...["tbreak tick", "continue", "next", "print task.vblCount", "watch ticks", "continue", "delete", "continue"],
  );
  expect(said).toMatch(new RegExp(`work \\(count=1000\\) at app.c:${lineOf("work")}[^]*#1 .* in start`));
  expect(said).toMatch(new RegExp(`\\$1 = 6\n[^]*tick \\(\\) at app.c:${lineOf("tick")}[^]*ticks\\+\\+;\n\\$2 = 1\n`));
  expect(said).toMatch(/Old value = 0\nNew value = 1[\s\S]*exited normally/);
  expect(status).toBe(0);
});

test("a crash stops in GDB at its line, with its caller's stack", async () => {
  const { said, status } = await debug(
    built("-O0 -DCRASH").cwd,
    "run app.elf --model se -o a.wav",
    "continue",
    "continue",
  );
  expect(said).toMatch(new RegExp(`SIGSEGV.*\n.*start \\(\\) at app.c:${lineOf("crash")}`));
  expect([status, said.includes("address error")]).toEqual([1, true]);
});

test("a finding names its line, carries registers, and stops there in GDB", async () => {
  const { cwd, run } = built("", "modifier.s");
  const { findings, subjects } = run("validate app.elf --as modifier --json").json();
  expect(subjects[0].name).toBe("ELF file");
  expect(findings[0]).toMatchObject({
    rule: "SNTH-3",
    function: "entry",
    line: "modifier.s:5",
    registers: { A7: expect.any(Number) },
  });
  const { said } = await debug(cwd, "validate app.elf --as modifier", "continue", "detach");
  expect(said).toMatch(/SIGTRAP.*\n.*entry \(\) at modifier.s:5/);
  expect(said).toContain("error SNTH-3");
});
