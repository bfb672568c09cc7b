import { resourcesInImage } from "../../../../roms-free/68k/image.ts";
import { deref, poke, s16, text, u32 } from "./bytes.ts";
import { eq, mac } from "./machine.ts";
import { image } from "./mock-driver.image.ts";

/** Installs mock-driver.s, and returns the function that reads its log of requests. */
export function mockDriver() {
  const [{ data }] = resourcesInImage(image);
  const at = mac.toolbox.NewPtrSysClear(data.length + 1024);
  const log = at + data.length - 2;
  poke(at, data);
  eq(mac.toolbox.DriverInstall(at, -49), 0);
  const dce = deref(mac.toolbox.GetDCtlEntry(-49));
  mac.memory.write32(dce, at); // dCtlDriver
  mac.memory.write16(dce + 4, mac.memory.read16(at)); // dCtlFlags
  eq(mac.toolbox.OpenDriver(".Mock"), -49);
  eq(mac.input.SPBSignInDevice(-49, "Mock Input"), 0);
  return () =>
    Array.from({ length: mac.memory.read16(log) }, (_, i) => {
      const e = log + 2 + 16 * i;
      return {
        trap: mac.memory.read16(e),
        code: s16(e + 2),
        selector: text(e + 4, 4),
        data: u32(e + 8),
        count: u32(e + 12),
      };
    });
}
