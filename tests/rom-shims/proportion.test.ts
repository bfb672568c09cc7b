// Whatever a guest stores has a limit, and whatever it asks for costs emulated time.
import { GuestError, OSErr } from "macsnd";
import { expect, test } from "vitest";
import { TICKS_PER_SECOND } from "../../devices/time.ts";
import { resourcesInImage } from "../../roms-free/68k/image.ts";
import { long, machine, trapWords } from "./fixtures.ts";
import { image } from "./process/console.image.ts";

const LARGE = 200_000;
const ENDING = [0xa9f4, 0xa895];
const [SAVE_SP, RESTORE_SP] = [0x2c4f, 0x2e4e];

/** The bytes that the host copies or fills in bulk during `work`. */
function bytesMoved(work: () => void) {
  const prototype = Object.getPrototypeOf(Uint8Array.prototype);
  const { slice, set, fill } = prototype;
  let count = 0;
  const counting = (original, size) =>
    function (this: Uint8Array, ...values) {
      const result = original.apply(this, values);
      count += size(result, ...values);
      return result;
    };
  prototype.slice = counting(slice, (copy) => copy.length);
  prototype.set = counting(set, (_, source) => source.length);
  prototype.fill = counting(fill, (array, _, start = 0, end = array.length) => end - start);
  try {
    work();
  } finally {
    Object.assign(prototype, { slice, set, fill });
  }
  return count;
}

function application() {
  const parts = machine();
  parts.mac.start("Console", resourcesInImage(image));
  parts.mac.idle({ seconds: 0.02 });
  return parts;
}

test("no trap moves a large block without taking the time for it", () => {
  let parts = application();
  const words = trapWords(parts).filter((word) => !ENDING.includes(word));
  const free = new Set<string>();
  let moving = 0;
  for (const word of words) {
    const { mac, guest, toolbox, run } = parts;
    try {
      const handle = toolbox.NewHandle(LARGE);
      toolbox.AddResource(handle, "DATA", 1, "");
      for (const [top, next] of [
        [handle, handle],
        [LARGE, handle],
      ]) {
        const pushes = [...Array(14).fill(handle), next, top].flatMap((each) => [0x2f3c, ...long(each)]);
        const loads = [0x203c, ...long(LARGE), 0x207c, ...long(handle), 0x227c, ...long(handle)];
        const before = mac.seconds;
        const cancel = guest.loop.pauseAt(guest.now + TICKS_PER_SECOND / 4, () => {
          throw guest.hang("it has paid");
        });
        const moved = bytesMoved(() => run(SAVE_SP, ...loads, ...pushes, word, RESTORE_SP));
        cancel();
        if (moved >= LARGE) moving++;
        // A 68000 copies less than 2 MB in a second; the host may pass over the bytes a few times.
        if (moved >= LARGE && moved > 2e7 * (mac.seconds - before)) free.add(word.toString(16));
      }
      toolbox.RemoveResource(handle);
      toolbox.DisposeHandle(handle);
      if (toolbox.MaxBlock() > 3 * LARGE) continue;
    } catch (error) {
      if (!(error instanceof GuestError)) throw error;
    }
    parts = application();
  }
  expect([[...free], words.length > 300, moving > 2]).toEqual([[], true, true]);
});

test("resources that are written, grown or read again take time, and end at the size of a fork", () => {
  const { mac, toolbox } = machine("ii");
  const handle = toolbox.NewHandle(4e6);
  const errors = [1, 2, 3, 4, 5].map((id) => {
    toolbox.AddResource(handle, "DATA", id, "");
    const before = mac.seconds;
    toolbox.WriteResource(handle);
    const error = toolbox.ResError();
    expect(mac.seconds - before).toBeGreaterThan(0.2);
    if (id < 5) toolbox.DetachResource(handle);
    return error;
  });
  expect(errors).toEqual([0, 0, 0, 0, OSErr.dskFulErr]);
  toolbox.DisposeHandle(handle);
  const start = mac.seconds;
  const loaded = toolbox.GetResource("DATA", 1);
  const between = mac.seconds;
  toolbox.SetResourceSize(loaded, 4.1e6);
  expect(Math.min(between - start, mac.seconds - between)).toBeGreaterThan(0.2);
});

test("the lists of components, preferences, Gestalt selectors and input references come to an end", () => {
  const { mac, toolbox } = machine("lc");
  const [handle, code] = [toolbox.NewHandle(8), toolbox.NewPtrSys(2)];
  const name = (n: number) => String(n).padStart(4);
  const accepted = (add: (n: number) => boolean) => Array.from({ length: 2000 }, (_, n) => n).findIndex((n) => !add(n));
  const counts = [
    accepted((n) => mac.components.RegisterComponent({ componentType: name(n) }, code, 0, 0, 0, 0) !== 0),
    accepted((n) => mac.sound.SetSoundPreference(name(n), "A", handle) === OSErr.noErr),
    accepted((n) => toolbox.NewGestalt(name(n), code) === OSErr.noErr),
    accepted(() => mac.input.SPBOpenDevice.exact("", 0, { value: 0 }) === OSErr.noErr),
  ];
  for (const count of counts) expect(count).toBeGreaterThan(60);
});
