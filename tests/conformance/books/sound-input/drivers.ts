// Inside Macintosh: Sound, chapter 3: the protocol between the manager and a driver.

import { l, u32 } from "../rig/bytes.ts";
import { bit } from "../rig/channels.ts";
import { claimsOf } from "../rig/claim.ts";
import { block, dev, device, get, set } from "../rig/input.ts";
import { eq, II3, mac } from "../rig/machine.ts";
import { mockDriver } from "../rig/mock-driver.ts";
import { R11 } from "../rig/sounds.ts";

const claim = claimsOf("IM 3");

claim("SPBSignInDevice", "A driver that signs in can be opened by that name, and sets the Gestalt bit", II3, () => {
  mockDriver();
  eq(bit(5), 1);
  mac.input.SPBOpenDevice("Mock Input", 1);
});

claim("SPBSignInDevice", "A reference number without a driver gives siBadSoundInDevice", II3, () =>
  eq(mac.input.SPBSignInDevice(-50, "Nobody"), -221),
);

claim(
  "SPBSignOutDevice",
  "An open device is busy; a closed one goes from the list, and cannot sign out twice",
  II3,
  () => {
    mockDriver();
    device(null);
    eq(mac.input.SPBSignOutDevice(-49), -227);
    mac.input.SPBCloseDevice(dev);
    eq([mac.input.SPBSignOutDevice(-49), mac.input.SPBSignOutDevice(-49), bit(5)], [0, -221, 0]);
  },
);

claim(
  "siInitializeDriver",
  "The driver gets 'init' and 'clos' around an open for writing, and neither for reading",
  II3,
  () => {
    const log = mockDriver(),
      seen = () =>
        log()
          .map((e) => e.selector)
          .filter((s) => s === "init" || s === "clos");
    mac.input.SPBCloseDevice(mac.input.SPBOpenDevice("", 0));
    eq(seen(), []);
    mac.input.SPBCloseDevice(mac.input.SPBOpenDevice("", 1));
    eq(seen(), ["init", "clos"]);
  },
);

claim("Figure 3-2", "Control is immediate, with csCode 2, the selector, and then the data itself", II3, () => {
  const log = mockDriver();
  device(null);
  set("srat", l(R11));
  const e = log().at(-1);
  eq([e.trap & 0x2ff, e.code, e.selector, e.data], [0x204, 2, "srat", R11]);
});

claim(
  "Figure 3-1",
  "Status has the caller's buffer after the selector, and a short reply to a private selector is copied there",
  II3,
  () => {
    const log = mockDriver();
    device(null);
    const at = get("PRIV"),
      e = log().at(-1);
    eq([e.trap & 0x2ff, e.code, e.data, u32(at), u32(at + 4)], [0x205, 2, at, 0x12345678, 0]);
  },
);

claim("Figure 3-1", "A length of 0 means that the driver has filled the buffer itself", II3, () => {
  mockDriver();
  device(null);
  const at = get("LONG");
  eq([u32(at), u32(at + 20)], [0xcafef00d, 0xcafef00d]);
});

claim(
  "Responding to Read Requests",
  "SPBRecord is a Read into the caller's buffer, and count comes from ioActCount",
  II3,
  () => {
    const log = mockDriver();
    device(null);
    const p = block({ count: 300 });
    eq(mac.input.SPBRecord(p, false), 0);
    const e = log().find((e) => (e.trap & 255) === 2);
    eq([e.data, e.count, p.count, mac.memory.read8(p.bufferPtr + 299)], [p.bufferPtr, 300, 300, 0x55]);
  },
);
