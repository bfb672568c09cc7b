// Inside Macintosh: Sound, chapter 4: voices and their attributes.
import { chars, fix, l, ptr, s16, text, u32, zeros } from "../rig/bytes.ts";
import { wait } from "../rig/channels.ts";
import { claimsOf } from "../rig/claim.ts";
import { hear, length, level } from "../rig/listening.ts";
import { about, eq, err, II3, mac, near, ok } from "../rig/machine.ts";
import {
  adjust,
  ending,
  LONG,
  median,
  melody,
  quantile,
  range,
  say,
  setting,
  speaker,
  spoken,
  VOICED,
  voice,
} from "../rig/speech.ts";

const claim = claimsOf("IM 4");

claim("GetIndVoice", "Indexes run from 1 to CountVoices, with voiceNotFound outside", II3, () => {
  const n = mac.speech.CountVoices();
  eq(
    [0, 1, n, n + 1].map((i) => err(() => mac.speech.GetIndVoice(i))),
    [-244, 0, 0, -244],
  );
});

claim(
  "GetVoiceDescription",
  "The record has 362 bytes, the voice's own spec, a name, a gender, and zeros in the reserved fields",
  II3,
  () => {
    const v = mac.speech.GetIndVoice(2),
      d = mac.speech.GetVoiceDescription(v);
    eq([d.length, d.voice, [...d.reserved]], [362, v, [0, 0, 0, 0]]);
    ok(d.name && d.gender <= 2);
  },
);

claim("GetVoiceDescription", "No more than infoLength bytes are written, and length says how many", II3, () => {
  const at = ptr(zeros(362).fill(0xee));
  eq(mac.speech.GetVoiceDescription.exact(0, at, 40), 0);
  eq([u32(at), mac.memory.read8(at + 40)], [40, 0xee]);
});

claim("GetVoiceDescription", "With no record it only checks the voice", II3, () =>
  eq(
    [
      mac.speech.GetVoiceDescription.exact(mac.speech.GetIndVoice(1), 0, 362),
      mac.speech.GetVoiceDescription.exact(mac.speech.MakeVoiceSpec("None", 1), 0, 362),
    ],
    [0, -244],
  ),
);

claim(
  "GetVoiceInfo",
  "soVoiceDescription mimics GetVoiceDescription, within the length that the caller set",
  II3,
  () => {
    const at = ptr(zeros(362).fill(0xee));
    mac.memory.write32(at, 80);
    eq(mac.speech.GetVoiceInfo(0, "info", at), 0);
    eq(
      [text(at + 17, mac.memory.read8(at + 16)), mac.memory.read8(at + 80)],
      [mac.speech.GetVoiceDescription().name, 0xee],
    );
  },
);

claim("GetVoiceInfo", "soVoiceFile names a file that holds the voice's resource", II3, () => {
  const at = ptr(72);
  eq(mac.speech.GetVoiceInfo(0, "fref", at), 0);
  const name = text(at + 7, mac.memory.read8(at + 6));
  err(() => mac.toolbox.OpenResFile(name));
  ok(mac.toolbox.GetResource("ttvd", s16(at + 70)), `no 'ttvd' ${s16(at + 70)} in "${name}"`);
});

claim("Listing 4-3", "There is a boy's voice to find, and it sounds higher than the default", II3, () => {
  const boy = Array.from({ length: mac.speech.CountVoices() }, (_, i) =>
    mac.speech.GetVoiceDescription(mac.speech.GetIndVoice(i + 1)),
  ).find((d) => d.age < 16 && d.gender === 1);
  speaker();
  const a = median(melody(spoken(VOICED)));
  speaker(boy.voice);
  ok(median(melody(spoken(VOICED))) > a + 5);
});

claim("NewSpeechChannel", "An unknown voice gives voiceNotFound", II3, () =>
  eq(
    err(() => speaker(mac.speech.MakeVoiceSpec("None", 1))),
    -244,
  ),
);

