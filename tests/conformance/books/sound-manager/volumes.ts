// Inside Macintosh: Sound, chapter 2: amplitudes, volumes and the alert sound.

import { deref, handle, peek, s16, u32 } from "../rig/bytes.ts";
import { ask, halved, ids, now, open, play, put, voiceChannel, wait } from "../rig/channels.ts";
import { claimsOf } from "../rig/claim.ts";
import { cut, hear, length, level, middle, next, pitch, silent, span } from "../rig/listening.ts";
import { about, eq, II2, II3, mac, near, ok, PLUS2 } from "../rig/machine.ts";
import {
  AMP,
  CALLBACK,
  FREQ,
  GETAMP,
  GETVOLUME,
  HZ,
  NOTE,
  QUIET,
  sampled,
  sine,
  stdHeader,
  TIMBRE,
  VOLUME,
} from "../rig/sounds.ts";

const claim = claimsOf("IM 2");

for (const m of [II2, II3]) {
  claim("ampCmd", "Sent in silence, it sets the amplitude of the next sound", m, () => {
    const c = open();
    play(c, sine(0.3));
    const full = level(next().left);
    hear();
    now(c, AMP, 64);
    play(c, sine(0.3));
    near(level(next().left) / full, 0.25, 0.03);
  });

  claim("Listing 2-6", "getAmpCmd stores a two-byte amplitude", m, () => {
    const c = open();
    play(c, sine(0.3));
    now(c, AMP, 77);
    eq(peek(ask(c, GETAMP), 4), [0, 77, 255, 255]);
  });

  for (const [synth, name] of [
    [1, "square-wave"],
    [3, "wave-table"],
    [5, "sampled"],
  ]) {
    claim("ampCmd", `Half the amplitude halves a ${name} note in progress`, m, () => near(halved(synth), 0.5, 0.08));
    claim("Stopping Sound Channels", `quietCmd ends a ${name} note at once, and the queue goes on`, m, () => {
      const c = voiceChannel(synth);
      put(c, NOTE, 8000, 60);
      put(c, CALLBACK, 1);
      wait(0.1);
      now(c, QUIET);
      wait(0.1);
      ok(silent(next().left));
      eq(ids(), [1]);
    });
  }

  claim(
    "System Alert Sound",
    "It is enabled at first; disabled, SysBeep is silent; other states give paramErr",
    m,
    () => {
      eq(mac.sound.SndGetSysBeepState(), 1);
      mac.sound.SndSetSysBeepState(0);
      eq(mac.sound.SndGetSysBeepState(), 0);
      mac.sound.SysBeep(30);
      eq(length(hear(0.3).left), 0);
      eq(mac.sound.SndSetSysBeepState(77), -50);
    },
  );

  claim("ampCmd", "An amplitude of 0 is silence", m, () => {
    const c = open();
    put(c, AMP, 0);
    play(c, sine(0.3));
    eq(length(hear().left), 0);
  });
}

claim(
  "Listing 2-36",
  "'snd ' 1 is the Simple Beep: 27 commands, beginning with timbre 90, amplitude 224 and note 69",
  II3,
  () => {
    const at = deref(mac.toolbox.GetResource("snd ", 1)),
      nth = (i) => [s16(at + 12 + 8 * i), s16(at + 14 + 8 * i), u32(at + 16 + 8 * i)];
    eq([s16(at + 10), nth(0), nth(1), nth(2)], [27, [TIMBRE, 90, 0], [AMP, 224, 0], [FREQ, 0, 69]]);
  },
);

claim("Listing 2-40", "The Simple Beep is an A that fades over 0.24 s", II3, () => {
  mac.sound.SysBeep(1);
  const x = hear().left,
    [a] = span(x);
  near(length(x), 0.24, 0.03);
  about(pitch(cut(x, a, a + 0.1)), 440);
  ok(level(cut(x, a + 0.2, a + 0.23)) < level(cut(x, a, a + 0.03)) / 2);
});

claim("SysBeep", "On a Plus the Simple Beep lasts the given ticks", PLUS2, () => {
  mac.sound.SysBeep(30);
  near(length(hear().left), 0.5, 0.06);
  mac.sound.SysBeep(12);
  near(length(hear().left), 0.2, 0.06);
});

