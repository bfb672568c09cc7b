import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Vector } from "../../../emulator/cpu/vectors.ts";
import { describeCrash } from "../../../emulator/debug/crash-report.ts";
import { type BoardName, Rig } from "../../emulator/cpu/rig.ts";

export const LOAD_ADDRESS = 0x20000;
export const RAM_SIZE = 0x400000;

/** A scratch folder, for other people's tools to work in. */
export interface Workshop {
  /** Returns the program's output, and throws if it fails or is missing. */
  tool(program: string, args: string): Buffer;
  read(name: string): Buffer;
  write(name: string, content: string | Uint8Array): void;
}

export function inWorkshop<T>(work: (shop: Workshop) => T): T {
  const cwd = mkdtempSync(join(tmpdir(), "macsnd-cpu-"));
  try {
    return work({
      tool: (program, args) => execFileSync(program, args.split(" "), { cwd, maxBuffer: 2 ** 28, timeout: 120_000 }),
      read: (name) => readFileSync(join(cwd, name)),
      write: (name, content) => writeFileSync(join(cwd, name), content),
    });
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** Builds the executable `program` as one writable segment, and returns its image. The first source comes first. */
export function link(shop: Workshop, args: string, address = LOAD_ADDRESS): Buffer {
  const sections = `. = ${address}; .all : { *(.text*) *(.rodata*) *(.data*) *(.bss*) } :all /DISCARD/ : { *(*) }`;
  shop.write("layout.ld", `ENTRY(_start) PHDRS { all PT_LOAD FLAGS(7); } SECTIONS { ${sections} }`);
  const quiet = "-Wl,--build-id=none,--no-warn-rwx-segments,-z,noexecstack";
  shop.tool("m68k-linux-gnu-gcc", `-nostdlib -static -ffreestanding ${quiet} -T layout.ld -o program ${args}`);
  shop.tool("m68k-linux-gnu-objcopy", "-O binary program image");
  return shop.read("image");
}

const SYSTEM_CALL = { exit: 1, write: 4 };

/** Runs an image in user mode, serving the two Linux system calls that it may make. Returns what it wrote. */
export function runLinuxProgram(board: BoardName, image: Uint8Array, threshold: number): Buffer {
  const rig = new Rig(board, RAM_SIZE);
  const { cpu, bus } = rig;
  bus.store(LOAD_ADDRESS, image);
  cpu.translator.threshold = threshold;
  cpu.usp = LOAD_ADDRESS;
  cpu.sr = 0;
  cpu.jump(LOAD_ADDRESS);
  const output: Buffer[] = [];
  for (;;) {
    rig.run(2e9);
    if (rig.vector !== Vector.trap) throw new Error(`the program crashed or hung\n${describeCrash(cpu)}`);
    if (cpu.r[0] === SYSTEM_CALL.exit) return Buffer.concat(output);
    if (cpu.r[0] !== SYSTEM_CALL.write) throw new Error(`system call ${cpu.r[0]} is not served`);
    output.push(Buffer.from(bus.bytes(cpu.r[2], cpu.r[3])));
    cpu.returnFromException();
  }
}