claim("soCurrentVoice", "It changes the voice, and a voice of an unknown synthesizer is refused", II3, () => {
  speaker();
  const a = median(melody(spoken(VOICED))),
    v = mac.speech.GetIndVoice(2);
  eq(adjust("cvox", [...chars(v.creator), ...l(v.id)]), 0);
  ok(Math.abs(median(melody(spoken(VOICED))) - a) > 3);
  ok([-244, -245].includes(adjust("cvox", [...chars("None"), ...l(1)])));
});

for (const p of [40, 46, 58])
  claim("Speech Attributes", `With no modulation, a pitch of ${p} is a monotone at that MIDI note`, II3, () => {
    speaker();
    mac.speech.SetSpeechPitch(voice, fix(p));
    adjust("pmod", l(0));
    const x = spoken(VOICED);
    near(median(melody(x)), p, 0.3);
    ok(range(x) < 0.5, range(x));
    eq([mac.speech.GetSpeechPitch(voice), u32(setting("pbas"))], [fix(p), fix(p)]);
  });

claim("Speech Attributes", "A pitch of 46 with a modulation of 2 stays within 44 to 48", II3, () => {
  speaker();
  const v = melody(spoken(`[[pbas 46; pmod 2]] Were you [[emph +]] really away? ${VOICED}!`));
  ok(quantile(v, 0.03) > 43.7 && quantile(v, 0.97) < 48.3, [quantile(v, 0.03), quantile(v, 0.97)]);
});

claim("Speech Attributes", "A change of pitch takes effect in mid-word", II3, () => {
  speaker();
  adjust("pmod", l(0));
  say("[[inpt PHON]]>>>>>>>>1AA>>>>>>>>AA");
  wait(0.15);
  mac.speech.SetSpeechPitch(voice, fix(57));
  near(ending(hear().left), 57, 0.5);
});

const PROSE = "The quick brown fox jumps over the lazy dog, and then it runs back home to rest for a while.";

for (const rate of [100, 180, 360])
  claim("Speech Attributes", `A rate of ${rate} is about that many words a minute`, II3, () => {
    speaker();
    mac.speech.SetSpeechRate(voice, fix(rate));
    about((20 * 60) / length(spoken(PROSE)), rate, 0.15);
  });

claim("Adjusting Speech Attributes", "A rate out of reach becomes the nearest that can be had", II3, () => {
  speaker();
  eq(mac.speech.SetSpeechRate(voice, fix(60000)), 0);
  const r = mac.speech.GetSpeechRate(voice);
  ok(r >= fix(300) && r < fix(60000), r);
});

claim("Listing 4-4", "Doubling the pitch and the rate succeeds and still speaks", II3, () => {
  speaker();
  eq(
    [
      mac.speech.SetSpeechPitch(voice, 2 * mac.speech.GetSpeechPitch(voice)),
      mac.speech.SetSpeechRate(voice, 2 * mac.speech.GetSpeechRate(voice)),
    ],
    [0, 0],
  );
  ok(length(spoken("This is the new pitch and rate.")) > 0.6);
});

claim("soVolume", "It is linear in amplitude, and 0 is silence", II3, () => {
  speaker();
  const v = [1, 0.5, 0].map((x) => {
    adjust("volm", l(fix(x)));
    return level(spoken(VOICED));
  });
  about(v[1] / v[0], 0.5, 0.06);
  ok(v[2] < 30);
});

claim("soReset", "It restores rate, pitch, volume and the modes", II3, () => {
  speaker();
  const all = () => ["rate", "pbas", "pmod", "volm", "char", "nmbr", "inpt"].map((s) => u32(setting(s))),
    before = all();
  spoken("[[rate 300; pbas 60; pmod 1; volm 0.2; char LTRL; nmbr LTRL; inpt PHON]]AA");
  ok(
    all().every((v, i) => v !== before[i]),
    all(),
  );
  eq(mac.speech.SetSpeechInfo.exact(voice, "rset", 0), 0);
  eq(all(), before);
});

claim("Speech Attributes", "A change of rate takes effect during a buffer", II3, () => {
  speaker();
  const whole = length(spoken(LONG));
  say(LONG);
  wait(0.3);
  mac.speech.SetSpeechRate(voice, fix(400));
  ok(length(hear().left) < 0.65 * whole);
});
