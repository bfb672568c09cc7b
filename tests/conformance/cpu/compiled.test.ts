import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { inWorkshop, link, runLinuxProgram } from "./linux-program.ts";

const SOURCE = readFileSync(new URL("workout.c", import.meta.url));

const START = `
        .globl  _start, write
_start: jsr     main
        moveq   #1,%d0
        trap    #0
write:  movem.l %d2-%d3,-(%sp)
        movem.l 12(%sp),%d1-%d3
        moveq   #4,%d0
        trap    #0
        movem.l (%sp)+,%d2-%d3
        rts
`;

let onTheHost: string;

beforeAll(() => {
  onTheHost = inWorkshop((shop) => {
    shop.write("workout.c", SOURCE);
    shop.tool("gcc", "-O1 -o workout workout.c");
    return shop.tool("./workout", "").toString();
  });
  expect(onTheHost).toMatch(/^([0-9a-f]{8}\n){6}$/);
});

test.each(["-O0", "-O2", "-Os"])("C compiled with -m68020 %s gives the host's results", (optimisation) => {
  const image = inWorkshop((shop) => {
    shop.write("start.s", START);
    shop.write("workout.c", SOURCE);
    return link(shop, `-m68020 ${optimisation} start.s workout.c -lgcc`);
  });
  expect(runLinuxProgram("ii", image, Infinity).toString(), "interpreted").toBe(onTheHost);
  expect(runLinuxProgram("lc", image, 50).toString(), "translated").toBe(onTheHost);
});
