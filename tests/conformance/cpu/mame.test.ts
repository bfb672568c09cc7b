import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { TICKS_PER_SECOND } from "../../../devices/time.ts";
import { Machine } from "../../../emulator/machine.ts";
import { Random } from "../../emulator/cpu/random-code.ts";
import { inWorkshop, link } from "./linux-program.ts";
import { ARENA, CASE_SIZE, type Case, CCR, definedFlags, RUN_CASE, randomCases } from "./random-cases.ts";

const MAME_RUN = fileURLToPath(new URL("../../../roms-free/test-roms/mame-run", import.meta.url));
const RESULTS = 0x1000;
const PER_GROUP = 60;

/** What QEMU lacks. MAME shows 256 bytes of RAM, so each group of cases leaves one checksum there. */
const GROUPS = [
  /^pack +d/,
  /^unpk +d/,
  /^pack +-.a[0-6].,-.a[0-6]/, // MAME 0.251 gives other results through A7
  /^unpk +-/,
  /^cmp2.b.*,d.$/,
  /^cmp2.w.*,d.$/,
  /^cmp2.l.*,d.$/,
  /^cmp2.b.*,a.$/,
  /^cmp2.w.*,a.$/,
  /^cmp2.l.*,a.$/,
];

const PATTERNS = ["1000 xxx1 01 00xxxx", "1000 xxx1 10 00xxxx", "0000 0xx0 11 eeeeee"];

/** The manual asks for the smaller bound first, and MAME takes bounds as signed. */
function hasOrderedBounds({ text, reads }: Case): boolean {
  const spare = { "cmp2.b": 24, "cmp2.w": 16, "cmp2.l": 0 }[text.slice(0, 6)];
  const [lower, upper] = reads.slice(-2);
  return spare === undefined || lower << spare <= upper << spare;
}

const ROM = `
        .globl  _start
        .long   0x8000, _start
_start: move.b  #0,0x50F01E00           | end the overlay
        move.b  #0x10,0x50F00600
        move.l  #cases,0x800
        move.l  #${RESULTS},0x804
group:  move.w  #${PER_GROUP},0x808
        clr.l   0x80C
case:   move.l  0x800,%a0
        lea     ${ARENA},%a1
        moveq   #${CASE_SIZE / 4 - 1},%d0
1:      move.l  (%a0)+,(%a1)+
        dbra    %d0,1b
        move.l  %a0,0x800
        ${RUN_CASE}
        move.w  ${ARENA + CCR + 2},%d0  | the flags that are defined
        and.w   %d0,${ARENA + CCR}
        lea     ${ARENA},%a1
        moveq   #${CASE_SIZE / 4 - 1},%d0
        move.l  0x80C,%d1
1:      add.l   (%a1)+,%d1
        mulu.l  #0x01000193,%d1
        swap    %d1
        dbra    %d0,1b
        move.l  %d1,0x80C
        subq.w  #1,0x808
        bne     case
        move.l  0x804,%a0
        move.l  %d1,(%a0)+
        move.l  %a0,0x804
        cmp.l   #end,0x800
        bne     group
        stop    #0x2700
cases:  .incbin "cases"
end:
`;

test("PACK, UNPK and CMP2 give what MAME's 68020 gives", () => {
  const random = new Random(1);
  const cases = GROUPS.flatMap((group) => {
    const chosen: Case[] = [];
    for (const drawn of randomCases(random, PATTERNS, (text) => group.test(text))) {
      if (hasOrderedBounds(drawn) && chosen.push(drawn) === PER_GROUP) break;
    }
    return chosen;
  });
  for (const { bytes, mnemonic } of cases) bytes.writeUInt16BE(definedFlags(mnemonic, 0), CCR + 2);

  const [rom, dump] = inWorkshop((shop) => {
    shop.write("rom.s", ROM);
    shop.write("cases", Buffer.concat(cases.map(({ bytes }) => bytes)));
    const image = link(shop, "-m68020 rom.s", 0x40800000);
    shop.tool(MAME_RUN, "image ii 1 sound.wav dump");
    return [image, shop.read("dump")];
  });
  const machine = new Machine({ model: "ii", rom });
  machine.runUntil(TICKS_PER_SECOND);

  expect(machine.cpu.stopped).toBe(true);
  const byGroup = (read: (offset: number) => number) => GROUPS.map((group, i) => `${group} ${read(4 * i)}`);
  expect(byGroup((offset) => machine.bus.debug.read32(RESULTS + offset))).toEqual(
    byGroup((offset) => dump.readUInt32BE(offset)),
  );
});
