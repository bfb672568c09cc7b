// Inside Macintosh: Sound, chapter 5: the built-in components and what they tell.
import * as macsnd from "macsnd";
import { deref, handle, peek, ptr, s16, text, u32 } from "../rig/bytes.ts";
import { open, play } from "../rig/channels.ts";
import { claimsOf } from "../rig/claim.ts";
import { find, mixing } from "../rig/components.ts";
import { list } from "../rig/input.ts";
import { level, next, pitch, silent } from "../rig/listening.ts";
import { about, eq, II3, mac, near, ok } from "../rig/machine.ts";
import { HZ, mace, R11, R22, sine } from "../rig/sounds.ts";

const claim = claimsOf("IM 5");

const info = (ci, selector, source = 0) => {
  const at = ptr(32);
  mac.memory.write32(at, selector === "cmfa" ? 20 : 0);
  eq(mac.sound.SoundComponentGetInfo(ci, source, selector, at), 0);
  return at;
};

function outputDevice() {
  const ci = mac.components.OpenDefaultComponent("sdev");
  eq(mac.sound.SoundComponentInitOutputDevice(ci), 0);
  return ci;
}

claim(
  "Sound Component Chains",
  "There are components for output, mixing, conversion and both MACE expansions",
  II3,
  () =>
    ok([find("sdev", "asc "), find("mixr"), find("sift"), find("sdec", "MAC3"), find("sdec", "MAC6")].every(Boolean)),
);

claim("Dispatching", "Built-in components answer Version and CanDo, and refuse an unknown selector", II3, () => {
  for (const type of ["sdev", "mixr", "sdec", "sift"]) {
    const ci = mac.components.OpenDefaultComponent(type);
    ok(mac.components.GetComponentVersion(ci) > 0);
    eq(
      [
        mac.components.ComponentFunctionImplemented(ci, 0x103),
        mac.components.ComponentFunctionImplemented(ci, 0x55),
      ].map(Boolean),
      [true, false],
    );
  }
});

claim("SoundComponentGetSource", "The output device's source is a mixer", II3, () =>
  eq(mac.components.GetComponentInfo(mac.sound.SoundComponentGetSource(outputDevice(), 0)).componentType, "mixr"),
);

claim(
  "Information Selectors",
  "The built-in device gives its rate, size and channels, and lists each among those available",
  II3,
  () => {
    const ci = outputDevice();
    eq([u32(info(ci, "srat")), s16(info(ci, "ssiz"))], [R22, 8]);
    near(s16(info(ci, "chan")), 1.5, 0.5);
    ok(
      list(info(ci, "srav"), u32, 4).includes(R22) &&
        list(info(ci, "ssav"), s16, 2).includes(8) &&
        list(info(ci, "chav"), s16, 2).includes(2),
    );
  },
);

claim("siHardwareVolumeSteps", "The built-in device has seven or eight audible steps", II3, () =>
  near(s16(info(outputDevice(), "hstp")), 7.5, 0.5),
);

for (const [selector, value, name] of [
  ["hmut", 1, "siHardwareMute"],
  ["smut", 1, "siSpeakerMute"],
  ["hvol", 0, "siHardwareVolume"],
  ["svol", 0, "siSpeakerVolume"],
])
  claim(name, `Set to ${value}, passed in infoPtr itself, it reads back and silences the built-in output`, II3, () => {
    const ci = outputDevice();
    play(open(), sine(0.6));
    eq(mac.sound.SoundComponentSetInfo(ci, 0, selector, value), 0);
    eq(value ? s16(info(ci, selector)) : u32(info(ci, selector)), value);
    const v = level(next().left);
    ok(v < 60, v);
  });

claim("siHardwareVolume", "Its two words are the right and left volumes", II3, () => {
  mac.sound.SoundComponentSetInfo(outputDevice(), 0, "hvol", 0x01000000);
  play(open(), sine(0.6));
  const h = next();
  ok(silent(h.left) && !silent(h.right), [level(h.left), level(h.right)]);
});

