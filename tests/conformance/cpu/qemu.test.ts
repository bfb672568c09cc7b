import { expect, test } from "vitest";
import { DESCRIPTIONS } from "../../../emulator/cpu/isa/decode.ts";
import { ALL_PATTERNS, Random } from "../../emulator/cpu/random-code.ts";
import { inWorkshop, LOAD_ADDRESS, link, runLinuxProgram } from "./linux-program.ts";
import { ARENA, CASE_SIZE, describeArena, RUN_CASE, randomCases } from "./random-cases.ts";

const SEED = Number(process.env.SEED ?? 1);

const DRIVER = `
        .globl  _start
_start: move.l  cursor,%a0
        lea     ${ARENA},%a1
        moveq   #${CASE_SIZE / 4 - 1},%d0
1:      move.l  (%a0)+,(%a1)+
        dbra    %d0,1b
        move.l  %a0,cursor
        ${RUN_CASE}
        moveq   #4,%d0
        moveq   #1,%d1
        move.l  #${ARENA},%d2
        move.l  #${CASE_SIZE},%d3
        trap    #0
        cmp.l   #end,cursor
        bne     _start
        moveq   #1,%d0
        moveq   #0,%d1
        trap    #0
        .org    ${ARENA + 0x1000 - LOAD_ADDRESS}
cursor: .long   cases
cases:  .incbin "cases"
end:
`;

/** Where QEMU 7.2 is no witness. */
const LEFT_OUT = [
  // It lacks these, or most of their sizes. MAME checks them.
  /^(pack|unpk|cmp2|chk2)/,
  // It differs from the 68000's vectors, which check the same descriptions.
  /^.bcd/, // on digits above 9
  /^((addx|subx|cas)\.b|tas).*\(a7\)/, // it lets the stack pointer go odd
  /^(asl|asr|lsr)\.w +[^#d]/, // in memory
  /^unlk +a7/,
  // It differs from the manual.
  /^cas2.. +(d.):\1/, // which says that one compare register used twice gets the first operand
  /^bfffo +d.\{d/, // which adds the offset as given, not modulo 32
];

const ADDITIONS = [
  ..."bftst bfextu bfexts bfchg bfclr bfset bfffo bfins"
    .split(" ")
    .flatMap((name) => [`^${name} .*d.{`, `^${name} .*\\){`]),
  ...["mulu", "muls", "divu", "divs"].flatMap((name) => [`^${name}.l .*,d. `, `^${name}.l .*d.:d.`]),
  ..."divul divsl extb link.l chk.l cas.b cas.w cas.l cas2.w cas2.l trap[^v] move.w..ccr"
    .split(" ")
    .map((name) => `^${name}`),
  // Scaled, pre-indexed, post-indexed, and indirect through the PC.
  ...["\\*8", "\\.[wl](\\*.)?\\]", "\\],[ad]", "\\[.*,pc"],
].map((pattern) => new RegExp(pattern));

test("random 68020 instructions leave the registers, flags and memory that QEMU's do", () => {
  const random = new Random(SEED);
  const wanted = (text: string) => !LEFT_OUT.some((pattern) => pattern.test(text));
  const additions = DESCRIPTIONS.filter(({ since }) => since === "68020").map(({ pattern }) => pattern);
  const batch = (count: number, patterns: string[], form = /./) => {
    const draw = randomCases(random, patterns, (text) => wanted(text) && form.test(text));
    return Array.from({ length: count }, () => draw.next().value);
  };
  const cases = [
    ...batch(4000, ALL_PATTERNS),
    ...batch(4000, additions),
    ...batch(3000, ["1110 1xxx 11 eeeeee"]), // bit fields
    ...batch(950, ["00xx xxx xxx eeeeee", "0100 xxx1 11 eeeeee"], /\[/), // MOVE and LEA, memory indirect
    ...batch(50, ["0100 xxx1 11 eeeeee"], /\[.*,pc/),
  ];
  const [ours, theirs] = inWorkshop((shop) => {
    shop.write("driver.s", DRIVER);
    shop.write("cases", Buffer.concat(cases.map(({ bytes }) => bytes)));
    const image = link(shop, "-m68020 driver.s");
    return [runLinuxProgram("ii", image, 1000), shop.tool("qemu-m68k", "-cpu m68020 program")];
  });

  const disagreements = cases.flatMap(({ text, mnemonic, bytes }, i) => {
    const after = (output: Buffer) => describeArena(output.subarray(i * CASE_SIZE), mnemonic);
    const [before, a, b] = [describeArena(bytes, ""), after(ours), after(theirs)];
    const names = Object.keys(a).filter((name) => a[name] !== b[name]);
    return names.map((name) => `${text}: ${name} went from ${before[name]} to ${a[name]}, not ${b[name]}`);
  });
  expect(disagreements.slice(0, 20)).toEqual([]);

  // Cases are drawn with our own processor, so one that it wrongly refuses would go missing unless they are counted.
  for (const form of ADDITIONS)
    expect(cases.filter(({ text }) => form.test(text)).length, String(form)).toBeGreaterThan(5);
});
