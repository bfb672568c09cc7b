// Inside Macintosh: Sound, chapter 3: finding, opening and closing devices.

import { peek, s16, w } from "../rig/bytes.ts";
import { bit, wait } from "../rig/channels.ts";
import { claimsOf } from "../rig/claim.ts";
import { newFile } from "../rig/files.ts";
import { block, dev, device, feed, get, getErr, recording, set, useDevice, wave } from "../rig/input.ts";
import { pitch } from "../rig/listening.ts";
import { about, CARD, eq, err, LC, LC2, mac, ok } from "../rig/machine.ts";
import { HZ } from "../rig/sounds.ts";

const claim = claimsOf("IM 3");

claim("Gestalt", "An LC has the manager, built-in input and a device, but cannot play while it records", LC, () =>
  eq([3, 4, 5, 6, 8].map(bit), [1, 1, 1, 0, 0]),
);

claim("Gestalt", "A card sets the device bit and not the built-in ones", CARD, () =>
  eq([3, 4, 5, 8].map(bit), [1, 0, 1, 0]),
);

claim("SPBVersion", "It gives a version", LC2, () => ok(mac.input.SPBVersion().majorRev >= 1));

claim("SPBOpenDevice", "An empty name, a NIL name and the device's own name all open it", LC, () => {
  for (const n of ["", 0, mac.input.SPBGetIndexedDevice(1).deviceName])
    eq(mac.input.SPBCloseDevice(mac.input.SPBOpenDevice(n, 1)), 0);
});

claim("SPBOpenDevice", "An unknown name gives siBadDeviceName", LC, () =>
  eq(
    err(() => mac.input.SPBOpenDevice("Nothing", 1)),
    -228,
  ),
);

claim("SPBOpenDevice", "A second writer gets permErr, while a reader may open and ask", LC, () => {
  device();
  eq(
    err(() => mac.input.SPBOpenDevice("", 1)),
    -54,
  );
  useDevice(mac.input.SPBOpenDevice("", 0));
  eq(s16(get("chan")), 1);
});

claim("SPBOpenDevice", "A reader can neither set nor record", LC, () => {
  useDevice(mac.input.SPBOpenDevice("", 0));
  eq(set("twos", w(1)), -54);
  ok(mac.input.SPBRecord(block({ count: 100 }), false) < 0);
});

claim("SPBCloseDevice", "A reference that is closed already gives siBadRefNum", LC, () => {
  device();
  mac.input.SPBCloseDevice(dev);
  eq(mac.input.SPBCloseDevice(dev), -229);
});

claim("siCloseDriver", "A reader's close leaves the writer's recording alone", LC, () => {
  device();
  const p = recording({ count: 6000 });
  mac.input.SPBCloseDevice(mac.input.SPBOpenDevice("", 0));
  wait(0.5);
  eq([p.error, p.count], [0, 6000]);
});

claim("siCloseDriver", "Closing stops a recording, and the next open has the defaults", LC, () => {
  device();
  set("twos", w(1));
  const p = recording({ count: 50000 });
  wait(0.1);
  mac.input.SPBCloseDevice(dev);
  wait(0.2);
  ok(p.error <= 0 && !mac.memory.read8(p.bufferPtr + 5001));
  device();
  eq(s16(get("twos")), 0);
});

for (const [name, call] of Object.entries({
  SPBRecord: () => mac.input.SPBRecord(block({ count: 10 }), false),
  SPBRecordToFile: () => mac.input.SPBRecordToFile(newFile(), block({ count: 10 }), false),
  SPBPauseRecording: () => mac.input.SPBPauseRecording(dev),
  SPBResumeRecording: () => mac.input.SPBResumeRecording(dev),
  SPBStopRecording: () => mac.input.SPBStopRecording(dev),
  SPBGetRecordingStatus: () => err(() => mac.input.SPBGetRecordingStatus(dev)),
  SPBGetDeviceInfo: () => getErr("chan"),
  SPBSetDeviceInfo: () => set("chan", w(1)),
  SPBMillisecondsToBytes: () => err(() => mac.input.SPBMillisecondsToBytes(dev, 1)),
  SPBBytesToMilliseconds: () => err(() => mac.input.SPBBytesToMilliseconds(dev, 1)),
}))
  claim(name, "An invalid device gives siBadSoundInDevice", LC, () => {
    useDevice(12345);
    eq(call(), -221);
  });

claim(
  "SPBGetIndexedDevice",
  "It gives each device's name and icon, then siBadSoundInDevice",
  { ...LC, inputCard: true },
  () => {
    const [a, b] = [1, 2].map((i) => mac.input.SPBGetIndexedDevice(i));
    ok(a.deviceName !== b.deviceName);
    eq(
      [
        mac.toolbox.GetHandleSize(b.deviceIconHandle),
        err(() => mac.input.SPBGetIndexedDevice(3)),
        err(() => mac.input.SPBGetIndexedDevice(0)),
      ],
      [256, -221, -221],
    );
  },
);

claim("SPBGetIndexedDevice", "Two devices can record at once", { ...LC, inputCard: true }, () => {
  feed(wave(2));
  const ps = [1, 2].map((i) => {
    useDevice(mac.input.SPBOpenDevice(mac.input.SPBGetIndexedDevice(i).deviceName, 1));
    return recording({ count: 5000 });
  });
  wait(0.5);
  for (const p of ps) about(pitch(peek(p.bufferPtr, 5000), HZ), 440);
});
