// Inside Macintosh: Sound, chapter 2: sound files.

import { chars, fix, w, zeros } from "../rig/bytes.ts";
import { claimsOf } from "../rig/claim.ts";
import { aiff, chunk, file, steps } from "../rig/files.ts";
import { contains, hear, length, middle, pitch } from "../rig/listening.ts";
import { about, eq, II3, mac, near, ok } from "../rig/machine.ts";
import { interleave, mace, sine, wide } from "../rig/sounds.ts";

const claim = claimsOf("IM 2");

const playsFile = (f, d) => {
  eq(mac.sound.SndStartFilePlay(0, f), 0);
  ok(contains(hear().dac, d));
};

claim("Sound Files", "Chunks may come in any order, among unknown ones of odd length", II3, () => {
  const d = sine(0.2);
  playsFile(file(aiff(d, { order: ([c, s]) => [chunk("ANNO", chars("odd")), s, chunk("MARK", w(0)), c] })), d);
});

claim("The Sound Data Chunk", "Its offset field is skipped", II3, () => {
  const d = sine(0.2);
  playsFile(file(aiff(d, { offset: 500 })), d);
});

claim("The Common Chunk", "numSampleFrames, not the chunk's size, gives the length", II3, () => {
  mac.sound.SndStartFilePlay(0, file(aiff(sine(0.6), { frames: 4451 })));
  near(length(hear().left), 0.2, 0.02);
});

claim("The Sound Data Chunk", "It may be missing if there are no frames", II3, () =>
  eq(mac.sound.SndStartFilePlay(0, file(aiff(zeros(0), { order: ([c]) => [c] }))), 0),
);

claim("Sound Files", "A file of type 'AIFC' may be formatted as AIFF", II3, () => {
  const d = sine(0.2);
  playsFile(file(aiff(d), "AIFC"), d);
});

claim("Sound Files", "AIFF-C plays with the compression type 'NONE'", II3, () => {
  const d = sine(0.2);
  playsFile(file(aiff(d, { type: "NONE" })), d);
});

claim("Sound Files", "A selection of MACE in AIFF-C is expanded and timed rightly", II3, () => {
  const d = mace(steps());
  eq(
    mac.sound.SndStartFilePlay(0, file(aiff(d, { type: "MAC3", frames: d.length / 2 })), 0, 0, 0, {
      unitType: 0,
      selStart: fix(1.25),
      selEnd: fix(1.75),
    }),
    0,
  );
  const x = hear().left;
  about(pitch(middle(x)), 600);
  near(length(x), 0.5, 0.03);
});

claim("Sound Files", "3.0 plays 16-bit stereo at 44.1 kHz from disk", II3, () => {
  eq(
    mac.sound.SndStartFilePlay(
      0,
      file(aiff(wide(interleave(sine(0.4, 300, 44100), sine(0.4, 700, 44100))), { channels: 2, bits: 16, hz: 44100 })),
    ),
    0,
  );
  const h = hear();
  about(pitch(middle(h.left)), 300);
  about(pitch(middle(h.right)), 700);
  eq(h.underruns, 0);
});

claim("The Common Chunk", "Sizes other than 8 and 16 bits are not supported, and give an error", II3, () =>
  ok(mac.sound.SndStartFilePlay(0, file(aiff(zeros(3000), { bits: 24 }))) < 0),
);