claim("SysBeep", "Under 3.0 it is heard over a sampled sound", II3, () => {
  play(open(), sine(1, 1000, HZ, 10));
  mac.sound.SysBeep(30);
  const x = hear().left;
  ok(level(cut(x, 0.08, 0.2)) > 2 * level(cut(x, 0.7, 0.9)));
});

claim("Listing 2-8", "volumeCmd has the right volume in the high word, and getVolumeCmd gives it back", II3, () => {
  const c = open();
  now(c, VOLUME, 0, 0x01000080);
  play(c, sine(0.4));
  const h = next();
  near(level(h.left) / level(h.right), 0.5, 0.03);
  eq(u32(ask(c, GETVOLUME)), 0x01000080);
});

claim("Managing Sound Volumes", "A volume above $100 overdrives", II3, () => {
  const c = open();
  play(c, sine(0.4, 440, HZ, 40));
  now(c, VOLUME, 0, 0x01000200);
  const h = next();
  near(level(h.left) / level(h.right), 2, 0.1);
});

for (const [synth, name] of [
  [1, "square-wave"],
  [3, "wave-table"],
])
  claim("Managing Sound Volumes", `volumeCmd pans a ${name} channel`, II3, () => {
    const c = voiceChannel(synth);
    put(c, VOLUME, 0, 0x100);
    put(c, FREQ, 0, 69);
    const h = next();
    ok(!silent(h.left) && silent(h.right));
  });

claim("SetSysBeepVolume", "It is read back, and scales the alert but no other sound", II3, () => {
  const beep = () => {
      mac.sound.SysBeep(30);
      return level(middle(hear().left));
    },
    other = () => {
      mac.sound.SndPlay(0, handle(sampled(stdHeader(sine(0.2)))));
      return level(middle(hear().left));
    };
  mac.sound.SetSysBeepVolume(0x01000100);
  const a = beep(),
    b = other();
  mac.sound.SetSysBeepVolume(0x00800080);
  eq(mac.sound.GetSysBeepVolume(), 0x00800080);
  near(beep() / a, 0.5, 0.1);
  about(other(), b);
});

claim("SetDefaultOutputVolume", "It is read back, and 0 is silence", II3, () => {
  mac.sound.SetDefaultOutputVolume(0);
  eq(mac.sound.GetDefaultOutputVolume(), 0);
  play(open(), sine(0.4));
  const v = level(next().left);
  ok(v < 60, v);
});

claim("SetDefaultOutputVolume", "Its two words are the right and left volumes", II3, () => {
  mac.sound.SetDefaultOutputVolume(0x01000000);
  eq(mac.sound.GetDefaultOutputVolume(), 0x01000000);
  play(open(), sine(0.4));
  const h = next();
  ok(silent(h.left) && !silent(h.right), [level(h.left), level(h.right)]);
});

claim("Managing Sound Volumes", "The alert's volume has a right and a left word", II3, () => {
  mac.sound.SetSysBeepVolume(0x100);
  mac.sound.SysBeep(30);
  const h = hear();
  ok(length(h.left) > 0.1 && length(h.right) === 0);
});

claim("Managing Sound Volumes", "A channel starts at full volume", II3, () =>
  eq(u32(ask(open(), GETVOLUME)), 0x01000100),
);

claim("Managing Sound Volumes", "The volume lasts for later sounds in the channel", II3, () => {
  const c = open();
  put(c, VOLUME, 0, 0x100);
  play(c, sine(0.05));
  play(c, sine(0.5));
  const h = next();
  ok(!silent(h.left) && silent(h.right));
});

claim("Managing Sound Volumes", "A default volume of $200 is twice as loud as $100", II3, () => {
  play(open(), sine(0.8, 440, HZ, 30));
  const a = level(next().left);
  mac.sound.SetDefaultOutputVolume(0x02000200);
  about(level(next().left) / a, 2, 0.1);
});

claim("System Alert Sound", "Disabled, it loads no resource", II3, () => {
  mac.toolbox.SetResLoad(false);
  const h = mac.toolbox.GetResource("snd ", 1);
  mac.toolbox.SetResLoad(true);
  if (u32(h)) mac.toolbox.EmptyHandle(h);
  mac.sound.SndSetSysBeepState(0);
  mac.sound.SysBeep(30);
  eq(u32(h), 0);
});
