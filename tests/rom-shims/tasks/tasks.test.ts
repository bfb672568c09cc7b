import { DeferredTask, DeferredTaskProc, OSErr, TimerProc, TMTask, VBLProc, VBLTask } from "macsnd";
import { describe, expect, test } from "vitest";
import { machine } from "../fixtures.ts";

const FRAME = (370 * 704) / 15_667_200;
const VBLQueue = 0x160;
const SCRATCH = 0xa78;

test("the records have the sizes and offsets of Apple's interfaces", () => {
  expect([VBLTask.size, TMTask.size, DeferredTask.size]).toEqual([14, 22, 20]);
  expect([VBLTask.offsets.vblCount, TMTask.offsets.tmWakeUp, DeferredTask.offsets.dtParam]).toEqual([10, 14, 12]);
});

describe.each(["plus", "se", "ii", "lc"] as const)("on a %s", (model) => {
  test("Ticks counts frames, Time counts seconds, and Delay idles", () => {
    const { mac, toolbox } = machine(model);
    const [time, ticks] = [toolbox.GetDateTime(), toolbox.Delay(1)];
    const start = mac.seconds;
    expect(toolbox.Delay(200)).toBe(ticks + 200);
    expect(mac.seconds - start).toBeCloseTo(200 * FRAME, 3);
    expect(toolbox.GetDateTime() - time).toBe(3);
    expect(mac.machine.statistics.idleTicks / mac.machine.clock.now).toBeGreaterThan(0.97);
  });

  test("a task that InsXTime installs does not drift, and one that InsTime installs does", () => {
    const { mac, toolbox } = machine(model);
    const lateness = (install: (task: number) => number) => {
      const times: number[] = [];
      const task = mac.newPtr(TMTask.size);
      TMTask.at(mac.memory, task).tmAddr = mac.procPtr(TimerProc, ({ address }) => {
        if (times.push(mac.seconds) <= 500) toolbox.PrimeTime(address, -2345);
      });
      install(task);
      toolbox.PrimeTime(task, 1);
      mac.idle({ until: () => times.length > 500 });
      return times[500] - times[0] - 500 * 0.002345;
    };
    expect(Math.abs(lateness(toolbox.InsXTime))).toBeLessThan(0.0002);
    expect(lateness(toolbox.InsTime)).toBeGreaterThan(0.005);
  });
});

function withVBLTask(vblCount: number, run: (task: ReturnType<typeof VBLTask.at>) => void) {
  const parts = machine();
  const task = parts.mac.newPtr(VBLTask.size);
  VBLTask.write(parts.memory, task, { qType: 1, vblAddr: parts.mac.procPtr(VBLProc, run), vblCount });
  parts.toolbox.Delay(1);
  parts.toolbox.VInstall(task);
  return { ...parts, task };
}

test("a VBL task runs when its count runs out, and again only if it reloads it", () => {
  const ticks: number[] = [];
  const { toolbox, memory, task } = withVBLTask(3, (self) => {
    if (ticks.push(toolbox.TickCount()) < 3) self.vblCount = 2;
  });
  const start = toolbox.TickCount();
  toolbox.Delay(20);
  expect(ticks.map((tick) => tick - start)).toEqual([3, 5, 7]);
  expect(memory.read32(VBLQueue + 6)).toBe(task);
  expect([toolbox.VRemove(task), toolbox.VRemove(task)]).toEqual([0, OSErr.qErr]);
  memory.write16(task + 4, 0);
  expect(toolbox.VInstall(task)).toBe(OSErr.vTypErr);
});

test("ticks are counted during a slow VBL task, which is not entered twice", () => {
  const seen: number[] = [];
  const { toolbox } = withVBLTask(1, (self) => {
    self.vblCount = seen.length === 0 ? 1 : 0;
    seen.push(toolbox.TickCount(), toolbox.Delay(3));
  });
  toolbox.Delay(10);
  expect(seen.map((tick) => tick - seen[0])).toEqual([0, 3, 4, 7]);
});

test("a queue that loops ends in a message", () => {
  const { toolbox, memory, task } = withVBLTask(5, () => {});
  memory.write32(task, task);
  expect(() => toolbox.Delay(1)).toThrow("the queue at $00000160 is damaged");
});

test("a 68k Time Manager task finds its record in A1, on time, after many turns of the timer", () => {
  const { mac, toolbox, memory } = machine("ii");
  const task = mac.newPtr(TMTask.size);
  // MOVE.L A1,SCRATCH; RTS
  TMTask.at(memory, task).tmAddr = mac.newPtr(Uint8Array.of(0x21, 0xc9, SCRATCH >> 8, SCRATCH, 0x4e, 0x75));
  toolbox.InsTime(task);
  toolbox.PrimeTime(task, 750);
  const start = mac.seconds;
  expect(memory.read16(task + 4) & 0x8000).toBe(0x8000);
  mac.idle({ until: () => memory.read32(SCRATCH) === task });
  expect(mac.seconds - start).toBeCloseTo(0.75, 3);
  expect(memory.read16(task + 4) & 0x8000).toBe(0);
});

test("RmvTime reports the unused time, and Microseconds agrees", () => {
  const { mac, toolbox, memory } = machine("ii");
  const task = TMTask.at(memory, mac.newPtr(TMTask.size));
  const unusedOf = (count: number) => {
    toolbox.InsTime(task.address);
    toolbox.PrimeTime(task.address, count);
    mac.idle({ seconds: 0.25 });
    toolbox.RmvTime(task.address);
    return task.tmCount;
  };
  const before = toolbox.Microseconds().lo;
  expect(unusedOf(1000) / 1000).toBeCloseTo(-750, 0);
  expect((toolbox.Microseconds().lo - before) / 1000).toBeCloseTo(250, 0);
  expect([unusedOf(100), unusedOf(86_400_000)]).toEqual([0, 86_399_750]);
});

test("a deferred task runs once, after the interrupt that installed it, with all interrupts let in", () => {
  const { mac, guest, toolbox, memory } = machine("ii");
  const log: unknown[] = [];
  const [timer, deferred] = [mac.newPtr(TMTask.size), mac.newPtr(DeferredTask.size)];
  const dtAddr = mac.procPtr(DeferredTaskProc, (dtParam) => log.push(dtParam, guest.mask, guest.atInterruptTime));
  DeferredTask.write(memory, deferred, { qType: 7, dtAddr, dtParam: 42 });
  TMTask.at(memory, timer).tmAddr = mac.procPtr(TimerProc, () => log.push(toolbox.DTInstall(deferred), guest.mask));
  toolbox.InsTime(timer);
  toolbox.PrimeTime(timer, 5);
  mac.idle({ seconds: 0.1 });
  expect(log).toEqual([0, 1, 42, 0, true]);
});

test("Enqueue and Dequeue keep head and tail right", () => {
  const { mac, toolbox, memory } = machine();
  const [header, a, b, c] = [10, 6, 6, 6].map((size) => mac.newPtr(size));
  const ends = () => [memory.read32(header + 2), memory.read32(header + 6)];
  for (const element of [a, b, c]) toolbox.Enqueue(element, header);
  toolbox.Dequeue(c, header);
  expect([...ends(), memory.read32(b)]).toEqual([a, b, 0]);
  expect([a, a, b].map((element) => toolbox.Dequeue(element, header))).toEqual([0, OSErr.qErr, 0]);
  expect(ends()).toEqual([0, 0]);
});
