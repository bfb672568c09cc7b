// Inside Macintosh: Sound, chapter 2: versions, Gestalt and selectors.

import { hex, l, ptr, s16, u32, w } from "../rig/bytes.ts";
import { bit, control, gestalt, open, run68k } from "../rig/channels.ts";
import { claimsOf } from "../rig/claim.ts";
import { aiff, file } from "../rig/files.ts";
import { eq, err, II2, II3, II6, LC2, mac, ok, PLUS2 } from "../rig/machine.ts";
import { AVAILABLE, sine, VERSION } from "../rig/sounds.ts";

const claim = claimsOf("IM 2");

claim(
  "Gestalt",
  "A II has stereo and, under 3.0, play from disk, many channels and 16-bit software, but no 16-bit hardware",
  II3,
  () => eq([0, 10, 11, 12, 7, 4, 5].map(bit), [1, 1, 1, 1, 0, 0, 0]),
);

claim("Gestalt", "Bits 7 to 12 are not set before 3.0", LC2, () => eq(gestalt("snd ") & 0x1f80, 0));

claim("Gestalt", "A Plus has neither stereo nor the sound chip", PLUS2, () =>
  eq([bit(0), (gestalt("hdwr") >> 3) & 1], [0, 0]),
);

claim("Listing 2-11", "A II under 2.0 reports the sound chip", II2, () => eq((gestalt("hdwr") >> 3) & 1, 1));

claim("Listing 2-10", "_SoundDispatch is missing under 6.0.2", II6, () =>
  eq(mac.toolbox.GetToolTrapAddress(0xa800), mac.toolbox.GetToolTrapAddress(0xa89f)),
);

for (const [m, major] of [
  [II2, 2],
  [II3, 3],
])
  claim("SndSoundManagerVersion", `The major version is ${major}, and MACE has a version`, m, () => {
    eq(mac.sound.SndSoundManagerVersion().majorRev, major);
    ok(mac.sound.MACEVersion().majorRev >= 1);
  });

/** Calls _SoundDispatch from 68k code; gives the word result and how far the stack pointer was left out. */
function dispatch(selector, args, result = true) {
  const out = ptr(8);
  run68k(
    hex("2f07 2e0f"), // MOVE.L D7,-(SP); MOVE.L SP,D7
    result ? hex("4267") : [], // CLR.W -(SP)
    ...args,
    [0x20, 0x3c, ...l(selector), 0xa8, 0], // MOVE.L #selector,D0; _SoundDispatch
    result ? [0x33, 0xdf, ...l(out)] : [], // MOVE.W (SP)+,out
    [...hex("200f 9087 23c0"), ...l(out + 4)], // MOVE.L SP,D0; SUB.L D7,D0; MOVE.L D0,out+4
    hex("2e47 2e1f"), // MOVEA.L D7,SP; MOVE.L (SP)+,D7
  );
  return [s16(out), mac.memory.read32(out + 4) | 0];
}

const pushL = (n) => [0x2f, 0x3c, ...l(n)],
  pushW = (n) => [0x3f, 0x3c, ...w(n)];

claim("SndChannelStatus", "68k code reaches it with the selector $00100008", II3, () => {
  const at = ptr(24);
  eq(dispatch(0x00100008, [pushL(open(5, 0x80)), pushW(24), pushL(at)]), [0, 0]);
  eq(u32(at + 16), 0x80);
});

claim("SndManagerStatus", "68k code reaches it with the selector $00140008", II2, () => {
  const at = ptr(6);
  open();
  eq(dispatch(0x00140008, [pushW(6), pushL(at)]), [0, 0]);
  eq(s16(at + 2), 1);
});

claim("SndSetSysBeepState", "68k code reaches it and its getter with $001C0008 and $00180008", II3, () => {
  const at = ptr([9, 9]);
  eq(dispatch(0x001c0008, [pushW(0)]), [0, 0]);
  eq(dispatch(0x00180008, [pushL(at)], false), [0, 0]);
  eq(s16(at), 0);
});

claim("GetSysBeepVolume", "68k code reaches it with $02240018 (the book prints that last byte in decimal)", II3, () => {
  const at = ptr(4);
  eq(dispatch(0x02240018, [pushL(at)]), [0, 0]);
  eq(u32(at), mac.sound.GetSysBeepVolume());
});

claim("versionCmd", "Under 2.0 it gives $00020000", II2, () => eq(control(5, VERSION).param2, 0x20000));

claim("availableCmd", "Under 2.0 a II has stereo and MACE", II2, () =>
  eq(
    [0xc0, 0x300].map((i) => control(5, AVAILABLE, i).param1),
    [1, 1],
  ),
);

claim(
  "SndControl",
  "availableCmd speaks for the data format, not the hardware, so even a Plus says stereo is supported",
  PLUS2,
  () => eq(control(5, AVAILABLE, 0xc0).param1, 1),
);

claim("Listings 2-11 and 2-12", "Their test under 2.0 agrees with what an LC can do", LC2, () => {
  const chip = (gestalt("hdwr") >> 3) & 1;
  open();
  eq([+(err(() => open()) === 0), +(mac.sound.SndStartFilePlay(0, file(aiff(sine(0.05)))) === 0)], [chip, chip]);
});
