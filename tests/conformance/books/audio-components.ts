// Inside Macintosh: Sound, chapter 6.

import { s16 } from "./rig/bytes.ts";
import { open, play } from "./rig/channels.ts";
import { claimsOf } from "./rig/claim.ts";
import { level, next, silent } from "./rig/listening.ts";
import { eq, II3, mac, ok } from "./rig/machine.ts";
import { sine } from "./rig/sounds.ts";

const claim = claimsOf("IM 6");

const port = () => mac.components.OpenDefaultComponent("adio");
claim("AudioGetInfo", "It gives the capabilities and the number of volume steps", II3, () => {
  const a = mac.sound.AudioGetInfo(port());
  ok(a.capabilitiesFlags & 3 && a.numVolumeSteps > 1, a);
});

claim("AudioSetVolume", "A volume between 0 and 1 reads back and is heard", II3, () => {
  const p = port();
  play(open(), sine(0.8));
  const a = level(next().left);
  eq(mac.sound.AudioSetVolume(p, 0, 0x80), 0);
  eq(mac.sound.AudioGetVolume(p, 0), 0x80);
  ok(level(next().left) < 0.8 * a);
});

claim(
  "AudioSetVolume",
  "If it claims independent channels, the left can be set alone; if not, it does not pretend to",
  II3,
  () => {
    const p = port(),
      independent = mac.sound.AudioGetInfo(p).capabilitiesFlags & 4;
    mac.sound.AudioSetVolume(p, 1, 0);
    play(open(), sine(0.5));
    const h = next();
    eq(
      [silent(h.left) && !silent(h.right), mac.sound.AudioGetVolume(p, 1) !== mac.sound.AudioGetVolume(p, 2)],
      [!!independent, !!independent],
    );
  },
);

claim("AudioSetMute", "Muting reads back and silences, and AudioSetToDefaults undoes it", II3, () => {
  const p = port();
  play(open(), sine(0.8));
  mac.sound.AudioSetMute(p, 0, 1);
  eq(mac.sound.AudioGetMute(p, 0), 1);
  ok(silent(next().left));
  eq(mac.sound.AudioSetToDefaults(p), 0);
  eq(mac.sound.AudioGetMute(p, 0), 0);
  ok(!silent(next().left));
});

claim("Dispatching", "The six routines send the selectors 0 to 5", II3, () => {
  const log = [],
    p = mac.components.OpenComponent(
      mac.components.RegisterComponent({ componentType: "adio", componentSubType: "Mine" }, (q) => {
        log.push(s16(q + 2));
        return 0;
      }),
    );
  mac.sound.AudioGetVolume(p, 0);
  mac.sound.AudioSetVolume(p, 0, 1);
  mac.sound.AudioGetMute(p, 0);
  mac.sound.AudioSetMute(p, 0, 1);
  mac.sound.AudioSetToDefaults(p);
  mac.sound.AudioGetInfo(p);
  eq(log, [-1, 0, 1, 2, 3, 4, 5]);
});