claim("siHardwareVolume", "A value above $100 overdrives", II3, () => {
  const ci = outputDevice();
  play(open(), sine(0.8, 440, HZ, 30));
  const a = level(next().left);
  mac.sound.SoundComponentSetInfo(ci, 0, "hvol", 0x02000200);
  about(level(next().left) / a, 2, 0.1);
});

claim("siVolume", "It sets and gets one source's volume", II3, () => {
  const m = mixing(sine(0.1));
  eq(mac.sound.SoundComponentSetInfo(m.mixer, m.source, "volu", 0x400040), 0);
  eq(u32(info(m.mixer, "volu", m.source)), 0x400040);
  about(level(m.drain().slice(0, 2000)), 17.7, 0.08);
});

claim("siRateMultiplier", "It sets and gets one source's speed", II3, () => {
  const m = mixing(sine(0.2));
  eq(mac.sound.SoundComponentSetInfo(m.mixer, m.source, "rmul", 0x20000), 0);
  eq(u32(info(m.mixer, "rmul", m.source)), 0x20000);
  about(pitch(m.drain(), HZ), 880);
});

claim("siQuality", "It sets and gets one source's quality", II3, () => {
  const m = mixing(sine(0.2), { desc: { sampleRate: R11 } });
  eq(mac.sound.SoundComponentSetInfo(m.mixer, m.source, "qual", 1), 0);
  eq(u32(info(m.mixer, "qual", m.source)), 1);
});

claim("siCompressionType", "Asked of a chain, it is passed up to the decompressor", II3, () => {
  const d = mace(sine(0.1)),
    m = mixing(d, { desc: { format: "MAC3" } });
  eq(text(info(m.mixer, "comp", m.source), 4), "MAC3");
});

claim("siCompressionAvailable", "A decompressor lists its type", II3, () =>
  eq(
    list(info(mac.components.OpenDefaultComponent("sdec", "MAC6"), "cmav"), (a) => text(a, 4), 4),
    ["MAC6"],
  ),
);

for (const [type, id, size] of [
  ["MAC3", 3, 2],
  ["MAC6", 4, 1],
])
  claim("siCompressionFactor", `${type} has packets of six samples in ${size} byte(s)`, II3, () => {
    const at = info(mac.components.OpenDefaultComponent("sdec", type), "cmfa");
    eq([text(at + 4, 4), s16(at + 8), s16(at + 10), s16(at + 12), s16(at + 16)], [type, id, 6, size, 1]);
  });

claim("SetSoundPreference", "The data is copied, and comes back by type and name in a resized handle", II3, () => {
  const h = handle([1, 2, 3, 4, 5]),
    back = handle([]);
  eq(mac.sound.SetSoundPreference("SURF", "Board", h), 0);
  mac.toolbox.DisposeHandle(h);
  mac.sound.SetSoundPreference("SURF", "Other", handle([9]));
  eq(mac.sound.GetSoundPreference("SURF", "Board", back), 0);
  eq(peek(deref(back), mac.toolbox.GetHandleSize(back)), [1, 2, 3, 4, 5]);
  ok(mac.sound.GetSoundPreference("SURF", "None", back) < 0);
});

claim("Assembly-Language Summary", "The records have the sizes that the summaries give", II3, () =>
  eq(
    [
      macsnd.SoundComponentData,
      macsnd.SoundParamBlock,
      macsnd.SoundInfoList,
      macsnd.CompressionInfo,
      macsnd.AudioInfo,
      macsnd.SPB,
      macsnd.SndChannel,
      macsnd.SCStatus,
      macsnd.SMStatus,
      macsnd.ExtSoundHeader,
      macsnd.CmpSoundHeader,
    ].map((r) => r.size),
    [28, 62, 6, 20, 10, 38, 1060, 24, 6, 64, 64],
  ),
);
